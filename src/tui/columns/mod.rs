//! Asks how a table should be read, and shows what each answer gives.

mod view;

use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use crossterm::event::Event as TerminalEvent;

use super::Error;
use super::console::Console;
use super::events::Event;
use super::keys::{self, Action, Scope};
use crate::input::{self, Answer, Format, Preview, ReadError, ReadOptions, ReadReport, Source};
use crate::session::Request;

const GLANCE: Duration = Duration::from_millis(20);
const FORMATS: [Option<Format>; 6] = [
    None,
    Some(Format::EdgeList),
    Some(Format::Matrix),
    Some(Format::AdjacencyList),
    Some(Format::Sif),
    Some(Format::GroupByIndividual),
];

type Reading = Result<ReadReport, ReadError>;

pub enum Outcome {
    Read(Box<ReadOptions>),
    Cancelled,
    Quit,
}

pub struct Dialog {
    source: Arc<Source>,
    options: ReadOptions,
    preview: Preview,
    column: usize,
    /// The options that led to the latest question, and its answers with the next one first.
    question: Option<(ReadOptions, Vec<Answer>)>,
    /// The latest reading, with the options that gave it.
    read: Option<(ReadOptions, Reading)>,
    reader: Option<JoinHandle<(ReadOptions, Reading, Option<Preview>)>>,
}

impl Dialog {
    /// Absent unless the file is a table.
    pub fn new(request: &Request) -> Option<Self> {
        Self::of(request.data_source()?, request.reading.clone())
    }

    pub fn of(source: Arc<Source>, options: ReadOptions) -> Option<Self> {
        Some(Self {
            preview: Preview::of(&source, &options)?,
            source,
            options,
            column: 0,
            question: None,
            read: None,
            reader: None,
        })
    }

    pub fn may_mend(&self, error: &ReadError) -> bool {
        error.is_in(&self.source.name) && self.preview.may_mend(error)
    }

    pub fn run(
        mut self,
        console: &mut Console,
        mut meanwhile: impl FnMut(),
    ) -> Result<Outcome, Error> {
        // Enter may be typed ahead of the reading that it accepts.
        let (mut has_changed, mut accepts) = (true, false);
        loop {
            meanwhile();
            has_changed |= self.settle();
            if let Some(reading) = self.reading()
                && std::mem::take(&mut accepts)
                && reading.is_ok()
            {
                return Ok(Outcome::Read(Box::new(self.options)));
            }
            if std::mem::take(&mut has_changed) && !console.draw(|painter| self.draw(painter))? {
                return Ok(Outcome::Quit);
            }
            let Ok(event) = console.events.recv_timeout(GLANCE) else {
                continue;
            };
            has_changed = true;
            match event {
                Event::Ended => return Ok(Outcome::Quit),
                Event::Continued => console.terminal.take_over()?,
                Event::Terminal(TerminalEvent::Key(key)) if !key.is_release() => {
                    match keys::action(Scope::Columns, key) {
                        Some(Action::Quit) => return Ok(Outcome::Quit),
                        Some(Action::Back) => return Ok(Outcome::Cancelled),
                        Some(Action::Open) => accepts = true,
                        Some(Action::Suspend) => console.terminal.suspend()?,
                        Some(action) => self.act(action),
                        None => {}
                    }
                }
                Event::Terminal(_) => {}
            }
        }
    }

    /// What the present options give, once that is known.
    pub fn reading(&self) -> Option<&Reading> {
        self.read
            .as_ref()
            .filter(|read| read.0 == self.options)
            .map(|read| &read.1)
    }

    /// Keeps one reading going until it is of the present options. Says whether one has ended.
    pub fn settle(&mut self) -> bool {
        let ended = self
            .reader
            .take_if(|reader| reader.is_finished())
            .and_then(|reader| reader.join().ok());
        let has_ended = ended.is_some();
        if let Some((options, reading, preview)) = ended {
            if let Some(error) = reading
                .as_ref()
                .err()
                .filter(|error| !error.answers().is_empty())
            {
                self.question = Some((options.clone(), error.answers().to_vec()));
            }
            self.read = Some((options, reading));
            if let Some(preview) = preview {
                self.preview = preview;
            }
            self.column = self.column.min(self.preview.names.len() - 1);
        }
        if self.reader.is_none() && self.reading().is_none() {
            let (source, options) = (self.source.clone(), self.options.clone());
            self.reader = Some(thread::spawn(move || {
                let reading = input::read_source(&source, &options).map(|input| input.report);
                let preview = Preview::of(&source, &options);
                (options, reading, preview)
            }));
        }
        has_ended
    }

    pub fn act(&mut self, action: Action) {
        let options = &mut self.options;
        match action {
            Action::Left => self.column = self.column.saturating_sub(1),
            Action::Right => self.column = (self.column + 1).min(self.preview.names.len() - 1),
            Action::Assign(role) => self.preview.assign(self.column, role, options),
            Action::Direction => {
                options.directed = options
                    .directed
                    .map_or(Some(true), |directed| directed.then_some(false))
            }
            Action::Header => {
                // The names by which the roles were given are about to change.
                options.columns = Default::default();
                options.header = Some(!options.header.unwrap_or(self.preview.has_header));
            }
            Action::NextAnswer => {
                if let Some((asked, answers)) = &mut self.question {
                    *options = asked.clone();
                    options.take_answer(&answers[0]);
                    answers.rotate_left(1);
                }
            }
            Action::Layout => {
                let now = FORMATS
                    .iter()
                    .position(|&format| format == options.format)
                    .unwrap_or(0);
                options.format = FORMATS[(now + 1) % FORMATS.len()];
            }
            _ => {}
        }
    }
}

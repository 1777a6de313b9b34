//! From the command to the first results: recent work, reading, the offer to resume, the start-up fit.

use std::path::{Path, PathBuf};
use std::thread;
use std::time::{Duration, Instant};

use crossterm::event::Event as TerminalEvent;
use ratatui::text::Line;

use super::Error;
use super::console::Console;
use super::events::Event;
use super::format::{age, capitalised, fit};
use super::keys::{self, Action, Scope};
use super::look::Tone;
use super::screens::Hints;
use super::widgets::Painter;
use crate::engine::Phase;
use crate::number::{count, percent};
use crate::session::{Notice, Opened, Recent, Session, SessionError};
use crate::text::{counted, visible};

const FRAME: Duration = Duration::from_millis(50);
const WIDTH: u16 = 66;
const MOST_RECENT: usize = 9;
const FIRST_LIST: usize = 8;

/// A dialog in the middle of an empty screen.
pub struct Splash {
    pub title: String,
    pub paragraphs: Vec<(Tone, String)>,
    pub progress: Option<f64>,
    pub hints: Hints,
}

impl Splash {
    fn new(title: &str, hints: Hints) -> Self {
        Self {
            title: title.into(),
            paragraphs: Vec::new(),
            progress: None,
            hints,
        }
    }

    fn say(&mut self, tone: Tone, text: String) {
        self.paragraphs.push((tone, text));
    }

    pub fn working(title: &str, about: String, progress: Option<f64>) -> Self {
        let mut splash = Self::new(title, &[("q", "cancel")]);
        splash.say(Tone::Plain, about);
        Self { progress, ..splash }
    }

    pub fn offer(marks: usize, elapsed: Duration, settings: &str) -> Self {
        let hints = &[("Enter", "resume"), ("n", "start afresh"), ("q", "quit")];
        let mut splash = Self::new("Resume?", hints);
        let (age, marks) = (age(elapsed), counted(marks, "pair"));
        splash.say(Tone::Plain, format!("You worked on these data {age} ago."));
        splash.say(Tone::Dim, format!("{marks} marked; {settings}."));
        splash
    }

    pub fn recent(recent: &[&Recent]) -> Self {
        let hints = &[("1-9", "open"), ("Enter", "see the example"), ("q", "quit")];
        let mut splash = Self::new("Recent work", hints);
        for (key, work) in (1..).zip(recent) {
            let file = if work.is_named {
                &work.path
            } else {
                Path::new(&work.source)
            };
            let name = fit(&file.file_name().unwrap_or_default().to_string_lossy(), 26);
            let (marks, age) = (count(work.marks), age(work.age));
            splash.say(
                Tone::Plain,
                format!("{key}  {name}: {marks} marked, {age} ago"),
            );
        }
        splash
    }

    pub fn draw(&self, painter: &mut Painter) {
        let area = painter.buffer.area;
        let width = WIDTH.min(area.width.saturating_sub(4));
        let wrapped =
            |(tone, text): &(Tone, String)| painter.paragraph(*tone, &visible(text), width);
        let mut lines: Vec<_> = self.paragraphs.iter().flat_map(wrapped).collect();
        if let Some(share) = self.progress {
            let mut gauge = painter.gauge(share, width.saturating_sub(5).into());
            gauge.push(format!(" {:>4}", percent((share * 100.0).floor() / 100.0)).into());
            lines.extend([Line::default(), gauge.into()]);
        }
        let inside = painter.dialog(area, &self.title, width, lines.len() as u16 + 2);
        painter.lines(inside, lines);
        painter.hints(
            inside.rows().next_back().unwrap_or_default(),
            self.hints.iter().copied(),
        );
    }
}

enum Answer {
    Yes,
    No,
    Number(usize),
    Quit,
}

impl Console {
    /// `usual`, or the recent work that the user prefers. Nothing if they leave.
    pub fn choose_file(
        &mut self,
        usual: &Path,
        recent: &[Recent],
    ) -> Result<Option<PathBuf>, Error> {
        // The autosaves of the usual file are offered once it is open.
        let is_other = |work: &&Recent| work.is_named || Path::new(&work.source) != usual;
        let recent: Vec<_> = recent.iter().filter(is_other).take(MOST_RECENT).collect();
        let splash = Splash::recent(&recent);
        while !recent.is_empty() {
            match self.show(&splash)? {
                Some(Answer::Quit) => return Ok(None),
                Some(Answer::Number(key)) if key <= recent.len() => {
                    return Ok(Some(recent[key - 1].path.clone()));
                }
                Some(Answer::Yes | Answer::No) => break,
                _ => {}
            }
        }
        Ok(Some(usual.into()))
    }

    /// A session with results to show, unless the user left first.
    pub fn start_session(
        &mut self,
        label: &str,
        opened: Opened,
    ) -> Result<Option<(Session, Vec<Notice>)>, Error> {
        let mut resume = false;
        if let Some(offer) = &opened.offer {
            let splash = Splash::offer(
                offer.analysis.marks().len(),
                offer.age,
                &offer.analysis.model().to_string(),
            );
            resume = loop {
                match self.show(&splash)? {
                    Some(Answer::Quit) => return Ok(None),
                    Some(Answer::Yes) => break true,
                    Some(Answer::No) => break false,
                    _ => {}
                }
            };
        }
        match self.wait_for(label, move || opened.start(resume))? {
            Some(session) => self.wait_for_fit(session),
            None => Ok(None),
        }
    }

    /// A cancelled thread is left to end with the process.
    pub fn wait_for<T: Send + 'static>(
        &mut self,
        label: &str,
        work: impl FnOnce() -> Result<T, SessionError> + Send + 'static,
    ) -> Result<Option<T>, Error> {
        let (sender, outcome) = crossbeam_channel::bounded(1);
        thread::spawn(move || sender.send(work()));
        let started = Instant::now();
        loop {
            if let Ok(outcome) = outcome.recv_timeout(FRAME) {
                return Ok(Some(outcome?));
            }
            let about = format!("{label}, for {} s", started.elapsed().as_secs());
            if let Some(Answer::Quit) = self.show(&Splash::working("Reading", about, None))? {
                return Ok(None);
            }
        }
    }

    fn wait_for_fit(
        &mut self,
        mut session: Session,
    ) -> Result<Option<(Session, Vec<Notice>)>, Error> {
        let mut remarks = Vec::new();
        loop {
            session.wait(FRAME);
            remarks.extend(session.poll());
            let share = match &session.snapshot().phase {
                Phase::Failed(error) => return Err(SessionError::from(error.clone()).into()),
                _ if session.has_list() => return Ok(Some((session, remarks))),
                Phase::Starting(share) => *share,
                _ => 1.0,
            };
            let report = &session.analysis().report;
            let about = format!("{}: {}", report.source, report.headline());
            let mut splash = Splash::working("Finding the groups", about, Some(share));
            for warning in report.warnings.iter().take(3) {
                splash.say(Tone::Warning, capitalised(warning));
            }
            let first = session.first_list(FIRST_LIST);
            if !first.is_empty() {
                let heading = "A first list of missing edges, from paths alone:";
                splash.say(Tone::Accent, heading.into());
            }
            for pair in first {
                let pair = session.data().describe(pair);
                splash.say(Tone::Plain, fit(&pair, WIDTH.into()));
            }
            if let Some(Answer::Quit) = self.show(&splash)? {
                return Ok(None);
            }
        }
    }

    /// Draws, and waits a moment for a key.
    fn show(&mut self, splash: &Splash) -> Result<Option<Answer>, Error> {
        if !self.draw(|painter| splash.draw(painter))? {
            return Ok(Some(Answer::Quit));
        }
        match self.events.recv_timeout(FRAME) {
            Ok(Event::Ended) => return Ok(Some(Answer::Quit)),
            Ok(Event::Continued) => self.terminal.take_over()?,
            Ok(Event::Terminal(TerminalEvent::Key(key))) if !key.is_release() => {
                match (keys::action(Scope::Everywhere, key), key.code.as_char()) {
                    (Some(Action::Quit | Action::Back), _) => return Ok(Some(Answer::Quit)),
                    (Some(Action::Open), _) | (_, Some('y' | 'r')) => return Ok(Some(Answer::Yes)),
                    (_, Some(key @ '1'..='9')) => {
                        return Ok(Some(Answer::Number(key as usize - '0' as usize)));
                    }
                    (_, Some('n')) => return Ok(Some(Answer::No)),
                    (Some(Action::Suspend), _) => self.terminal.suspend()?,
                    _ => {}
                }
            }
            _ => {}
        }
        Ok(None)
    }
}

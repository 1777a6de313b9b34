//! Sends keys to the real workbench over made-up results, and reads the screen.

mod behaviour;
mod fixture;
mod stored;

use std::path::Path;
use std::sync::Arc;

use crossterm::event::{Event, KeyCode};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::keys::Action;
use super::look::{Depth, Glyphs, Look, Theme};
use super::scene::{Command, Request, Scene};
use super::widgets::Painter;
use super::workbench::Workbench;
use crate::data::{Marks, Test};
use crate::forecast::Results;
use crate::input::ReadReport;
use crate::model::{ErrorModel, ModelSettings};
use crate::session::Tried;

/// Stands in for a session.
struct Analysis {
    results: Arc<Results>,
    model: ModelSettings,
    marks: Marks,
    report: ReadReport,
    tried: Vec<Tried>,
}

impl Analysis {
    fn scene(&self) -> Scene<'_> {
        Scene {
            results: &self.results,
            model: &self.model,
            marks: &self.marks,
            report: &self.report,
            tried: &self.tried,
            seed: 1,
            paused: false,
            frozen: false,
            sweeps_per_second: 300.0,
            catching_up: false,
            path: Some(Path::new("woods.toml")),
            named: true,
            unsaved: !self.marks.is_empty(),
            writing: false,
        }
    }
}

struct Rig {
    analysis: Analysis,
    workbench: Workbench,
    look: Look,
    size: (u16, u16),
}

impl Rig {
    fn new(errors: ErrorModel, size: (u16, u16)) -> Self {
        Self::showing(fixture::results(errors, 8), size)
    }

    fn showing(results: Results, size: (u16, u16)) -> Self {
        let mut report = ReadReport::of("field/woods.csv", "edgelist", &results.target.data);
        report.notes.push("columns: source, target, n, x".into());
        report.warnings.push("2 loops were dropped".into());
        let model = results.target.model.clone();
        let earlier = Tried::of(&results);
        let mut tried = vec![earlier.clone(), earlier];
        tried[0].model.beta = Some(20.0);
        let analysis = Analysis {
            results: Arc::new(results),
            model,
            marks: Marks::new(),
            report,
            tried,
        };
        Self {
            analysis,
            workbench: Workbench::default(),
            look: look(Depth::None, Glyphs::Braille),
            size,
        }
    }

    /// Arrows stand for themselves, `\r` for Enter and `\x1b` for Escape.
    fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            let code = match key {
                '↑' => KeyCode::Up,
                '↓' => KeyCode::Down,
                '←' => KeyCode::Left,
                '→' => KeyCode::Right,
                '\r' => KeyCode::Enter,
                '\x1b' => KeyCode::Esc,
                letter => KeyCode::Char(letter),
            };
            self.send(&Event::Key(code.into()));
        }
        self
    }

    fn send(&mut self, event: &Event) {
        self.buffer();
        let request = self.workbench.handle(event, &self.analysis.scene());
        match request {
            Some(Request::Session(command)) => self.carry_out(command),
            Some(Request::Runner(Action::Colour)) => self.look.colouring = Some(1),
            _ => {}
        }
    }

    fn carry_out(&mut self, command: Command) {
        let marks = &mut self.analysis.marks;
        match command {
            Command::SetModel(model) => self.analysis.model = model,
            Command::SetNote(pair, note) => marks.entry(pair).or_default().note = note,
            Command::AddTest(pair, is_positive) => {
                let test = Test::typed(is_positive);
                marks.entry(pair).or_default().tests.push(test);
                self.workbench.triage.advance();
            }
            Command::Ask(pair) => marks.entry(pair).or_default().is_asked = true,
            Command::SetStatus(pair, status) => {
                marks.entry(pair).or_default().status = status;
                self.workbench.triage.advance();
            }
            _ => {}
        }
    }

    fn buffer(&mut self) -> Buffer {
        let scene = self.analysis.scene();
        while self.workbench.settle(&scene) {
            std::thread::yield_now();
        }
        paint(&self.look, self.size, |painter| {
            self.workbench.draw(painter, &scene)
        })
    }

    fn screen(&mut self) -> String {
        text(&self.buffer())
    }
}

fn look(depth: Depth, glyphs: Glyphs) -> Look {
    Look::new(Theme::all_from("dark", None).unwrap(), depth, glyphs)
}

fn paint(look: &Look, (width, height): (u16, u16), draw: impl FnOnce(&mut Painter)) -> Buffer {
    let mut buffer = Buffer::empty(Rect::new(0, 0, width, height));
    look.paint(&mut buffer, |buffer| draw(&mut Painter { buffer, look }));
    buffer
}

fn text(buffer: &Buffer) -> String {
    let line = |row: Rect| {
        row.positions()
            .map(|at| buffer[at].symbol())
            .collect::<String>()
    };
    buffer
        .area
        .rows()
        .map(|row| line(row).trim_end().to_owned() + "\n")
        .collect()
}

//! A question with a one-line answer.

use std::ops::ControlFlow;
use std::path::PathBuf;

use crossterm::event::Event;
use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::data::Pair;
use crate::tui::look::Tone;
use crate::tui::scene::{Command, Request, Scene};
use crate::tui::widgets::{Field, Painter, Typed};

const WIDTH: u16 = 68;

#[derive(Clone, Copy)]
pub enum Purpose {
    Note(Pair),
    Save,
    Export,
    Tests,
}

pub struct Prompt {
    purpose: Purpose,
    field: Field,
    /// Enter was pressed once on a path that is taken.
    warned: bool,
}

impl Prompt {
    pub fn new(purpose: Purpose, scene: &Scene) -> Self {
        let stem = scene.title().replace(' ', "-");
        let field = match purpose {
            Purpose::Note(pair) => Field::new(scene.mark(pair).map_or("", |mark| &mark.note)),
            Purpose::Save => Field::suggesting(&format!("{stem}.toml")),
            Purpose::Export => Field::suggesting(&format!("{stem}-results")),
            Purpose::Tests => Field::new(""),
        };
        Self {
            purpose,
            field,
            warned: false,
        }
    }

    /// Breaks when the prompt is done, with no request if it was cancelled.
    pub fn handle(&mut self, event: &Event) -> ControlFlow<Option<Request>> {
        let was_warned = std::mem::take(&mut self.warned);
        let typed = self.field.handle(event);
        let text = self.field.text().trim();
        let path = expand_home(text);
        let command = match (typed, self.purpose) {
            (Typed::Editing, _) => return ControlFlow::Continue(()),
            (Typed::Cancelled, _) => return ControlFlow::Break(None),
            (_, Purpose::Note(pair)) => Command::SetNote(pair, text.into()),
            _ if text.is_empty() => return ControlFlow::Continue(()),
            (_, Purpose::Tests) => Command::ImportTests(path),
            _ if !was_warned && path.exists() => {
                self.warned = true;
                return ControlFlow::Continue(());
            }
            (_, Purpose::Save) => Command::Save(Some(path)),
            (_, Purpose::Export) => Command::Export(path),
        };
        ControlFlow::Break(command.into())
    }

    pub fn draw(&self, painter: &mut Painter, body: Rect, scene: &Scene) {
        let (title, about) = match self.purpose {
            Purpose::Note(pair) => (
                format!("Note on {}", scene.pair_name(pair)),
                "It goes out with the verdicts. The model does not see it.",
            ),
            Purpose::Save => (
                "Save the session as".into(),
                "One file with the data, the chains and your verdicts.",
            ),
            Purpose::Tests => (
                "Import tests from".into(),
                "A CSV of source,target,result. A file counts only once.",
            ),
            Purpose::Export => (
                "Export to the folder".into(),
                "The CSV tables, network.graphml, summary.json and report.html.",
            ),
        };
        let inside = painter.dialog(body, &title, WIDTH, 3);
        let about = if self.warned {
            let warning = match self.purpose {
                Purpose::Save => {
                    "That exists already. Enter again replaces it, if it is a session."
                }
                _ => "That exists already. Enter again writes there all the same.",
            };
            painter.look.span(Tone::Warning, warning)
        } else {
            painter.look.span(Tone::Dim, about)
        };
        let field = self.field.spans(painter.look, inside.width.into());
        painter.lines(inside, [field.into(), Line::default(), about.into()]);
    }
}

/// No shell has seen the text, so `~/` is ours to expand.
fn expand_home(text: &str) -> PathBuf {
    match text.strip_prefix("~/").zip(std::env::home_dir()) {
        Some((rest, home)) => home.join(rest),
        None => text.into(),
    }
}

//! The first screen: the answers in words, above the ranked pairs, the traces and the blocks.

mod answers;
mod panels;

use crossterm::event::Event;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Position, Rect};

use super::priors::{Editor, Setting, prior_meaning};
use super::{Hints, Screen, hit, is_tall, is_wide, turned};
use crate::data::NodeId;
use crate::model::{Hyperparameter, Rate};
use crate::text::visible;
use crate::tui::keys::Action;
use crate::tui::look::Tone;
use crate::tui::scene::{Command, Request, Scene};
use crate::tui::widgets::Painter;
use crate::wording;

const LABEL_WIDTH: u16 = 8;
/// Of a prior in words, and of its two hyperparameters.
const PRIOR_WIDTHS: [u16; 3] = [51, 8, 10];

#[derive(Default)]
pub struct Overview {
    /// A position in `Hyperparameter::ALL`, which are shown two to a row.
    chosen: usize,
    editor: Option<Editor>,
    fields: Vec<Rect>,
}

impl Screen for Overview {
    fn draw(&mut self, painter: &mut Painter, area: Rect, scene: &Scene) {
        let tested = wording::track_record(scene.results, scene.marks).pop();
        let height = 7 + u16::from(tested.is_some());
        let [words, below] = Layout::vertical([Length(height), Fill(1)]).areas(area);
        let right_width = (2 * below.height).min(area.width * 2 / 5).max(30);
        let [left, blocks] = Layout::horizontal([Fill(1), Length(right_width)]).areas(below);
        let strips = if is_tall(area) {
            below.height / 8 * 4
        } else {
            3
        };
        let [list, traces] = Layout::vertical([Fill(1), Length(strips + 2)]).areas(left);
        self.draw_answers(painter, words, scene, tested);
        panels::draw_missing(painter, list, scene);
        panels::draw_traces(painter, traces, scene, is_wide(area) && is_tall(area));
        panels::draw_blocks(painter, blocks, scene);
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Option<Request> {
        match action {
            Action::Left | Action::Right => self.chosen = turned(self.chosen, 4, action),
            Action::Up | Action::Down => self.chosen ^= 2,
            Action::LookUp => {
                let pairs = answers::best_pairs(scene).rows.into_iter().map(|row| row.0);
                return Command::LookUp(pairs.collect()).into();
            }
            Action::Open if scene.has_probabilities() => {
                return Some(Request::Say(
                    Tone::Warning,
                    "Extrinsic errors have no rates to set.".into(),
                ));
            }
            Action::Open => {
                self.editor = Some(Editor::new(
                    Setting::Hyperparameter(Hyperparameter::ALL[self.chosen]),
                    scene,
                ))
            }
            _ => {}
        }
        None
    }

    fn node(&mut self, scene: &Scene) -> Option<NodeId> {
        let ranking = &scene.results.ranking;
        Some(ranking.rows(&ranking.missing).next()?.pair.source)
    }

    fn click(&mut self, at: Position, _: &Scene) {
        self.chosen = hit(&self.fields, at).unwrap_or(self.chosen);
    }

    fn typing(&self) -> Option<Hints> {
        self.editor.as_ref().map(Editor::hints)
    }

    fn type_in(&mut self, event: &Event, scene: &Scene) -> Option<Request> {
        Editor::type_in(&mut self.editor, event, scene)
    }
}

impl Overview {
    fn draw_answers(
        &mut self,
        painter: &mut Painter,
        area: Rect,
        scene: &Scene,
        tested: Option<String>,
    ) {
        let inside = painter.panel(area, "Which edges does this network lack?");
        let [labels, texts] = Layout::horizontal([Length(LABEL_WIDTH), Fill(1)]).areas(inside);
        let assumed = match scene.has_probabilities() {
            true => "Nothing of the errors, since each pair comes with its own Q.",
            false => "",
        };
        let rows = [
            ("Data", answers::data(scene)),
            ("Assumed", assumed.into()),
            ("", String::new()),
            ("Missing", answers::missing(scene)),
            ("To test", answers::next_tests(scene)),
        ];
        let rows = rows.into_iter().chain(tested.map(|text| ("Tested", text)));
        for ((label, text), (left, right)) in rows.zip(labels.rows().zip(texts.rows())) {
            painter.text(left, Tone::Accent, label);
            painter.text(right, Tone::Plain, visible(&text));
        }
        self.fields.clear();
        if !scene.has_probabilities() {
            self.draw_priors(painter, texts.rows().skip(1), scene);
        }
        if (self.editor.as_ref()).is_some_and(|editor| editor.draft.is_err()) {
            let objection = painter.look.span(Tone::Warning, "needs a positive number");
            painter.footnote(area, vec![objection]);
        }
    }

    fn draw_priors(
        &mut self,
        painter: &mut Painter,
        rows: impl Iterator<Item = Rect>,
        scene: &Scene,
    ) {
        let look = painter.look;
        let draft = (self.editor.as_ref()).and_then(|editor| editor.draft.as_ref().ok());
        let model = draft.unwrap_or(scene.model);
        for (row, rate) in rows.zip(Rate::BOTH) {
            let [meaning, first, second] = Layout::horizontal(PRIOR_WIDTHS).areas(row);
            let words = prior_meaning(model, scene.tally(), rate);
            painter.text(meaning, Tone::Plain, words);
            self.fields.extend([first, second]);
        }
        for (index, &field) in self.fields.iter().enumerate() {
            let hyperparameter = Hyperparameter::ALL[index];
            let name = format!(" {} ", look.glyphs.hyperparameter(hyperparameter));
            let room = usize::from(field.width).saturating_sub(name.chars().count());
            let mut spans = vec![look.span(Tone::Accent, name)];
            match &self.editor {
                Some(editor) if index == self.chosen => spans.extend(editor.spans(look, room)),
                _ => {
                    let value = Setting::Hyperparameter(hyperparameter).text(model, scene.tally());
                    spans.push(look.span(Tone::Dim, value));
                }
            }
            painter.line(field, spans.into());
        }
        if self.editor.is_none() {
            painter.select(self.fields[self.chosen]);
        }
    }
}

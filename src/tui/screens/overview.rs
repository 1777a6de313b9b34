//! The first screen: traces, blocks, the likeliest missing edges and the priors, all live.

use crossterm::event::Event;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Position, Rect};

use super::matrix::Matrix;
use super::pair_table::{Use, pair_table};
use super::priors::{Editor, Setting, prior_summary};
use super::trace_plot::{Extent, label, trace_plot};
use super::{Hints, Screen, hit, is_tall, is_wide, spread_line, turned};
use crate::data::NodeId;
use crate::model::{Hyperparameter, Rate};
use crate::number::{count, expected, percent, resolved};
use crate::posterior::Quantity;
use crate::text::counted;
use crate::tui::keys::Action;
use crate::tui::look::Tone;
use crate::tui::scene::{Request, Scene};
use crate::tui::widgets::Painter;
use crate::wording;

/// The first four of these that the model has are traced.
const TRACED: [Quantity; 6] = [
    Quantity::Edges,
    Quantity::EffectiveGroups,
    Quantity::P,
    Quantity::Q,
    Quantity::Similarity,
    Quantity::LogPosterior,
];

#[derive(Default)]
pub struct Overview {
    /// A position in `Hyperparameter::ALL`, which are shown two to a row.
    chosen: usize,
    editor: Option<Editor>,
    fields: Vec<Rect>,
}

impl Screen for Overview {
    fn draw(&mut self, painter: &mut Painter, area: Rect, scene: &Scene) {
        let (priors_height, strip) = if is_tall(area) {
            (7, area.height / 7)
        } else {
            (4, area.height / 9)
        };
        let square = 2 * (area.height - priors_height - 2) + 4;
        let right_width = square.min(area.width * 2 / 5).max(34);
        let [left, right] = Layout::horizontal([Fill(1), Length(right_width)]).areas(area);
        let [traces, list] = Layout::vertical([Length(4 * strip + 2), Fill(1)]).areas(left);
        let [blocks, priors] = Layout::vertical([Fill(1), Length(priors_height)]).areas(right);
        draw_traces(painter, traces, scene, is_wide(area) && is_tall(area));
        draw_missing(painter, list, scene);
        draw_blocks(painter, blocks, scene);
        self.draw_priors(painter, priors, scene);
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Option<Request> {
        match action {
            Action::Left | Action::Right => self.chosen = turned(self.chosen, 4, action),
            Action::Up | Action::Down => self.chosen ^= 2,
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
    fn draw_priors(&mut self, painter: &mut Painter, area: Rect, scene: &Scene) {
        let look = painter.look;
        let inside = painter.panel(area, "Priors");
        if scene.has_probabilities() {
            return painter.notice(inside, "No error rates: each pair comes with its own Q.");
        }
        let draft = self
            .editor
            .as_ref()
            .and_then(|editor| editor.draft.as_ref().ok());
        let model = draft.unwrap_or(scene.model);
        let is_roomy = inside.height > 2;
        self.fields.clear();
        for (part, rate) in Layout::vertical([Fill(1); 2])
            .spacing(u16::from(is_roomy))
            .split(inside)
            .iter()
            .zip(Rate::BOTH)
        {
            let row = Rect { height: 1, ..*part };
            let name_width = if is_roomy { 13 } else { 2 };
            let [name, first, second] =
                Layout::horizontal([Length(name_width), Fill(1), Fill(1)]).areas(row);
            let title = Setting::Rate(rate).label(look, model);
            painter.text(name, Tone::Dim, if is_roomy { &title } else { rate.name() });
            self.fields.extend([first, second]);
            if is_roomy {
                let below = Rect {
                    x: first.x + 2,
                    y: row.y + 1,
                    width: row.width - name_width - 2,
                    ..row
                };
                painter.text(below, Tone::Dim, prior_summary(model, scene.tally(), rate));
            }
        }
        for (index, &field) in self.fields.iter().enumerate() {
            let hyperparameter = Hyperparameter::ALL[index];
            let name = format!("  {} ", look.glyphs.hyperparameter(hyperparameter));
            let room = usize::from(field.width).saturating_sub(name.chars().count());
            let mut spans = vec![look.span(Tone::Accent, name)];
            match &self.editor {
                Some(editor) if index == self.chosen => spans.extend(editor.spans(look, room)),
                _ => spans.push(
                    Setting::Hyperparameter(hyperparameter)
                        .text(model, scene.tally())
                        .into(),
                ),
            }
            painter.line(field, spans.into());
        }
        if self.editor.is_none() {
            painter.select(self.fields[self.chosen]);
            let missing = scene.results.shares.p;
            let note = format!(
                "{} missing, {}",
                percent(missing.mean),
                wording::basis_of(missing.basis)
            );
            painter.footnote(area, vec![look.span(Tone::Dim, note)]);
        } else if draft.is_none() {
            painter.footnote(
                area,
                vec![look.span(Tone::Warning, "needs a positive number")],
            );
        } else if !is_roomy {
            painter.footnote(
                area,
                vec![look.span(
                    Tone::Accent,
                    prior_summary(
                        model,
                        scene.tally(),
                        Hyperparameter::ALL[self.chosen].rate(),
                    ),
                )],
            );
        }
    }
}

fn draw_traces(painter: &mut Painter, area: Rect, scene: &Scene, with_axes: bool) {
    let look = painter.look;
    let inside = painter.panel(area, "Traces");
    let estimates = TRACED
        .iter()
        .filter_map(|&quantity| scene.results.estimate(quantity));
    let strips: [Rect; 4] = Layout::vertical([Fill(1); 4]).areas(inside);
    for (estimate, strip) in estimates.zip(strips) {
        let [figures, canvas] = Layout::horizontal([Length(17), Fill(1)])
            .spacing(1)
            .areas(strip);
        let summary = &estimate.posterior;
        let name = look.span(
            Tone::Accent,
            match estimate.quantity {
                Quantity::Q => {
                    q_as_count(scene.results.probabilities.expected_spurious, figures.width)
                }
                quantity => label(quantity, look).into(),
            },
        );
        let mut lines = vec![name.into(), spread_line(look, summary.mean, summary.sd)];
        let observed = estimate
            .observed
            .map(|value| format!("observed {}", resolved(value, summary.sd)));
        let basis = match estimate.quantity {
            Quantity::Rate(rate) => {
                Some(wording::basis_of(scene.results.shares[rate].basis).to_owned())
            }
            _ => None,
        };
        lines.extend(
            observed
                .or(basis)
                .map(|text| look.span(Tone::Dim, text).into()),
        );
        painter.lines(figures, lines);
        let extent = Extent::Sketch(canvas.width.into());
        let mut plot = trace_plot(scene.results, estimate.quantity, look, extent);
        if strip != strips[0] {
            plot.marks.iter_mut().for_each(|mark| mark.1 = "");
        }
        if with_axes {
            plot.draw_beside_y_axis(
                painter,
                Rect {
                    height: canvas.height - 1,
                    ..canvas
                },
                9,
            );
        } else {
            plot.draw_bare(painter, canvas);
        }
    }
}

/// A rate of 0.001 means little until it is counted in edges.
fn q_as_count(false_edges: f64, width: u16) -> String {
    let short = format!("q: {} false", count(false_edges.round() as u64));
    Some(format!("{short} edges"))
        .filter(|long| long.len() <= width.into())
        .unwrap_or(short)
}

fn draw_missing(painter: &mut Painter, area: Rect, scene: &Scene) {
    let inside = painter.panel(area, "Likely missing edges");
    let ranking = &scene.results.ranking;
    let pairs: Vec<_> = (ranking.rows(&ranking.missing).map(|row| row.pair))
        .filter(|&pair| scene.is_open(pair))
        .take(usize::from(inside.height).saturating_sub(1))
        .collect();
    if pairs.is_empty() {
        return painter.notice(inside, "There is no candidate yet.");
    }
    pair_table(painter, scene, &pairs, inside.width, Use::Glance).draw(painter, inside);
    let note = format!(
        "{} expected",
        expected(scene.results.probabilities.expected_missing)
    );
    painter.footnote(area, vec![painter.look.span(Tone::Dim, note)]);
}

fn draw_blocks(painter: &mut Painter, area: Rect, scene: &Scene) {
    let level = &scene.results.groups.levels[0];
    let inside = painter.panel(
        area,
        &format!("Block matrix · {}", counted(level.groups.len(), "group")),
    );
    let matrix = Matrix::draw_whole(painter, inside, level);
    painter.footnote(area, matrix.legend(painter.look));
}

//! Ranked pairs as a table, with more columns where there is room.

use ratatui::text::Line;

use crate::data::{Evidence, NodeId, Pair, Status};
use crate::forecast::PairEstimate;
use crate::number::{ABSENT, number, probability};
use crate::text::visible;
use crate::tui::look::Tone;
use crate::tui::scene::Scene;
use crate::tui::widgets::{Column, Painter, Table};

#[derive(Clone, Copy, PartialEq)]
pub enum Use {
    Glance,
    Triage,
    /// Pairs of one node, of which only the other end is named.
    Page(NodeId),
}

#[derive(Clone, Copy)]
enum Part {
    Source,
    Target,
    OtherEnd(NodeId),
    Chance,
    Gauge,
    Evidence,
    MissRate,
    SpuriousRate,
    Mark,
}

const GAUGE_WIDTH: u16 = 8;
const NAME_WIDTH: usize = 28;

pub fn pair_table(
    painter: &Painter,
    scene: &Scene,
    pairs: &[Pair],
    width: u16,
    purpose: Use,
) -> Table<'static> {
    let parts = parts(scene, width, purpose);
    let row = |&pair: &Pair| {
        let estimate = scene.results.ranking.get(pair);
        parts
            .iter()
            .map(|part| part.cell(painter, scene, pair, estimate))
            .collect()
    };
    let rows: Vec<Vec<Line>> = pairs.iter().map(row).collect();
    let widest = |column: usize| {
        rows.iter()
            .map(|row| row[column].width())
            .max()
            .unwrap_or(0)
    };
    let name_width = widest(0).max(widest(1)).clamp(NAME_WIDTH, 200) as u16;
    let column =
        |(index, part): (usize, &Part)| part.column(scene, name_width, widest(index) as u16);
    Table::new(parts.iter().enumerate().map(column).collect(), rows)
}

/// The columns that leave the names enough of the width.
fn parts(scene: &Scene, width: u16, purpose: Use) -> Vec<Part> {
    let room = if purpose == Use::Glance {
        width + 14
    } else {
        width
    };
    let node = match purpose {
        Use::Page(node) => Some(node),
        _ => None,
    };
    let has_rates = scene.results.has_pair_rates();
    let parts = [
        (Part::Source, node.is_none()),
        (Part::Target, node.is_none()),
        (Part::OtherEnd(node.unwrap_or(0)), node.is_some()),
        (Part::Chance, true),
        (Part::Gauge, room >= 72 && !has_rates),
        (Part::Evidence, room >= 60 || node.is_some()),
        (Part::MissRate, room >= 96 && has_rates),
        (Part::SpuriousRate, room >= 96 && has_rates),
        (Part::Mark, purpose != Use::Glance && room >= 60),
    ];
    parts
        .into_iter()
        .filter_map(|(part, shown)| shown.then_some(part))
        .collect()
}

impl Part {
    fn column(self, scene: &Scene, name_width: u16, widest: u16) -> Column<'static> {
        let ends = if scene.data().is_directed() {
            ["from", "to"]
        } else {
            ["node", "node"]
        };
        match self {
            Self::Source => Column::text(ends[0], name_width),
            Self::Target => Column::text(ends[1], name_width),
            Self::OtherEnd(_) => Column::text("node", name_width),
            Self::Gauge => Column::number("", GAUGE_WIDTH),
            Self::Chance => Column::number("chance", 6),
            Self::Evidence => Column::number(
                if scene.has_probabilities() {
                    "Q"
                } else {
                    "seen"
                },
                widest.max(5),
            ),
            Self::MissRate => Column::number("p_ij", 7),
            Self::SpuriousRate => Column::number("q_ij", 7),
            Self::Mark => Column::label("", 12),
        }
    }

    fn cell(
        self,
        painter: &Painter,
        scene: &Scene,
        pair: Pair,
        row: Option<&PairEstimate>,
    ) -> Line<'static> {
        let dim = |text: String| Line::from(painter.look.span(Tone::Dim, text));
        let rates = || scene.results.pair_rates(row?);
        match (self, row) {
            (Self::Source, _) => scene.node_spans(painter.look, pair.source).into(),
            (Self::Target, _) => scene.node_spans(painter.look, pair.target).into(),
            (Self::OtherEnd(node), _) => {
                let arrow = if pair.source == node { "→ " } else { "← " };
                let arrow = scene
                    .data()
                    .is_directed()
                    .then(|| painter.look.span(Tone::Dim, arrow));
                arrow
                    .into_iter()
                    .chain(scene.node_spans(painter.look, pair.other_end(node)))
                    .collect()
            }
            (Self::Mark, _) => mark_cell(painter, scene, pair, row),
            (Self::Evidence, _) => dim(match scene.data().evidence(pair) {
                Evidence::Trials { n, x } => match scene.data().count(pair) {
                    Some(count) if n > 0 => count.to_string(),
                    _ => format!("{x}/{n}"),
                },
                Evidence::Probability(q) => probability(q),
            }),
            (Self::Chance, None) => dim(ABSENT.into()),
            (_, None) => Line::default(),
            (Self::Gauge, Some(row)) => painter.gauge(row.chance(), GAUGE_WIDTH.into()).into(),
            (Self::Chance, Some(row)) => probability(row.chance()).into(),
            (Self::MissRate, _) => dim(rates().map_or_else(String::new, |rates| number(rates.p))),
            (Self::SpuriousRate, _) => {
                dim(rates().map_or_else(String::new, |rates| number(rates.q)))
            }
        }
    }
}

fn mark_cell(
    painter: &Painter,
    scene: &Scene,
    pair: Pair,
    row: Option<&PairEstimate>,
) -> Line<'static> {
    let tests = scene
        .mark(pair)
        .and_then(|mark| mark.test_counts())
        .map(|tests| match (tests.positive, tests.negative) {
            (1, 0) | (0, 1) => format!("test {}", if tests.positive == 1 { "+" } else { "−" }),
            (positive, negative) => format!("tests {positive}+ {negative}−"),
        });
    let (tone, text) = match (scene.status(pair), row.filter(|row| row.is_changed())) {
        (Some(Status::Confirmed), _) => (Tone::Good, "✓ confirmed"),
        (Some(Status::Rejected), _) => (Tone::Bad, "✗ rejected"),
        (Some(Status::Deferred), _) => (Tone::Warning, "… deferred"),
        (None, _) if tests.is_some() => (Tone::Accent, tests.as_deref().unwrap_or_default()),
        (None, _) if scene.mark(pair).is_some_and(|mark| mark.pending.is_some()) => {
            (Tone::Accent, "… pending")
        }
        (None, _) if scene.results.twin_in(pair).is_some() => (Tone::Warning, "! near twin"),
        (None, Some(row)) if row.evidence.is_observed() => (Tone::Dim, "− removed"),
        (None, Some(_)) => (Tone::Dim, "+ added"),
        (None, None) => (Tone::Dim, ""),
    };
    let star = if note(scene, pair).is_some() {
        "*"
    } else {
        " "
    };
    vec![
        painter.look.span(Tone::Accent, star),
        painter.look.span(tone, text),
    ]
    .into()
}

pub fn note(scene: &Scene, pair: Pair) -> Option<String> {
    let note = &scene.mark(pair)?.note;
    (!note.is_empty()).then(|| visible(note).into_owned())
}

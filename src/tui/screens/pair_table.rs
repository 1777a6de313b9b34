//! Ranked pairs as a table, with more columns where there is room.

use itertools::chain;
use ratatui::text::Line;

use crate::data::{Evidence, NodeId, Pair, Status};
use crate::forecast::PairEstimate;
use crate::model::Rate;
use crate::number::{ABSENT, number, probability};
use crate::text::visible;
use crate::tui::look::{Look, Tone};
use crate::tui::scene::Scene;
use crate::tui::widgets::{Column, Painter, Table};

#[derive(Clone, Copy, PartialEq)]
pub enum Use {
    Glance,
    Triage,
    /// Pairs of one node, of which only the other end is named.
    Page(NodeId),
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
    let (look, results) = (painter.look, scene.results);
    let rows = || pairs.iter().map(|&pair| results.ranking.get(pair));
    let dim = |text: String| look.line(Tone::Dim, text);
    let mut table = names(look, scene, pairs, purpose);
    let chance = |row: &PairEstimate| probability(row.chance()).into();
    let chances = rows().map(|row| row.map_or_else(|| dim(ABSENT.into()), chance));
    table.add(Column::number("chance", 6), chances);

    // The rest only as far as they leave the names enough of the width.
    let room = width + if purpose == Use::Glance { 14 } else { 0 };
    if room >= 72 && !results.has_pair_rates() {
        let gauge = |row: &PairEstimate| painter.gauge(row.chance(), GAUGE_WIDTH.into()).into();
        let gauges = rows().map(|row| row.map(gauge).unwrap_or_default());
        table.add(Column::number("", GAUGE_WIDTH), gauges);
    }
    if room >= 60 || matches!(purpose, Use::Page(_)) {
        let title = if scene.has_probabilities() {
            "Q"
        } else {
            "seen"
        };
        let cells: Vec<_> = pairs.iter().map(|&pair| evidence(scene, pair)).collect();
        let width = cells.iter().map(String::len).fold(5, usize::max) as u16;
        table.add(Column::number(title, width), cells.into_iter().map(dim));
    }
    if room >= 96 && results.has_pair_rates() {
        for (title, rate) in [("p_ij", Rate::P), ("q_ij", Rate::Q)] {
            let figures = rows().map(|row| Some(number(results.pair_rates(row?)?[rate])));
            let cells = figures.map(Option::unwrap_or_default).map(dim);
            table.add(Column::number(title, 7), cells);
        }
    }
    if room >= 60 && purpose != Use::Glance {
        let mark = |(&pair, row)| mark_cell(painter, scene, pair, row);
        table.add(Column::label("", 12), pairs.iter().zip(rows()).map(mark));
    }
    table
}

/// The first columns: both ends, or on a node's page the other one.
fn names(look: &Look, scene: &Scene, pairs: &[Pair], purpose: Use) -> Table<'static> {
    let (name, is_directed) = (
        |node| scene.node_spans(look, node),
        scene.data().is_directed(),
    );
    let row = |pair: &Pair| match purpose {
        Use::Page(node) => {
            let arrow = if pair.source == node { "→ " } else { "← " };
            let arrow = is_directed.then(|| look.span(Tone::Dim, arrow));
            vec![chain(arrow, name(pair.other_end(node))).collect()]
        }
        _ => vec![name(pair.source).into(), name(pair.target).into()],
    };
    let rows: Vec<Vec<Line>> = pairs.iter().map(row).collect();
    let widest = rows.iter().flatten().map(Line::width).max();
    let width = widest.unwrap_or(0).clamp(NAME_WIDTH, 200) as u16;
    let titles: &[_] = match purpose {
        Use::Page(_) => &["node"],
        _ if is_directed => &["from", "to"],
        _ => &["node", "node"],
    };
    let columns = titles.iter().map(|title| Column::text(title, width));
    Table::new(columns.collect(), rows)
}

fn evidence(scene: &Scene, pair: Pair) -> String {
    match (scene.data().evidence(pair), scene.data().count(pair)) {
        (Evidence::Trials { n: 1.., .. }, Some(count)) => count.to_string(),
        (Evidence::Trials { n, x }, _) => format!("{x}/{n}"),
        (Evidence::Probability(q), _) => probability(q),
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
    painter.look.span(Tone::Accent, star) + painter.look.span(tone, text)
}

pub fn note(scene: &Scene, pair: Pair) -> Option<String> {
    let note = &scene.mark(pair)?.note;
    (!note.is_empty()).then(|| visible(note).into_owned())
}

//! Why the model thinks what it does of one pair.

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

use crate::data::Pair;
use crate::model::PerRate;
use crate::number::{count, number, probability};
use crate::posterior::Explanation;
use crate::text::{counted, visible};
use crate::tui::look::Tone;
use crate::tui::scene::Scene;
use crate::tui::screens::pair_table::note;
use crate::tui::screens::{LABEL_WIDTH, fact_line};
use crate::tui::widgets::{Column, Painter, Table};
use crate::wording;

const MOST_NAMES: usize = 24;

/// The same for every pair, so that the list above keeps its size.
pub fn flat_height(scene: &Scene) -> u16 {
    let data = scene.data();
    9 + u16::from(data.observers.is_some())
        + u16::from(!data.node_table.attributes.is_empty() || !data.side.tables.is_empty())
}

/// One line to a fact, for a panel under the list.
pub fn draw_flat(painter: &mut Painter, area: Rect, scene: &Scene, pair: Pair) {
    let look = painter.look;
    let why = scene.results.explain(pair);
    let inside = painter.panel(area, &scene.pair_name(pair));
    let [nodes, rest] =
        Layout::vertical([Constraint::Length(2), Constraint::Fill(1)]).areas(inside);
    let node = |(end, node)| {
        let group = scene.group_spans(look, scene.group_of(node), MOST_NAMES);
        vec![
            look.span(Tone::Strong, scene.name(node)).into(),
            degree(&why, end).into(),
            group.into(),
        ]
    };
    let rows = [(0, pair.source), (1, pair.target)].map(node).to_vec();
    let name_width = rows
        .iter()
        .map(|row: &Vec<Line>| row[0].width() + 1)
        .fold(LABEL_WIDTH - 1, usize::max);
    let columns = vec![
        Column::text("", name_width.min(40) as u16),
        Column::label("", 26),
        Column::text("", 200),
    ];
    Table::new(columns, rows).draw(painter, nodes);
    let facts = facts(scene, pair, &why, (inside.width / 20).into());
    painter.lines(
        rest,
        facts
            .iter()
            .map(|(label, text)| fact_line(look, label, text)),
    );
    if let Some(note) = note(scene, pair) {
        painter.footnote(area, vec![look.span(Tone::Accent, format!("* {note}"))]);
    }
}

/// A paragraph to a fact, for a panel beside the list.
pub fn draw_tall(painter: &mut Painter, area: Rect, scene: &Scene, pair: Pair) {
    let look = painter.look;
    let why = scene.results.explain(pair);
    let inside = painter.panel(area, &scene.pair_name(pair));
    let mut lines = Vec::new();
    for (end, node) in [(0, pair.source), (1, pair.target)] {
        let sureness = scene.results.groups.probability[node as usize];
        lines.extend([
            Line::default(),
            look.span(Tone::Strong, scene.name(node)).into(),
            degree(&why, end).into(),
            look.span(
                Tone::Dim,
                format!("in this group with probability {sureness:.2}"),
            )
            .into(),
            scene
                .group_spans(look, scene.group_of(node), MOST_NAMES)
                .into(),
        ]);
    }
    let note = note(scene, pair).map(|note| ("Note", note));
    for (label, text) in facts(scene, pair, &why, MOST_NAMES).into_iter().chain(note) {
        lines.extend([Line::default(), look.span(Tone::Accent, label).into()]);
        lines.extend(painter.paragraph(Tone::Plain, &visible(&text), inside.width));
    }
    painter.lines(inside, lines);
}

fn degree(why: &Explanation, end: usize) -> String {
    let (observed, posterior) = (why.observed_degrees[end], why.posterior_degrees[end]);
    format!(
        "degree {}, posterior {}",
        count(observed),
        number(posterior)
    )
}

fn facts(
    scene: &Scene,
    pair: Pair,
    why: &Explanation,
    observers_shown: usize,
) -> Vec<(&'static str, String)> {
    let row = scene.results.ranking.get(pair);
    let chance = match (row, wording::reasons(scene.results, pair)) {
        (Some(row), Some(reasons)) => format!("{}; for it: {reasons}", probability(row.chance())),
        (Some(row), None) => probability(row.chance()),
        (None, _) if scene.mark(pair).is_none() => {
            "not yet known: a search for both names asks for it".into()
        }
        (None, _) => "asked for: it comes with the next sweeps".into(),
    };
    let posterior = row.map_or("not among the candidates".into(), |row| {
        format!("{}, by the block model alone", probability(row.probability))
    });
    let mut measured = wording::measured(scene.data(), pair);
    measured.extend(wording::rate_of_pair(scene.data(), pair).map(|rate| format!("; {rate}")));
    if let Some(tests) = scene.mark(pair).and_then(|mark| mark.test_counts()) {
        measured += &format!("; tests: {tests}");
    }
    if let Some(PerRate { p, q }) = row.and_then(|row| scene.results.pair_rates(row)) {
        measured += &format!("; its own rates: p_ij {}, q_ij {}", number(p), number(q));
    }
    let place = if why.groups[0] == why.groups[1] {
        "within their group"
    } else {
        "between their groups"
    };
    let block = format!(
        "density {} {place}, from {} edges",
        number(why.block_density),
        number(why.block_edges)
    );
    let common = match why.common_neighbours.as_slice() {
        [] => "no neighbour".into(),
        all => format!(
            "{}: {}",
            counted(all.len(), "neighbour"),
            scene.names(all, MOST_NAMES)
        ),
    };
    let evidence = [
        wording::factors_of_pair(scene.results, pair),
        wording::features_of_pair(scene.data(), pair),
        wording::attributes_of_ends(scene.data(), pair),
    ];
    let facts = [
        ("Chance", Some(chance)),
        ("Probability", Some(posterior)),
        ("Measured", Some(measured)),
        (
            "Seen by",
            wording::witnesses(scene.data(), pair, observers_shown),
        ),
        (
            if scene.data().side.tables.is_empty() {
                "Attributes"
            } else {
                "Evidence"
            },
            evidence
                .into_iter()
                .flatten()
                .reduce(|a, b| format!("{a}; {b}")),
        ),
        wording::twin(scene.results, pair)
            .map_or(("Block", Some(block)), |twin| ("Near twins", Some(twin))),
        ("In common", Some(common)),
    ];
    facts
        .into_iter()
        .filter_map(|(label, text)| Some((label, text?)))
        .collect()
}

//! A node in the middle, with its partners and best candidates on a ring around it.

use itertools::Itertools;
use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::data::{NodeId, Pair};
use crate::tui::format::fit;
use crate::tui::look::Tone;
use crate::tui::scene::Scene;
use crate::tui::widgets::{Painter, Plot, Scale, Stroke, columns_at};

/// A partner with a lower chance is doubtful.
const SURE: f64 = 0.9;
/// Narrower than this, edges among the partners would hide the rest.
const ROOMY: u16 = 60;

#[derive(Clone, Copy, PartialEq)]
enum Tie {
    Sure,
    Doubtful,
    Candidate,
}

impl Tie {
    fn look(self) -> (Tone, &'static str) {
        match self {
            Self::Sure => (Tone::Dim, ""),
            Self::Doubtful => (Tone::Warning, "?"),
            Self::Candidate => (Tone::Accent, "+"),
        }
    }
}

/// `lists` are the partners and the candidates, each with the most telling first.
pub fn draw(
    painter: &mut Painter,
    panel: Rect,
    scene: &Scene,
    node: NodeId,
    lists: [&[Pair]; 2],
    selected: Option<Pair>,
) {
    let look = painter.look;
    let area = painter.panel(panel, "Neighbourhood");
    let ring = ring(scene, node, lists, usize::from(area.height) + 1);
    let name_width = (area.width / 3).min(24);
    let (width, height) = (f64::from(area.width), f64::from(area.height));
    let middle = (width / 2.0, f64::from(area.height / 2) + 0.5);
    let per_side = ring.len().div_ceil(2);
    // Down the right side, and up the left.
    let place = |index: usize| {
        let (step, side) = if index < per_side {
            (index, 1.0)
        } else {
            (2 * per_side - 1 - index, -1.0)
        };
        let y = ((step as f64 + 0.5) / per_side as f64 * height).floor() + 0.5;
        let reach = (1.0 - (1.9 * y / height - 0.95).powi(2)).sqrt();
        (
            (middle.0 + side * reach * (middle.0 - f64::from(name_width))).round(),
            y,
        )
    };
    let link = |from: (f64, f64), to: (f64, f64), tone: Tone, is_solid: bool| {
        let dots = if is_solid {
            4 * area.width
        } else {
            area.width / 10 + 2
        };
        let along = |dot: u16| {
            let share = f64::from(dot) / f64::from(dots);
            (
                from.0 + share * (to.0 - from.0),
                height - from.1 - share * (to.1 - from.1),
            )
        };
        Stroke::Dots.through((0..=dots).map(along).collect(), look.color(tone))
    };
    let (graph, mut series) = (&scene.results.degrees.observed_graph, Vec::new());
    for (index, (pair, _)) in ring.iter().enumerate().filter(|_| area.width >= ROOMY) {
        let neighbours = graph.neighbours(pair.other_end(node));
        let is_joined =
            |(pair, _): &(Pair, _)| neighbours.binary_search(&pair.other_end(node)).is_ok();
        let joined = ring[..index].iter().positions(is_joined);
        series.extend(joined.map(|other| link(place(index), place(other), Tone::Border, true)));
    }
    series.extend(
        ring.iter()
            .enumerate()
            .map(|(index, (_, tie))| link(middle, place(index), tie.look().0, *tie == Tie::Sure)),
    );
    Plot::new(Scale::new(0.0, width), Scale::new(0.0, height), series).draw_bare(painter, area);

    for (index, &(pair, tie)) in ring.iter().enumerate() {
        let (x, y) = place(index);
        let (x, (tone, sign)) = (x as u16, tie.look());
        let room = if index < per_side { area.width - x } else { x };
        let mut spans = scene.node_spans(look, pair.other_end(node));
        let name = fit(
            &spans[1].content,
            usize::from(room).saturating_sub(1 + sign.len()),
        );
        let dot = Span::styled(spans[0].content.trim().to_owned(), spans[0].style);
        let is_selected = Some(pair) == selected;
        let weight = if is_selected {
            Tone::Strong
        } else {
            Tone::Plain
        };
        spans = vec![dot, look.span(tone, sign), look.span(weight, name)];
        let row = Rect::new(area.x, area.y + y as u16, room, 1);
        if index < per_side {
            painter.line(columns_at(row, area.x + x, room), spans.into());
        } else {
            spans.reverse();
            painter.right(row, spans.into());
        }
    }
    painter.text(
        Rect::new(area.x + area.width / 2, area.y + area.height / 2, 1, 1),
        Tone::Strong,
        "●",
    );
    painter.footnote(
        panel,
        vec![
            look.span(Tone::Warning, "? doubtful  "),
            look.span(Tone::Accent, "+ candidate"),
        ],
    );
}

/// As many as there is room for, with those of a group side by side.
fn ring(
    scene: &Scene,
    node: NodeId,
    [partners, candidates]: [&[Pair]; 2],
    room: usize,
) -> Vec<(Pair, Tie)> {
    let partner = |&pair: &Pair| {
        let is_sure = scene
            .results
            .ranking
            .get(pair)
            .is_some_and(|row| row.chance() >= SURE);
        (pair, if is_sure { Tie::Sure } else { Tie::Doubtful })
    };
    let best = candidates
        .iter()
        .take(room / 4)
        .map(|&pair| (pair, Tie::Candidate));
    let mut ring: Vec<_> = partners
        .iter()
        .take(room - best.len())
        .map(partner)
        .chain(best)
        .collect();
    let end = |pair: &Pair| pair.other_end(node);
    ring.sort_by_key(|(pair, _)| (scene.group_of(end(pair)).id, end(pair)));
    ring.dedup_by_key(|(pair, _)| end(pair));
    ring
}

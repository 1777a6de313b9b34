//! The traces, the ranked pairs and the block matrix, at a glance.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use crate::number::{count, resolved};
use crate::posterior::Quantity;
use crate::text::counted;
use crate::tui::look::Tone;
use crate::tui::scene::Scene;
use crate::tui::screens::interval_text;
use crate::tui::screens::matrix::Matrix;
use crate::tui::screens::pair_table::{Use, pair_table};
use crate::tui::screens::trace_plot::{Extent, label, trace_plot};
use crate::tui::widgets::Painter;

/// The first of these that the model has are traced.
const TRACED: [Quantity; 6] = [
    Quantity::Edges,
    Quantity::EffectiveGroups,
    Quantity::P,
    Quantity::Q,
    Quantity::Similarity,
    Quantity::LogPosterior,
];
const LABEL_WIDTH: u16 = 17;

pub fn draw_traces(painter: &mut Painter, area: Rect, scene: &Scene, with_axes: bool) {
    let look = painter.look;
    let inside = painter.panel(area, "Traces");
    let estimates = TRACED
        .iter()
        .filter_map(|&quantity| scene.results.estimate(quantity));
    let strips = Layout::vertical(vec![Fill(1); inside.height.min(4).into()]).split(inside);
    for (estimate, &strip) in estimates.zip(strips.iter()) {
        let [figures, canvas] = Layout::horizontal([Length(LABEL_WIDTH), Fill(1)])
            .spacing(1)
            .areas(strip);
        let summary = &estimate.posterior;
        let (name, mean) = match estimate.quantity {
            // A rate of 0.001 means little until it is counted in edges.
            Quantity::Q => {
                let false_edges = scene.results.ranking.expected.q;
                ("false edges", count(false_edges.round() as u64))
            }
            quantity => (label(quantity, look), resolved(summary.mean, summary.sd)),
        };
        let mut lines = vec![
            vec![
                look.span(Tone::Accent, format!("{name} ")),
                look.span(Tone::Strong, mean),
            ]
            .into(),
        ];
        if estimate.quantity != Quantity::Q {
            lines.push(look.span(Tone::Dim, interval_text(summary)).into());
        }
        lines.extend(estimate.observed.map(|value| {
            let text = format!("observed {}", resolved(value, summary.sd));
            look.span(Tone::Dim, text).into()
        }));
        painter.lines(figures, lines);
        let extent = Extent::Sketch {
            draws: canvas.width.into(),
            chains: canvas.height.into(),
        };
        let mut plot = trace_plot(scene.results, estimate.quantity, look, extent);
        if strip != strips[0] || strip.height == 1 {
            plot.marks.iter_mut().for_each(|mark| mark.1 = "");
        }
        if with_axes {
            let height = canvas.height - 1;
            plot.draw_beside_y_axis(painter, Rect { height, ..canvas }, 9);
        } else {
            plot.draw_bare(painter, canvas);
        }
    }
}

pub fn draw_missing(painter: &mut Painter, area: Rect, scene: &Scene) {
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
}

pub fn draw_blocks(painter: &mut Painter, area: Rect, scene: &Scene) {
    let level = &scene.results.groups.levels[0];
    let inside = painter.panel(
        area,
        &format!("Block matrix · {}", counted(level.groups.len(), "group")),
    );
    let matrix = Matrix::draw_whole(painter, inside, level);
    painter.footnote(area, matrix.legend(painter.look));
}

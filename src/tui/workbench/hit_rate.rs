//! How far to trust the chances.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use crate::learning::{Hits, SelfTest};
use crate::tui::look::Tone;
use crate::tui::scene::Scene;
use crate::tui::widgets::{Painter, Plot, Scale, Series, Stroke};
use crate::wording::{self, Audience};

pub fn draw(painter: &mut Painter, area: Rect, scene: &Scene) {
    painter.clear(area);
    let inside = painter.panel(area, "Hit rate");
    let test = scene.results.self_test();
    let tone = if test.is_none_or(SelfTest::beats_degrees) {
        Tone::Strong
    } else {
        Tone::Warning
    };
    let paragraphs = [
        (tone, Some(wording::self_test(scene.results))),
        (
            Tone::Plain,
            Some(wording::missing_share(scene.results, Audience::Workbench)),
        ),
        (Tone::Plain, wording::track_record(scene.marks)),
        (Tone::Dim, Some(wording::CHANCE_AND_PROBABILITY.into())),
    ];
    let wrapped =
        |(tone, text): (Tone, Option<String>)| Some(painter.paragraph(tone, &text?, inside.width));
    let lines: Vec<_> = paragraphs
        .into_iter()
        .filter_map(wrapped)
        .flatten()
        .collect();
    let [words, canvas] = Layout::vertical([Length(lines.len() as u16), Fill(1)])
        .spacing(1)
        .areas(inside);
    painter.lines(words, lines);
    let Some(test) = test else { return };

    type Count = fn(&Hits) -> f64;
    let curves: [(&str, Tone, Count); 3] = [
        ("guessing", Tone::Dim, |hits| hits.by_guessing),
        ("degrees alone", Tone::Warning, |hits| {
            hits.by_degrees as f64
        }),
        ("the list", Tone::Accent, |hits| hits.found as f64),
    ];
    let look = painter.look;
    let series = curves.map(|(_, tone, count)| Series {
        stroke: Stroke::Line,
        color: look.color(tone),
        points: test.points(count),
    });
    let points = || series.iter().flat_map(|curve| &curve.points);
    let x = Scale::new(0.0, points().map(|point| point.0).fold(1.0, f64::max));
    let y = Scale::around(points().map(|point| point.1));
    Plot::new(x, y, series.into()).draw(
        painter,
        canvas,
        "hidden edges found, by length of the list",
    );
    let legend = curves
        .iter()
        .rev()
        .map(|(name, tone, _)| look.span(*tone, format!(" ─ {name} ")));
    painter.footnote(area, legend.collect());
}

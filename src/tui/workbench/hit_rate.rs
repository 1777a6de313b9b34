//! How many tests are worth making, and how far to trust the chances.

use ratatui::layout::Constraint::Fill;
use ratatui::layout::{Layout, Rect};

use crate::forecast::{Batch, Expectation};
use crate::learning::{Hits, SelfTest};
use crate::tui::look::Tone;
use crate::tui::scene::Scene;
use crate::tui::widgets::{Painter, Plot, Scale, Stroke};
use crate::wording;

/// The plot reaches to a quarter of the observed edges, within these numbers of tests.
const PLOTTED: [usize; 2] = [50, 1_000];
const LATEST_ROUNDS: usize = 3;

type Curve = (&'static str, Tone, Vec<(f64, f64)>);

pub fn draw(painter: &mut Painter, area: Rect, scene: &Scene) {
    painter.clear(area);
    let (inside, results) = (painter.panel(area, "Hit rate"), scene.results);
    let tone = if wording::weakness(results).is_some() {
        Tone::Warning
    } else {
        Tone::Plain
    };
    let mut rounds = wording::track_record(results, scene.marks);
    rounds.drain(..rounds.len().saturating_sub(LATEST_ROUNDS));
    let taken = wording::results_taken(results);
    rounds.extend(taken.into_iter().rev().take(LATEST_ROUNDS).rev());
    let [missing, _] = wording::shares(results);
    let mut paragraphs = vec![(Tone::Plain, missing), (tone, wording::self_test(results))];
    paragraphs.extend(
        wording::evidence(results)
            .into_iter()
            .map(|sentence| (Tone::Plain, sentence)),
    );
    paragraphs.extend(rounds.into_iter().map(|round| (Tone::Strong, round)));
    let plots = painter.paragraphs(inside, &paragraphs);

    let [left, right] = Layout::horizontal([Fill(1); 2]).areas(plots);
    let length = (scene.report.pairs / 4).clamp(PLOTTED[0], PLOTTED[1]);
    let best = Batch::best(results, scene.marks, length);
    let sums: Vec<_> = Expectation::growing(best.rows.into_iter()).collect();
    let curve =
        |of: fn(&Expectation) -> f64| sums.iter().map(|sum| (sum.pairs as f64, of(sum))).collect();
    let expected = [
        ("", Tone::Dim, curve(|sum| sum.low as f64)),
        ("80% range", Tone::Dim, curve(|sum| sum.high as f64)),
        ("expected", Tone::Accent, curve(|sum| sum.hits)),
    ];
    draw_curves(painter, left, "Hits to expect", "pairs tested", expected);
    if let Some(test) = results.self_test() {
        let (title, axis) = ("Hidden edges found", "length of the list");
        draw_curves(painter, right, title, axis, self_test(test));
    }
}

fn self_test(test: &SelfTest) -> [Curve; 3] {
    let curve = |count: fn(&Hits) -> f64| test.points(count);
    [
        ("guess", Tone::Dim, curve(|hits| hits.by_guessing)),
        (
            "degrees",
            Tone::Warning,
            curve(|hits| hits.by_degrees as f64),
        ),
        ("list", Tone::Accent, curve(|hits| hits.found as f64)),
    ]
}

fn draw_curves(painter: &mut Painter, area: Rect, title: &str, axis: &str, curves: [Curve; 3]) {
    let (look, inside) = (painter.look, painter.panel(area, title));
    let named = curves.iter().rev().filter(|curve| !curve.0.is_empty());
    painter.footnote(
        area,
        named
            .map(|(name, tone, _)| look.span(*tone, format!(" ─ {name} ")))
            .collect(),
    );
    let points = || curves.iter().flat_map(|curve| &curve.2);
    let x = Scale::new(0.0, points().map(|point| point.0).fold(1.0, f64::max));
    let y = Scale::around(points().map(|point| point.1).chain([0.0, 1.0]));
    let series = curves.map(|(_, tone, points)| Stroke::Line.through(points, look.color(tone)));
    Plot::new(x, y, series.into()).draw(painter, inside, axis);
}

//! The network as observed and as inferred, and how well the error model fits.

use itertools::chain;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Position, Rect};
use ratatui::text::Span;

use super::trace_plot::label;
use super::{Screen, hit, interval_text, is_tall, is_wide, spread_line, turned};
use crate::counts::Accumulation;
use crate::data::Evidence;
use crate::forecast::PairEstimate;
use crate::number::{ABSENT, count, resolved};
use crate::posterior::{Estimate, PredictiveBin};
use crate::tui::keys::Action;
use crate::tui::look::{Look, Tone};
use crate::tui::scene::{Request, Scene};
use crate::tui::widgets::{Column, Painter, Plot, Scale, Stroke, Table};
use crate::wording::{self, Audience};

/// More dots than this add nothing to a scatter plot.
const MOST_DOTS: usize = 3000;
/// From this degree up, both axes are logarithmic.
const HEAVY_TAIL: usize = 60;

/// Draws inside a panel, and returns the legend.
type Figure = fn(&mut Painter, Rect, &Scene) -> Vec<Span<'static>>;

fn figures(scene: &Scene) -> [(&'static str, Figure); 3] {
    let (degrees, check): ((_, Figure), (_, Figure)) = (
        ("Degrees", draw_degrees),
        ("Predictive check", draw_predictive),
    );
    match (&scene.results.accumulation()[..], scene.has_probabilities()) {
        ([_, ..], _) => [("Completeness", draw_accumulation), degrees, check],
        (_, true) => [degrees, ("Probability against Q", draw_against_data), check],
        _ => [
            degrees,
            ("Probability against x/n", draw_against_data),
            check,
        ],
    }
}

#[derive(Default)]
pub struct Network {
    figure: usize,
    tabs: Vec<Rect>,
}

impl Screen for Network {
    fn draw(&mut self, painter: &mut Painter, area: Rect, scene: &Scene) {
        let rows = statistics(scene).count() as u16;
        let [top, rest] = Layout::vertical([Length(rows + 3), Fill(1)]).areas(area);
        let figures = figures(scene);
        self.tabs.clear();
        if is_wide(area) && is_tall(area) {
            let [upper, lower] = Layout::vertical([Fill(1); 2]).areas(rest);
            let [left, right] = Layout::horizontal([Fill(1); 2]).areas(lower);
            for ((title, figure), panel) in figures.into_iter().zip([upper, left, right]) {
                let inside = painter.panel(panel, title);
                let legend = figure(painter, inside, scene);
                painter.footnote(panel, legend);
            }
        } else {
            let (inside, tabs) = painter.tabbed_panel(rest, &figures.map(|own| own.0), self.figure);
            self.tabs = tabs;
            let legend = figures[self.figure].1(painter, inside, scene);
            painter.footnote(rest, legend);
        }
        draw_statistics(painter, top, scene);
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Option<Request> {
        if matches!(action, Action::Left | Action::Right) {
            self.figure = turned(self.figure, figures(scene).len(), action);
        }
        None
    }

    fn click(&mut self, at: Position, _: &Scene) {
        self.figure = hit(&self.tabs, at).unwrap_or(self.figure);
    }
}

/// Those that one network has.
fn statistics<'a>(scene: &Scene<'a>) -> impl Iterator<Item = &'a Estimate> {
    let mended = scene.results.mended();
    let estimates = scene.results.estimates.iter();
    estimates.filter(|each| each.observed.or(mended.value(each.quantity)).is_some())
}

fn draw_statistics(painter: &mut Painter, area: Rect, scene: &Scene) {
    let look = painter.look;
    let inside = painter.panel(area, "Statistics");
    let results = scene.results;
    let row = |estimate: &Estimate| {
        let summary = &estimate.posterior;
        let plain =
            |value: Option<f64>| value.map_or(ABSENT.into(), |value| resolved(value, summary.sd));
        vec![
            label(estimate.quantity, look).into(),
            plain(estimate.observed).into(),
            plain(results.mended().value(estimate.quantity)).into(),
            spread_line(look, summary.mean, summary.sd),
            look.line(Tone::Dim, interval_text(summary)),
        ]
    };
    let rows = statistics(scene).map(row);
    let mut columns = vec![
        Column::label("", 13),
        Column::number("observed", 14),
        Column::number("reconstructed", 18),
        Column::number("posterior", 24),
    ];
    columns.extend(is_wide(area).then_some(Column::number("95% interval", 30)));
    Table::new(columns, rows.collect()).draw(painter, inside);
    let (added, removed) = (
        count(results.mended().added),
        count(results.mended().removed),
    );
    let note = format!("the reconstructed network adds {added} and removes {removed}");
    painter.note(area, Tone::Dim, note);
}

fn legend(look: &Look, observed: &str, model: &str) -> Vec<Span<'static>> {
    vec![
        look.span(Tone::Accent, observed),
        "  ".into(),
        look.span(Tone::Warning, model),
    ]
}

fn draw_accumulation(painter: &mut Painter, area: Rect, scene: &Scene) -> Vec<Span<'static>> {
    let (look, points) = (painter.look, scene.results.accumulation());
    let line = |tone, edges: fn(&Accumulation) -> f64| {
        let points = points.iter().map(|point| (point.effort, edges(point)));
        Stroke::Line.through(chain([(0.0, 0.0)], points).collect(), look.color(tone))
    };
    let series = vec![
        line(Tone::Dim, |point| point.low),
        line(Tone::Dim, |point| point.high),
        line(Tone::Accent, |point| point.edges),
    ];
    let x = Scale::around(points.iter().map(|point| point.effort).chain([0.0]));
    let y = Scale::around(points.iter().map(|point| point.high).chain([0.0]));
    let [words, canvas] = Layout::vertical([Length(1), Fill(1)]).areas(area);
    painter.text(words, Tone::Plain, wording::completeness(scene.results));
    Plot::new(x, y, series).draw(painter, canvas, "edges seen, by multiple of your effort");
    Vec::from_iter(wording::twice_the_effort(scene.results).map(|text| look.span(Tone::Dim, text)))
}

fn draw_degrees(painter: &mut Painter, area: Rect, scene: &Scene) -> Vec<Span<'static>> {
    let look = painter.look;
    let degrees = &scene.results.degrees;
    let nodes = scene.data().node_count() as f64;
    let is_log = degrees.observed.len().max(degrees.posterior.len()) > HEAVY_TAIL;
    let shares = |counts: &[f64]| -> Vec<(f64, f64)> {
        if is_log {
            return log_binned(counts, nodes);
        }
        (0..)
            .zip(counts)
            .map(|(degree, count)| (f64::from(degree), count / nodes))
            .collect()
    };
    let (observed, posterior) = (shares(&degrees.observed), shares(&degrees.posterior));
    let points = || observed.iter().chain(&posterior);
    let (xs, ys) = (points().map(|point| point.0), points().map(|point| point.1));
    let (x, y, stroke, scales) = if is_log {
        (
            Scale::decades(xs),
            Scale::decades(ys),
            Stroke::Area,
            ", log scales",
        )
    } else {
        let x = Scale::around(xs.map(|x| x + 1.0).chain([0.0]));
        (x, Scale::around(ys.chain([0.0])), Stroke::Bars(0.6), "")
    };
    let series = vec![
        stroke.through(observed, look.color(Tone::Accent)),
        Stroke::Line.through(posterior, look.color(Tone::Warning)),
    ];
    let title = format!("share of nodes by degree{scales}");
    Plot::new(x, y, series).draw(painter, area, &title);
    legend(look, "■ observed", "─ posterior")
}

/// Logarithms of degree and share, averaged over bins that widen, or the tail would be all gaps.
fn log_binned(counts: &[f64], nodes: f64) -> Vec<(f64, f64)> {
    let starts = std::iter::successors(Some(1), |start| Some(start + 1 + start / 4));
    let bin = |start: usize| {
        let end = start + 1 + start / 4;
        let total: f64 = counts[start..end.min(counts.len())].iter().sum();
        let (middle, share) = (
            (start + end - 1) as f64 / 2.0,
            total / nodes / (end - start) as f64,
        );
        (total >= 0.1).then(|| (middle.log10(), share.log10()))
    };
    starts
        .take_while(|&start| start < counts.len())
        .filter_map(bin)
        .collect()
}

fn draw_against_data(painter: &mut Painter, area: Rect, scene: &Scene) -> Vec<Span<'static>> {
    let look = painter.look;
    let pairs = &scene.results.ranking.pairs;
    let point = |row: &PairEstimate| match row.evidence {
        Evidence::Trials { n, x } => {
            (n > 0).then(|| (f64::from(x) / f64::from(n), row.probability))
        }
        Evidence::Probability(q) => Some((q, row.probability)),
    };
    let points = pairs
        .iter()
        .step_by(1 + pairs.len() / MOST_DOTS)
        .filter_map(point)
        .collect();
    let series = vec![
        Stroke::Line.through(vec![(0.0, 0.0), (1.0, 1.0)], look.color(Tone::Border)),
        Stroke::Dots.through(points, look.color(Tone::Accent)),
    ];
    let title = if scene.has_probabilities() {
        "Q as given"
    } else {
        "x/n, the share of times seen"
    };
    Plot::new(Scale::UNIT, Scale::UNIT, series).draw(painter, area, title);
    vec![look.span(Tone::Dim, "off the diagonal, the model corrects the data")]
}

fn draw_predictive(painter: &mut Painter, area: Rect, scene: &Scene) -> Vec<Span<'static>> {
    let look = painter.look;
    let Some(check) = &scene.results.fit.predictive else {
        painter.notice(
            area,
            "This check needs counts, or pairs that were measured more than once.",
        );
        return Vec::new();
    };
    let tone = if check.fits {
        Tone::Good
    } else {
        Tone::Warning
    };
    let hint = wording::predictive(check.fits, scene.results, Audience::Workbench);
    let canvas = painter.paragraphs(area, &[(tone, hint)]);
    // A count of 1 must still stand clear of the axis.
    let height = |pairs: f64| pairs.max(0.1).log10();
    let bars = |shift: f64, tone, value: fn(&PredictiveBin) -> f64| {
        let point = |(index, bin)| (f64::from(index) + shift, height(value(bin)));
        let points = (0..).zip(&check.bins).map(point).collect();
        Stroke::Bars(0.36).through(points, look.color(tone))
    };
    let series = vec![
        bars(0.22, Tone::Accent, |bin| bin.observed),
        bars(0.62, Tone::Warning, |bin| bin.expected),
    ];
    let tops = series.iter().flat_map(|bars| &bars.points);
    let y = Scale::decades(tops.map(|point| point.1).chain([-1.0]));
    let mut plot = Plot::new(Scale::new(0.0, check.bins.len() as f64), y, series);
    plot.bins = check.bins.iter().map(|bin| bin.low.to_string()).collect();
    plot.draw(painter, canvas, "");
    let mut legend = legend(look, "■ observed (left)", "■ model (right)");
    legend.insert(0, look.span(Tone::Dim, "pairs by times seen  "));
    legend
}

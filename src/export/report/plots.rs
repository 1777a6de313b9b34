//! The degree distribution and the traces.

use maud::{Markup, html};

use super::html::{Gallery, figure, figures, isolated, table, text};
use super::overview::label;
use crate::data::Measurements;
use crate::export::Findings;
use crate::export::svg::{Axis, BLUE, Chart, INK, MUTED, ORANGE, PALETTE, Point};
use crate::number::count;
use crate::posterior::{Degrees, Estimate, Trace};

/// With a larger degree than this, both axes are logarithmic.
const LINEAR_DEGREES: usize = 60;
const TRACE_COLUMNS: usize = 200;
/// A merged run may have hundreds of chains, which no plot could tell apart.
const TRACED_CHAINS: usize = 14;

/// Directions are dropped here. In a directed network the report keeps "degree" for in and out together.
pub fn degree_word(data: &Measurements) -> &'static str {
    if data.directed { "partners" } else { "degree" }
}

pub fn degrees(findings: &Findings, gallery: &mut Gallery) -> Markup {
    let degrees = &findings.results.degrees;
    let change = |node: usize| degrees.nodes[node].mean - f64::from(degrees.nodes[node].observed);
    let mut nodes: Vec<usize> = (0..degrees.nodes.len()).collect();
    nodes.sort_by(|&a, &b| change(b).abs().total_cmp(&change(a).abs()));
    let row = |&node: &usize| {
        let degree = degrees.nodes[node];
        vec![
            isolated(findings.data().label(node as u32)),
            text(count(degree.observed)),
            text(format!("{:.1} ± {:.1}", degree.mean, degree.sd)),
        ]
    };
    let rows: Vec<_> = nodes.iter().take(8).map(row).collect();
    let word = degree_word(findings.data());
    let header = [
        "node".into(),
        format!("observed {word}"),
        "posterior".into(),
    ];
    html! {
        @if findings.data().directed {
            p { "A partner counts once, whichever way the edges run. The degree under Centrality adds the edges in and out." }
        }
        (figures([
            degree_distribution(degrees, word, gallery),
            figure(&table(&header, 1, &rows), "The nodes that change most; degrees.csv has them all."),
        ]))
    }
}

fn degree_distribution(degrees: &Degrees, word: &str, gallery: &mut Gallery) -> Markup {
    let nodes = degrees.nodes.len() as f64;
    let width = degrees.observed.len().max(degrees.posterior.len());
    let is_wide = width > LINEAR_DEGREES;
    let [observed, posterior] =
        [&degrees.observed, &degrees.posterior].map(|counts| shares(counts, nodes, is_wide));
    let xs = observed.iter().chain(&posterior).map(|point| point.0);
    let ys = observed.iter().chain(&posterior).map(|point| point.1);
    let mut chart = if is_wide {
        // The posterior's far tail is a few rare draws, and would squeeze the rest.
        let floor = observed
            .iter()
            .map(|point| point.1)
            .filter(|&y| y > 0.0)
            .fold(1.0, f64::min)
            / 5.0;
        Chart::new(
            Axis::log(word, xs),
            Axis::log("share of nodes", ys.map(|y| y.max(floor))),
        )
    } else {
        Chart::new(
            Axis::whole(word, xs),
            Axis::linear("share of nodes", ys.chain([0.0])),
        )
    };
    chart.line(&posterior, BLUE);
    chart.dots(&observed, 3.2, ORANGE);
    chart.key("observed", ORANGE);
    chart.key("posterior mean", BLUE);
    let caption = if is_wide {
        "The degree distribution, directions dropped, in bins that widen with the degree. Degree 0 is not shown."
    } else {
        "The degree distribution, directions dropped."
    };
    gallery.figure(
        "degree-distribution",
        chart.finish("The degree distribution"),
        caption,
    )
}

/// The share of nodes at each degree, or its mean over bins that grow by a fifth.
fn shares(counts: &[f64], nodes: f64, binned: bool) -> Vec<Point> {
    let mut points = Vec::new();
    let mut low = usize::from(binned);
    while low < counts.len() {
        let width = if binned { (low / 5).max(1) } else { 1 };
        let total: f64 = counts[low..].iter().take(width).sum();
        points.push((
            low as f64 + (width - 1) as f64 / 2.0,
            total / width as f64 / nodes,
        ));
        low += width;
    }
    points
}

pub fn traces(findings: &Findings, gallery: &mut Gallery) -> Markup {
    let results = findings.results;
    let traces = &results.traces[..results.traces.len().min(TRACED_CHAINS)];
    let mut about = String::from(
        "One line for each chain. The shaded part is warm-up, which the estimates leave out; the axes fit the \
         rest. Chains that agree overlap in a level band.",
    );
    if traces.iter().any(|trace| !trace.changes.is_empty()) {
        about += " A dashed upright marks a change of the settings or verdicts.";
    }
    if traces.len() < results.traces.len() {
        about += &format!(" Only the first {TRACED_CHAINS} chains are drawn.");
    }
    let varying = results
        .estimates
        .iter()
        .filter(|estimate| estimate.posterior.sd > 0.0);
    html! { p { (about) } (figures(varying.map(|estimate| trace(estimate, traces, gallery)))) }
}

fn trace(estimate: &Estimate, traces: &[Trace], gallery: &mut Gallery) -> Markup {
    let series: Vec<_> = traces
        .iter()
        .map(|trace| trace.points(estimate.quantity))
        .collect();
    let kept = series.iter().zip(traces).flat_map(|(points, trace)| {
        let kept = points.iter().filter(|point| point.0 >= trace.kept_from);
        kept.map(|point| point.1)
    });
    let last = traces.iter().map(|trace| trace.sweeps).max().unwrap_or(0) as f64;
    let name = label(estimate.quantity);
    let mut chart = Chart::new(Axis::whole("sweep", [0.0, last]), Axis::linear(name, kept));
    let warm_up = traces.iter().map(|trace| trace.kept_from).max();
    chart.shade_until(warm_up.unwrap_or(0) as f64);
    for (points, colour) in series.iter().zip(PALETTE.iter().cycle()) {
        chart.thin_line(&extremes(points), colour);
    }
    for &sweep in traces.iter().take(1).flat_map(|trace| &trace.changes) {
        chart.dashed_line(&[(sweep as f64, f64::MIN), (sweep as f64, f64::MAX)], MUTED);
    }
    if let Some(observed) = estimate.observed.filter(|&value| chart.shows_height(value)) {
        chart.dashed_line(&[(0.0, observed), (last, observed)], INK);
        chart.key("observed", INK);
    }
    gallery.figure(
        &format!("trace-{}", estimate.quantity.name()),
        chart.finish(&format!("The trace of {name}")),
        "",
    )
}

/// Thins a trace to the lowest and highest point of each column, so that spikes survive.
fn extremes(points: &[(u64, f64)]) -> Vec<Point> {
    let mut kept: Vec<(u64, f64)> = Vec::new();
    for column in points.chunks(points.len().div_ceil(TRACE_COLUMNS).max(1)) {
        let by_value = |a: &&(u64, f64), b: &&(u64, f64)| a.1.total_cmp(&b.1);
        kept.extend(column.iter().min_by(by_value));
        kept.extend(column.iter().max_by(by_value));
    }
    kept.sort_by_key(|point| point.0);
    kept.dedup();
    kept.into_iter()
        .map(|(sweep, value)| (sweep as f64, value))
        .collect()
}

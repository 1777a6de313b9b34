//! One quantity's trace and density as plots.

use crate::forecast::Results;
use crate::posterior::{Estimate, Quantity, Trace};
use crate::tui::look::{Look, Tone};
use crate::tui::widgets::{Plot, Scale, Series, Stroke};

/// How many sweeps before a change stay in sight, at the least.
const LEAD_IN: f64 = 50.0;
/// More marks of changes than this would bury the trace.
const MOST_CHANGES: usize = 6;
/// More lines than this would be one blur.
pub const MOST_CHAINS: usize = 8;

pub fn label(quantity: Quantity, look: &Look) -> &'static str {
    match quantity {
        Quantity::LogPosterior => "log posterior",
        Quantity::EffectiveGroups => "groups",
        Quantity::P => "p, missed",
        Quantity::Q => "q, spurious",
        Quantity::Parameter(parameter) => look.glyphs.letter(parameter.symbol, parameter.name),
        other => other.name(),
    }
}

/// How much of the chains' history a plot shows.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    Whole,
    /// The axes fit the current posterior's kept draws, which a long past or the first climb would
    /// flatten.
    Current,
    /// The same, through about so many draws of each chain: a line, where all would make a band.
    Sketch {
        draws: usize,
        chains: usize,
    },
}

/// The first chains, on one scale.
pub fn trace_plot(results: &Results, quantity: Quantity, look: &Look, extent: Extent) -> Plot {
    let most = match extent {
        Extent::Sketch { chains, .. } => chains.min(MOST_CHAINS),
        _ => MOST_CHAINS,
    };
    let traces = &results.traces[..results.traces.len().min(most)];
    // Chains run at their own pace, so they are lined up on the last change.
    let change = traces.iter().map(last_change).max().unwrap_or(0);
    let place = |trace: &Trace, sweep: u64| (sweep + change - last_change(trace)) as f64;
    let end = traces
        .iter()
        .map(|trace| place(trace, trace.sweeps))
        .fold(0.0, f64::max);
    let lead_in = ((end - change as f64) / 2.0).max(LEAD_IN);
    let start = if extent == Extent::Whole {
        0.0
    } else {
        (change as f64 - lead_in).max(0.0)
    };
    let x = Scale::around([start, end]);

    let (mut faded, mut kept, mut in_scale) = (vec![], vec![], vec![]);
    for (chain, trace) in traces.iter().enumerate() {
        let placed = trace
            .points(quantity)
            .into_iter()
            .map(|(sweep, value)| (place(trace, sweep), value));
        let points = thinned(placed.filter(|point| point.0 >= x.low).collect(), extent);
        let index_of = |sweep: f64| points.partition_point(|point| point.0 < sweep);
        let split = index_of(place(trace, trace.kept_from));
        let from = if extent == Extent::Whole || split == points.len() {
            0
        } else {
            split
        };
        let before_change = points[..index_of(change as f64)].last();
        in_scale.extend(
            points[from..]
                .iter()
                .chain(before_change)
                .map(|point| point.1),
        );
        let warm_up = points[..points.len().min(split + 1)].to_vec();
        faded.push(Stroke::Line.through(warm_up, look.color(Tone::Border)));
        kept.push(Stroke::Woven.through(points[split..].to_vec(), look.chain(chain)));
    }
    faded.append(&mut kept);
    let mut plot = Plot::new(x, Scale::around(in_scale), faded);
    let all_kept = traces.iter().map(|trace| place(trace, trace.kept_from));
    plot.marks
        .push((all_kept.fold(0.0, f64::max), "kept", Tone::Dim));
    if let Some(trace) = traces.first() {
        let changes = &trace.changes[trace.changes.len().saturating_sub(MOST_CHANGES)..];
        plot.marks.extend(
            changes
                .iter()
                .map(|&sweep| (place(trace, sweep), "changed", Tone::Warning)),
        );
    }
    plot
}

fn last_change(trace: &Trace) -> u64 {
    trace.changes.last().copied().unwrap_or(0)
}

/// The stride is a power of two, so the same draws stay in sight from frame to frame.
fn thinned(points: Vec<(f64, f64)>, extent: Extent) -> Vec<(f64, f64)> {
    let Extent::Sketch { draws: most, .. } = extent else {
        return points;
    };
    let stride = (points.len() / most.max(1)).next_power_of_two();
    points.into_iter().step_by(stride).collect()
}

/// The posterior density, with its peak at 1.
pub fn density_series(estimate: &Estimate, look: &Look) -> Series {
    let points = peak_at_one(estimate.density.clone());
    Stroke::Area.through(points, look.color(Tone::Accent))
}

/// The density of Beta(a, b) across the scale, with its peak at 1.
pub fn prior_series([a, b]: [f64; 2], x: Scale, look: &Look) -> Series {
    const STEPS: u16 = 400;
    let rates = (0..STEPS).map(|step| x.at((f64::from(step) + 0.5) / f64::from(STEPS)));
    let logs: Vec<_> = rates
        .filter(|&rate| rate > 0.0 && rate < 1.0)
        .map(|rate| (rate, (a - 1.0) * rate.ln() + (b - 1.0) * (-rate).ln_1p()))
        .collect();
    let peak = logs
        .iter()
        .map(|point| point.1)
        .fold(f64::NEG_INFINITY, f64::max);
    let points = logs
        .into_iter()
        .map(|(rate, log)| (rate, (log - peak).exp()))
        .collect();
    Stroke::Line.through(points, look.color(Tone::Warning))
}

fn peak_at_one(mut points: Vec<(f64, f64)>) -> Vec<(f64, f64)> {
    let finite = points
        .iter()
        .map(|point| point.1)
        .filter(|height| height.is_finite());
    let peak = finite.fold(f64::MIN_POSITIVE, f64::max);
    points.iter_mut().for_each(|point| point.1 /= peak);
    points
}

/// Room above a peak of 1, for the labels of marks.
pub const DENSITY_AXIS: Scale = Scale::new(0.0, 1.15);

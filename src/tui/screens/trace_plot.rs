//! One quantity's trace and density as plots.

use crate::posterior::{Estimate, Quantity, Results, Trace};
use crate::tui::look::{Look, Tone};
use crate::tui::widgets::{Plot, Scale, Series, Stroke};

/// How many sweeps before a change stay in sight, at the least.
const LEAD_IN: u64 = 50;
/// More marks of changes than this would bury the trace.
const MOST_CHANGES: usize = 6;

pub fn label(quantity: Quantity, look: &Look) -> &'static str {
    let [alpha, beta, mu, nu] = look.glyphs.hyperparameters();
    match quantity {
        Quantity::LogPosterior => "log posterior",
        Quantity::EffectiveGroups => "groups",
        Quantity::P => "p, missed",
        Quantity::Q => "q, spurious",
        Quantity::Alpha => alpha,
        Quantity::Beta => beta,
        Quantity::Mu => mu,
        Quantity::Nu => nu,
        other => other.name(),
    }
}

/// All chains on one scale. Unless `whole`, the axes fit the current posterior's kept draws, or the
/// first climb and a long past would flatten them.
pub fn trace_plot(results: &Results, quantity: Quantity, look: &Look, whole: bool) -> Plot {
    let (mut faded, mut kept, mut in_scale, mut sweeps) = (vec![], vec![], vec![], vec![]);
    for (chain, trace) in results.traces.iter().enumerate() {
        let start = if whole { 0 } else { first_in_sight(trace) };
        let points: Vec<_> = (trace.points(quantity).into_iter())
            .filter(|&(sweep, _)| sweep >= start)
            .map(|(sweep, value)| (sweep as f64, value))
            .collect();
        let index_of = |sweep: u64| points.partition_point(|point| point.0 < sweep as f64);
        let split = index_of(trace.kept_from);
        let before_change = &points[..index_of(trace.changes.last().copied().unwrap_or(0))];
        let scaled = if whole || split == points.len() {
            &points[..]
        } else {
            &points[split..]
        };
        in_scale.extend(
            scaled
                .iter()
                .chain(before_change.last())
                .map(|point| point.1),
        );
        sweeps.extend([start as f64, trace.sweeps as f64]);
        let warm_up = points[..points.len().min(split + 1)].to_vec();
        faded.push(Series {
            stroke: Stroke::Line,
            color: look.color(Tone::Border),
            points: warm_up,
        });
        kept.push(Series {
            stroke: Stroke::Woven,
            color: look.chain(chain),
            points: points[split..].to_vec(),
        });
    }
    faded.append(&mut kept);
    let mut plot = Plot::new(Scale::around(sweeps), Scale::around(in_scale), faded);
    if let Some(trace) = results.traces.first() {
        let changes = &trace.changes[trace.changes.len().saturating_sub(MOST_CHANGES)..];
        plot.marks.push((trace.kept_from as f64, "kept", Tone::Dim));
        plot.marks.extend(
            changes
                .iter()
                .map(|&sweep| (sweep as f64, "changed", Tone::Warning)),
        );
    }
    plot
}

/// Shows half as much before the last change as after it.
fn first_in_sight(trace: &Trace) -> u64 {
    let change = trace.changes.last().copied().unwrap_or(0);
    change.saturating_sub((trace.sweeps.saturating_sub(change) / 2).max(LEAD_IN))
}

/// The posterior density, with its peak at 1.
pub fn density_series(estimate: &Estimate, look: &Look) -> Series {
    Series {
        stroke: Stroke::Area,
        color: look.color(Tone::Accent),
        points: peak_at_one(estimate.density.clone()),
    }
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
    Series {
        stroke: Stroke::Line,
        color: look.color(Tone::Warning),
        points,
    }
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

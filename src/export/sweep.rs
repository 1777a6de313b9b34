//! The table and the plot of a sweep over one hyperparameter.

use std::io::{self, Write};
use std::path::Path;

use itertools::chain;
use maud::Markup;

use super::svg::{self, Axis, BLUE, Chart, RED};
use super::{Out, WriteError, write_atomically};
use crate::forecast::Results;
use crate::number::cell;
use crate::posterior::{Quantity, Summary};

const FIELDS: [&str; 6] = ["", "_sd", "_low", "_high", "_rhat", "_ess"];

/// What a sweep keeps of one analysis.
pub struct SweepPoint {
    value: f64,
    converged: bool,
    /// The same quantities at every point.
    summaries: Vec<(Quantity, Option<Summary>)>,
}

impl SweepPoint {
    pub fn new(value: f64, results: &Results) -> Self {
        Self {
            value,
            converged: results.convergence.passed(),
            summaries: Quantity::statistics(&results.target.data)
                .map(|each| (each, results.estimate(each).map(|found| found.posterior)))
                .collect(),
        }
    }
}

/// Writes sweep.csv and sweep.svg.
pub fn write_sweep(folder: &Path, varied: &str, points: &[SweepPoint]) -> Result<(), WriteError> {
    write_atomically(&folder.join("sweep.csv"), |out| table(out, varied, points))?;
    let charts: Vec<Markup> = (quantities(points).enumerate())
        .filter_map(|(column, quantity)| chart(varied, points, column, quantity))
        .collect();
    let picture = svg::grid(&charts, &format!("Estimates against {varied}"));
    write_atomically(&folder.join("sweep.svg"), |out| {
        writeln!(out, "{}", picture.into_string())
    })
}

fn quantities(points: &[SweepPoint]) -> impl Iterator<Item = Quantity> {
    let first = points.iter().take(1).flat_map(|point| &point.summaries);
    first.map(|each| each.0)
}

fn table(out: &mut Out, varied: &str, points: &[SweepPoint]) -> io::Result<()> {
    write!(out, "{varied},converged")?;
    for quantity in quantities(points) {
        FIELDS
            .iter()
            .try_for_each(|field| write!(out, ",{}{field}", quantity.name()))?;
    }
    writeln!(out)?;
    for point in points {
        write!(out, "{},{}", point.value, point.converged)?;
        for (_, summary) in &point.summaries {
            let moments = summary.map(|own| [own.mean, own.sd, own.low, own.high].map(Some));
            let checks = summary.map(|own| [own.rhat, own.ess]);
            for field in chain(moments.unwrap_or_default(), checks.unwrap_or_default()) {
                write!(out, ",{}", field.map(cell).unwrap_or_default())?;
            }
        }
        writeln!(out)?;
    }
    Ok(())
}

fn chart(varied: &str, points: &[SweepPoint], column: usize, quantity: Quantity) -> Option<Markup> {
    let mut defined: Vec<(&SweepPoint, Summary)> = (points.iter())
        .filter_map(|point| Some((point, point.summaries[column].1?)))
        .collect();
    defined.sort_by(|a, b| a.0.value.total_cmp(&b.0.value));
    let ends = [defined.first()?.0.value, defined.last()?.0.value];
    let x = if ends[0] > 0.0 && ends[1] >= 20.0 * ends[0] {
        Axis::log(varied, ends)
    } else {
        Axis::linear(varied, ends)
    };
    let spans: Vec<_> = defined
        .iter()
        .map(|(at, s)| (at.value, s.low, s.high))
        .collect();
    let means: Vec<_> = defined.iter().map(|(at, s)| (at.value, s.mean)).collect();
    let heights = defined.iter().flat_map(|(_, s)| [s.low, s.mean, s.high]);
    let mut chart = Chart::new(x, Axis::linear(quantity.name(), heights));
    chart.band(&spans, BLUE);
    chart.line(&means, BLUE);
    chart.key("mean and 95% interval", BLUE);
    for (&mean, (point, _)) in means.iter().zip(&defined) {
        chart.dot(mean, 4.0, if point.converged { BLUE } else { RED });
    }
    if defined.iter().any(|(point, _)| !point.converged) {
        chart.key("checks did not pass", RED);
    }
    Some(chart.finish(&format!("{} against {varied}", quantity.name())))
}

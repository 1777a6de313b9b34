//! The error model: priors against posteriors, and how it fits the measurements.

use std::collections::BTreeMap;

use statrs::distribution::{Beta, Continuous};

use maud::{Markup, html};

use super::html::{Gallery, figures};
use super::overview::label;
use crate::data::Evidence;
use crate::export::Findings;
use crate::export::svg::{Axis, BLUE, Chart, MUTED, ORANGE, Point};
use crate::forecast::Results;
use crate::model::OwnRates;
use crate::number::trimmed;
use crate::posterior::{Estimate, Predictive, Quantity};
use crate::sampler::Target;
use crate::wording;

/// Pairs that share a square of this many to a side are drawn as one dot.
const SCATTER_GRID: f64 = 50.0;

pub fn section(findings: &Findings, gallery: &mut Gallery) -> Markup {
    let (results, fit) = (findings.results, &findings.results.fit);
    let errors = results.target.model.errors;
    let hint = (fit.predictive.as_ref())
        .map(|check| wording::predictive(check.fits, results, findings.audience));
    let remarks = hint
        .into_iter()
        .chain(wording::default_q(results, findings.audience));
    let rates = [Quantity::P, Quantity::Q]
        .into_iter()
        .chain(Quantity::parameters(errors));
    let mut plots: Vec<_> = (rates.filter_map(|quantity| results.estimate(quantity)))
        .filter(|estimate| !estimate.density.is_empty())
        .map(|estimate| density(estimate, &results.target, gallery))
        .collect();
    plots.extend(
        fit.predictive
            .as_ref()
            .map(|check| predictive(check, gallery)),
    );
    if results.target.tally().has_repeats() || results.target.data.unlisted.is_probability() {
        plots.push(against_data(results, gallery));
    }
    html! {
        p { (errors.definition().explanation) }
        @for remark in remarks { p { (remark) } }
        (figures(plots))
    }
}

/// The prior's name, and its density at the values where the posterior's is known.
fn prior(estimate: &Estimate, target: &Target) -> Option<(String, Vec<Point>)> {
    let model = &target.model;
    // Only a population of observers has these priors, and the plotted rate is their average.
    if model.errors.definition().own_rates == OwnRates::Observers {
        return None;
    }
    let values = estimate.density.iter().map(|&(value, _)| value);
    let Quantity::Rate(rate) = estimate.quantity else {
        let flat = values.map(|value| (value, 1.0 / model.hyper_max));
        return Some((
            format!("flat up to {}", trimmed(model.hyper_max, 4)),
            flat.collect(),
        ));
    };
    let [a, b] = model.beta_prior(rate, target.tally())?;
    let law = Beta::new(a, b).ok()?;
    let curve = values.map(|value| (value, law.ln_pdf(value).exp()));
    Some((
        format!("Beta({}, {})", trimmed(a, 4), trimmed(b, 4)),
        curve.collect(),
    ))
}

fn density(estimate: &Estimate, target: &Target, gallery: &mut Gallery) -> Markup {
    let (name, points) = (label(estimate.quantity), &estimate.density);
    let mut chart = Chart::new(
        Axis::linear(name, points.iter().map(|point| point.0)),
        Axis::linear("density", points.iter().map(|point| point.1).chain([0.0])),
    );
    let area: Vec<_> = points.iter().map(|&(x, y)| (x, 0.0, y)).collect();
    chart.band(&area, BLUE);
    chart.line(points, BLUE);
    chart.key("posterior", BLUE);
    if let Some((law, curve)) = prior(estimate, target) {
        chart.dashed_line(&curve, ORANGE);
        chart.key(&format!("prior, {law}"), ORANGE);
    }
    gallery.figure(
        &format!("posterior-{}", estimate.quantity.name()),
        chart.finish(&format!("The posterior of {name}")),
        "",
    )
}

fn predictive(check: &Predictive, gallery: &mut Gallery) -> Markup {
    let span = |low: u32, high: u32| (f64::from(low) - 0.42, f64::from(high) + 0.42);
    let bins = || check.bins.iter();
    let spans: Vec<Point> = bins().map(|bin| span(bin.low, bin.high)).collect();
    let ends = spans.iter().flat_map(|span| [span.0, span.1]);
    let counts = bins().flat_map(|bin| [bin.observed, bin.expected.max(0.3)]);
    let mut chart = Chart::new(
        Axis::whole("x, times seen", ends),
        Axis::log("pairs", counts.chain([0.3])),
    );
    let mut expected = Vec::new();
    for (bin, &span) in check.bins.iter().zip(&spans) {
        chart.bar(span, bin.observed, MUTED);
        expected.push(((span.0 + span.1) / 2.0, bin.expected));
    }
    chart.line(&expected, BLUE);
    chart.dots(&expected, 3.0, BLUE);
    chart.key("observed", MUTED);
    chart.key("from the fitted model", BLUE);
    gallery.figure(
        "predictive-check",
        chart.finish("Observed and predicted counts of x"),
        "The predictive check. A model that fits generates the histogram that was observed.",
    )
}

/// The number of pairs in each square of the scatter plot, and the sum of their places.
type Squares = BTreeMap<(u8, u8), (f64, Point)>;

/// The mean place of the pairs in each strip of three columns.
fn trend(squares: &Squares) -> Vec<Point> {
    let mut strips: BTreeMap<u8, (f64, Point)> = BTreeMap::new();
    for (&(column, _), &(pairs, (x, y))) in squares {
        let (total, sum) = strips.entry(column / 3).or_default();
        (*total, *sum) = (*total + pairs, (sum.0 + x, sum.1 + y));
    }
    (strips.into_values())
        .map(|(pairs, (x, y))| (x / pairs, y / pairs))
        .collect()
}

fn against_data(results: &Results, gallery: &mut Gallery) -> Markup {
    let mut squares = Squares::new();
    for row in &results.ranking.pairs {
        let naive = match row.evidence {
            Evidence::Trials { n: 0, .. } => continue,
            Evidence::Trials { n, x } => f64::from(x) / f64::from(n),
            Evidence::Probability(q) => q,
        };
        let square = |value: f64| (value * SCATTER_GRID).round() as u8;
        let (pairs, sum) = squares
            .entry((square(naive), square(row.probability)))
            .or_default();
        *pairs += 1.0;
        *sum = (sum.0 + naive, sum.1 + row.probability);
    }
    let naive = if results.target.data.unlisted.is_probability() {
        "q"
    } else {
        "x/n"
    };
    let mut chart = Chart::new(
        Axis::linear(naive, [0.0, 1.0]),
        Axis::linear("probability", [0.0, 1.0]),
    );
    chart.dashed_line(&[(0.0, 0.0), (1.0, 1.0)], MUTED);
    for &(pairs, sum) in squares.values() {
        chart.dot(
            (sum.0 / pairs, sum.1 / pairs),
            1.8 + 1.3 * pairs.log10(),
            BLUE,
        );
    }
    chart.line(&trend(&squares), ORANGE);
    chart.key("pairs", BLUE);
    chart.key("mean probability", ORANGE);
    gallery.figure("probability-against-data", chart.finish(&format!("Edge probability against {naive}")),
        &format!(
            "Edge probability against {naive}. Larger dots hold more pairs. On the dashed line the model \
             adds nothing to the data."
        ),
    )
}

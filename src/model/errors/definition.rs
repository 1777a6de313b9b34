//! What an error model must provide.

use std::fmt::Debug;
use std::sync::Arc;

use super::rate::{ErrorPriors, PerRate, RateLaw};
use crate::data::{Evidence, Measurements, Pair};
use crate::model::multigraph::Link;

/// All that the program knows of one error model.
pub struct Definition {
    /// In flags and files.
    pub name: &'static str,
    /// A line for a form.
    pub about: &'static str,
    /// A paragraph for a report.
    pub explanation: &'static str,
    pub reads: Reads,
    /// Absent for a model without error rates.
    pub unset_hyperparameters: Option<Unset>,
    /// Whether each pair has rates of its own, which only repeated measurements can reveal.
    pub has_pair_rates: bool,
    /// What it traces beside p and q.
    pub parameters: &'static [Parameter],
    pub(super) likelihood: fn(&ErrorPriors, &[Census]) -> Box<dyn Likelihood>,
    pub fitted: fn(&Measurements, &Means) -> Arc<dyn Fitted>,
}

/// The kind of evidence that a model explains.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reads {
    Counts,
    Probabilities,
}

/// What becomes of a hyperparameter that the user leaves unset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unset {
    /// It is 1. The Beta law is then the prior of the one rate, which may also be fixed.
    One,
    Sampled,
}

/// A number that a model samples, and that is traced, estimated and saved under its name.
#[derive(Debug, PartialEq, Eq)]
pub struct Parameter {
    pub name: &'static str,
    pub symbol: &'static str,
}

pub type ParameterValues = Vec<(&'static Parameter, f64)>;

/// The pairs that share one piece of evidence.
#[derive(Clone, Copy, Debug)]
pub struct Census {
    pub evidence: Evidence,
    pub pairs: u64,
    /// How many of them are edges of A.
    pub edges: u64,
}

/// The randomness that a chain lends to its error model.
pub trait Dice {
    /// Uniform on [0, 1).
    fn unit(&mut self) -> f64;
    fn below(&mut self, bound: usize) -> usize;
    fn beta(&mut self, a: f64, b: f64) -> f64;
    /// The Metropolis–Hastings test.
    fn accepts(&mut self, ln_change: f64, back_over_forth: f64) -> bool;
}

/// P(data | A), kept up to date within one chain.
///
/// A link names its pair, and its class is a position in `classes`. Verdicts and loops are dealt
/// with before a model is asked.
pub trait Likelihood: Send + Sync {
    /// The likelihood with the pair as an edge, over that without.
    fn odds(&self, link: &Link, classes: &[Census]) -> f64;

    /// Notes that the pair has become an edge of A (1) or has ceased to be one (−1).
    fn toggle(&mut self, _link: &Link, _classes: &[Census], _change: i64) {}

    fn ln_likelihood(&self, classes: &[Census]) -> f64;

    fn rates(&self) -> Option<PerRate<RateLaw>>;

    /// Holds the free rates at these values while a chain starts, or frees them.
    fn hold_rates(&mut self, _rates: Option<PerRate<f64>>, _classes: &[Census]) {}

    /// Draws whatever `odds` integrates out, which makes the pairs independent.
    fn decouple(&mut self, _classes: &[Census], _dice: &mut dyn Dice) {}

    /// The odds against an edge, given the last `decouple`.
    #[inline]
    fn absence_weight(&self, link: &Link, classes: &[Census]) -> f64 {
        self.odds(link, classes).recip()
    }

    /// The same for many links, at the price of one dynamic call.
    fn absence_weights(&self, links: &[Link], classes: &[Census], weights: &mut [f64]) {
        for (link, weight) in links.iter().zip(weights) {
            let given = link.class.given_odds();
            *weight = given.map_or_else(|| self.absence_weight(link, classes), f64::recip);
        }
    }

    /// The values of the definition's parameters.
    fn parameters(&self) -> ParameterValues {
        Vec::new()
    }

    /// Takes over those of the values that it samples, as far as its settings allow.
    fn set_parameters(&mut self, _values: &ParameterValues, _classes: &[Census]) {}

    /// Moves the parameters in a way that keeps their posterior given A.
    fn move_parameters(&mut self, _classes: &[Census], _dice: &mut dyn Dice) {}
}

/// The posterior means that a model is fitted at.
pub struct Means {
    pub rates: PerRate<f64>,
    pub parameters: ParameterValues,
}

/// A model at its posterior means.
pub trait Fitted: Debug + Send + Sync {
    /// The log-probability of one sequence of results, on an edge and then on a non-edge. Without
    /// a pair, it is that for a typical one.
    fn ln_likelihoods(&self, pair: Option<Pair>, evidence: Evidence) -> [f64; 2];

    /// The posterior means of a pair's own rates, given its probability of being an edge.
    fn pair_rates(&self, _evidence: Evidence, _probability: f64) -> Option<PerRate<f64>> {
        None
    }
}

pub fn value_of(parameter: &Parameter, values: &ParameterValues) -> Option<f64> {
    let found = values.iter().find(|(known, _)| *known == parameter);
    found.map(|&(_, value)| value)
}

/// (n − x, x). A probability counts as one measurement.
#[inline]
pub fn misses_and_hits(evidence: Evidence) -> (u32, u32) {
    match evidence {
        Evidence::Counts { n, x } => (n - x, x),
        Evidence::Probability(q) => (u32::from(q <= 0.5), u32::from(q > 0.5)),
    }
}

/// Turns log-odds into odds that are 0 or ∞ only where the data settle the pair.
pub fn bounded_odds(ln_odds: f64) -> f64 {
    if ln_odds.is_finite() {
        ln_odds.clamp(-400.0, 400.0).exp()
    } else {
        ln_odds.exp()
    }
}

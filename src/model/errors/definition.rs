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
    /// A sentence for the methods of a paper.
    pub method: &'static str,
    pub reads: Reads,
    /// Absent for a model without error rates.
    pub unset_hyperparameters: Option<Unset>,
    pub own_rates: OwnRates,
    /// What it traces beside p and q.
    pub parameters: &'static [Parameter],
    pub(super) likelihood: NewLikelihood,
    pub fitted: fn(&Arc<Measurements>, &Means) -> Arc<dyn Fitted>,
}

/// For a network without edges.
type NewLikelihood = fn(&Arc<Measurements>, &ErrorPriors, &[Census]) -> Box<dyn Likelihood>;

/// What has error rates of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OwnRates {
    None,
    /// Only repeated measurements can reveal those.
    Pairs,
    /// Equal counts are then not equal evidence, so each listed pair is a class of its own. They
    /// are the last classes, in the data's order.
    Observers,
}

/// The kind of evidence that a model explains.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reads {
    Trials,

    Counts,
    Probabilities,
}

/// What becomes of a hyperparameter that the user leaves unset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unset {
    /// It is 1. The Beta law is then the prior of the one rate, which may also be fixed.
    One,
    Sampled,
    /// It is sampled along with the other one of its rate, so both are set or neither is.
    SampledInPairs,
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

/// The measurements that bear on one rate of one observer, given a state.
#[derive(Clone, Copy, Debug)]
pub struct ErrorCounts {
    pub wrong: f64,
    pub right: f64,
    pub prior: [f64; 2],
}

impl ErrorCounts {
    /// The arguments of the rate's Beta law.
    pub fn law(self) -> [f64; 2] {
        [self.wrong + self.prior[0], self.right + self.prior[1]]
    }

    /// The mean and the variance of that law.
    pub fn moments(self) -> [f64; 2] {
        let [a, b] = self.law();
        let mean = a / (a + b);
        [mean, mean * (b / (a + b)) / (a + b + 1.0)]
    }
}

/// The Beta law with this mean and variance, as far as there is one.
pub fn beta_with_moments(mean: f64, variance: f64) -> [f64; 2] {
    let mean = mean.clamp(1e-60, 1.0 - f64::EPSILON);
    let strength = (mean * (1.0 - mean) / variance.max(f64::MIN_POSITIVE) - 1.0).clamp(1e-3, 1e18);
    [mean * strength, (1.0 - mean) * strength]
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

    /// The Beta laws that the observers' own rates come from, if they have any.
    fn observer_priors(&self) -> Option<PerRate<[f64; 2]>> {
        None
    }

    /// Holds the free rates at these values, or frees them.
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
    /// Those of each observer. Empty where they are not known.
    pub observers: Vec<PerRate<f64>>,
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
        Evidence::Trials { n, x } => (n - x, x),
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

/// A factor whose logarithm is symmetric about 0. Its widths, from 0.02 to 4, suit both a few
/// measurements and millions, with no tuning.
pub fn step_factor(dice: &mut dyn Dice) -> f64 {
    let width = 4.0 * (-5.3 * dice.unit().powi(2)).exp();
    (width * (2.0 * dice.unit() - 1.0)).exp()
}

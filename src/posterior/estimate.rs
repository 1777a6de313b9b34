//! The posterior of one scalar quantity.

use super::Quantity;

/// How well the chains have explored one quantity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mixing {
    /// The same in every draw, so there is nothing to check.
    Constant,
    /// R-hat < 1.01 and bulk ESS ≥ 400.
    Good,
    TooFewDraws,
    /// The chains, or the halves of one, differ by more than chance allows.
    Disagree,
    /// Each chain is steady, around a value of its own.
    DifferentModes,
}

/// Mean, spread and diagnostics over all chains, without warm-up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Summary {
    pub mean: f64,
    pub sd: f64,
    /// The ends of the central 95% interval.
    pub low: f64,
    pub high: f64,
    /// The Monte Carlo error of the mean. This and the next three are absent for a constant, and
    /// with under four draws a chain.
    pub error: Option<f64>,
    pub rhat: Option<f64>,
    /// The bulk effective sample size.
    pub ess: Option<f64>,
    pub tail_ess: Option<f64>,
    pub mixing: Mixing,
}

/// One quantity, three ways.
#[derive(Clone, Debug, PartialEq)]
pub struct Estimate {
    pub quantity: Quantity,
    pub posterior: Summary,
    /// On the observed network, for edges, similarity, assortativity and clustering.
    pub observed: Option<f64>,
    /// On the pairs with probability above ½, for the same four.
    pub reconstructed: Option<f64>,
    /// (value, density) at evenly spaced values. Empty for a constant.
    pub density: Vec<(f64, f64)>,
}

//! What is estimated of one pair.

use crate::data::{Evidence, Pair};
use crate::number::logistic;

/// One row of edges.csv.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PairEstimate {
    pub pair: Pair,
    pub evidence: Evidence,
    pub probability: f64,
    /// The Monte Carlo error of `probability`.
    pub error: f64,
    /// The sd of the conditional probabilities that were averaged.
    pub spread: f64,
    /// The log-odds of the chance. It is finite.
    pub score: f64,
}

impl PairEstimate {
    /// That the pair is an edge, as learned from this network.
    pub fn chance(&self) -> f64 {
        // A verdict is certain, though its score is finite.
        Some(logistic(self.score))
            .filter(|&chance| chance > 1e-40)
            .unwrap_or(0.0)
    }
}

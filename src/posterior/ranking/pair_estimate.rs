//! What is estimated of one pair.

use crate::data::{Evidence, Pair};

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
    /// The second ranking: higher is likelier. On a log-odds scale, finite, and not a probability.
    pub score: f64,
}

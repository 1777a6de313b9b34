//! The probability of each tracked pair, and the lists made from them.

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

/// Every listed pair, every pair with a verdict, and the candidates.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ranking {
    /// Sorted by pair. The lists below hold positions in it, and include pairs with verdicts.
    pub pairs: Vec<PairEstimate>,
    /// All pairs, likeliest first.
    pub likeliest: Vec<u32>,
    /// Unobserved pairs, likeliest first.
    pub missing: Vec<u32>,
    pub missing_by_score: Vec<u32>,
    /// Observed pairs, least likely first.
    pub spurious: Vec<u32>,
    pub spurious_by_score: Vec<u32>,
    /// All pairs, nearest to ½ first.
    pub uncertain: Vec<u32>,
    /// Expected edges among all unobserved pairs.
    pub expected_missing: f64,
    /// The part of `expected_missing` that falls on pairs outside `pairs`.
    pub expected_outside: f64,
    /// Expected non-edges among the observed pairs.
    pub expected_spurious: f64,
    /// The share of the model's log-loss on known pairs that common neighbours remove, 0 to 1.
    pub neighbour_gain: f64,
    /// The widest difference between two chains on one pair. Absent with one chain.
    pub widest_gap: Option<f64>,
    /// How many states were averaged.
    pub states: u64,
}

impl Ranking {
    pub fn get(&self, pair: Pair) -> Option<&PairEstimate> {
        let index = self
            .pairs
            .binary_search_by_key(&pair, |row| row.pair)
            .ok()?;
        Some(&self.pairs[index])
    }

    /// The rows of one of the lists, as in `ranking.rows(&ranking.missing)`.
    pub fn rows<'a>(&'a self, list: &'a [u32]) -> impl ExactSizeIterator<Item = &'a PairEstimate> {
        list.iter().map(|&index| &self.pairs[index as usize])
    }

    /// The pairs with probability above ½, sorted by pair.
    pub fn reconstructed(&self) -> impl Iterator<Item = &PairEstimate> {
        self.pairs.iter().filter(|row| row.probability > 0.5)
    }

    /// Whether the order by score is likely to find more than the order by probability.
    pub fn neighbours_add_much(&self) -> bool {
        self.neighbour_gain > 0.1
    }
}

//! All that the chains say, as plain values.

use std::sync::Arc;

use super::{
    Centralities, Convergence, Degrees, Estimate, Fit, Groups, Probabilities, Quantity,
    Reliabilities, Share, Summary, Trace, Warning,
};
use crate::data::{NodeId, Pair};
use crate::model::{OwnRates, PerRate};
use crate::sampler::Target;

/// The estimates of all chains, pooled.
#[derive(Clone, Debug)]
pub struct Posterior {
    /// What was sampled: data, settings, verdicts and tests.
    pub target: Target,
    /// One for each chain. The first chains of all sets come first, so a few show the whole spread.
    pub traces: Vec<Trace>,
    /// In the order of `Quantity::all`, without those that are undefined here.
    pub estimates: Vec<Estimate>,
    /// One for each of the caller's own statistics.
    pub statistics: Vec<Statistic>,
    /// Of the true edges that are missing, for p, and of the observed ones that are false, for q.
    pub shares: PerRate<Share>,
    pub convergence: Convergence,
    pub probabilities: Arc<Probabilities>,
    pub groups: Arc<Groups>,
    pub degrees: Arc<Degrees>,
    pub centralities: Arc<Centralities>,
    pub reliabilities: Arc<Reliabilities>,
    pub fit: Arc<Fit>,
    /// The target has changed, and all from `probabilities` to `fit` still describe the one before.
    /// Only live snapshots are ever in this state.
    pub catching_up: bool,
    pub warnings: Vec<Warning>,
}

/// A statistic of the caller's, on draws after warm-up.
#[derive(Clone, Debug, PartialEq)]
pub struct Statistic {
    /// Chain after chain.
    pub values: Vec<f64>,
    /// Absent if no value is finite.
    pub summary: Option<Summary>,
}

/// What the block model knows about one pair, beside its probability.
#[derive(Clone, Debug, PartialEq)]
pub struct Explanation {
    /// Of the source, then the target: positions in `groups.levels[0].groups`.
    pub groups: [u32; 2],
    /// Directions dropped.
    pub observed_degrees: [u32; 2],
    pub posterior_degrees: [f64; 2],
    /// Expected edges between the two groups.
    pub block_edges: f64,
    /// `block_edges` over the pairs that the two groups could form.
    pub block_density: f64,
    /// In the observed network, directions dropped.
    pub common_neighbours: Vec<NodeId>,
}

impl Posterior {
    pub fn estimate(&self, quantity: Quantity) -> Option<&Estimate> {
        self.estimates
            .iter()
            .find(|estimate| estimate.quantity == quantity)
    }

    /// Sweeps made by all chains together, warm-up included.
    pub fn sweeps(&self) -> u64 {
        self.traces.iter().map(|trace| trace.sweeps).sum()
    }

    /// The longest that any chain has run, over all runs of the session.
    pub fn seconds(&self) -> f64 {
        self.traces
            .iter()
            .map(|trace| trace.seconds)
            .fold(0.0, f64::max)
    }

    /// Costs about the two degrees.
    pub fn explain(&self, pair: Pair) -> Explanation {
        let ends = [pair.source as usize, pair.target as usize];
        let level = &self.groups.levels[0];
        let groups = ends.map(|node| level.group_of[node]);
        Explanation {
            groups,
            observed_degrees: ends.map(|node| self.degrees.nodes[node].observed),
            posterior_degrees: ends.map(|node| self.degrees.nodes[node].mean),
            block_edges: level.edges(groups[0], groups[1]),
            block_density: level.density(groups[0], groups[1]),
            common_neighbours: self
                .degrees
                .observed_graph
                .common_neighbours(pair)
                .collect(),
        }
    }

    pub fn has_pair_rates(&self) -> bool {
        self.target.model.errors.definition().own_rates == OwnRates::Pairs
    }
}

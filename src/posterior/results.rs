//! Everything that screens and files show, as plain values.

use std::sync::Arc;

use super::briefing::Briefing;
use super::ranking::PATHS_WEIGHT;
use super::{
    Batch, Centralities, Convergence, Degrees, Estimate, Fit, Groups, PairEstimate, Quantity,
    Ranking, Reliabilities, Summary, Trace, Warning,
};
use crate::data::{Marks, NodeId, Pair};
use crate::learning::{Clue, SelfTest, Twins};
use crate::model::{OwnRates, PerRate};
use crate::number::log_odds;
use crate::sampler::Target;

/// The estimates of all chains, pooled.
#[derive(Clone, Debug)]
pub struct Results {
    /// The posterior that was sampled: data, settings, verdicts and tests.
    pub target: Target,
    pub briefing: Briefing,
    /// One for each chain. The first chains of all sets come first, so a few show the whole spread.
    pub traces: Vec<Trace>,
    /// In the order of `Quantity::all`, without those that are undefined here.
    pub estimates: Vec<Estimate>,
    /// One for each of the caller's own statistics.
    pub statistics: Vec<Statistic>,
    pub convergence: Convergence,
    pub ranking: Arc<Ranking>,
    pub groups: Arc<Groups>,
    pub degrees: Arc<Degrees>,
    pub centralities: Arc<Centralities>,
    pub reliabilities: Arc<Reliabilities>,
    pub fit: Arc<Fit>,
    /// The posterior has changed, and all from `ranking` to `fit` still describe the
    /// one before. Only live snapshots are ever in this state.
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

/// What the model knows about one pair, beside its probability.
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

impl Results {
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

    /// What speaks for an unobserved pair, and last what speaks against it, in units of log-odds.
    pub fn reasons(&self, pair: Pair) -> Vec<(Clue, f64)> {
        let (data, ranking) = (&self.target.data, &self.ranking);
        let row = ranking.get(pair).filter(|row| !row.evidence.is_observed());
        let Some((row, model)) = row.zip(self.briefing.learner.model_if_ready()) else {
            return Vec::new();
        };
        let usual = ranking.expected_missing / data.possible_pairs() as f64;
        let groups = (1.0 - PATHS_WEIGHT) * (log_odds(row.probability) - log_odds(usual));
        let is_free = groups.is_finite() && !self.target.tests.contains_key(&pair);
        let by_paths = model
            .reasons(pair)
            .into_iter()
            .map(|(clue, share)| (clue, PATHS_WEIGHT * share));
        let mut all: Vec<_> = by_paths
            .chain(is_free.then_some((Clue::Groups, groups)))
            .collect();
        all.sort_by(|a, b| b.1.total_cmp(&a.1));
        all
    }

    pub fn self_test(&self) -> Option<&SelfTest> {
        self.briefing.learner.if_ready()?.test
    }

    /// None until the learner is ready.
    pub fn twins(&self) -> &Twins {
        static NONE: Twins = Twins::new();
        self.briefing
            .learner
            .if_ready()
            .map_or(&NONE, |learned| learned.twins)
    }

    /// An end of the pair that has a near twin, that twin, and the neighbours that they share.
    pub fn twin_in(&self, pair: Pair) -> Option<(NodeId, NodeId, usize)> {
        [pair.source, pair.target].into_iter().find_map(|end| {
            self.twins()
                .get(&end)
                .map(|&(twin, shared)| (end, twin, shared))
        })
    }

    pub fn pick(&self, marks: &Marks, count: usize, per_node: Option<usize>) -> Batch {
        Batch::pick(&self.ranking, marks, self.twins(), count, per_node)
    }

    pub fn has_pair_rates(&self) -> bool {
        self.target.model.errors.definition().own_rates == OwnRates::Pairs
    }

    /// The posterior means of p_ij and q_ij, where pairs have rates of their own.
    pub fn pair_rates(&self, row: &PairEstimate) -> Option<PerRate<f64>> {
        self.fit.errors.pair_rates(row.evidence, row.probability)
    }
}

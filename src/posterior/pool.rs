//! Pools the records of several chains into results.

use std::sync::Arc;

use super::judging::{Check, warnings};
use super::pooling::{Kept, Sample, summary_of};
use super::{
    Convergence, Degrees, Estimate, Fit, Groups, Quantity, Ranking, Record, Results, Stage,
    Statistic,
};
use crate::data::Pair;
use crate::graph::Graph;
use crate::model::{Fitted, Means, PerRate};
use crate::sampler::Target;

/// Live diagnostics look at no more than this many draws a chain.
const LIVE_DRAWS: usize = 2_000;

/// What live results take over from the ones before.
#[derive(Clone, Copy)]
pub enum Reuse<'a> {
    /// Nothing: the results depend on the records alone.
    Nothing,
    /// The ids and order of the groups.
    Ids(&'a Results),
    /// All that costs a pass over the network: the ranking, groups, degrees and fit.
    Network(&'a Results),
}

/// Chains of one posterior, each without its warm-up.
pub struct Pool<'a> {
    target: &'a Target,
    chains: Vec<Kept<'a>>,
    /// Chains that are still settling while others are not. Only their traces are shown.
    waiting: Vec<(usize, Kept<'a>)>,
}

/// The results that cost a pass over the network.
struct Network {
    ranking: Arc<Ranking>,
    groups: Arc<Groups>,
    degrees: Arc<Degrees>,
    fit: Arc<Fit>,
}

impl<'a> Pool<'a> {
    /// Needs at least one record.
    pub fn new(target: &'a Target, records: impl IntoIterator<Item = &'a Record>) -> Self {
        let all: Vec<_> = records.into_iter().map(Kept::of).collect();
        let any_settled = all.iter().any(|chain| chain.record.settled);
        let (waiting, chains): (Vec<_>, Vec<_>) = all
            .into_iter()
            .enumerate()
            .partition(|(_, chain)| any_settled && !chain.record.settled);
        Self {
            target,
            chains: chains.into_iter().map(|chain| chain.1).collect(),
            waiting,
        }
    }

    /// Whether the chain at this position among the records counts in the estimates.
    pub fn uses(&self, position: usize) -> bool {
        self.waiting.iter().all(|waiting| waiting.0 != position)
    }

    /// The stage alone, which costs far less than the results.
    pub fn stage(&self) -> Stage {
        if self.waiting.is_empty() {
            Check::of_traces(&self.chains).stage
        } else {
            Stage::WarmingUp
        }
    }

    /// How many states the edge probabilities rest on.
    pub fn states(&self) -> u64 {
        self.chains
            .iter()
            .flat_map(|chain| chain.epochs)
            .map(|epoch| epoch.states)
            .sum()
    }

    pub fn results(&self, reuse: Reuse) -> Results {
        let most = if matches!(reuse, Reuse::Nothing) {
            usize::MAX
        } else {
            LIVE_DRAWS
        };
        let mut estimates: Vec<_> = Quantity::all(self.target.model.errors)
            .filter_map(|quantity| Estimate::new(quantity, &self.chains, most))
            .collect();
        let Network {
            ranking,
            groups,
            degrees,
            fit,
        } = match reuse {
            Reuse::Nothing => self.network(&mut estimates, None),
            Reuse::Ids(previous) => self.network(&mut estimates, Some(&previous.groups)),
            Reuse::Network(previous) => reuse_network(&mut estimates, previous),
        };
        let convergence =
            Convergence::new(&self.chains, &estimates, &ranking, !self.waiting.is_empty());
        let mut traces: Vec<_> = self.chains.iter().map(Kept::trace).collect();
        for (position, chain) in &self.waiting {
            traces.insert(*position, chain.trace());
        }
        Results {
            warnings: warnings(self.target, &self.chains, &estimates, &convergence, &fit),
            target: self.target.clone(),
            traces,
            statistics: self.statistics(),
            estimates,
            convergence,
            ranking,
            groups,
            degrees,
            fit,
            catching_up: false,
        }
    }

    /// Also fills in each estimate's observed and reconstructed value.
    fn network(&self, estimates: &mut [Estimate], previous: Option<&Groups>) -> Network {
        let data = &self.target.data;
        let errors = self.fitted_errors(estimates);
        let ranking = Ranking::new(self.target, &self.chains, &*errors);
        let observed: Vec<_> = data.observed().collect();
        let reconstructed: Vec<_> = ranking.reconstructed().map(|row| row.pair).collect();
        let [observed_graph, reconstructed_graph] =
            [&observed, &reconstructed].map(|edges| Graph::new(data.node_count(), edges));
        for estimate in estimates {
            estimate.observed = value_on(estimate.quantity, &observed, &observed_graph, &observed);
            estimate.reconstructed = value_on(
                estimate.quantity,
                &reconstructed,
                &reconstructed_graph,
                &observed,
            );
        }
        let degrees = Degrees::new(&self.chains, observed_graph, &reconstructed_graph);
        Network {
            groups: Arc::new(Groups::new(
                data,
                &self.chains,
                ranking.pairs.iter().map(|row| (row.pair, row.probability)),
                &degrees,
                previous,
            )),
            fit: Arc::new(Fit::new(data, &ranking, errors)),
            degrees: Arc::new(degrees),
            ranking: Arc::new(ranking),
        }
    }

    fn fitted_errors(&self, estimates: &[Estimate]) -> Arc<dyn Fitted> {
        let definition = self.target.model.errors.definition();
        let mean = |quantity| summary_of(estimates, quantity).map_or(0.5, |summary| summary.mean);
        let parameters = definition.parameters.iter();
        let means = Means {
            rates: PerRate::from_fn(|rate| mean(Quantity::Rate(rate))),
            parameters: parameters
                .map(|each| (each, mean(Quantity::Parameter(each))))
                .collect(),
        };
        (definition.fitted)(&self.target.data, &means)
    }

    fn statistics(&self) -> Vec<Statistic> {
        let values = |chain: &Kept, index: usize| {
            chain
                .record
                .statistics
                .since(chain.first_sweep())
                .iter()
                .map(|row| row.1[index])
                .collect::<Vec<_>>()
        };
        let rows = self
            .chains
            .iter()
            .flat_map(|chain| chain.record.statistics.since(0));
        let statistic = |index| {
            let finite = |chain: &Kept| {
                values(chain, index)
                    .into_iter()
                    .filter(|value| value.is_finite())
                    .collect()
            };
            Statistic {
                values: self
                    .chains
                    .iter()
                    .flat_map(|chain| values(chain, index))
                    .collect(),
                summary: Sample::new(&self.chains, usize::MAX, finite)
                    .map(|sample| sample.summary()),
            }
        };
        (0..rows.map(|row| row.1.len()).next().unwrap_or(0))
            .map(statistic)
            .collect()
    }
}

fn reuse_network(estimates: &mut [Estimate], previous: &Results) -> Network {
    for estimate in estimates {
        if let Some(earlier) = previous.estimate(estimate.quantity) {
            (estimate.observed, estimate.reconstructed) = (earlier.observed, earlier.reconstructed);
        }
    }
    Network {
        ranking: Arc::clone(&previous.ranking),
        groups: Arc::clone(&previous.groups),
        degrees: Arc::clone(&previous.degrees),
        fit: Arc::clone(&previous.fit),
    }
}

/// A quantity's value on one network, given as sorted edges and as a graph.
fn value_on(quantity: Quantity, edges: &[Pair], graph: &Graph, observed: &[Pair]) -> Option<f64> {
    match quantity {
        Quantity::Edges => Some(edges.len() as f64),
        Quantity::Similarity => {
            let shared = edges
                .iter()
                .filter(|pair| observed.binary_search(pair).is_ok())
                .count();
            let both = edges.len() + observed.len();
            Some(if both == 0 {
                1.0
            } else {
                2.0 * shared as f64 / both as f64
            })
        }
        Quantity::Assortativity => graph.assortativity(),
        Quantity::Clustering => Some(graph.clustering()),
        _ => None,
    }
}

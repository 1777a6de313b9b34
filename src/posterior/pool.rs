//! Pools the records of several sets of chains into results.

use std::sync::Arc;

use super::briefing::Briefing;
use super::judging::{Absent, Vote, votes, warnings};
use super::pooling::{Agreement, Kept, KeptChain, Sample, chains_of, summary_of};
use super::ranking::{ErrorFloor, Odds, test_rates};
use super::recording::{Maturity, Trace};
use super::{
    Centralities, Convergence, Degrees, Estimate, Fit, Groups, Quantity, Ranking, Record,
    Reliabilities, Results, Stage, Statistic, Warning,
};
use crate::data::Pair;
use crate::graph::Graph;
use crate::learning::Learned;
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

/// Sets of chains of one posterior, each without its warm-up.
pub struct Pool<'a> {
    target: &'a Target,
    /// Those that count.
    sets: Vec<Kept<'a>>,
    /// All, of which the traces are shown.
    shown: Vec<(Vote, Kept<'a>)>,
    absent: Absent,
}

/// The results that cost a pass over the network.
struct Network {
    ranking: Arc<Ranking>,
    groups: Arc<Groups>,
    degrees: Arc<Degrees>,
    centralities: Arc<Centralities>,
    reliabilities: Arc<Reliabilities>,
    fit: Arc<Fit>,
}

impl<'a> Pool<'a> {
    /// Needs at least one record with estimates. Those without are left out.
    pub fn new(target: &'a Target, records: impl IntoIterator<Item = &'a Record>) -> Self {
        let (records, outdated): (Vec<_>, Vec<_>) = records
            .into_iter()
            .partition(|record| record.has_estimates());
        let all: Vec<_> = records.into_iter().map(Kept::of).collect();
        let shown: Vec<_> = votes(&all).into_iter().zip(all).collect();
        let mut absent = Absent {
            settling: outdated.iter().map(|record| record.tracks.len()).sum(),
            ..Absent::default()
        };
        for (vote, Kept { record, .. }) in &shown {
            match record.maturity() {
                Maturity::Settling => absent.settling += record.tracks.len(),
                Maturity::Carried => absent.carried += record.tracks.len(),
                Maturity::Settled if *vote == Vote::Trapped => {
                    absent.trapped += record.tracks.len()
                }
                Maturity::Settled => {}
            }
        }
        let counted = shown.iter().filter(|(vote, _)| *vote == Vote::Counts);
        Self {
            target,
            sets: counted.map(|(_, set)| *set).collect(),
            shown,
            absent,
        }
    }

    /// Whether one of the records that the pool was made from counts in the estimates.
    pub fn uses(&self, record: &Record) -> bool {
        self.sets.iter().any(|set| std::ptr::eq(set.record, record))
    }

    /// The checks alone, which cost far less than the results.
    pub fn judge(&self) -> Convergence {
        let summary = |quantity| {
            Sample::new(&self.sets, usize::MAX, |chain| chain.values(quantity))
                .map(|sample| sample.summary())
        };
        Convergence::new(&self.sets, summary, self.agreement(), self.absent)
    }

    /// How many states the edge probabilities rest on.
    pub fn states(&self) -> u64 {
        self.sets
            .iter()
            .flat_map(|set| set.epochs)
            .map(|epoch| epoch.states)
            .sum()
    }

    /// `learned` is that of the briefing's learner, if the caller has waited for it.
    pub fn results(&self, reuse: Reuse, briefing: &Briefing, learned: Option<Learned>) -> Results {
        let most = if matches!(reuse, Reuse::Nothing) {
            usize::MAX
        } else {
            LIVE_DRAWS
        };
        let mut estimates: Vec<_> = Quantity::all(self.target.model.errors)
            .filter_map(|quantity| Estimate::new(quantity, &self.sets, most))
            .collect();
        let agreement = match reuse {
            Reuse::Network(previous) => previous.convergence.probabilities,
            _ => self.agreement(),
        };
        let summary = |quantity| summary_of(&estimates, quantity);
        let convergence = Convergence::new(&self.sets, summary, agreement, self.absent);
        let Network {
            ranking,
            groups,
            degrees,
            centralities,
            reliabilities,
            fit,
        } = match reuse {
            Reuse::Nothing => self.network(&mut estimates, &convergence, None, briefing, learned),
            Reuse::Ids(previous) => self.network(
                &mut estimates,
                &convergence,
                Some(&previous.groups),
                briefing,
                learned,
            ),
            Reuse::Network(previous) => reuse_network(&mut estimates, previous),
        };
        Results {
            warnings: [
                warnings(
                    self.target,
                    &self.sets,
                    &estimates,
                    &convergence,
                    &fit,
                    &reliabilities,
                ),
                Vec::from_iter(
                    learned
                        .filter(|all| !all.twins.is_empty())
                        .map(|_| Warning::Twins),
                ),
            ]
            .concat(),
            target: self.target.clone(),
            briefing: briefing.clone(),
            traces: self.traces(),
            statistics: self.statistics(),
            estimates,
            convergence,
            ranking,
            groups,
            degrees,
            centralities,
            reliabilities,
            fit,
            catching_up: false,
        }
    }

    /// A set that counts alone is compared with those that do not, which errs on the low side.
    fn agreement(&self) -> Option<Agreement> {
        let all = || self.shown.iter().map(|&(_, set)| set).collect::<Vec<_>>();
        Agreement::new(self.target, &self.sets).or_else(|| Agreement::new(self.target, &all()))
    }

    fn traces(&self) -> Vec<Trace> {
        let ranked = self
            .shown
            .iter()
            .flat_map(|(_, set)| set.traces().enumerate());
        let mut ranked: Vec<_> = ranked.collect();
        ranked.sort_by_key(|&(rank, _)| rank);
        ranked.into_iter().map(|(_, trace)| trace).collect()
    }

    fn error_floor(&self, convergence: &Convergence) -> ErrorFloor {
        let is_settled = self
            .sets
            .iter()
            .any(|set| set.record.maturity() == Maturity::Settled);
        if is_settled && convergence.estimates.stage != Stage::WarmingUp {
            ErrorFloor::Typical(
                convergence
                    .probabilities
                    .map_or(0.0, |found| found.dispersion),
            )
        } else {
            ErrorFloor::WarmingUp
        }
    }

    /// Also fills in each estimate's observed and reconstructed value.
    fn network(
        &self,
        estimates: &mut [Estimate],
        convergence: &Convergence,
        previous: Option<&Groups>,
        briefing: &Briefing,
        learned: Option<Learned>,
    ) -> Network {
        let data = &self.target.data;
        let reliabilities = Reliabilities::new(&self.sets);
        let errors = self.fitted_errors(estimates, &reliabilities);
        let odds = Odds {
            target: self.target,
            briefing,
            learned,
            errors: &*errors,
            test_rates: test_rates(self.target),
        };
        let ranking = Ranking::new(&self.sets, &odds, self.error_floor(convergence));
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
        let degrees = Degrees::new(&self.sets, observed_graph, &reconstructed_graph);
        Network {
            groups: Arc::new(Groups::new(
                data,
                &self.sets,
                ranking.pairs.iter().map(|row| (row.pair, row.probability)),
                &degrees,
                previous,
            )),
            fit: Arc::new(Fit::new(self.target, &ranking, errors)),
            centralities: Arc::new(Centralities::new(data, &self.sets)),
            reliabilities: Arc::new(reliabilities),
            degrees: Arc::new(degrees),
            ranking: Arc::new(ranking),
        }
    }

    fn fitted_errors(
        &self,
        estimates: &[Estimate],
        reliabilities: &Reliabilities,
    ) -> Arc<dyn Fitted> {
        let definition = self.target.model.errors.definition();
        let mean = |quantity| summary_of(estimates, quantity).map_or(0.5, |summary| summary.mean);
        let parameters = definition.parameters.iter();

        let means = Means {
            observers: reliabilities
                .observers
                .iter()
                .map(|own| own.means())
                .collect(),
            rates: PerRate::from_fn(|rate| mean(Quantity::Rate(rate))),
            parameters: parameters
                .map(|each| (each, mean(Quantity::Parameter(each))))
                .collect(),
        };
        (definition.fitted)(&self.target.data, &means)
    }

    fn statistics(&self) -> Vec<Statistic> {
        let values = |chain: &KeptChain, index: usize| {
            let rows = chain.track.statistics.since(chain.first_sweep).iter();
            rows.map(|row| row.1[index]).collect::<Vec<_>>()
        };
        let rows = chains_of(&self.sets).flat_map(|chain| &chain.track.statistics.items);
        let statistic = |index| {
            let finite = |chain: &KeptChain| {
                values(chain, index)
                    .into_iter()
                    .filter(|value| value.is_finite())
                    .collect()
            };
            Statistic {
                values: chains_of(&self.sets)
                    .flat_map(|chain| values(&chain, index))
                    .collect(),
                summary: Sample::new(&self.sets, usize::MAX, finite).map(|sample| sample.summary()),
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
        centralities: Arc::clone(&previous.centralities),
        reliabilities: Arc::clone(&previous.reliabilities),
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

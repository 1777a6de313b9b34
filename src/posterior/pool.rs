//! Pools the records of several sets of chains into results.

use std::sync::Arc;

use super::judging::{shares, warnings};
use super::pooling::{
    Agreement, RetainedChain, RetainedSet, Sample, chains_of, epochs_of, summary_of,
};
use super::recording::Trace;
use super::{
    Centralities, Convergence, Degrees, Estimate, Fit, Groups, Posterior, Probabilities, Quantity,
    Record, Reliabilities, Stage, Statistic,
};
use crate::graph::Graph;
use crate::model::{Fitted, Means, PerRate};
use crate::sampler::Target;

/// Live diagnostics look at no more than this many draws a chain.
pub const LIVE_DRAWS: usize = 2_000;

/// What live results take over from the ones before.
#[derive(Clone, Copy)]
pub enum Reuse<'a> {
    /// Nothing: the results depend on the records alone.
    Nothing,
    /// The ids and order of the groups.
    Ids(&'a Posterior),
    /// All that costs a pass over the network: the probabilities, groups, degrees and fit.
    Network(&'a Posterior),
}

/// Sets of chains of one posterior, each without its warm-up.
pub struct Pool<'a> {
    target: &'a Target,
    /// Those that count.
    sets: Vec<RetainedSet<'a>>,
    /// All, of which the traces are shown.
    shown: Vec<RetainedSet<'a>>,
    /// The chains that do not count yet.
    waiting: usize,
}

impl<'a> Pool<'a> {
    /// Needs at least one record with estimates. Those without are left out.
    pub fn new(target: &'a Target, records: impl IntoIterator<Item = &'a Record>) -> Self {
        let (mut shown, mut waiting) = (Vec::new(), 0);
        for record in records {
            shown.extend(record.has_estimates().then(|| RetainedSet::of(record)));
            waiting += record.tracks.len();
        }
        // Until one set is warm, the others give a first impression.
        let mut sets = shown.clone();
        if shown.iter().any(|set| set.record.is_warm()) {
            sets.retain(|set| set.record.is_warm());
        }
        waiting -= sets
            .iter()
            .map(|set| set.record.tracks.len())
            .sum::<usize>();
        Self {
            target,
            sets,
            shown,
            waiting,
        }
    }

    /// Whether one of the records that the pool was made from counts in the estimates.
    pub fn uses(&self, record: &Record) -> bool {
        self.sets.iter().any(|set| std::ptr::eq(set.record, record))
    }

    /// The checks alone, which cost far less than the results.
    pub fn judge(&self) -> Convergence {
        self.convergence(&self.estimates(usize::MAX), self.agreement())
    }

    fn estimates(&self, most: usize) -> Vec<Estimate> {
        Quantity::all(&self.target.data, self.target.model.errors)
            .filter_map(|quantity| Estimate::new(quantity, &self.sets, most))
            .collect()
    }

    fn convergence(&self, estimates: &[Estimate], agreement: Option<Agreement>) -> Convergence {
        Convergence::new(self.target, &self.sets, estimates, agreement, self.waiting)
    }

    /// How many states the edge probabilities rest on.
    pub fn states(&self) -> u64 {
        epochs_of(&self.sets).map(|epoch| epoch.states).sum()
    }

    pub fn posterior(&self, reuse: Reuse) -> Posterior {
        let (most, groups) = match reuse {
            Reuse::Nothing => (usize::MAX, None),
            Reuse::Ids(previous) => (LIVE_DRAWS, Some(&*previous.groups)),
            Reuse::Network(previous) => return self.with_network_of(previous),
        };
        let (data, mut estimates) = (&self.target.data, self.estimates(most));
        let convergence = self.convergence(&estimates, self.agreement());
        let reliabilities = Reliabilities::new(&self.sets);
        let errors = self.fitted_errors(&estimates, &reliabilities);
        let dispersion = convergence
            .probabilities
            .map_or(0.0, |found| found.dispersion);
        let probabilities = Probabilities::new(
            self.target,
            &self.sets,
            &*errors,
            (convergence.stage != Stage::WarmingUp).then_some(dispersion),
        );
        let observed: Vec<_> = data.observed().collect();
        let graph = Graph::new(data.node_count(), &observed);
        let values = Quantity::values_on(data, &observed, &graph, &[]);
        for estimate in &mut estimates {
            let own = values.iter().find(|each| each.0 == estimate.quantity);
            estimate.observed = own.map(|each| each.1);
        }
        let degrees = Degrees::of_chains(&self.sets, graph);
        let chances = probabilities
            .pairs
            .iter()
            .map(|row| (row.pair, row.probability));
        self.warned(Posterior {
            target: self.target.clone(),
            traces: self.traces(),
            statistics: self.statistics(),
            shares: shares(self.target, &self.sets),
            estimates,
            convergence,
            groups: Arc::new(Groups::new(data, &self.sets, chances, &degrees, groups)),
            fit: Arc::new(Fit::new(self.target, &probabilities, errors)),
            centralities: Arc::new(Centralities::new(data, &self.sets)),
            reliabilities: Arc::new(reliabilities),
            degrees: Arc::new(degrees),
            probabilities: Arc::new(probabilities),
            catching_up: false,
            warnings: Vec::new(),
        })
    }

    fn with_network_of(&self, previous: &Posterior) -> Posterior {
        let mut estimates = self.estimates(LIVE_DRAWS);
        for estimate in &mut estimates {
            estimate.observed = previous
                .estimate(estimate.quantity)
                .and_then(|earlier| earlier.observed);
        }
        self.warned(Posterior {
            target: self.target.clone(),
            traces: self.traces(),
            statistics: self.statistics(),
            shares: shares(self.target, &self.sets),
            convergence: self.convergence(&estimates, previous.convergence.probabilities),
            estimates,
            ..previous.clone()
        })
    }

    fn warned(&self, mut all: Posterior) -> Posterior {
        all.warnings = warnings(
            self.target,
            &self.sets,
            &all.estimates,
            &all.convergence,
            &all.fit,
            &all.reliabilities,
        );
        all
    }

    /// A set that counts alone is compared with those that do not, which errs on the low side.
    fn agreement(&self) -> Option<Agreement> {
        Agreement::new(self.target, &self.sets).or_else(|| Agreement::new(self.target, &self.shown))
    }

    fn traces(&self) -> Vec<Trace> {
        let ranked = self.shown.iter().flat_map(|set| set.traces().enumerate());
        let mut ranked: Vec<_> = ranked.collect();
        ranked.sort_by_key(|&(rank, _)| rank);
        ranked.into_iter().map(|(_, trace)| trace).collect()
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
        let values = |chain: &RetainedChain, index: usize| {
            let rows = chain.track.statistics.since(chain.first_sweep).iter();
            rows.map(|row| row.1[index]).collect::<Vec<_>>()
        };
        let rows = chains_of(&self.sets).flat_map(|chain| &chain.track.statistics.items);
        let statistic = |index| {
            let finite = |chain: &RetainedChain| {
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

//! Averages each pair's means over epochs and sets of chains, with its Monte Carlo error.

use itertools::Itertools;

use super::retained::RetainedSet;
use crate::data::{Evidence, Pair};
use crate::posterior::recording::{Epoch, PairMeans};
use crate::sampler::Target;

/// One pair's means, pooled.
#[derive(Clone, Copy, Debug, Default)]
pub struct Average {
    pub surprise: f64,
    pub error: f64,
    pub spread: f64,
    pub prior: f64,
    /// The squared error as the differences between sets alone would have it.
    pub variance_among_sets: f64,
    /// The squared error times the sweeps, as the batches would have it.
    pub variance_of_a_sweep: f64,
}

/// An epoch, with a cursor that moves through its candidates in order.
struct Source<'a> {
    epoch: &'a Epoch,
    set: usize,
    weight: f64,
    cursor: usize,
    /// For the pair in hand; absent if the epoch did not follow it.
    mean: Option<PairMeans>,
}

/// What a pair's squared error is in proportion to, when chains differ in their groups. It does not
/// vanish at a surprise of 1: the next chain might still find otherwise.
pub fn unit_variance(surprise: f64, chains: usize) -> f64 {
    let chains = chains as f64;
    surprise.powi(2) * (1.0 - (surprise * chains + 0.5) / (chains + 1.0)) / chains
}

/// Pools one pair after another.
pub struct Averager<'a> {
    target: &'a Target,
    sources: Vec<Source<'a>>,
    total_weight: f64,
    weights: Vec<f64>,
    /// Each set's mean of the pair in hand.
    by_set: Vec<f64>,
}

impl<'a> Averager<'a> {
    pub fn new(target: &'a Target, sets: &[RetainedSet<'a>]) -> Self {
        let mut sources = Vec::new();
        let mut weights = vec![0.0; sets.len()];
        for (set, kept) in sets.iter().enumerate() {
            for epoch in kept.epochs.iter().filter(|epoch| epoch.batches > 0) {
                weights[set] += epoch.weight();
                sources.push(Source {
                    epoch,
                    set,
                    weight: epoch.weight(),
                    cursor: 0,
                    mean: None,
                });
            }
        }
        Self {
            target,
            total_weight: weights.iter().sum(),
            sources,
            weights,
            by_set: vec![0.0; sets.len()],
        }
    }

    /// Of each set.
    pub fn weights(&self) -> Vec<f64> {
        self.weights.clone()
    }

    /// Hands over the listed pairs and the candidates in order, each with its surprise in every set.
    pub fn visit(&mut self, mut visit: impl FnMut(Pair, Evidence, Average, &[f64])) {
        let data = &self.target.data;
        let mut listed = data.listed.iter().enumerate().peekable();
        for candidate in self.candidates().into_iter().map(Some).chain([None]) {
            while let Some((index, &(pair, evidence))) =
                listed.next_if(|(_, next)| candidate.is_none_or(|candidate| next.0 < candidate))
            {
                let average = self.pool(|source| Some(source.epoch.means[index]));
                visit(pair, evidence, average, &self.by_set);
            }
            let Some(pair) = candidate else { break };
            let average = self.candidate(pair);
            visit(pair, data.evidence_if_unlisted(pair), average, &self.by_set);
        }
    }

    pub fn states(&self) -> u64 {
        self.sources.iter().map(|source| source.epoch.states).sum()
    }

    /// The pairs that some set follows now, sorted.
    fn candidates(&self) -> Vec<Pair> {
        let sets = self.sources.chunk_by(|a, b| a.set == b.set);
        let latest = sets.filter_map(<[_]>::last);
        let pairs = latest.flat_map(|source| &source.epoch.tracked.candidates);
        pairs.copied().sorted().dedup().collect()
    }

    /// Candidates must be asked for in order.
    fn candidate(&mut self, pair: Pair) -> Average {
        let listed = self.target.data.listed.len();
        self.pool(|source| {
            let candidates = &source.epoch.tracked.candidates;
            while candidates
                .get(source.cursor)
                .is_some_and(|&next| next < pair)
            {
                source.cursor += 1;
            }
            (candidates.get(source.cursor) == Some(&pair))
                .then(|| source.epoch.means[listed + source.cursor])
        })
    }

    fn pool(&mut self, find: impl Fn(&mut Source) -> Option<PairMeans>) -> Average {
        self.sources
            .iter_mut()
            .for_each(|source| source.mean = find(source));
        let followed = Followed::of(&self.sources);
        // An epoch that did not follow the pair had found it below the cutoff. Leaving such epochs
        // out would count a pair only where it was likely.
        let value = |source: &Source| match source.mean {
            Some(mean) => f64::from(mean.surprise),
            None => followed
                .surprise
                .min(f64::from(source.epoch.tracked.cutoff)),
        };
        // Averaging the differences from one value leaves a certain pair at exactly 0 or 1.
        let anchor = value(&self.sources[0]);
        self.by_set.fill(anchor);
        let mut surprise = anchor;
        for source in &self.sources {
            let excess = source.weight * (value(source) - anchor);
            self.by_set[source.set] += excess / self.weights[source.set];
            surprise += excess / self.total_weight;
        }
        let surprise = surprise.clamp(0.0, 1.0);
        let (among_epochs, epoch_freedom) = scatter(
            self.sources
                .iter()
                .map(|source| (source.weight, value(source))),
            surprise,
        );
        let sets = self
            .weights
            .iter()
            .copied()
            .zip(self.by_set.iter().copied());
        let (among_sets, set_freedom) = scatter(sets, surprise);
        // Short batches understate the error of a slow pair, so the longer stretches have a say.
        let per_sweep = [
            (
                followed.scatter + among_epochs,
                followed.freedom + epoch_freedom,
            ),
            (among_epochs, epoch_freedom),
            (among_sets, set_freedom),
        ]
        .into_iter()
        .filter(|&(_, freedom)| freedom > 0.0)
        .map(|(scatter, freedom)| scatter / freedom)
        .reduce(f64::max);

        Average {
            surprise,
            error: per_sweep
                .map_or(surprise * (1.0 - surprise), |variance| {
                    variance / self.total_weight
                })
                .sqrt(),
            spread: (followed.surprise_squared - followed.surprise.powi(2) * (1.0 + 1e-12))
                .max(0.0)
                .sqrt(),
            prior: followed.prior,
            variance_of_a_sweep: (followed.scatter + among_epochs)
                / (followed.freedom + epoch_freedom).max(1.0),
            variance_among_sets: among_sets / set_freedom.max(1.0) / self.total_weight,
        }
    }
}

/// The weighted sum of squares about `centre`, and its degrees of freedom.
fn scatter(parts: impl Iterator<Item = (f64, f64)>, centre: f64) -> (f64, f64) {
    parts.fold((0.0, -1.0), |(sum, freedom), (weight, value)| {
        (sum + weight * (value - centre).powi(2), freedom + 1.0)
    })
}

/// Means over the epochs that followed a pair, and the scatter of their batches.
#[derive(Default)]
struct Followed {
    surprise: f64,
    surprise_squared: f64,
    prior: f64,
    scatter: f64,
    freedom: f64,
}

impl Followed {
    fn of(sources: &[Source]) -> Self {
        let with_means = sources
            .iter()
            .filter_map(|source| Some((source, source.mean?)));
        let total: f64 = with_means.clone().map(|(source, _)| source.weight).sum();
        let mut all = Self::default();
        for (source, mean) in with_means {
            let share = source.weight / total;
            all.surprise += share * f64::from(mean.surprise);
            all.surprise_squared += share * f64::from(mean.surprise_squared);
            all.prior += share * f64::from(mean.prior);
            all.scatter += source.epoch.batch_length as f64 * f64::from(mean.scatter);
            all.freedom += source.epoch.batches as f64 - 1.0;
        }
        all
    }
}

//! The sums from one stretch of a set of chains.
//!
//! Each epoch is twice as long as the one before, so a few of them cover most of a run, and
//! warm-up is left out by dropping the oldest.

use std::sync::Arc;

use super::error_sums::ErrorSums;
use crate::data::{Measurements, Pair};
use crate::graph::Graph;
use crate::sampler::Odds;

/// Keeps the prior odds of a pair, and their inverse, within the range of an `f32`.
const EXTREME_ODDS: f64 = 1e30;

/// One pair's averages over the finished batches.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PairMeans {
    /// The probability that the pair is not as observed, which keeps its digits near certainty.
    pub surprise: f32,
    pub surprise_squared: f32,
    /// The sum of squared deviations of the batch means of `surprise`.
    pub scatter: f32,
    /// For an observed pair, the block model's odds against an edge. For any other, its
    /// probability of one. Either way the mean undoes the pair's own pull on the groups.
    pub prior: f32,
}

/// One pair's sums over the batch in progress.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sums {
    surprise: f64,
    surprise_squared: f64,
    prior: f64,
}

impl Sums {
    pub fn add(&mut self, odds: Odds, observed: bool) {
        let prior = odds.prior.clamp(1.0 / EXTREME_ODDS, EXTREME_ODDS);
        let (surprise, prior) = if observed {
            (1.0 / (1.0 + prior * odds.data), 1.0 / prior)
        } else {
            (Odds { prior, ..odds }.probability(), prior / (1.0 + prior))
        };
        self.surprise += surprise;
        self.surprise_squared += surprise * surprise;
        self.prior += prior;
    }
}

impl PairMeans {
    /// As one state gives them.
    pub fn of_unobserved(odds: Odds) -> Self {
        let mut sums = Sums::default();
        sums.add(odds, false);
        Self {
            surprise: sums.surprise as f32,
            surprise_squared: sums.surprise_squared as f32,
            scatter: 0.0,
            prior: sums.prior as f32,
        }
    }
}

/// The pairs that an epoch follows beside the listed ones.
#[derive(Clone, Debug, PartialEq)]
pub struct Tracked {
    /// Unlisted pairs, sorted.
    pub candidates: Vec<Pair>,
    /// A bound on the probability of any other. It is below 1 only in saved chains that chose their own candidates.
    pub cutoff: f32,
}

impl Default for Tracked {
    fn default() -> Self {
        Self {
            candidates: Vec::new(),
            cutoff: 1.0,
        }
    }
}

/// Sums over the networks that were measured, with directions dropped.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct DegreeSums {
    pub networks: u64,
    /// Each node's sum of degrees, and of their squares.
    pub nodes: Vec<(u64, u64)>,
    /// The sum of the number of nodes of each degree.
    pub counts: Vec<u64>,
}

impl DegreeSums {
    pub fn absorb(&mut self, other: &Self) {
        self.networks += other.networks;
        self.nodes
            .resize(self.nodes.len().max(other.nodes.len()), (0, 0));
        for (sums, more) in self.nodes.iter_mut().zip(&other.nodes) {
            *sums = (sums.0 + more.0, sums.1 + more.1);
        }
        self.counts
            .resize(self.counts.len().max(other.counts.len()), 0);
        self.counts
            .iter_mut()
            .zip(&other.counts)
            .for_each(|(count, more)| *count += more);
    }

    pub fn add(&mut self, graph: &Graph) {
        self.networks += 1;
        self.nodes.resize(graph.node_count(), (0, 0));
        for (node, sums) in graph.nodes().zip(&mut self.nodes) {
            let degree = graph.degree(node) as usize;
            *sums = (sums.0 + degree as u64, sums.1 + (degree as u64).pow(2));
            self.counts.resize(self.counts.len().max(degree + 1), 0);
            self.counts[degree] += 1;
        }
    }
}

/// `levels[l][i]` is the group of item i at level l.
pub type Hierarchy = Vec<Vec<u32>>;

/// The sweeps from `first_sweep` on, `length` of them when it is complete.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Epoch {
    pub first_sweep: u64,
    pub length: u64,
    pub batch_length: u64,
    /// Finished batches, and the states in them.
    pub batches: u64,
    pub states: u64,
    pub tracked: Tracked,
    /// Of the listed pairs, and then the candidates. Empty until a batch finishes.
    pub means: Vec<PairMeans>,
    pub degrees: DegreeSums,
    pub hierarchies: Vec<Hierarchy>,
    pub errors: ErrorSums,
    /// A few networks, each as the sorted pairs on which it differs from the observed one.
    pub departures: Vec<Arc<[Pair]>>,
}

impl Epoch {
    /// The sweeps that the means stand for.
    pub fn weight(&self) -> f64 {
        self.batches as f64 * self.batch_length as f64
    }

    /// For an unlisted pair.
    pub fn follows(&self, pair: Pair) -> bool {
        self.tracked.candidates.binary_search(&pair).is_ok()
    }

    /// Takes in the sums over `states` states, and clears them.
    pub fn finish_batch(&mut self, sums: &mut [Sums], states: u64) {
        self.batches += 1;
        self.states += states;
        self.means.resize(sums.len(), PairMeans::default());
        let (per_state, share) = (1.0 / states as f64, 1.0 / self.batches as f64);
        let update = |mean: &mut f32, sum: f64| {
            let step = sum * per_state - f64::from(*mean);
            *mean += (share * step) as f32;
            step
        };
        for (pair, sums) in self.means.iter_mut().zip(sums) {
            let step = update(&mut pair.surprise, sums.surprise);
            pair.scatter += (step * step * (1.0 - share)) as f32;
            update(&mut pair.surprise_squared, sums.surprise_squared);
            update(&mut pair.prior, sums.prior);
            *sums = Sums::default();
        }
    }

    /// Follows more unlisted pairs, which are sorted. Their values stand in for the batches so far.
    pub fn extend(&mut self, listed: usize, more: &[(Pair, PairMeans)]) {
        let known = self
            .means
            .drain(listed.min(self.means.len())..)
            .chain(std::iter::repeat(PairMeans::default()));
        let candidates = self.tracked.candidates.iter().copied();
        let mut all: Vec<_> = candidates.zip(known).chain(more.iter().copied()).collect();
        all.sort_by_key(|each| each.0);
        all.dedup_by_key(|each| each.0);
        self.tracked.candidates = all.iter().map(|each| each.0).collect();
        self.means
            .extend(all.iter().filter(|_| self.batches > 0).map(|each| each.1));
    }

    /// Names the part of a loaded epoch that does not suit the data.
    pub fn fault(&self, data: &Measurements) -> Option<&'static str> {
        let nodes = data.node_count();
        let Tracked { candidates, cutoff } = &self.tracked;
        let unlisted = |&pair: &Pair| data.has_pair(pair) && data.is_unlisted(pair);
        let is_network = |pairs: &Arc<[Pair]>| {
            pairs.is_sorted_by(|a, b| a < b) && pairs.iter().all(|&pair| data.has_pair(pair))
        };
        let observers = data
            .accountable_observers()
            .map_or(0, |all| all.members().len());
        let means = if self.batches == 0 {
            0
        } else {
            data.listed.len() + candidates.len()
        };
        let in_range = |mean: &PairMeans| {
            [mean.surprise, mean.surprise_squared, *cutoff]
                .iter()
                .all(|share| (0.0..=1.0).contains(share))
                && [mean.scatter, mean.prior]
                    .iter()
                    .all(|sum| (0.0..f32::MAX).contains(sum))
        };
        let DegreeSums {
            networks,
            nodes: sums,
            counts,
        } = &self.degrees;
        let most = networks.saturating_mul((nodes as u64).pow(2));
        let checks = [
            (
                self.length.is_power_of_two()
                    && self.batch_length.is_power_of_two()
                    && self.batch_length <= self.length
                    && self.batches <= self.length / self.batch_length
                    && (self.batches..=self.length).contains(&self.states),
                "a count of sweeps is impossible",
            ),
            (
                candidates.is_sorted_by(|a, b| a < b) && candidates.iter().all(unlisted),
                "a candidate pair does not suit the data",
            ),
            (
                self.means.len() == means && self.means.iter().all(in_range),
                "the edge probabilities do not suit the data",
            ),
            (
                sums.len() == if *networks == 0 { 0 } else { nodes }
                    && *networks <= self.length
                    && counts.len() <= nodes
                    && sums.iter().all(|sum| sum.0.max(sum.1) <= most)
                    && counts.iter().all(|&count| count <= most),
                "the degrees do not suit the data",
            ),
            (
                self.hierarchies
                    .iter()
                    .all(|levels| is_hierarchy(levels, nodes)),
                "the groups do not suit the data",
            ),
            (
                self.errors.is_sound(observers),
                "the error rates do not suit the observers",
            ),
            (
                self.departures.iter().all(is_network),
                "a network does not suit the data",
            ),
        ];
        checks
            .into_iter()
            .find(|check| !check.0)
            .map(|check| check.1)
    }
}

fn is_hierarchy(levels: &Hierarchy, nodes: usize) -> bool {
    let next_size = |items: usize, level: &Vec<u32>| {
        let groups = *level.iter().max()? as usize + 1;
        (level.len() == items && groups <= items).then_some(groups)
    };
    levels.len() <= 64 && levels.iter().try_fold(nodes, next_size).is_some()
}

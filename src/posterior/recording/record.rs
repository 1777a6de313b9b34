//! All that is kept of the past of one set of chains.
//!
//! The chains of a set take turns, and add to the same epochs. The sums over pairs, which are most
//! of a record, thus do not grow with the number of chains. Sets are independent of each other.

use std::sync::Arc;

use super::epoch::{Epoch, PairMeans};
use super::track::{Capacity, Track};
use crate::data::{Measurements, Pair};
use crate::sampler::Chain;

/// Far more than any run makes, and small enough that sums of sweeps cannot overflow.
const MOST_SWEEPS: u64 = 1 << 50;
/// Finding a random stream takes a step for each one before it.
const MOST_STREAMS: u32 = 1 << 20;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Record {
    /// With `index`, names the set's random streams.
    pub seed: u64,
    pub index: u32,
    /// How many chains the set has started, each on a stream of its own.
    pub starts: u32,
    /// The observed sweeps of all its chains. Epochs are counted in these.
    pub sweeps: u64,
    pub seconds: f64,
    /// False while the first chain settles: the epochs then give only a first impression.
    pub settled: bool,
    /// The chains come from another model, which may have left them stuck, and must start afresh.
    pub is_carried: bool,
    /// Of the present posterior, oldest first. The last one is still open. Empty after a change.
    pub epochs: Vec<Arc<Epoch>>,
    /// One for each chain.
    pub tracks: Vec<Track>,
}

impl Record {
    pub fn new(seed: u64, index: u32) -> Self {
        Self {
            seed,
            index,
            ..Self::default()
        }
    }

    /// One for each chain.
    pub fn seeds(&self) -> impl Iterator<Item = u64> {
        self.tracks
            .iter()
            .map(|track| track.set.map_or(self.seed, |set| set.0))
    }

    /// Whether its draws can stand for the posterior.
    pub fn is_warm(&self) -> bool {
        self.settled && !self.is_carried
    }

    pub fn has_estimates(&self) -> bool {
        !self.epochs.is_empty()
    }

    /// Whether some chain has a row that no cut of warm-up would take.
    pub fn has_draws(&self) -> bool {
        let last_cut = self.possible_starts().len().checked_sub(1);
        last_cut.is_some_and(|cut| {
            self.tracks
                .iter()
                .any(|track| !track.rows.since(track.epoch_starts[cut]).is_empty())
        })
    }

    /// Forgets the estimates, as the next sweep begins a new posterior.
    pub fn mark_change(&mut self) {
        let capacity = Capacity::among(self.tracks.len());
        self.epochs.clear();
        for track in &mut self.tracks {
            track.epoch_starts.clear();
            track.mark_change(capacity);
        }
    }

    /// Those of the pairs that the latest estimates have no value for.
    pub fn lacking(&self, data: &Measurements, pairs: &[Pair]) -> Vec<Pair> {
        let latest = &self.epochs[self.epochs.len().saturating_sub(2)..];
        let is_lacking = |&pair: &Pair| {
            !latest.iter().all(|epoch| epoch.follows(pair)) && data.is_unlisted(pair)
        };
        pairs.iter().copied().filter(is_lacking).collect()
    }

    /// For an unlisted pair.
    pub fn has_estimate_of(&self, pair: Pair) -> bool {
        let latest = self.epochs.iter().rfind(|epoch| epoch.batches > 0);
        latest.is_some_and(|epoch| epoch.follows(pair))
    }

    /// Follows these pairs too, beginning with the values that one state gives them.
    pub fn extend(&mut self, data: &Measurements, pairs: &[Pair], chain: &Chain) {
        let value = |&pair: &Pair| (pair, PairMeans::of_unobserved(chain.odds(pair)));
        let more: Vec<_> = pairs.iter().map(value).collect();
        for epoch in self.epochs.iter_mut().rev().take(2) {
            Arc::make_mut(epoch).extend(data.listed.len(), &more);
        }
    }

    /// The epochs at which warm-up may end: all but the open one, so at least half a run is kept.
    pub fn possible_starts(&self) -> &[Arc<Epoch>] {
        &self.epochs[..(self.epochs.len().max(2) - 1).min(self.epochs.len())]
    }

    /// Names the part of a loaded record that is damaged, or does not suit the data.
    pub fn fault(&self, data: &Measurements) -> Option<&'static str> {
        let end = |epoch: &Epoch| epoch.first_sweep.saturating_add(epoch.length);
        let is_open = |last: &Arc<Epoch>| {
            last.length < MOST_SWEEPS
                && (last.first_sweep..end(last)).contains(&self.sweeps)
                && last.weight() <= (self.sweeps + 1 - last.first_sweep) as f64
        };
        let is_filled = |epoch: &Arc<Epoch>| epoch.batches > 0 && !epoch.hierarchies.is_empty();
        let follows_epochs = |track: &Track| {
            track.sweeps < MOST_SWEEPS && track.epoch_starts.len() == self.epochs.len()
        };
        let counts_fit = self.sweeps < MOST_SWEEPS
            && self.index.max(self.starts) < MOST_STREAMS
            && self.epochs.len() <= 64
            && self.epochs.last().is_none_or(is_open)
            && (self.epochs.windows(2)).all(|two| end(&two[0]) == two[1].first_sweep)
            && self.possible_starts().iter().all(is_filled)
            && self.tracks.iter().all(follows_epochs)
            && (0.0..f64::MAX).contains(&self.seconds);
        if !counts_fit {
            return Some("a count of sweeps is impossible");
        }
        if !self.tracks.iter().all(Track::is_sound) || (self.has_estimates() && !self.has_draws()) {
            return Some("a trace holds an impossible value");
        }
        self.epochs.iter().find_map(|epoch| epoch.fault(data))
    }
}

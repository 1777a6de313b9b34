//! Pools runs of one posterior, in memory that does not grow with their number.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::sync::Arc;

use itertools::Itertools;

use super::checkpoint::{Checkpoint, SavedSet};
use super::error::EngineError;
use crate::data::Measurements;
use crate::posterior::{Record, RetainedSet, fold};
use crate::sampler::Target;

/// Each set holds sums over all tracked pairs. Beyond so many, two are folded into one.
pub const MOST_SETS: usize = 16;
/// Further chains of a folded set leave only their sums.
const MOST_CHAINS_IN_A_SET: usize = 31;

#[derive(Default)]
pub struct Merger {
    merged: Option<Checkpoint>,
    seeds: BTreeSet<u64>,
}

impl Merger {
    /// Refuses another posterior, and a seed that it has had.
    pub fn add(
        &mut self,
        mut next: Checkpoint,
        data: &Arc<Measurements>,
    ) -> Result<(), EngineError> {
        let target = next.own_target(data)?;
        let sets = std::mem::take(&mut next.sets);
        let seeds: BTreeSet<_> = sets.iter().flat_map(|set| set.record.seeds()).collect();
        let merged = self.merged.get_or_insert(next);
        if !merged.target_on(data).is_same_posterior(&target) {
            return Err(EngineError::DifferentPosteriors);
        }
        if let Some(&seed) = seeds.intersection(&self.seeds).next() {
            return Err(EngineError::RepeatedSeed(seed));
        }
        self.seeds.extend(seeds);
        merged.sets.extend(sets);
        if merged.sets.len() > MOST_SETS && merged.has_estimates() {
            drop_uncounted(merged, &target);
            while merged.sets.len() > MOST_SETS {
                let [first, second] = next_to_fold(&merged.sets);
                let other = merged.sets.remove(second);
                join(&mut merged.sets[first], other, &target);
            }
        }
        Ok(())
    }

    /// Absent if nothing was added.
    pub fn finish(self) -> Option<Checkpoint> {
        self.merged
    }
}

/// A set that is still starting up must not be folded into one that counts.
fn drop_uncounted(merged: &mut Checkpoint, target: &Target) {
    let pool = merged.pool(target);
    let mut counts = merged
        .sets
        .iter()
        .map(|set| pool.uses(&set.record))
        .collect::<Vec<_>>()
        .into_iter();
    merged.sets.retain(|_| counts.next() == Some(true));
}

/// The lightest two, which keeps the sets about equal. The diagnostics still tell their chains apart.
fn next_to_fold(sets: &[SavedSet]) -> [usize; 2] {
    let weights: Vec<_> = sets
        .iter()
        .map(|set| RetainedSet::of(&set.record).sweeps())
        .collect();
    let pairs = (0..sets.len()).flat_map(|second| (0..second).map(move |first| [first, second]));
    let cost = |&[first, second]: &[usize; 2]| weights[first] + weights[second];
    pairs.min_by_key(cost).expect("there are several sets")
}

fn join(set: &mut SavedSet, other: SavedSet, target: &Target) {
    set.record = fold(target, [&set.record, &other.record]);
    set.states.extend(other.states);
    while set.states.len() > MOST_CHAINS_IN_A_SET
        && let Some(position) = spare_chain(&set.record)
    {
        set.states.remove(position);
        set.record.tracks.remove(position);
    }
}

/// The shortest chain of the run that has most. A run's last one stays, as it holds the seed.
fn spare_chain(record: &Record) -> Option<usize> {
    let seeds: Vec<_> = record.seeds().collect();
    let counts = seeds.iter().counts();
    let peers = |position: usize| counts[&seeds[position]];
    let spare = (0..seeds.len()).filter(|&position| peers(position) > 1);
    spare.max_by_key(|&position| (peers(position), Reverse(record.tracks[position].sweeps)))
}

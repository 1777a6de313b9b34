//! Chooses which unlisted pairs to follow, without visiting all of them.

mod blocks;
mod standing;

use std::collections::BTreeMap;
use std::sync::Arc;

pub use standing::Standing;

use super::epoch::{Epoch, Tracked};
use crate::data::{Measurements, Pair};
use crate::sampler::{Chain, Target};

pub fn is_unlisted(data: &Measurements, pair: Pair) -> bool {
    data.is_possible(pair)
        && data
            .listed
            .binary_search_by_key(&pair, |listed| listed.0)
            .is_err()
}

/// How many candidates come from the block model, and again from common neighbours.
fn quota(data: &Measurements) -> usize {
    let size = data.listed.len().max(data.node_count());
    size.clamp(4_000, 30_000).max(size / 6).min(200_000)
}

/// Whether following every pair costs little more than following candidates.
pub fn follows_all_pairs(data: &Measurements) -> bool {
    data.possible_pairs() <= (data.listed.len() + 3 * quota(data)) as u64
}

/// Keeps the `count` heaviest pairs, in no set order.
fn keep_heaviest(pairs: &mut Vec<(f32, Pair)>, count: usize) {
    if pairs.len() > count {
        pairs.select_nth_unstable_by(count, |a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        pairs.truncate(count);
    }
}

/// Looks for promising pairs during one epoch, to be followed in the next.
pub struct Scout {
    standing: Arc<Standing>,
    /// The sum of each newcomer's probability over the searches that found it.
    newcomers: BTreeMap<Pair, f32>,
    searches: u32,
}

impl Scout {
    pub fn new(standing: Arc<Standing>) -> Self {
        Self {
            standing,
            newcomers: BTreeMap::new(),
            searches: 0,
        }
    }

    /// Notes the likeliest pairs of the present state that are not followed yet.
    pub fn search(&mut self, chain: &Chain, target: &Target, tracked: &Tracked) {
        if follows_all_pairs(&target.data) {
            return;
        }
        self.searches += 1;
        let mut found = blocks::likeliest(chain, target, quota(&target.data));
        found.sort_unstable();
        for pair in found {
            if tracked.candidates.binary_search(&pair).is_err() {
                *self.newcomers.entry(pair).or_default() += chain.odds(pair).probability() as f32;
            }
        }
    }

    /// The pairs for the epoch after `last`.
    pub fn choose(&mut self, chain: &Chain, target: &Target, last: Option<&Epoch>) -> Tracked {
        let data = &target.data;
        if last.is_none() {
            self.search(chain, target, &Tracked::default());
        }
        let mut tracked = match last {
            Some(last) if self.searches == 0 || last.batches == 0 => last.tracked.clone(),
            _ => self.likeliest(data, last),
        };
        (self.newcomers, self.searches) = (BTreeMap::new(), 0);
        let judged = target
            .verdicts
            .keys()
            .copied()
            .filter(|&pair| is_unlisted(data, pair));
        tracked
            .candidates
            .extend(self.standing.candidates.iter().copied().chain(judged));
        tracked.candidates.sort();
        tracked.candidates.dedup();
        tracked.controls.clone_from(&self.standing.controls);
        tracked
    }

    fn likeliest(&self, data: &Measurements, last: Option<&Epoch>) -> Tracked {
        let followed = last
            .into_iter()
            .flat_map(|last| last.candidates(data.listed.len()));
        let newcomers = self
            .newcomers
            .iter()
            .map(|(&pair, sum)| (sum / self.searches as f32, pair));
        let mut pairs: Vec<_> = followed
            .map(|(pair, tally)| (tally.surprise, pair))
            .chain(newcomers)
            .filter(|pair| pair.0 > 0.0)
            .collect();
        keep_heaviest(&mut pairs, quota(data));
        Tracked {
            cutoff: pairs
                .iter()
                .map(|pair| pair.0)
                .reduce(f32::min)
                .unwrap_or(0.0)
                .min(1.0),
            candidates: pairs.into_iter().map(|pair| pair.1).collect(),
            controls: Vec::new(),
        }
    }
}

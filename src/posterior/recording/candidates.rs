//! Chooses which unlisted pairs to follow, without visiting all of them.

use std::collections::BTreeMap;

use super::epoch::{Epoch, Tracked};
use super::quota::{follows_all_pairs, keep_heaviest, quota};
use crate::data::{Measurements, Pair};
use crate::sampler::{Chain, Target};

/// Looks for promising pairs during one epoch, to be followed in the next.
#[derive(Default)]
pub struct CandidateSearch {
    /// The sum of each newcomer's probability over the searches that found it.
    newcomers: BTreeMap<Pair, f32>,
    searches: u32,
}

impl CandidateSearch {
    /// Notes the likeliest pairs of the present state that are not followed yet.
    pub fn search(&mut self, chain: &Chain, target: &Target, tracked: &Tracked) {
        if follows_all_pairs(&target.data) {
            return;
        }
        self.searches += 1;
        let mut found = chain.likeliest_pairs(quota(&target.data));
        found.sort_unstable();
        for pair in found {
            if tracked.candidates.binary_search(&pair).is_err() {
                *self.newcomers.entry(pair).or_default() += chain.odds(pair).probability() as f32;
            }
        }
    }

    /// The pairs for the epoch after `last`, which include those that are `wanted`.
    pub fn choose(
        &mut self,
        chain: &Chain,
        target: &Target,
        wanted: &[Pair],
        last: Option<&Epoch>,
    ) -> Tracked {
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
            .judged()
            .chain(wanted.iter().copied())
            .chain(
                follows_all_pairs(data)
                    .then(|| data.all_pairs())
                    .into_iter()
                    .flatten(),
            )
            .filter(|&pair| data.is_unlisted(pair));
        tracked.candidates.extend(judged);
        tracked.candidates.sort();
        tracked.candidates.dedup();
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
            .map(|(pair, mean)| (mean.surprise, pair))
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
        }
    }
}

//! How often each pair was seen, with no upper limit, and how long it was watched.

use std::sync::{Arc, OnceLock};

use super::pair::{Evidence, Pair};
use crate::counts::{CountLaw, Counted};

/// A pair with a count has the evidence of one trial in which it was seen.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Counts {
    /// For each listed pair.
    pub seen: Vec<u32>,
    /// Each may be empty. In the first, 0 stands for the usual effort.
    pub pair_efforts: Vec<f64>,
    pub node_efforts: Vec<f64>,
    /// Whether a pair's effort is the product of its nodes', and not their sum.
    pub efforts_multiply: bool,
    /// A count is then of the gatherings with both nodes. `pair_efforts` has those with either, and `node_efforts`
    /// those with each.
    pub are_gatherings: bool,
    /// What each count is worth in independent sightings. Empty where no records show that.
    pub independent: Vec<u32>,
    pub(super) cached: Cached,
}

/// It follows from the rest, and so has no part in equality.
#[derive(Clone, Debug, Default)]
pub(super) struct Cached {
    law: OnceLock<Arc<CountLaw>>,
    pub strengths: OnceLock<Vec<[f64; 3]>>,
    clumping: OnceLock<f64>,
}

impl PartialEq for Cached {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Counts {
    pub fn new(seen: Vec<u32>, pair_efforts: Vec<f64>, node_efforts: Vec<f64>) -> Self {
        Self {
            seen,
            pair_efforts,
            node_efforts,
            ..Self::default()
        }
    }

    pub fn has_efforts(&self) -> bool {
        !(self.pair_efforts.is_empty() && self.node_efforts.is_empty())
    }

    /// How many sightings are worth one independent one. Absent where no records show that.
    pub fn clumping(&self) -> Option<f64> {
        let sum = |counts: &[u32]| counts.iter().copied().map(f64::from).sum::<f64>();
        let size = || sum(&self.seen) / sum(&self.independent);
        (!self.independent.is_empty()).then(|| *self.cached.clumping.get_or_init(size))
    }

    /// Of a listed pair's count, in independent sightings.
    pub fn worth(&self, index: usize) -> u32 {
        *self.independent.get(index).unwrap_or(&self.seen[index])
    }

    /// The same counts, with the other way of joining two nodes' efforts.
    pub fn with_product(&self, efforts_multiply: bool) -> Self {
        Self {
            efforts_multiply,
            cached: Cached::default(),
            ..self.clone()
        }
    }

    pub(super) fn check(&self, listed: &[(Pair, Evidence)], nodes: usize) -> Result<(), String> {
        let suits = |(index, &(pair, evidence)): (usize, &(Pair, Evidence))| {
            let is_seen = self.seen[index] > 0;
            matches!(evidence, Evidence::Trials { n: ..=1, x } if (x > 0) == is_seen)
                && !(is_seen && self.effort(Some(index), pair) == Some(0.0))
        };
        let mut efforts = self.pair_efforts.iter().chain(&self.node_efforts);
        let is_whole = self.seen.len() == listed.len()
            && self.seen.iter().any(|&count| count > 0)
            && [0, self.seen.len()].contains(&self.pair_efforts.len())
            && [0, nodes].contains(&self.node_efforts.len())
            && efforts.all(|effort| (0.0..1e100).contains(effort))
            && [0, self.seen.len()].contains(&self.independent.len())
            && (self.independent.iter().zip(&self.seen))
                .all(|(own, &all)| (all.min(1)..=all).contains(own))
            && !(self.are_gatherings
                && (self.pair_efforts.is_empty() || self.node_efforts.is_empty()))
            && listed.iter().enumerate().all(suits);
        is_whole
            .then_some(())
            .ok_or_else(|| "the counts do not suit the pairs".into())
    }

    /// Absent where it is the usual one. `index` is the pair's place among the listed ones.
    pub fn effort(&self, index: Option<usize>, pair: Pair) -> Option<f64> {
        let own = index.and_then(|index| self.pair_efforts.get(index));
        let [source, target] =
            [pair.source, pair.target].map(|end| self.node_efforts.get(end as usize));
        let joined = |(a, b)| if self.efforts_multiply { a * b } else { a + b };
        (own.copied()
            .filter(|&own| own > 0.0 && !self.are_gatherings))
        .or(source.zip(target).map(joined))
    }

    /// It is fitted on first use.
    pub fn law(&self, listed: &[(Pair, Evidence)], nodes: usize, possible: u64) -> &Arc<CountLaw> {
        self.cached.law.get_or_init(|| {
            let counted = |(index, &(pair, _)): (usize, &(Pair, Evidence))| Counted {
                ends: [pair.source, pair.target],
                count: self.worth(index),
                effort: self.effort(Some(index), pair),
            };
            let listed: Vec<_> = listed.iter().enumerate().map(counted).collect();
            Arc::new(CountLaw::fit(
                nodes,
                possible as f64,
                &listed,
                self.clumping(),
            ))
        })
    }
}

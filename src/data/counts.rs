//! How often each pair was seen, with no upper limit, and how long it was watched.

use std::sync::{Arc, OnceLock};

use super::pair::{Evidence, Pair};
use crate::counts::{CountLaw, Counted};

/// A pair with a count has the evidence of one trial in which it was seen.
#[derive(Clone, Debug, Default)]
pub struct Counts {
    /// For each listed pair.
    pub seen: Vec<u32>,
    /// Either is empty, or both. In the first, 0 stands for the usual effort.
    pub pair_efforts: Vec<f64>,
    pub node_efforts: Vec<f64>,
    law: OnceLock<Arc<CountLaw>>,
}

impl PartialEq for Counts {
    fn eq(&self, other: &Self) -> bool {
        (&self.seen, &self.pair_efforts, &self.node_efforts)
            == (&other.seen, &other.pair_efforts, &other.node_efforts)
    }
}

impl Counts {
    pub fn new(seen: Vec<u32>, pair_efforts: Vec<f64>, node_efforts: Vec<f64>) -> Self {
        Self {
            seen,
            pair_efforts,
            node_efforts,
            law: OnceLock::new(),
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
            && listed.iter().enumerate().all(suits);
        is_whole
            .then_some(())
            .ok_or_else(|| "the counts do not suit the pairs".into())
    }

    /// Absent where it is the usual one. `index` is the pair's place among the listed ones.
    pub fn effort(&self, index: Option<usize>, pair: Pair) -> Option<f64> {
        let own = index.and_then(|index| self.pair_efforts.get(index));
        let of_ends = [pair.source, pair.target].map(|end| self.node_efforts.get(end as usize));
        (own.copied().filter(|&own| own > 0.0)).or(of_ends.into_iter().sum())
    }

    /// It is fitted on first use.
    pub(super) fn law(
        &self,
        listed: &[(Pair, Evidence)],
        nodes: usize,
        possible: u64,
    ) -> &Arc<CountLaw> {
        self.law.get_or_init(|| {
            let counted = |(index, &(pair, _)): (usize, &(Pair, Evidence))| Counted {
                ends: [pair.source, pair.target],
                count: self.seen[index],
                effort: self.effort(Some(index), pair),
            };
            let listed: Vec<_> = listed.iter().enumerate().map(counted).collect();
            Arc::new(CountLaw::fit(nodes, possible as f64, &listed))
        })
    }
}

//! The best pairs to test next.

use std::collections::BTreeSet;

use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_xoshiro::Xoshiro256PlusPlus;
use rustc_hash::FxHashMap;

use super::expectation::Expectation;
use super::results::Results;
use crate::data::{Mark, Marks, NodeId, Pair, Promise};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Batch {
    /// The candidates from the best down, and then the controls.
    pub rows: Vec<(Pair, Promise)>,
    pub candidates: usize,
}

/// Which pairs a batch may hold.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Aim {
    pub count: usize,
    /// The most pairs with any one node. For this, near twins are one node.
    pub per_node: Option<usize>,
    /// If present, each pair has one of these nodes at an end.
    pub involving: Option<BTreeSet<NodeId>>,
    /// Each of those gets so many pairs.
    pub each: Option<usize>,
    pub excluding: BTreeSet<NodeId>,
}

impl Aim {
    pub fn best(count: usize) -> Self {
        Self {
            count,
            ..Self::default()
        }
    }

    fn allows(&self, pair: Pair) -> bool {
        let has_end_in =
            |nodes: &BTreeSet<NodeId>| nodes.contains(&pair.source) || nodes.contains(&pair.target);
        self.involving.as_ref().is_none_or(has_end_in) && !has_end_in(&self.excluding)
    }
}

impl Batch {
    /// The best pairs of all.
    pub fn best(results: &Results, marks: &Marks, count: usize) -> Self {
        Self::pick(results, marks, &Aim::best(count), |_| true)
    }

    /// Leaves out pairs that are pending, or have a test, a verdict or a deferral. Empty until the trees have learned.
    pub fn pick(
        results: &Results,
        marks: &Marks,
        aim: &Aim,
        is_wanted: impl Fn(Pair) -> bool,
    ) -> Self {
        let mut served = FxHashMap::<NodeId, usize>::default();
        let (ranking, twins, mut uses) = (
            &results.ranking,
            results.twins(),
            FxHashMap::<NodeId, usize>::default(),
        );
        let has_room = |pair: &Pair| {
            let ends = [pair.source, pair.target]
                .map(|end| twins.get(&end).map_or(end, |twin| twin.0.min(end)));
            let is_favourite =
                |end: &NodeId| aim.involving.as_ref().is_some_and(|all| all.contains(end));
            let favourites = [pair.source, pair.target].into_iter().filter(is_favourite);
            let is_below = |counts: &FxHashMap<_, _>, end, most: Option<usize>| {
                most.is_none_or(|most| counts.get(&end).copied().unwrap_or(0) < most)
            };
            let has_room = ends.iter().all(|&end| is_below(&uses, end, aim.per_node))
                && (aim.each.is_none()
                    || favourites
                        .clone()
                        .any(|end| is_below(&served, end, aim.each)));
            if has_room {
                ends.iter()
                    .for_each(|&end| *uses.entry(end).or_default() += 1);
                favourites.for_each(|end| *served.entry(end).or_default() += 1);
            }
            has_room
        };
        let open = ranking
            .rows(&ranking.missing)
            .map(|row| row.pair)
            .filter(|&pair| {
                aim.allows(pair) && is_wanted(pair) && marks.get(&pair).is_none_or(Mark::is_open)
            });
        let rows: Vec<_> = open
            .filter(has_room)
            .take(aim.count)
            .filter_map(|pair| Some((pair, ranking.promise(pair)?)))
            .collect();
        Self {
            candidates: rows.len(),
            rows,
        }
    }

    /// Adds observed edges that are likely true, drawn at random. They measure how often the test finds a known edge.
    pub fn with_controls(
        mut self,
        results: &Results,
        marks: &Marks,
        count: usize,
        seed: u64,
    ) -> Self {
        let open: Vec<_> = results
            .target
            .data
            .observed()
            .filter(|pair| marks.get(pair).is_none_or(Mark::is_open))
            .filter(|&pair| results.ranking.get(pair).is_some_and(|row| row.score > 0.0))
            .collect();
        let drawn = open.sample(&mut Xoshiro256PlusPlus::seed_from_u64(seed), count);
        self.rows
            .extend(drawn.filter_map(|&pair| Some((pair, results.ranking.promise(pair)?))));
        self
    }

    pub fn controls(&self) -> usize {
        self.rows.len() - self.candidates
    }

    pub fn role(&self, row: usize) -> &'static str {
        if row < self.candidates {
            "candidate"
        } else {
            "control"
        }
    }

    /// Of the candidates.
    pub fn expected(&self) -> Expectation {
        Expectation::of(self.rows[..self.candidates].iter().copied())
    }
}

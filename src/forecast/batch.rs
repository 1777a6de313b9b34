//! The best pairs to test next.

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

impl Batch {
    /// Leaves out pairs that are pending, or have a test, a verdict or a deferral. For the cap, near twins
    /// are one node. Empty until the trees have learned.
    pub fn pick(results: &Results, marks: &Marks, count: usize, per_node: Option<usize>) -> Self {
        let (ranking, twins, mut uses) = (
            &results.ranking,
            results.twins(),
            FxHashMap::<NodeId, usize>::default(),
        );
        let has_room = |pair: &Pair| {
            let ends = [pair.source, pair.target]
                .map(|end| twins.get(&end).map_or(end, |twin| twin.0.min(end)));
            let has_room = ends
                .iter()
                .all(|end| per_node.is_none_or(|most| uses.get(end).copied().unwrap_or(0) < most));
            ends.iter()
                .for_each(|&end| *uses.entry(end).or_default() += usize::from(has_room));
            has_room
        };
        let open = ranking
            .rows(&ranking.missing)
            .map(|row| row.pair)
            .filter(|pair| marks.get(pair).is_none_or(Mark::is_open));
        let rows: Vec<_> = open
            .filter(has_room)
            .take(count)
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

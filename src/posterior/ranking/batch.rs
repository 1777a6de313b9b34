//! The best pairs to test next.

use rustc_hash::FxHashMap;

use super::lists::Ranking;
use crate::data::{Marks, NodeId, Pair, Promise};
use crate::learning::Twins;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Batch(pub Vec<(Pair, Promise)>);

impl Batch {
    /// Leaves out pairs with a test, a verdict or a deferral. For the cap, near twins are one node.
    pub fn pick(
        ranking: &Ranking,
        marks: &Marks,
        twins: &Twins,
        count: usize,
        per_node: Option<usize>,
    ) -> Self {
        let mut uses = FxHashMap::<NodeId, usize>::default();
        let is_open = |pair: &Pair| {
            marks
                .get(pair)
                .is_none_or(|mark| mark.status.is_none() && mark.tests.is_empty())
        };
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
        let best = ranking
            .rows(&ranking.missing_by_score)
            .map(|row| row.pair)
            .filter(is_open)
            .filter(has_room);
        Self(
            best.take(count)
                .filter_map(|pair| Some((pair, ranking.promise(pair)?)))
                .collect(),
        )
    }

    /// The edges, and the positive tests, to expect.
    pub fn expected(&self) -> Promise {
        Promise {
            chance: self.0.iter().map(|each| each.1.chance).sum(),
            hit_chance: self.0.iter().map(|each| each.1.hit_chance).sum(),
        }
    }
}

//! The odds of an edge, from the paths and the attributes around a pair.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};
use std::sync::{Mutex, PoisonError};

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use rustc_hash::{FxHashMap, FxHasher};
use serde::{Deserialize, Serialize};

use super::examples::{Effort, FOLDS, examples};
use super::shortlist::shortlist;
use super::signals::{Clue, Signals};
use super::trees::Forest;
use crate::data::{Measurements, NodeId, Pair};
use crate::graph::Graph;

/// Fewer edges than this teach nothing.
const FEWEST_EDGES: usize = 3 * FOLDS;
/// Pairs are described so many at a time, and so many are remembered, which bounds the memory.
const BATCH: usize = 150_000;
const MOST_REMEMBERED: usize = 2_000_000;
/// For one node, so many partners are found by paths, and so many more are hubs.
const NEAR_PARTNERS: usize = 200;
const HUB_PARTNERS: usize = 20;
/// A preview walks from so many nodes at most, which bounds the wait for it.
const PREVIEW_NODES: usize = 20_000;

type Preview<'a> = &'a dyn Fn(&[Pair]);

/// What the surroundings of a pair say.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Paths {
    /// The logarithm of the seen edges over the unseen pairs, among pairs with like signals.
    pub log_odds: f32,
    /// Equal for pairs that no signal tells apart.
    pub signature: u32,
}

pub struct PathModel {
    edges: Vec<Pair>,
    pub(super) signals: Signals,
    pub(super) forest: Option<Forest>,
    /// The log-odds of a pair of which nothing is known.
    pub base: f32,
    /// Pairs that are not edges, with their log-odds, the likeliest first.
    pub candidates: Vec<(f32, Pair)>,
    remembered: Mutex<FxHashMap<Pair, Paths>>,
}

impl PathModel {
    /// The sorted `edges` are all that it sees of the data's. The same ones give the same model.
    ///
    /// `preview` gets candidates in the order of the plain signals, long before the trees are grown.
    pub fn learn(data: &Measurements, edges: Vec<Pair>, mut preview: Option<Preview>) -> Self {
        let (effort, mut random) = (
            Effort::new(data, edges.len()),
            Xoshiro256PlusPlus::seed_from_u64(0),
        );
        let signals = Signals::new(data, &edges, effort.arcs_a_step);
        let nodes: Vec<_> = signals.plain.graph.nodes().collect();
        if let Some(preview) = preview.take_if(|_| nodes.len() > 2 * PREVIEW_NODES) {
            let mut hubs = hubs(&signals.plain.graph, PREVIEW_NODES);
            hubs.sort_unstable();
            preview(&shortlist(data, &signals, &edges, &hubs, effort.shortlist));
        }
        let pairs = shortlist(data, &signals, &edges, &nodes, effort.shortlist);
        preview.inspect(|preview| preview(&pairs));
        let forests = (0..effort.forests)
            .filter(|_| edges.len() >= FEWEST_EDGES)
            .filter_map(|_| {
                Forest::fit(
                    &examples(data, &edges, &pairs, effort, &mut random),
                    &mut random,
                )
            });
        let forest = Forest::mean(forests.collect());
        let mut model = Self::of(data, edges, signals, forest);
        model.candidates = model.ranked(pairs);
        model
    }

    fn of(data: &Measurements, edges: Vec<Pair>, signals: Signals, forest: Option<Forest>) -> Self {
        let base = ((edges.len() + 1) as f32
            / (data.possible_pairs() + 1 - edges.len() as u64) as f32)
            .ln();
        Self {
            edges,
            signals,
            forest,
            base,
            candidates: Vec::new(),
            remembered: Mutex::default(),
        }
    }

    /// From the parts of a model of all the data's edges. Absent if the forest does not suit the signals.
    pub fn recalled(
        data: &Measurements,
        forest: Option<Forest>,
        candidates: Vec<(f32, Pair)>,
        known: Vec<(Pair, Paths)>,
    ) -> Option<Self> {
        let edges: Vec<_> = data.observed().collect();
        let signals = Signals::new(data, &edges, Effort::new(data, edges.len()).arcs_a_step);
        forest
            .as_ref()
            .is_none_or(|forest| forest.is_sound(signals.clues().len()))
            .then(|| Self {
                candidates,
                remembered: Mutex::new(known.into_iter().collect()),
                ..Self::of(data, edges, signals, forest)
            })
    }

    /// The pairs that have been looked at, in order.
    pub fn remembered(&self) -> Vec<(Pair, Paths)> {
        let known = self
            .remembered
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        let mut all: Vec<_> = known.iter().map(|(&pair, &paths)| (pair, paths)).collect();
        drop(known);
        all.sort_unstable_by_key(|each| each.0);
        all
    }

    /// Without a forest, the order stays.
    fn ranked(&self, pairs: Vec<Pair>) -> Vec<(f32, Pair)> {
        let mut ranked: Vec<_> = self
            .paths(&pairs)
            .into_iter()
            .map(|paths| paths.log_odds)
            .zip(pairs)
            .collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked
    }

    pub fn has_trees(&self) -> bool {
        self.forest.is_some()
    }

    /// For pairs that are not edges.
    pub fn paths(&self, pairs: &[Pair]) -> Vec<Paths> {
        let width = self.signals.clues().len();
        let remembered = || {
            self.remembered
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
        };
        let mut found: Vec<_> = {
            let known = remembered();
            pairs.iter().map(|pair| known.get(pair).copied()).collect()
        };
        let mut new: Vec<_> = (0..pairs.len())
            .filter(|&index| found[index].is_none())
            .collect();
        // A batch then walks from fewer nodes.
        new.sort_unstable_by_key(|&index| pairs[index]);
        for batch in new.chunks(BATCH) {
            let rows = self
                .signals
                .rows(&batch.iter().map(|&index| pairs[index]).collect::<Vec<_>>());
            for (&index, row) in batch.iter().zip(rows.chunks(width)) {
                let log_odds = self
                    .forest
                    .as_ref()
                    .map_or(self.base, |forest| forest.log_odds(row));
                found[index] = Some(Paths {
                    log_odds,
                    signature: signature(row),
                });
            }
            let mut known = remembered();
            if known.len() < MOST_REMEMBERED {
                known.extend(
                    batch
                        .iter()
                        .filter_map(|&index| Some((pairs[index], found[index]?))),
                );
            }
        }
        found.into_iter().flatten().collect()
    }

    /// What each kind of signal adds to the log-odds of a pair that is not an edge.
    pub fn reasons(&self, pair: Pair) -> BTreeMap<Clue, f64> {
        let mut sums = BTreeMap::new();
        let shares = self
            .forest
            .iter()
            .flat_map(|forest| forest.shares(&self.signals.rows(&[pair])));
        for (clue, share) in self.signals.clues().into_iter().zip(shares) {
            *sums.entry(clue).or_default() += f64::from(share);
        }
        sums
    }

    /// The likeliest new pairs of one node, among all others.
    pub fn partners(&self, data: &Measurements, node: NodeId, count: usize) -> Vec<Pair> {
        let graph = &self.signals.plain.graph;
        let is_open =
            |pair: &Pair| data.is_possible(*pair) && self.edges.binary_search(pair).is_err();
        let with_hubs = hubs(graph, graph.node_count())
            .into_iter()
            .flat_map(|hub| [data.pair(node, hub), data.pair(hub, node)]);
        let mut pairs = shortlist(data, &self.signals, &self.edges, &[node], NEAR_PARTNERS);
        pairs.extend(with_hubs.filter(is_open).take(2 * HUB_PARTNERS));
        pairs.sort_unstable();
        pairs.dedup();
        self.ranked(pairs)
            .into_iter()
            .take(count)
            .map(|best| best.1)
            .collect()
    }
}

fn signature(row: &[f32]) -> u32 {
    let mut hasher = FxHasher::default();
    row.iter()
        .for_each(|value| value.to_bits().hash(&mut hasher));
    hasher.finish() as u32
}

/// The nodes of the highest degree, from the highest down.
fn hubs(graph: &Graph, count: usize) -> Vec<NodeId> {
    let mut nodes: Vec<_> = graph.nodes().collect();
    nodes.sort_by_key(|&node| Reverse(graph.degree(node)));
    nodes.truncate(count);
    nodes
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;
    use crate::data::Evidence;

    #[test]
    fn the_preview_comes_once_and_starts_with_the_hole_in_a_clique_however_many_the_nodes() {
        for count in [10, 3 * PREVIEW_NODES as NodeId] {
            let hole = Pair::new(count - 2, count - 1, false);
            let clique = (count - 6..count)
                .flat_map(|a| (a + 1..count).map(move |b| Pair::new(a, b, false)));
            let seen = clique
                .filter(|&pair| pair != hole)
                .map(|pair| (pair, Evidence::Trials { n: 1, x: 1 }));
            let data = Measurements::new(
                (0..count).map(|node| node.to_string()).collect(),
                false,
                seen.collect(),
                Evidence::Trials { n: 1, x: 0 },
            );
            let firsts = RefCell::new(Vec::new());
            let preview = |pairs: &[Pair]| firsts.borrow_mut().push(pairs[0]);
            PathModel::learn(&data, data.observed().collect(), Some(&preview));
            assert_eq!(firsts.into_inner(), [hole]);
        }
    }
}

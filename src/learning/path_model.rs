//! The odds of an edge, from the paths and the attributes around a pair.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use rustc_hash::{FxHashMap, FxHasher};
use serde::{Deserialize, Serialize};

use super::examples::{Effort, FOLDS, examples};
use super::predictor::Predictor;
use super::shortlist::shortlist;
use super::signals::{Clue, Signals};
use super::trees::Forest;
use super::trend::{Profile, Trend};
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
/// The shortlist is sought from so many nodes at most, the best connected first.
const MOST_SOURCES: usize = 40_000;
const SECOND_OPINIONS: usize = 2_000;

/// What the surroundings of a pair say.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Paths {
    /// The logarithm of the seen edges over the unseen pairs, among pairs with like signals.
    pub log_odds: f32,
    /// Equal for pairs that no signal tells apart.
    pub signature: u32,
    pub profile: Profile,
}

pub struct PathModel {
    edges: Vec<Pair>,
    pub(super) signals: Signals,
    pub(super) predictor: Option<Predictor>,
    /// The log-odds of a pair of which nothing is known.
    pub base: f32,
    /// Pairs that are not edges, with their log-odds, the likeliest first.
    pub candidates: Vec<(f32, Pair)>,
    /// The log-odds that other trees give the first of those.
    pub second_opinions: Vec<f32>,
    remembered: Mutex<FxHashMap<Pair, Paths>>,
}

/// The pairs that are worth a look, in the order of the plain signals. They are known long before any tree.
pub struct Shortlisted {
    edges: Vec<Pair>,
    signals: Signals,
    pub effort: Effort,
    pub pairs: Vec<Pair>,
}

impl Shortlisted {
    /// The sorted `edges` are all that it sees of the data's. The same ones give the same model.
    pub fn new(data: &Measurements, edges: Vec<Pair>) -> Self {
        let effort = Effort::new(data, edges.len());
        let signals = Signals::new(data, &edges, effort.arcs_a_step);
        let mut sources = hubs(&signals.plain.graph, MOST_SOURCES);
        sources.sort_unstable();
        Self {
            pairs: shortlist(data, &signals, &edges, &sources, effort.shortlist),
            edges,
            signals,
            effort,
        }
    }

    /// Absent if there are too few edges.
    pub fn train(&self, data: &Measurements) -> Option<Predictor> {
        let (mut random, mut trend) = (Xoshiro256PlusPlus::seed_from_u64(0), None);
        let forests = (0..self.effort.forests)
            .filter(|_| self.edges.len() >= FEWEST_EDGES)
            .filter_map(|_| {
                let examples = examples(data, &self.edges, &self.pairs, self.effort, &mut random);
                let forest = Forest::fit(&examples, &mut random)?;
                trend.get_or_insert_with(|| Trend::fit(&examples, &self.signals.plainest()));
                Some(forest)
            });
        Some(Predictor {
            forest: Forest::mean(forests.collect())?,
            trend: trend?,
        })
    }

    pub fn ranked(self, data: &Measurements, predictor: Option<Predictor>) -> PathModel {
        let mut model = PathModel::of(data, self.edges, self.signals, predictor);
        model.candidates = model.ranked(self.pairs);
        model
    }
}

impl PathModel {
    fn of(
        data: &Measurements,
        edges: Vec<Pair>,
        signals: Signals,
        predictor: Option<Predictor>,
    ) -> Self {
        let base = ((edges.len() + 1) as f32
            / (data.possible_pairs() + 1 - edges.len() as u64) as f32)
            .ln();
        Self {
            edges,
            signals,
            predictor,
            base,
            candidates: Vec::new(),
            second_opinions: Vec::new(),
            remembered: Mutex::default(),
        }
    }

    /// From the parts of a model of all the data's edges. Absent if the predictor does not suit the signals.
    pub fn recalled(
        data: &Measurements,
        predictor: Option<Predictor>,
        candidates: Vec<(f32, Pair)>,
        known: Vec<(Pair, Paths)>,
    ) -> Option<Self> {
        let edges: Vec<_> = data.observed().collect();
        let signals = Signals::new(data, &edges, Effort::new(data, edges.len()).arcs_a_step);
        predictor
            .as_ref()
            .is_none_or(|predictor| predictor.is_sound(signals.clues().len()))
            .then(|| Self {
                candidates,
                remembered: Mutex::new(known.into_iter().collect()),
                ..Self::of(data, edges, signals, predictor)
            })
    }

    fn known(&self) -> MutexGuard<'_, FxHashMap<Pair, Paths>> {
        self.remembered
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }

    /// The pairs that have been looked at, in order.
    pub fn remembered(&self) -> Vec<(Pair, Paths)> {
        let mut all = Vec::from_iter(self.known().iter().map(|(&pair, &paths)| (pair, paths)));
        all.sort_unstable_by_key(|each| each.0);
        all
    }

    /// Without a predictor, the order stays.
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

    pub fn as_seen_by(&self, other: &Predictor) -> Vec<f32> {
        let first: Vec<_> = self
            .candidates
            .iter()
            .take(SECOND_OPINIONS)
            .map(|best| best.1)
            .collect();
        let rows = self.signals.rows(&first);
        rows.chunks(self.signals.clues().len())
            .map(|row| other.apply(row).0)
            .collect()
    }

    /// For pairs that are not edges.
    pub fn paths(&self, pairs: &[Pair]) -> Vec<Paths> {
        let width = self.signals.clues().len();
        let mut found: Vec<_> = {
            let known = self.known();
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
                let (log_odds, profile) = (self.predictor.as_ref())
                    .map_or((self.base, Profile::default()), |own| own.apply(row));
                found[index] = Some(Paths {
                    log_odds,
                    signature: signature(row),
                    profile,
                });
            }
            let mut known = self.known();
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
            .predictor
            .iter()
            .flat_map(|predictor| predictor.shares(&self.signals.rows(&[pair])));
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
    use super::*;

    #[test]
    fn the_shortlist_starts_with_the_hole_in_a_clique_however_many_the_nodes() {
        for count in [10, 2 * MOST_SOURCES as NodeId] {
            let hole = Pair::new(count - 2, count - 1, false);
            let clique = (count - 6..count).flat_map(|a| (a + 1..count).map(move |b| (a, b)));
            let seen = clique.filter(|&ends| ends != (hole.source, hole.target));
            let data = Measurements::seen_once(count as usize, false, seen);
            assert_eq!(
                Shortlisted::new(&data, data.observed().collect()).pairs[0],
                hole
            );
        }
    }
}

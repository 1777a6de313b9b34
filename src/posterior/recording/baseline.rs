//! The candidates that follow from the data alone, and so serve all chains for good.

use std::sync::{Arc, LazyLock};

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::quota::{follows_all_pairs, keep_heaviest, quota};
use crate::data::{Measurements, NodeId, Pair};
use crate::graph::{Graph, Walker};

/// Each node keeps this many of its own closest pairs, so that a search for it finds something.
const PER_NODE: usize = 2;
const MOST_NODES_SERVED: usize = 100_000;
const MOST_CONTROLS: usize = 20_000;

/// Worked out by the first thread that needs it.
pub type SharedBaseline = Arc<LazyLock<Baseline, Box<dyn FnOnce() -> Baseline + Send>>>;

/// Pairs that are close in the observed network, or all pairs of a small one.
pub struct Baseline {
    pub candidates: Vec<Pair>,
    pub controls: Vec<Pair>,
}

impl Baseline {
    pub fn new(data: &Measurements) -> Self {
        let (mut candidates, controls) = if follows_all_pairs(data) {
            (all_pairs(data), Vec::new())
        } else {
            (close_pairs(data), random_pairs(data))
        };
        if data.directed {
            let observed = data.observed().take(2 * quota(data));
            let reversed: Vec<_> = observed
                .chain(candidates.iter().copied())
                .map(|pair| data.pair(pair.target, pair.source))
                .collect();
            candidates.extend(reversed);
        }
        candidates.sort_unstable();
        candidates.dedup();
        candidates.retain(|&pair| data.is_unlisted(pair));
        Self {
            candidates,
            controls,
        }
    }
}

/// The nodes that can be sources and those that can be targets, with directions dropped.
fn sides(data: &Measurements) -> (Vec<NodeId>, Vec<NodeId>) {
    let nodes = 0..data.node_count() as NodeId;
    match &data.kinds {
        Some(kinds) => nodes.partition(|&node| kinds[node as usize]),
        None => (nodes.clone().collect(), nodes.collect()),
    }
}

fn all_pairs(data: &Measurements) -> Vec<Pair> {
    let (sources, targets) = sides(data);
    sources
        .iter()
        .flat_map(|&source| targets.iter().map(move |&target| data.pair(source, target)))
        .collect()
}

fn random_pairs(data: &Measurements) -> Vec<Pair> {
    let (first, second) = sides(data);
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut draw = || {
        let (a, b) = (
            first[rng.random_range(0..first.len())],
            second[rng.random_range(0..second.len())],
        );
        if rng.random() {
            data.pair(a, b)
        } else {
            data.pair(b, a)
        }
    };
    let mut pairs: Vec<_> = (0..MOST_CONTROLS.min(quota(data) / 2))
        .map(|_| draw())
        .filter(|&pair| data.is_unlisted(pair))
        .collect();
    pairs.sort_unstable();
    pairs
}

/// Pairs joined by many short paths: of two steps, or of three where two lead to the same kind.
fn close_pairs(data: &Measurements) -> Vec<Pair> {
    let graph = Graph::new(data.node_count(), &data.observed().collect::<Vec<_>>());
    let quota = quota(data);
    let per_node = if data.node_count() <= MOST_NODES_SERVED {
        PER_NODE
    } else {
        0
    };
    let mut walker = Walker::new(&graph, data.kinds.is_some());
    let (mut chosen, mut heaviest, mut own) = (Vec::new(), Vec::new(), Vec::new());
    for source in graph.nodes() {
        walker.start_from(source);
        own.clear();
        let strangers = walker
            .strangers()
            .map(|(target, weight)| (weight, Pair::new(source, target, false)));
        own.extend(strangers.filter(|&(_, pair)| data.is_possible(pair)));
        heaviest.extend(own.iter().filter(|(_, pair)| pair.source == source));
        if heaviest.len() > 4 * quota {
            keep_heaviest(&mut heaviest, quota);
        }
        keep_heaviest(&mut own, per_node);
        chosen.extend(own.iter().map(|close| close.1));
    }
    keep_heaviest(&mut heaviest, quota);
    chosen.extend(heaviest.iter().map(|close| close.1));
    chosen
}

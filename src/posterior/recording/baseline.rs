//! The candidates that follow from the data alone, and so serve all chains for good.

use std::sync::{Arc, LazyLock};

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::quota::{follows_all_pairs, quota};
use crate::data::{Measurements, Pair};
use crate::learning::{Learner, random_pairs};

/// Each node keeps this many of its own best pairs, so that a search for it finds something.
const PER_NODE: usize = 2;
const MOST_NODES_SERVED: usize = 100_000;
const MOST_CONTROLS: usize = 20_000;

/// Worked out by the first thread that needs it.
pub type SharedBaseline = Arc<LazyLock<Baseline, Box<dyn FnOnce() -> Baseline + Send>>>;

/// Pairs that the paths of the observed network favour, or all pairs of a small one.
pub struct Baseline {
    pub candidates: Vec<Pair>,
    pub controls: Vec<Pair>,
}

impl Baseline {
    pub fn new(learner: &Learner) -> Self {
        let data = &*learner.data;
        let (mut candidates, controls) = if follows_all_pairs(data) {
            (all_pairs(data), Vec::new())
        } else {
            (learned_pairs(learner), controls(data))
        };
        candidates.sort_unstable();
        candidates.dedup();
        candidates.retain(|&pair| data.is_unlisted(pair));
        Self {
            candidates,
            controls,
        }
    }
}

fn all_pairs(data: &Measurements) -> Vec<Pair> {
    let [sources, targets] = data.sides();
    let both_ways = |&source| {
        targets
            .iter()
            .flat_map(move |&target| [data.pair(source, target), data.pair(target, source)])
    };
    sources.iter().flat_map(both_ways).collect()
}

fn controls(data: &Measurements) -> Vec<Pair> {
    let (draw, mut random) = (random_pairs(data), Xoshiro256PlusPlus::seed_from_u64(0));
    let drawn = (0..MOST_CONTROLS.min(quota(data) / 2)).map(|_| draw(&mut random));
    let mut pairs: Vec<_> = drawn.filter(|&pair| data.is_unlisted(pair)).collect();
    pairs.sort_unstable();
    pairs
}

/// The likeliest by their paths, and the first few of each node.
fn learned_pairs(learner: &Learner) -> Vec<Pair> {
    let data = &learner.data;
    let per_node = if data.node_count() <= MOST_NODES_SERVED {
        PER_NODE
    } else {
        0
    };
    let (mut served, first) = (vec![0; data.node_count()], 2 * quota(data));
    let is_wanted = |&(rank, pair): &(usize, Pair)| {
        let ends = [pair.source as usize, pair.target as usize];
        let is_wanted = rank < first || ends.iter().any(|&end| served[end] < per_node);
        ends.iter()
            .for_each(|&end| served[end] += usize::from(is_wanted));
        is_wanted
    };
    let ranked = learner
        .model()
        .candidates
        .iter()
        .map(|best| best.1)
        .enumerate();
    ranked.filter(is_wanted).map(|best| best.1).collect()
}

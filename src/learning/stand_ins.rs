//! A weighted sample that stands for all unlisted pairs.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rustc_hash::FxHashSet;

use super::examples::RandomPairs;
use crate::data::{Measurements, Pair};
use crate::graph::Graph;

/// Up to so many pairs, each stands for itself.
const MOST_ENUMERATED: u64 = 60_000;
/// Of each of the two kinds: pairs from anywhere, and pairs with a common neighbour.
const DRAWS: usize = 8_000;

/// Each pair with the number of pairs that it stands for.
pub fn stand_ins(data: &Measurements) -> Vec<(Pair, f32)> {
    let edges: Vec<_> = data.observed().collect();
    if data.unlisted_pairs() <= MOST_ENUMERATED {
        let unlisted = data.all_pairs().filter(|&pair| data.is_unlisted(pair));
        return unlisted.map(|pair| (pair, 1.0)).collect();
    }
    let (graph, mut random) = (
        Graph::new(data.node_count(), &edges),
        Xoshiro256PlusPlus::seed_from_u64(2),
    );
    let anywhere = RandomPairs::new(data, &edges);
    let mut drawn = FxHashSet::from_iter((0..DRAWS).map(|_| anywhere.draw(&mut random)));
    // Most missing edges would close a triangle, and few pairs from anywhere do.
    let ends: Vec<_> = graph.arcs().collect();
    for _ in 0..DRAWS {
        if let Some(&(middle, first)) = ends.choose(&mut random) {
            let around = graph.neighbours(middle);
            drawn.insert(data.pair(first, around[random.random_range(0..around.len())]));
        }
    }
    let orders = if data.directed { 1.0 } else { 2.0 };
    let weighed = |pair: Pair| {
        let paths: f64 = graph
            .common_neighbours(pair)
            .map(|middle| 1.0 / f64::from(graph.degree(middle)))
            .sum();
        let once = anywhere.chance(pair) + orders * paths / ends.len().max(1) as f64;
        (pair, (-1.0 / (-once * DRAWS as f64).exp_m1()) as f32)
    };
    let mut all: Vec<_> = drawn
        .into_iter()
        .filter(|&pair| data.is_unlisted(pair))
        .map(weighed)
        .collect();
    all.sort_unstable_by_key(|each| each.0);
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_weights_add_up_to_the_pairs_of_each_kind() {
        for directed in [false, true] {
            let ring = (0..2_000).map(|node| (node, (node + 1) % 2_000));
            let data = Measurements::seen_once(2_000, directed, ring);
            let (mut all, mut near) = (0.0, 0.0);
            for (pair, weight) in stand_ins(&data) {
                all += f64::from(weight);
                near += f64::from(weight)
                    * f64::from([2, 1_998].contains(&pair.source.abs_diff(pair.target)));
            }
            assert!(
                (all / data.unlisted_pairs() as f64 - 1.0).abs() < 0.02,
                "{all}"
            );
            assert!(
                (near / if directed { 4e3 } else { 2e3 } - 1.0).abs() < 0.05,
                "{near}"
            );
        }
    }
}

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;
use crate::data::{Evidence, NodeId};
use crate::graph::{Graph, Shape};
use crate::input::{ReadOptions, from_rows};

const NODES: NodeId = 600;
const SEEN: Evidence = Evidence::Trials { n: 1, x: 1 };

fn random(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

/// Each two nodes are joined with this chance, and in a directed network both ways with the chance `mutual`.
fn network(seed: u64, mutual: Option<f64>, chance: impl Fn(NodeId, NodeId) -> f64) -> Vec<Pair> {
    let (mut random, mut edges) = (random(seed), Vec::new());
    for (a, b) in (0..NODES).flat_map(|b| (0..b).map(move |a| (a, b))) {
        if random.random_bool(chance(a, b)) {
            let mut both = [Pair::new(a, b, true), Pair::new(b, a, mutual.is_some())];
            both.shuffle(&mut random);
            edges.extend(&both[..1 + usize::from(random.random_bool(mutual.unwrap_or(0.0)))]);
        }
    }
    edges
}

/// The data that lack 30% of the truth, and as many unseen edges from `others`.
fn thinned(truth: &[Pair], mut others: Vec<Pair>, directed: bool) -> (Measurements, Vec<Pair>) {
    let mut random = random(truth.len() as u64);
    let seen = truth.iter().filter(|_| random.random_bool(0.7));
    let data = Measurements::new(
        (0..NODES).map(|node| node.to_string()).collect(),
        directed,
        seen.map(|&pair| (pair, SEEN)).collect(),
        Evidence::Trials { n: 1, x: 0 },
    );
    others.retain(|&pair| data.is_unlisted(pair));
    others.shuffle(&mut random);
    others.truncate(truth.len() - data.listed.len());
    others.sort();
    (data, others)
}

fn shape(data: &Measurements, edges: &[Pair]) -> Shape {
    Shape::of(data, edges.len(), &Graph::new(data.node_count(), edges))
}

fn drawn(data: &Measurements, departures: &[Pair]) -> Vec<Pair> {
    toggled(&data.observed().collect::<Vec<_>>(), departures)
}

fn cliques(a: NodeId, b: NodeId) -> f64 {
    if a / 6 == b / 6 { 1.0 } else { 0.002 }
}

#[test]
fn cliques_and_returned_ties_come_back() {
    for mutual in [None, Some(0.5)] {
        let truth = network(1, mutual, cliques);
        let anywhere = network(2, mutual.map(|_| 0.0), |_, _| 0.02);
        let (data, unseen) = thinned(&truth, anywhere, mutual.is_some());
        let closed = drawn(&data, &close(&data, &unseen, &|_| 0.3, 1));
        let [truth, before, after] =
            [&truth, &drawn(&data, &unseen), &closed].map(|edges| shape(&data, edges));
        let gap = |shape: Shape| {
            let returns = shape.reciprocity.zip(truth.reciprocity);
            [
                (shape.clustering - truth.clustering).abs(),
                returns.map_or(0.0, |(own, true_one)| (own - true_one).abs()),
            ]
        };
        assert_eq!(closed.len(), data.listed.len() + unseen.len());
        assert!(
            (0..2).all(|each| gap(after)[each] <= gap(before)[each] / 2.0),
            "{before:?} became {after:?}, for {truth:?}"
        );
    }
}

#[test]
fn a_planted_partition_stays_as_it_is() {
    let planted = |a, b| if a % 6 == b % 6 { 0.1 } else { 0.004 };
    let mut changed = 0;
    for seed in 0..20 {
        let [truth, others] = [seed, seed + 100].map(|seed| network(seed, None, planted));
        let (data, unseen) = thinned(&truth, others, false);
        let closed = close(&data, &unseen, &|_| 0.3, seed);
        let [before, after] = [&unseen, &closed].map(|own| shape(&data, &drawn(&data, own)));
        assert!((after.clustering - before.clustering).abs() < 0.01);
        changed += usize::from(closed != unseen);
    }
    assert!(changed <= 2, "{changed}");
}

#[test]
fn what_is_known_of_a_pair_is_kept() {
    let anywhere = network(2, None, |_, _| 0.02);
    let (data, unseen) = thinned(&network(1, None, cliques), anywhere, false);
    let is_confirmed = |pair: Pair| unseen[..50].contains(&pair);
    let is_rejected = |pair: Pair| pair.target < 60 && !unseen.contains(&pair);
    let odds = |pair| match (is_confirmed(pair), is_rejected(pair)) {
        (true, _) => f64::INFINITY,
        (_, true) => 0.0,
        _ => 0.3,
    };
    let closed = close(&data, &unseen, &odds, 1);
    assert_ne!(closed, unseen);
    assert_eq!(
        closed.iter().filter(|&&pair| is_confirmed(pair)).count(),
        50
    );
    assert!(!closed.iter().any(|&pair| is_rejected(pair)));
}

#[test]
fn echoes_do_not_count_as_returned_ties() {
    // With 9,000 ties, the estimate has a standard error of 0.024.
    let truth = network(1, Some(0.15), |_, _| 0.05);
    for habit in [0.0, 0.5] {
        let (mut random, mut rows) = (random(3), std::collections::BTreeSet::new());
        for (arc, end) in (truth.iter()).flat_map(|arc| [(arc, arc.source), (arc, arc.target)]) {
            if random.random_bool(0.8) {
                rows.insert((*arc, end));
                rows.extend(random.random_bool(habit).then_some((arc.reversed(), end)));
            }
        }
        let row = |(arc, end): (Pair, NodeId)| {
            let [source, target, end] = [arc.source, arc.target, end].map(|node| node.to_string());
            (source, target, Some(end), SEEN)
        };
        let options = ReadOptions {
            directed: Some(true),
            ..ReadOptions::default()
        };
        let names = (0..NODES).map(|node| node.to_string());
        let data = from_rows(names, rows.into_iter().map(row), &options)
            .unwrap()
            .data;
        let of = |edges: &[Pair]| shape(&data, edges).reciprocity.unwrap();
        let draws = (0..8).map(|seed| of(&drawn(&data, &close(&data, &[], &|_| 0.3, seed))));
        let (found, observed) = (draws.sum::<f64>() / 8.0, of(&drawn(&data, &[])));
        assert!((found - of(&truth)).abs() < 0.07, "{found} from {observed}");
        assert_eq!(observed > of(&truth) + 0.3, habit > 0.0, "{observed}");
    }
}

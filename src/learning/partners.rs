//! The best pairs of chosen nodes, among all their partners.

use std::cmp::Reverse;

use itertools::Itertools;

use super::path_model::{BATCH, PathModel};
use super::shortlist::shortlist;
use crate::data::{Measurements, NodeId, Pair};
use crate::graph::Graph;

/// So many pairs of new nodes are looked at.
const MOST_OF_NEWCOMERS: usize = 1_000_000;
/// For one node, so many partners are found by paths, and so many more are hubs.
const NEAR_PARTNERS: usize = 200;
const HUB_PARTNERS: usize = 20;

/// The likeliest pairs of these sorted nodes that are not edges, and `count` at most of any one of them.
pub fn partners(
    model: &PathModel,
    data: &Measurements,
    nodes: &[NodeId],
    count: usize,
) -> Vec<Pair> {
    let (new, old): (Vec<_>, Vec<_>) = nodes.iter().partition(|&&node| data.side.is_new(node));
    let is_open = |pair: &Pair| data.is_possible(*pair) && model.edges.binary_search(pair).is_err();
    let (hubs, size) = (
        hubs(&model.signals.plain.graph, usize::MAX),
        NEAR_PARTNERS.max(2 * count) * old.len(),
    );
    let mut pairs = shortlist(data, &model.signals, &model.edges, &old, size.min(BATCH));
    for &node in &old {
        let with_hubs = with_each(data, node, &hubs);
        pairs.extend(with_hubs.filter(is_open).take(2 * HUB_PARTNERS.max(count)));
    }
    pairs.extend(best_of_newcomers(model, data, &new, count));
    pairs.sort_unstable();
    pairs.dedup();
    let mut room = vec![count; nodes.len()];
    let has_room = |pair: &Pair| {
        let ends = [pair.source, pair.target]
            .into_iter()
            .filter_map(|end| nodes.binary_search(&end).ok());
        ends.filter_map(|at| room[at].checked_sub(1).map(|rest| room[at] = rest))
            .count()
            > 0
    };
    model
        .ranked(pairs)
        .into_iter()
        .map(|best| best.1)
        .filter(has_room)
        .collect()
}

/// The likeliest pairs of each of these new nodes. Where there are very many, each is tried with the best connected
/// partners and with those that side evidence proposes.
pub fn best_of_newcomers(
    model: &PathModel,
    data: &Measurements,
    nodes: &[NodeId],
    count: usize,
) -> Vec<Pair> {
    let Some(side) = model
        .signals
        .side
        .as_ref()
        .filter(|_| model.of_newcomers.iter().any(Option::is_some))
    else {
        return Vec::new();
    };
    let room = (MOST_OF_NEWCOMERS / nodes.len().max(1)).max(1);
    let (hubs, mut best) = (hubs(&model.signals.plain.graph, usize::MAX), Vec::new());
    let proposed = side
        .proposals(nodes, room.min(count) * nodes.len())
        .flatten();
    let proposed = proposed
        .flat_map(|ends| ends.map(|end| (end, data.pair(ends[0], ends[1]))))
        .into_group_map();
    for &node in nodes {
        let with_hubs = with_each(data, node, &hubs).dedup();
        let is_possible = |pair: &Pair| data.is_possible(*pair);
        let own = proposed
            .get(&node)
            .into_iter()
            .flatten()
            .copied()
            .filter(is_possible);
        let pairs: Vec<_> = with_hubs
            .filter(is_possible)
            .take(room)
            .chain(own)
            .unique()
            .collect();
        let mut judged = Vec::new();
        model.judge(&pairs, |index, own| {
            judged.push((own.paths().log_odds, pairs[index]))
        });
        judged.sort_by(|a, b| b.0.total_cmp(&a.0));
        best.extend(judged.iter().take(count.min(room)).map(|own| own.1));
    }
    best.into_iter().unique().collect()
}

/// Up to `count` pairs of a hub with a node that has no edge, the largest hub first. No path finds those.
pub fn hubs_with_edgeless(graph: &Graph, data: &Measurements, count: usize) -> Vec<Pair> {
    let is_edgeless = |node: &NodeId| graph.degree(*node) == 0 && !data.side.is_new(*node);
    let edgeless: Vec<_> = graph.nodes().filter(is_edgeless).take(count).collect();
    (hubs(graph, HUB_PARTNERS).into_iter())
        .filter(|&hub| graph.degree(hub) > 0)
        .cartesian_product(edgeless)
        .flat_map(|(hub, node)| [data.pair(hub, node), data.pair(node, hub)])
        .dedup()
        .filter(|&pair| data.is_possible(pair))
        .take(count)
        .collect()
}

/// Both ways, so that an undirected pair comes twice.
fn with_each(data: &Measurements, node: NodeId, others: &[NodeId]) -> impl Iterator<Item = Pair> {
    (others.iter()).flat_map(move |&other| [data.pair(node, other), data.pair(other, node)])
}

/// The nodes of the highest degree, from the highest down.
pub fn hubs(graph: &Graph, count: usize) -> Vec<NodeId> {
    let mut nodes: Vec<_> = graph.nodes().collect();
    nodes.sort_by_key(|&node| Reverse(graph.degree(node)));
    nodes.truncate(count);
    nodes
}

//! The statistics of a whole network that need a pass over it.

use super::Graph;
use super::modularity::modularity;
use crate::data::{Measurements, NodeId, Pair};

/// Nestedness walks so many steps at most, and samples the nodes beyond that.
const MOST_STEPS: u64 = 20_000_000;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Shape {
    pub assortativity: Option<f64>,
    pub clustering: f64,
    /// These three for a one-mode network.
    pub transitivity: Option<f64>,
    pub density: Option<f64>,
    pub modularity: Option<f64>,
    /// For a directed network.
    pub reciprocity: Option<f64>,
    /// These two for a two-mode network.
    pub connectance: Option<f64>,
    pub nestedness: Option<f64>,
}

impl Shape {
    /// Of the network on the data's nodes that has so many `edges`, and is `graph` without its directions.
    /// `groups` has the group of each node, or is empty.
    pub fn of(data: &Measurements, edges: usize, graph: &Graph, groups: &[u32]) -> Self {
        let (kinds, share) = (
            data.kinds.as_deref(),
            edges as f64 / data.possible_pairs() as f64,
        );
        let (clustering, transitivity) = graph.clustering();
        let has_groups = groups.iter().any(|&group| group != groups[0]);
        Self {
            assortativity: graph.assortativity(),
            clustering,
            transitivity: transitivity.filter(|_| kinds.is_none()),
            density: kinds.is_none().then_some(share),
            modularity: (has_groups && kinds.is_none()).then(|| modularity(graph, groups)),
            reciprocity: data.directed.then(|| graph.reciprocity(edges)).flatten(),
            connectance: kinds.map(|_| share),
            nestedness: kinds.and_then(|kinds| nestedness(graph, kinds)),
        }
    }
}

/// NODF, from 0 to 100 (Almeida-Neto et al., Oikos 117, 1227). Of two nodes of one kind and of unequal degree,
/// it takes the share of the lesser's partners that the greater has too.
fn nestedness(graph: &Graph, kinds: &[bool]) -> Option<f64> {
    let degree = |node: NodeId| graph.degree(node);
    let steps: u64 = graph
        .nodes()
        .map(|node| u64::from(degree(node)).pow(2))
        .sum();
    let stride = 1 + steps / MOST_STEPS;
    let overlaps = |lesser: NodeId| {
        let partners = graph.neighbours(lesser).iter();
        let shared = partners.flat_map(|&partner| graph.neighbours(partner));
        let greater = shared.filter(|&&other| degree(other) > degree(lesser));
        greater.count() as f64 / f64::from(degree(lesser).max(1))
    };
    let sum: f64 = graph.nodes().step_by(stride as usize).map(overlaps).sum();
    let second = kinds.iter().filter(|&&kind| kind).count();
    let pairs: usize = [second, kinds.len() - second]
        .map(|nodes| nodes * nodes.saturating_sub(1) / 2)
        .iter()
        .sum();
    (pairs > 0).then(|| (100.0 * sum * stride as f64 / pairs as f64).min(100.0))
}

/// The pairs that are in just one of two sorted lists.
pub fn toggled(edges: &[Pair], departures: &[Pair]) -> Vec<Pair> {
    let mut all = [edges, departures].concat();
    all.sort();
    all.chunk_by(Pair::eq)
        .filter(|same| same.len() == 1)
        .map(|same| same[0])
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn nodf(rows: &[&str]) -> f64 {
        let cells = (0..).zip(rows).flat_map(|(row, text)| {
            let filled = (0..).zip(text.chars()).filter(|cell| cell.1 == '1');
            filled.map(move |(column, _)| Pair::new(row, rows.len() as NodeId + column, false))
        });
        let nodes = rows.len() + rows[0].len();
        let kinds: Vec<_> = (0..nodes).map(|node| node >= rows.len()).collect();
        nestedness(&Graph::new(nodes, &cells.collect::<Vec<_>>()), &kinds).unwrap()
    }

    #[test]
    fn nestedness_is_nodf() {
        assert_eq!(nodf(&["111", "110", "100"]), 100.0);
        assert_eq!(nodf(&["110", "011", "101"]), 0.0);
        // Rows: 1 + 0 + 0. Columns: 1 + 0, and two of equal degree.
        assert!((nodf(&["110", "100", "001"]) - 100.0 * 2.0 / 6.0).abs() < 1e-12);
    }

    #[test]
    fn reciprocity_is_the_share_of_arcs_that_are_returned() {
        let arcs = [(0, 1), (1, 0), (1, 2), (3, 2)].map(|(a, b)| Pair::new(a, b, true));
        assert_eq!(Graph::new(4, &arcs).reciprocity(arcs.len()), Some(0.5));
        assert_eq!(Graph::new(4, &[]).reciprocity(0), None);
    }
}

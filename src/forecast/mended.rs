//! The one best network, to draw or to pass on.

use super::ranking::Ranking;
use crate::data::Measurements;
use crate::graph::Graph;
use crate::posterior::Quantity;

#[derive(Debug)]
pub struct Mended {
    /// Against the observed network.
    pub added: usize,
    pub removed: usize,
    /// Of each node, with directions dropped.
    pub degrees: Vec<u32>,
    /// Entry k is the number of nodes of degree k.
    pub degree_counts: Vec<f64>,
    values: Vec<(Quantity, f64)>,
}

impl Mended {
    pub fn new(data: &Measurements, ranking: &Ranking, groups: &[u32]) -> Self {
        let edges: Vec<_> = ranking.mended().map(|row| row.pair).collect();
        let graph = Graph::new(data.node_count(), &edges);
        let added = ranking
            .mended()
            .filter(|row| !row.evidence.is_observed())
            .count();
        Self {
            added,
            removed: data.observed().count() + added - edges.len(),
            degrees: graph.nodes().map(|node| graph.degree(node)).collect(),
            degree_counts: graph.degree_counts(),
            values: Quantity::values_on(data, &edges, &graph, groups),
        }
    }

    /// For a statistic of one network.
    pub fn value(&self, quantity: Quantity) -> Option<f64> {
        self.values
            .iter()
            .find(|each| each.0 == quantity)
            .map(|each| each.1)
    }
}

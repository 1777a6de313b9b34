//! Degrees, with directions dropped.

use super::retained::{RetainedSet, epochs_of};
use crate::graph::Graph;
use crate::posterior::recording::DegreeSums;

/// Each node's degree, and their distribution.
#[derive(Clone, Debug, PartialEq)]
pub struct Degrees {
    pub nodes: Vec<NodeDegree>,
    /// Entry k is the number of nodes of degree k. Each of the two ends at its last non-zero.
    pub observed: Vec<f64>,
    /// The posterior mean of those numbers.
    pub posterior: Vec<f64>,
    pub observed_graph: Graph,
}

/// The degree of one node.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NodeDegree {
    pub observed: u32,
    pub mean: f64,
    pub sd: f64,
}

impl Degrees {
    pub fn of_chains(sets: &[RetainedSet], observed: Graph) -> Self {
        let measured =
            epochs_of(sets).filter(|epoch| epoch.degrees.networks > 0 && epoch.batches > 0);
        let parts = measured.map(|epoch| (&epoch.degrees, epoch.weight()));
        Self::new(parts, observed)
    }

    /// From sums, each with its weight. Without any, the observed degrees stand in.
    pub fn new<'a>(parts: impl Iterator<Item = (&'a DegreeSums, f64)>, observed: Graph) -> Self {
        let mut of_observed = DegreeSums::default();
        let mut parts: Vec<_> = parts.collect();
        if parts.is_empty() {
            of_observed.add(&observed);
            parts.push((&of_observed, 1.0));
        }
        let total: f64 = parts.iter().map(|part| part.1).sum();
        let mut moments = vec![(0.0, 0.0); observed.node_count()];
        let mut posterior = Vec::new();
        for (sums, weight) in parts {
            let share = weight / total / sums.networks as f64;
            for (moment, sum) in moments.iter_mut().zip(&sums.nodes) {
                *moment = (
                    moment.0 + share * sum.0 as f64,
                    moment.1 + share * sum.1 as f64,
                );
            }
            posterior.resize(posterior.len().max(sums.counts.len()), 0.0);
            posterior
                .iter_mut()
                .zip(&sums.counts)
                .for_each(|(mean, &sum)| *mean += share * sum as f64);
        }
        let degree = |(node, (mean, square)): (u32, (f64, f64))| NodeDegree {
            observed: observed.degree(node),
            mean,
            sd: (square - mean * mean * (1.0 + 1e-12)).max(0.0).sqrt(),
        };
        Self {
            nodes: observed.nodes().zip(moments).map(degree).collect(),
            observed: observed.degree_counts(),
            posterior,
            observed_graph: observed,
        }
    }
}

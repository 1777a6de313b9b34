//! Degrees, with directions dropped.

use crate::graph::Graph;

/// Each node's degree, and their distribution.
#[derive(Clone, Debug, PartialEq)]
pub struct Degrees {
    pub nodes: Vec<NodeDegree>,
    /// Entry k is the number of nodes of degree k. Each of the three ends at its last non-zero.
    pub observed: Vec<f64>,
    pub reconstructed: Vec<f64>,
    /// The posterior mean of those numbers.
    pub posterior: Vec<f64>,
    pub(super) observed_graph: Graph,
}

/// The degree of one node.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NodeDegree {
    pub observed: u32,
    pub reconstructed: u32,
    pub mean: f64,
    pub sd: f64,
}

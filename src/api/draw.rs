//! One network from the posterior, as a caller's statistic sees it.

use petgraph::graph::NodeIndex;
use petgraph::{EdgeType, Graph};

use crate::data::{Measurements, Pair};

/// One network drawn from the posterior. Nodes are positions in [`Dataset::nodes`].
///
/// [`Dataset::nodes`]: super::Dataset::nodes
#[derive(Clone, Copy, Debug)]
pub struct Draw<'a> {
    pub(super) data: &'a Measurements,
    pub(super) edges: &'a [Pair],
}

impl<'a> Draw<'a> {
    /// The names of the nodes.
    pub fn nodes(&self) -> &'a [String] {
        &self.data.names
    }

    /// Each edge once, in no set order.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = (usize, usize)> + use<'a> {
        (self.edges.iter()).map(|pair| (pair.source as usize, pair.target as usize))
    }

    /// The network as a graph, laid out as [`Reconstruction::graph`] describes.
    ///
    /// [`Reconstruction::graph`]: super::Reconstruction::graph
    pub fn graph<Ty: EdgeType>(&self) -> Graph<&'a str, (), Ty> {
        let nodes = self.nodes().iter().map(String::as_str);
        let edges = self.edges.iter().map(|&pair| (pair, ()));
        build_graph(nodes, edges, self.data.is_directed())
    }
}

pub(super) fn build_graph<N, E: Copy, Ty: EdgeType>(
    nodes: impl Iterator<Item = N>,
    edges: impl Iterator<Item = (Pair, E)>,
    directed: bool,
) -> Graph<N, E, Ty> {
    let mut graph = Graph::default();
    for node in nodes {
        graph.add_node(node);
    }
    for (pair, weight) in edges {
        let (source, target) = (NodeIndex::from(pair.source), NodeIndex::from(pair.target));
        graph.add_edge(source, target, weight);
        if Ty::is_directed() && !directed {
            graph.add_edge(target, source, weight);
        }
    }
    graph
}

//! A network as side evidence looks at it: each pair has a first and a second end.

use crate::data::{Measurements, NodeId, Pair};
use crate::graph::Graph;

pub type Ends = [NodeId; 2];

pub struct Ties {
    /// In a directed network, each node as a source and then each as a target.
    graph: Graph,
    pub nodes: NodeId,
    pub directed: bool,
    /// Empty unless they say which end is the first.
    kinds: Vec<bool>,
}

impl Ties {
    pub fn new(data: &Measurements, edges: &[Pair]) -> Self {
        let (nodes, sides) = (data.node_count() as NodeId, usize::from(data.directed));
        let apart = |&pair: &Pair| Pair {
            target: pair.target + sides as NodeId * nodes,
            ..pair
        };
        Self {
            graph: Graph::new(
                data.node_count() << sides,
                &Vec::from_iter(edges.iter().map(apart)),
            ),
            nodes,
            directed: data.directed,
            kinds: data
                .kinds
                .clone()
                .filter(|_| !data.directed)
                .unwrap_or_default(),
        }
    }

    /// Whether the two ends of a pair differ in more than their degrees.
    pub fn has_sides(&self) -> bool {
        self.directed || !self.kinds.is_empty()
    }

    /// The source is first, or the first kind, or else the end with fewer edges.
    pub fn ends(&self, Pair { source, target }: Pair) -> Ends {
        let is_swapped = match self.kinds.get(source as usize) {
            Some(&is_second) => is_second,
            None => !self.directed && self.degree(0, source) > self.degree(0, target),
        };
        if is_swapped {
            [target, source]
        } else {
            [source, target]
        }
    }

    pub fn may_be(&self, end: usize, node: NodeId) -> bool {
        self.kinds
            .get(node as usize)
            .is_none_or(|&is_second| usize::from(is_second) == end)
    }

    fn port(&self, end: usize, node: NodeId) -> NodeId {
        node + self.nodes * NodeId::from(self.directed && end == 1)
    }

    pub fn degree(&self, end: usize, node: NodeId) -> u32 {
        self.graph.degree(self.port(end, node))
    }

    pub fn is_alone(&self, node: NodeId) -> bool {
        self.degree(0, node) + self.degree(1, node) == 0
    }

    /// Those of the edges that have the node at this end.
    pub fn partners(&self, end: usize, node: NodeId) -> impl Iterator<Item = NodeId> + Clone + '_ {
        self.graph
            .neighbours(self.port(end, node))
            .iter()
            .map(|port| port % self.nodes)
    }

    pub fn has(&self, end: usize, node: NodeId, partner: NodeId) -> bool {
        self.graph
            .neighbours(self.port(1 - end, partner))
            .binary_search(&self.port(end, node))
            .is_ok()
    }

    /// An undirected edge comes both ways.
    pub fn arcs(&self) -> impl Iterator<Item = Ends> + '_ {
        (0..self.nodes).flat_map(|node| self.partners(0, node).map(move |other| [node, other]))
    }
}

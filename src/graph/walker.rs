//! Weighs the short paths from one node to all others.

use super::Graph;
use crate::data::NodeId;

/// Paths through hubs are skipped once following them all would take this many steps per edge.
/// They weigh little, since a path's weight falls with the degrees along it.
const STEPS_PER_EDGE: u64 = 100;
const FREE_STEPS: u64 = 50_000_000;

/// Reusable space for the paths from one source at a time.
pub struct Walker<'a> {
    graph: &'a Graph,
    three_steps: bool,
    largest_degree: u32,
    source: NodeId,
    weights: Vec<f32>,
    reached: Vec<NodeId>,
}

impl<'a> Walker<'a> {
    /// Follows paths of two steps, or else of three.
    pub fn new(graph: &'a Graph, three_steps: bool) -> Self {
        let mut degrees: Vec<_> = graph
            .nodes()
            .map(|node| u64::from(graph.degree(node)))
            .collect();
        degrees.sort_unstable();
        let mut budget = FREE_STEPS + STEPS_PER_EDGE * graph.neighbours.len() as u64 / 2;
        let affordable = degrees.iter().take_while(|&&degree| {
            budget = budget.saturating_sub(degree.saturating_pow(if three_steps { 3 } else { 2 }));
            budget > 0
        });
        let largest_degree = affordable.last().map_or(0, |&degree| degree as u32);
        Self {
            graph,
            three_steps,
            largest_degree,
            source: 0,
            weights: vec![0.0; graph.node_count()],
            reached: Vec::new(),
        }
    }

    /// Weighs each path by 1/degree at every node inside it, and leaves out the source's neighbours.
    pub fn start_from(&mut self, source: NodeId) {
        let graph = self.graph;
        let inverse = |node| 1.0 / graph.degree(node) as f32;
        self.take_two_steps(source, inverse);
        if self.three_steps {
            let reached: Vec<_> = self.strangers().collect();
            self.clear();
            for (middle, weight) in reached {
                self.spread(middle, weight * inverse(middle));
            }
        }
        for &neighbour in graph.neighbours(source) {
            self.weights[neighbour as usize] = 0.0;
        }
    }

    /// Gives each path of two steps the weight of its middle node.
    pub fn take_two_steps(&mut self, source: NodeId, weight: impl Fn(NodeId) -> f32) {
        self.source = source;
        self.clear();
        for &middle in self.graph.neighbours(source) {
            self.spread(middle, weight(middle));
        }
    }

    /// The weight of all paths to a node.
    pub fn weight(&self, node: NodeId) -> f32 {
        self.weights[node as usize]
    }

    /// Whether paths through a node are followed.
    pub fn passes(&self, node: NodeId) -> bool {
        self.graph.degree(node) <= self.largest_degree
    }

    /// The nodes reached that are not neighbours of the source, with the weight of their paths.
    pub fn strangers(&self) -> impl Iterator<Item = (NodeId, f32)> + '_ {
        self.reached
            .iter()
            .map(|&node| (node, self.weights[node as usize]))
            .filter(|reached| reached.1 > 0.0)
    }

    fn clear(&mut self) {
        self.reached
            .drain(..)
            .for_each(|node| self.weights[node as usize] = 0.0);
    }

    fn spread(&mut self, middle: NodeId, weight: f32) {
        if !self.passes(middle) {
            return;
        }
        for &next in self
            .graph
            .neighbours(middle)
            .iter()
            .filter(|&&next| next != self.source)
        {
            if self.weights[next as usize] == 0.0 {
                self.reached.push(next);
            }
            self.weights[next as usize] += weight;
        }
    }
}

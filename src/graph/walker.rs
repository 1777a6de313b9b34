//! Weighs the paths of two steps from one node to all others.

use super::Graph;
use crate::data::NodeId;

/// Paths through hubs are skipped once following them all would take this many steps per edge.
/// They weigh little, since a path's weight falls with the degrees along it.
const STEPS_PER_EDGE: u64 = 100;
const FREE_STEPS: u64 = 50_000_000;

/// Reusable space for the paths from one source at a time.
pub struct Walker<'a> {
    graph: &'a Graph,
    largest_degree: u32,
    weights: Vec<f32>,
    reached: Vec<NodeId>,
}

impl<'a> Walker<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        let mut degrees: Vec<_> = graph.nodes().map(|node| graph.degree(node)).collect();
        degrees.sort_unstable();
        let mut budget = FREE_STEPS + STEPS_PER_EDGE * graph.neighbours.len() as u64 / 2;
        let affordable = degrees.into_iter().take_while(|&degree| {
            budget = budget.saturating_sub(u64::from(degree).pow(2));
            budget > 0
        });
        Self {
            graph,
            largest_degree: affordable.last().unwrap_or(0),
            weights: vec![0.0; graph.node_count()],
            reached: Vec::new(),
        }
    }

    /// Each path counts as much as `weigh` gives its middle node. None returns to the source.
    pub fn take_two_steps(&mut self, source: NodeId, weigh: impl Fn(NodeId) -> f32) {
        self.reached
            .drain(..)
            .for_each(|node| self.weights[node as usize] = 0.0);
        for &middle in self.graph.neighbours(source) {
            let onward = if self.passes(middle) {
                self.graph.neighbours(middle)
            } else {
                &[]
            };
            for &node in onward {
                if self.weights[node as usize] == 0.0 {
                    self.reached.push(node);
                }
                self.weights[node as usize] += weigh(middle);
            }
        }
        self.weights[source as usize] = 0.0;
    }

    /// Whether paths through this node are followed.
    pub fn passes(&self, node: NodeId) -> bool {
        self.graph.degree(node) <= self.largest_degree
    }

    pub fn weight(&self, node: NodeId) -> f32 {
        self.weights[node as usize]
    }
}

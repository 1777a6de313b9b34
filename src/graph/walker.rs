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

    pub fn start_from(&mut self, source: NodeId) {
        self.source = source;
        self.take();
        for &middle in self.graph.neighbours(source) {
            self.spread(middle, 1.0);
        }
        if self.three_steps {
            for (middle, weight) in self.take() {
                self.spread(middle, weight);
            }
        }
        for &neighbour in self.graph.neighbours(source) {
            self.weights[neighbour as usize] = 0.0;
        }
    }

    /// The nodes reached that are not neighbours of the source, with the weight of their paths.
    pub fn strangers(&self) -> impl Iterator<Item = (NodeId, f32)> + '_ {
        self.reached
            .iter()
            .map(|&node| (node, self.weights[node as usize]))
            .filter(|reached| reached.1 > 0.0)
    }

    fn take(&mut self) -> Vec<(NodeId, f32)> {
        self.reached
            .drain(..)
            .map(|node| (node, std::mem::take(&mut self.weights[node as usize])))
            .collect()
    }

    /// Shares `weight` among the neighbours of `middle`.
    fn spread(&mut self, middle: NodeId, weight: f32) {
        let degree = self.graph.degree(middle);
        if degree > self.largest_degree {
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
            self.weights[next as usize] += weight / degree as f32;
        }
    }
}

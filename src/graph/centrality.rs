//! How central each node of one network is. The scales are those of NetworkX.
//!
//! petgraph's PageRank is quadratic in the nodes, and no crate at hand samples shortest paths.

use super::Graph;
use crate::data::{NodeId, Pair};

const DAMPING: f64 = 0.85;
const MOST_ROUNDS: usize = 100;
/// Of the sum of all changes in a round.
const TOLERANCE: f64 = 1e-5;
const UNREACHED: u32 = u32::MAX;

/// A network with its directions. An undirected edge is an arc each way.
pub struct Arcs(Graph);

impl Arcs {
    pub fn new(nodes: usize, pairs: &[Pair], directed: bool) -> Self {
        let forth = pairs.iter().map(|pair| (pair.source, pair.target));
        let back = forth
            .clone()
            .map(|(from, to)| (to, from))
            .filter(|_| !directed);
        Self(Graph::from_arcs(nodes, forth.chain(back)))
    }

    pub fn out_degrees(&self) -> Vec<f64> {
        self.0
            .nodes()
            .map(|node| self.0.degree(node).into())
            .collect()
    }

    pub fn in_degrees(&self) -> Vec<f64> {
        let mut degrees = vec![0.0; self.0.node_count()];
        self.0
            .neighbours
            .iter()
            .for_each(|&node| degrees[node as usize] += 1.0);
        degrees
    }

    /// Begins at `start`, since the ranks of a like network are soon corrected.
    pub fn page_rank(&self, start: Option<&[f64]>) -> Vec<f64> {
        let (graph, nodes) = (&self.0, self.0.node_count());
        let mut ranks = start.map_or_else(|| vec![1.0 / nodes as f64; nodes], <[f64]>::to_vec);
        for _ in 0..MOST_ROUNDS {
            let sinks = graph.nodes().filter(|&node| graph.degree(node) == 0);
            let stranded: f64 = sinks.map(|node| ranks[node as usize]).sum();
            let mut next = vec![(1.0 - DAMPING + DAMPING * stranded) / nodes as f64; nodes];
            for node in graph.nodes() {
                let share = DAMPING * ranks[node as usize] / f64::from(graph.degree(node));
                graph
                    .neighbours(node)
                    .iter()
                    .for_each(|&to| next[to as usize] += share);
            }
            let change: f64 = ranks
                .iter()
                .zip(&next)
                .map(|(old, new)| (old - new).abs())
                .sum();
            ranks = next;
            if change < TOLERANCE {
                break;
            }
        }
        ranks
    }

    /// Betweenness and closeness, from the shortest paths that start at these nodes (Brandes and
    /// Pich, Int. J. Bifurcation and Chaos 17, 2303). They are exact if that is all nodes.
    pub fn betweenness_and_closeness(&self, sources: &[NodeId]) -> [Vec<f64>; 2] {
        let nodes = self.0.node_count();
        let mut search = Search::new(nodes);
        let mut betweenness = vec![0.0; nodes];
        // Of each node: the sources beside itself, those that reach it, and their distances.
        let mut arrivals = vec![[sources.len() as f64, 0.0, 0.0]; nodes];
        for &source in sources {
            arrivals[source as usize][0] -= 1.0;
            search.run(&self.0, source);
            for &node in &search.order[1..] {
                let node = node as usize;
                betweenness[node] += search.dependency[node];
                arrivals[node][1] += 1.0;
                arrivals[node][2] += f64::from(search.distance[node]);
            }
        }
        let targets = (nodes as f64 - 2.0).max(1.0);
        for (value, [others, ..]) in betweenness.iter_mut().zip(&arrivals) {
            *value /= others.max(1.0) * targets;
        }
        let closeness =
            |&[others, reached, steps]: &[f64; 3]| reached * reached / (others * steps).max(1.0);
        [betweenness, arrivals.iter().map(closeness).collect()]
    }
}

/// The shortest paths from one node.
struct Search {
    order: Vec<NodeId>,
    distance: Vec<u32>,
    paths: Vec<f64>,
    /// The sum over all targets of the share of their paths that pass the node.
    dependency: Vec<f64>,
    /// The arcs that lie on a shortest path, nearest first.
    steps: Vec<(NodeId, NodeId)>,
}

impl Search {
    fn new(nodes: usize) -> Self {
        Self {
            order: Vec::new(),
            distance: vec![UNREACHED; nodes],
            paths: vec![0.0; nodes],
            dependency: vec![0.0; nodes],
            steps: Vec::new(),
        }
    }

    fn run(&mut self, graph: &Graph, source: NodeId) {
        for node in self.order.drain(..).map(|node| node as usize) {
            (self.distance[node], self.paths[node], self.dependency[node]) = (UNREACHED, 0.0, 0.0);
        }
        (self.distance[source as usize], self.paths[source as usize]) = (0, 1.0);
        self.order.push(source);
        let mut next = 0;
        while let Some(&node) = self.order.get(next) {
            next += 1;
            let (onward, paths) = (self.distance[node as usize] + 1, self.paths[node as usize]);
            for &to in graph.neighbours(node) {
                if self.distance[to as usize] == UNREACHED {
                    self.distance[to as usize] = onward;
                    self.order.push(to);
                }
                if self.distance[to as usize] == onward {
                    // A long lattice has more paths than a float can count.
                    self.paths[to as usize] = (self.paths[to as usize] + paths).min(f64::MAX);
                    self.steps.push((node, to));
                }
            }
        }
        for (from, to) in self
            .steps
            .drain(..)
            .rev()
            .map(|(from, to)| (from as usize, to as usize))
        {
            self.dependency[from] +=
                self.paths[from] / self.paths[to] * (1.0 + self.dependency[to]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The values are NetworkX's, on a square with a chord and a tail beside an isolated node.
    #[test]
    fn the_centralities_are_those_of_networkx() {
        let pairs = [(0, 1), (1, 2), (0, 3), (3, 2), (2, 4), (1, 3)]
            .map(|(source, target)| Pair { source, target });
        for (directed, expected) in [
            (
                false,
                [
                    [0.0, 0.1, 0.3, 0.1, 0.0, 0.0],
                    [0.45714, 0.64, 0.64, 0.64, 0.4, 0.0],
                    [0.16121, 0.23309, 0.24496, 0.23309, 0.09853, 0.02913],
                ],
            ),
            (
                true,
                [
                    [0.0, 0.05, 0.15, 0.05, 0.0, 0.0],
                    [0.0, 0.2, 0.45, 0.4, 0.4, 0.0],
                    [0.07924, 0.11292, 0.26402, 0.16092, 0.30366, 0.07924],
                ],
            ),
        ] {
            let arcs = Arcs::new(6, &pairs, directed);
            let [betweenness, closeness] = arcs.betweenness_and_closeness(&[0, 1, 2, 3, 4, 5]);
            let found = [betweenness, closeness, arcs.page_rank(None)].concat();
            for (found, expected) in found.iter().zip(expected.as_flattened()) {
                assert!((found - expected).abs() < 1e-4, "{found} for {expected}");
            }
        }
    }
}

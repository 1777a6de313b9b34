//! What the neighbours of two nodes say about the pair, as if it were not an edge.

use crate::data::{NodeId, Pair};
use crate::graph::{Graph, Walker};

/// The surroundings of a pair.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Neighbourhood {
    /// The smaller first.
    pub degrees: [u32; 2],
    /// The sum of 1/degree over common neighbours.
    pub resource_allocation: f32,
    pub jaccard: f32,
    /// The sum over paths of three steps of 1/√(product of the two inner degrees). It finds edges
    /// in networks without triangles (Kovács et al., Nature Communications 10, 1240, 2019).
    pub three_steps: f32,
}

/// Looks at all pairs of one node together.
struct Surroundings<'a> {
    graph: &'a Graph,
    walker: Walker<'a>,
    /// 1/√degree.
    roots: Vec<f32>,
    is_neighbour: Vec<bool>,
}

impl Surroundings<'_> {
    fn mark(&mut self, hub: NodeId, mark: bool) {
        self.graph
            .neighbours(hub)
            .iter()
            .for_each(|&node| self.is_neighbour[node as usize] = mark);
    }

    /// The hub's neighbours must be marked, and its paths of two steps weighed.
    fn between(&self, hub: NodeId, other: NodeId) -> Neighbourhood {
        let is_edge = self.is_neighbour[other as usize];
        let through_the_edge = if is_edge && self.walker.passes(other) {
            self.roots[other as usize]
        } else {
            0.0
        };
        let (mut found, mut common) = (Neighbourhood::default(), 0);
        for &node in self.graph.neighbours(other) {
            let (root, is_common) = (self.roots[node as usize], self.is_neighbour[node as usize]);
            common += u32::from(is_common);
            found.resource_allocation += f32::from(is_common) * root * root;
            found.three_steps += (self.walker.weight(node) - through_the_edge).max(0.0) * root;
        }
        found.degrees = [other, hub].map(|node| self.graph.degree(node) - u32::from(is_edge));
        found.jaccard =
            common as f32 / (found.degrees[0] + found.degrees[1] - common).max(1) as f32;
        found
    }
}

/// Each pair costs its smaller degree, so hubs do no harm.
pub fn neighbourhoods(graph: &Graph, pairs: &[Pair]) -> Vec<Neighbourhood> {
    let hub_first = |(pair, index): (&Pair, u32)| {
        if graph.degree(pair.source) >= graph.degree(pair.target) {
            (pair.source, pair.target, index)
        } else {
            (pair.target, pair.source, index)
        }
    };
    let mut order: Vec<_> = pairs.iter().zip(0..).map(hub_first).collect();
    order.sort_unstable_by_key(|entry| entry.0);
    let mut surroundings = Surroundings {
        graph,
        walker: Walker::new(graph),
        roots: graph
            .nodes()
            .map(|node| (graph.degree(node) as f32).sqrt().recip())
            .collect(),
        is_neighbour: vec![false; graph.node_count()],
    };
    let mut found = vec![Neighbourhood::default(); pairs.len()];
    for of_one_hub in order.chunk_by(|a, b| a.0 == b.0) {
        let hub = of_one_hub[0].0;
        surroundings.mark(hub, true);
        surroundings
            .walker
            .take_two_steps(hub, |middle| surroundings.roots[middle as usize]);
        for &(_, other, index) in of_one_hub {
            found[index as usize] = surroundings.between(hub, other);
        }
        surroundings.mark(hub, false);
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pair_looks_the_same_with_and_without_its_edge() {
        let pairs = [(0, 2), (1, 2), (0, 3), (1, 3), (3, 4), (0, 4), (0, 1)]
            .map(|(a, b)| Pair::new(a, b, false));
        for edges in [&pairs[..], &pairs[..6]] {
            let found = neighbourhoods(&Graph::new(5, edges), &pairs[6..])[0];
            assert_eq!(found.degrees, [2, 3]);
            let expected = [
                (found.resource_allocation, 1.0 / 2.0 + 1.0 / 3.0),
                (found.jaccard, 2.0 / 3.0),
                (found.three_steps, 6.0_f32.sqrt().recip()),
            ];
            assert!(
                expected
                    .iter()
                    .all(|(value, expected)| (value - expected).abs() < 1e-6),
                "{found:?}"
            );
        }
    }
}

//! What the neighbours of two nodes say about the pair, as if it were not an edge.

use crate::data::{NodeId, Pair};
use crate::graph::Graph;

/// The overlap of two nodes' neighbours.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Neighbourhood {
    /// The sum of 1/degree over common neighbours.
    pub resource_allocation: f32,
    pub jaccard: f32,
}

/// Costs the smaller degree of each pair, so hubs do no harm.
pub fn neighbourhoods(graph: &Graph, pairs: &[Pair]) -> Vec<Neighbourhood> {
    let hub_first = |(pair, index): (&Pair, u32)| {
        if graph.degree(pair.source) >= graph.degree(pair.target) {
            (pair.source, pair.target, index)
        } else {
            (pair.target, pair.source, index)
        }
    };
    let mut order: Vec<(NodeId, NodeId, u32)> = pairs.iter().zip(0..).map(hub_first).collect();
    order.sort_unstable_by_key(|entry| entry.0);
    let mut found = vec![Neighbourhood::default(); pairs.len()];
    let mut shares = vec![0.0_f32; graph.node_count()];
    for of_one_hub in order.chunk_by(|a, b| a.0 == b.0) {
        let hub = of_one_hub[0].0;
        graph
            .neighbours(hub)
            .iter()
            .for_each(|&node| shares[node as usize] = 1.0 / graph.degree(node) as f32);
        for &(_, other, index) in of_one_hub {
            let (mut resource_allocation, mut common) = (0.0, 0);
            for &node in graph.neighbours(other) {
                resource_allocation += shares[node as usize];
                common += u32::from(shares[node as usize] > 0.0);
            }
            let own_ends = 2 * u32::from(shares[other as usize] > 0.0);
            let either = graph.degree(hub) + graph.degree(other) - own_ends - common;
            found[index as usize] = Neighbourhood {
                resource_allocation,
                jaccard: common as f32 / either.max(1) as f32,
            };
        }
        graph
            .neighbours(hub)
            .iter()
            .for_each(|&node| shares[node as usize] = 0.0);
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
        let expected = Neighbourhood {
            resource_allocation: 1.0 / 2.0 + 1.0 / 3.0,
            jaccard: 2.0 / 3.0,
        };
        for edges in [&pairs[..], &pairs[..6]] {
            assert_eq!(
                neighbourhoods(&Graph::new(5, edges), &pairs[6..]),
                [expected]
            );
        }
    }
}

//! Nodes with nearly the same neighbours, which may be one thing under two names.

use std::collections::BTreeMap;

use crate::data::{NodeId, Pair};
use crate::graph::Graph;

const FEWEST_SHARED: usize = 10;
/// Of the neighbours that either has.
const LEAST_SHARE: f64 = 0.9;
/// The members of a clique share their neighbours for a better reason.
const MOST_CLUSTERING: f32 = 0.8;
const MOST_SUSPECTS: usize = 100;

/// For each node that has one, a near twin and the number of neighbours that they share.
pub type Twins = BTreeMap<NodeId, (NodeId, usize)>;

pub fn twins(graph: &Graph, clustering: &[f32]) -> Twins {
    let twin_of = |node: NodeId| {
        let (own, degree) = (graph.neighbours(node), f64::from(graph.degree(node)));
        if own.len() < FEWEST_SHARED || clustering[node as usize] > MOST_CLUSTERING {
            return None;
        }
        // A twin lacks few neighbours, so it is hardly ever absent from the lists of three.
        let mut rarest = own.to_vec();
        rarest.select_nth_unstable_by_key(3, |&other| graph.degree(other));
        let is_suspect = |&other: &NodeId| {
            other != node
                && (f64::from(graph.degree(other)) - degree).abs()
                    <= (1.0 - LEAST_SHARE) * degree + 1.0
        };
        let suspects = rarest[..3]
            .iter()
            .flat_map(|&rare| graph.neighbours(rare))
            .copied()
            .filter(is_suspect);
        let compare = |other: NodeId| {
            let theirs = graph.neighbours(other);
            let shared = graph
                .common_neighbours(Pair::new(node, other, false))
                .count();
            let either = own.len() + theirs.len()
                - shared
                - 2 * usize::from(own.binary_search(&other).is_ok());
            (shared >= FEWEST_SHARED && shared as f64 >= LEAST_SHARE * either as f64)
                .then_some((node, (other, shared)))
        };
        suspects.take(MOST_SUSPECTS).find_map(compare)
    };
    graph.nodes().filter_map(twin_of).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn twins_share_nearly_all_of_many_neighbours() {
        let spokes = [
            (0, 10..30),
            (1, 10..29),
            (2, 10..24),
            (3, 30..35),
            (4, 30..35),
        ];
        let pairs: Vec<_> = spokes
            .into_iter()
            .flat_map(|(hub, leaves)| leaves.map(move |leaf| Pair::new(hub, leaf, false)))
            .collect();
        assert_eq!(
            twins(&Graph::new(35, &pairs), &[0.0; 35]),
            Twins::from([(0, (1, 19)), (1, (0, 19))])
        );
    }
}

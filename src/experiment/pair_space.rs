//! Numbers the possible pairs of a network, so that they can be sampled without being listed.

use crate::data::{Measurements, NodeId, Pair};

/// A bijection between the possible pairs and `0..data.possible_pairs()`.
pub struct PairSpace {
    directed: bool,
    /// In a two-mode network, the nodes of each kind, in order.
    sides: Option<[Vec<NodeId>; 2]>,
}

impl PairSpace {
    pub fn new(data: &Measurements) -> Self {
        let sides = data.kinds.as_ref().map(|kinds| {
            let nodes = || (0..).zip(kinds);
            [false, true].map(|side| {
                let members = nodes().filter(|&(_, &kind)| kind == side);
                members.map(|(node, _)| node).collect()
            })
        });
        Self {
            directed: data.directed,
            sides,
        }
    }

    pub fn index(&self, pair: Pair) -> u64 {
        let low = pair.source.min(pair.target);
        let high = pair.source.max(pair.target);
        let unordered = match &self.sides {
            None => triangle(high.into()) + u64::from(low),
            Some([first, second]) => {
                let rank = |side: &[NodeId]| {
                    let found = side.binary_search(&low).or(side.binary_search(&high));
                    found.expect("a possible pair has one end of each kind") as u64
                };
                rank(first) * second.len() as u64 + rank(second)
            }
        };
        if self.directed {
            2 * unordered + u64::from(pair.source == high)
        } else {
            unordered
        }
    }

    pub fn pair(&self, index: u64) -> Pair {
        let (unordered, reversed) = if self.directed {
            (index / 2, index % 2 == 1)
        } else {
            (index, false)
        };
        let (one, other) = match &self.sides {
            None => {
                let high = (8 * unordered + 1).isqrt().div_ceil(2);
                ((unordered - triangle(high)) as NodeId, high as NodeId)
            }
            Some([first, second]) => {
                let width = second.len() as u64;
                let (row, column) = (unordered / width, unordered % width);
                (first[row as usize], second[column as usize])
            }
        };
        let (low, high) = (one.min(other), one.max(other));
        let (source, target) = if reversed { (high, low) } else { (low, high) };
        Pair { source, target }
    }
}

/// The number of unordered pairs among `nodes` nodes.
pub fn triangle(nodes: u64) -> u64 {
    nodes * nodes.saturating_sub(1) / 2
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::data::Evidence;

    #[test]
    fn every_possible_pair_has_one_index() {
        let two_mode = Some(vec![true, false, false, true, false, true, false]);
        for directed in [false, true] {
            for kinds in [None, two_mode.clone()] {
                let data = Measurements {
                    kinds,
                    ..Measurements::new(
                        vec![String::new(); 7],
                        directed,
                        Vec::new(),
                        Evidence::Trials { n: 1, x: 0 },
                    )
                };
                let space = PairSpace::new(&data);
                let mut seen = BTreeSet::new();
                for index in 0..data.possible_pairs() {
                    let pair = space.pair(index);
                    assert!(data.is_possible(pair) && seen.insert(pair));
                    assert_eq!(pair, data.pair(pair.source, pair.target));
                    assert_eq!(space.index(pair), index);
                }
            }
        }
    }
}

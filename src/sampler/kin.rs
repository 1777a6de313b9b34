//! Which nodes are likely to share a group, judged from the observed network alone.
//!
//! Proposals use this for guidance. It does not depend on the state, so it keeps their ratios simple.

use super::random::Random;
use crate::data::Measurements;

pub const KIN_PER_NODE: usize = 16;
const NEIGHBOURS_PER_NODE: usize = 4;

/// Random walks on the observed network, with directions dropped.
pub struct Walks {
    starts: Vec<usize>,
    neighbours: Vec<u32>,
    isolated: Vec<u32>,
}

impl Walks {
    pub fn new(data: &Measurements) -> Self {
        let ends = || {
            data.observed()
                .flat_map(|pair| [(pair.source, pair.target), (pair.target, pair.source)])
        };
        let mut starts = vec![0; data.node_count() + 1];
        ends().for_each(|(node, _)| starts[node as usize] += 1);
        let isolated = (0..data.node_count() as u32)
            .filter(|&node| starts[node as usize] == 0)
            .collect();
        for node in 1..starts.len() {
            starts[node] += starts[node - 1];
        }
        let mut neighbours = vec![0; starts[data.node_count()]];
        for (node, neighbour) in ends() {
            starts[node as usize] -= 1;
            neighbours[starts[node as usize]] = neighbour;
        }
        Self {
            starts,
            neighbours,
            isolated,
        }
    }

    pub fn around(&self, node: u32) -> &[u32] {
        &self.neighbours[self.starts[node as usize]..self.starts[node as usize + 1]]
    }

    /// A neighbour. Isolated nodes lead to each other.
    pub fn step(&self, node: u32, random: &mut Random) -> u32 {
        let around = self.around(node);
        random.pick(if around.is_empty() {
            &self.isolated
        } else {
            around
        })
    }

    /// A neighbour's neighbour, preferring one of like degree, as groups do.
    pub fn peer(&self, node: u32, random: &mut Random) -> u32 {
        if self.around(node).is_empty() {
            return self.step(node, random);
        }
        let degree = |node| self.around(node).len() as f32 + 1.0;
        let unlikeness = |other| {
            if other == node {
                f32::INFINITY
            } else {
                (degree(other) / degree(node)).max(degree(node) / degree(other))
            }
        };
        let [first, second] = [(); 2].map(|()| self.step(self.step(node, random), random));
        if unlikeness(first) <= unlikeness(second) {
            first
        } else {
            second
        }
    }
}

/// A fixed sample of each node's neighbours and peers, never the node itself.
pub struct Kin(Vec<[u32; KIN_PER_NODE]>);

impl Kin {
    pub fn new(walks: &Walks, random: &mut Random) -> Self {
        let nodes = walks.starts.len() - 1;
        let relative = |node: u32, slot: usize, random: &mut Random| {
            let found = if slot < NEIGHBOURS_PER_NODE {
                walks.step(node, random)
            } else {
                walks.peer(node, random)
            };
            if found == node {
                ((node as usize + 1 + random.below(nodes - 1)) % nodes) as u32
            } else {
                found
            }
        };
        Self(
            (0..nodes as u32)
                .map(|node| std::array::from_fn(|slot| relative(node, slot, random)))
                .collect(),
        )
    }

    #[inline]
    pub fn of(&self, node: u32) -> &[u32; KIN_PER_NODE] {
        &self.0[node as usize]
    }
}

//! Networks with a planted partition into equal groups.

use std::ops::Range;
use std::str::FromStr;

use rand::seq::SliceRandom;
use rand::{Rng, RngExt};

use super::pair_space::triangle;
use super::{SimulationError, check_size};
use crate::data::limits::MAX_NODES;
use crate::data::{Evidence, Measurements, NodeId, Pair};

/// The parameters of a planted partition, written `N,B,K,GAP`.
#[derive(Clone, Copy, Debug)]
pub struct Planted {
    nodes: u32,
    groups: u32,
    mean_degree: f64,
    /// N times the difference between the chances of an edge within and between groups.
    gap: f64,
}

impl FromStr for Planted {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parts: Vec<&str> = text.split(',').map(str::trim).collect();
        let [nodes, groups, mean_degree, gap] = parts[..] else {
            return Err("expected four numbers N,B,K,GAP, such as 1000,2,10,12".into());
        };
        let nodes = (nodes.parse().ok().filter(|&nodes| nodes >= 2))
            .ok_or("N, the number of nodes, must be a whole number of at least 2")?;
        Ok(Self {
            nodes,
            groups: (groups.parse().ok().filter(|b| (1..=nodes).contains(b)))
                .ok_or("B, the number of groups, must be a whole number from 1 to N")?,
            mean_degree: (mean_degree.parse().ok())
                .filter(|&k| k > 0.0 && k <= f64::from(nodes - 1))
                .ok_or("K, the mean degree, must be above 0 and at most N - 1")?,
            gap: (gap.parse().ok().filter(|gap: &f64| gap.is_finite()))
                .ok_or("GAP must be a number")?,
        })
    }
}

impl Planted {
    /// Draws a network, and returns it with the group of each node.
    pub fn generate(
        &self,
        directed: bool,
        rng: &mut impl Rng,
    ) -> Result<(Measurements, Vec<u32>), SimulationError> {
        let nodes = f64::from(self.nodes);
        let directions = 1 + u8::from(directed);
        if self.nodes as usize > MAX_NODES {
            return Err(SimulationError::TooManyNodes);
        }
        check_size(nodes * self.mean_degree * f64::from(directions) / 2.0)?;
        let (within, between) = self.chances()?;

        // Nodes are numbered at random, so that their order says nothing about their groups.
        let mut node_at: Vec<NodeId> = (0..self.nodes).collect();
        node_at.shuffle(rng);
        let mut groups = vec![0; node_at.len()];
        let mut listed = Vec::new();
        for group in 0..self.groups {
            let places = self.places(group);
            for place in places.clone() {
                let source = node_at[place];
                groups[source as usize] = group;
                let partners = [
                    (&node_at[place + 1..places.end], within),
                    (&node_at[places.end..], between),
                    (&node_at[places.start..place], within),
                    (&node_at[..places.start], between),
                ];
                for &(partners, chance) in &partners[..2 * directions as usize] {
                    listed.extend(thin(partners, chance, rng).map(|target| {
                        let pair = Pair::new(source, target, directed);
                        (pair, Evidence::Trials { n: 1, x: 1 })
                    }));
                }
            }
        }
        let names = (0..self.nodes).map(|node| node.to_string()).collect();
        let network = Measurements::new(names, directed, listed, Evidence::Trials { n: 1, x: 0 });
        Ok((network, groups))
    }

    /// A run of places whose length is N/B, rounded up or down.
    fn places(&self, group: u32) -> Range<usize> {
        let start = |group: u64| (group * u64::from(self.nodes) / u64::from(self.groups)) as usize;
        start(group.into())..start(u64::from(group) + 1)
    }

    /// The chances of an edge within and between groups that give the mean degree and the gap.
    fn chances(&self) -> Result<(f64, f64), SimulationError> {
        let nodes = f64::from(self.nodes);
        let sizes = (0..self.groups).map(|group| self.places(group).len() as u64);
        let share_within =
            sizes.map(triangle).sum::<u64>() as f64 / triangle(self.nodes.into()) as f64;
        let between = self.mean_degree / (nodes - 1.0) - self.gap / nodes * share_within;
        let within = between + self.gap / nodes;
        // The widest gap, B·K, must not be refused over a rounding error.
        let is_chance = |chance: f64| (-1e-12..=1.0 + 1e-12).contains(&chance);
        if !is_chance(within) || !is_chance(between) {
            return Err(SimulationError::GapTooWide { within, between });
        }
        Ok((within.clamp(0.0, 1.0), between.clamp(0.0, 1.0)))
    }
}

/// Keeps each node with the given chance, by jumping from one kept node to the next.
fn thin(mut nodes: &[NodeId], chance: f64, rng: &mut impl Rng) -> impl Iterator<Item = NodeId> {
    std::iter::from_fn(move || {
        if chance == 0.0 {
            return None;
        }
        let skipped = (-rng.random::<f64>()).ln_1p() / (-chance).ln_1p();
        let (&kept, rest) = nodes.get(skipped as usize..)?.split_first()?;
        nodes = rest;
        Some(kept)
    })
}

//! All that a network says of a pair, as a row of numbers.

use std::iter::repeat_n;

use itertools::Itertools;

use super::layout::Layout;
use super::neighbourhoods::{self, ALIKE, DEGREES, NEAR, Neighbourhoods, PLAINEST, SHARED};
use super::side::{Origin, Pieces, SideSignals};
use crate::data::{Evidence, Measurements, NodeId, Pair};
use crate::graph::Graph;

const DIRECTION: usize = 5;

/// A kind of signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Clue {
    CommonNeighbours,
    /// One end is like the other's neighbours.
    LikePartners,
    Nearness,
    Degrees,
    Direction,
    /// How often the edges of each end were seen.
    Measurements,
    Side(Origin),
    /// The chains' groups, which are no part of a row.
    Groups,
}

/// One network, which may lack some of the data's edges.
pub struct Signals {
    /// With directions dropped.
    pub plain: Neighbourhoods,
    /// In a directed network, each node as a source and then each as a target.
    pub split: Option<Neighbourhoods>,
    /// For each node, the mean x/n of its edges. Empty if all are alike.
    sureness: Vec<f32>,

    pub side: Option<SideSignals>,
}

fn sureness(evidence: Evidence) -> f32 {
    match evidence {
        Evidence::Trials { n, x } => x as f32 / n.max(1) as f32,
        Evidence::Probability(q) => q as f32,
    }
}

impl Signals {
    pub fn new(data: &Measurements, pieces: &Pieces, edges: &[Pair], budget: usize) -> Self {
        let nodes = data.node_count();
        let plain = Neighbourhoods::new(Graph::new(nodes, edges), budget);
        let split = data.directed.then(|| {
            let apart: Vec<_> = edges.iter().map(|&pair| apart(pair, nodes)).collect();
            Neighbourhoods::new(Graph::new(2 * nodes, &apart), budget)
        });
        let evidence = data.listed.iter().map(|listed| listed.1);
        let seen = evidence.filter(|own| own.is_observed());
        let mut sums = Vec::new();
        if !seen.map(sureness).all_equal() {
            sums.resize(nodes, [0.0_f32; 2]);
            for &pair in edges {
                let share = sureness(data.evidence(pair));
                for end in [pair.source, pair.target].map(|end| end as usize) {
                    sums[end] = [sums[end][0] + share, sums[end][1] + 1.0];
                }
            }
        }
        Self {
            side: (!pieces.is_empty()).then(|| SideSignals::new(data, pieces, edges)),
            sureness: sums.iter().map(|sum| sum[0] / sum[1].max(1.0)).collect(),

            plain,
            split,
        }
    }

    /// The kind of each place in a row that the edges alone fill. Those of the side evidence follow.
    pub fn clues(&self) -> Vec<Clue> {
        let of_graph = [
            (Clue::CommonNeighbours, SHARED),
            (Clue::LikePartners, ALIKE),
            (Clue::Nearness, NEAR),
            (Clue::Degrees, DEGREES),
        ];
        let mut runs = of_graph.to_vec();
        if self.split.is_some() {
            runs.extend(of_graph.into_iter().chain([(Clue::Direction, DIRECTION)]));
        }
        runs.push((
            Clue::Measurements,
            if self.sureness.is_empty() { 0 } else { 2 },
        ));
        runs.into_iter()
            .flat_map(|(clue, places)| repeat_n(clue, places))
            .collect()
    }

    pub fn layout(&self) -> Layout {
        Layout::new(self.clues().len(), self.plainest(), self.side.as_ref())
    }

    /// The places of the plainest signals, and of whether the reverse is an edge.
    fn plainest(&self) -> Vec<usize> {
        let reverse = self.split.as_ref().map(|_| 2 * neighbourhoods::WIDTH);
        PLAINEST.into_iter().chain(reverse).collect()
    }

    /// A row for each pair, one after the other. No pair may be an edge.
    pub fn rows(&self, pairs: &[Pair]) -> Vec<f32> {
        let (graph, layout) = (&self.plain.graph, self.layout());
        let width = layout.width();
        // Without a direction, the end with the smaller surroundings stands first.
        let oriented = |&pair: &Pair| match self.split.is_none()
            && self.plain.standing(pair.source) > self.plain.standing(pair.target)
        {
            true => pair.reversed(),
            false => pair,
        };
        let pairs: Vec<_> = pairs.iter().map(oriented).collect();
        let mut table = vec![0.0; pairs.len() * width];
        let mut start = neighbourhoods::WIDTH;
        self.plain
            .describe(&pairs, &mut table.chunks_mut(width).collect::<Vec<_>>());
        if let Some(split) = &self.split {
            let apart: Vec<_> = pairs
                .iter()
                .map(|&pair| apart(pair, graph.node_count()))
                .collect();
            split.describe(
                &apart,
                &mut table
                    .chunks_mut(width)
                    .map(|row| &mut row[start..])
                    .collect::<Vec<_>>(),
            );
            start += neighbourhoods::WIDTH;
        }
        for (row, &pair) in table.chunks_mut(width).zip(&pairs) {
            let direction = self
                .split
                .iter()
                .flat_map(|split| direction(&split.graph, pair));
            let sureness = [pair.source, pair.target]
                .into_iter()
                .filter_map(|end| self.sureness.get(end as usize).copied());
            let values = direction.chain(sureness);
            row[start..]
                .iter_mut()
                .zip(values)
                .for_each(|(place, value)| *place = value);
            // Sums in another order differ in their last bits, which must not tell like pairs apart.
            row.iter_mut()
                .for_each(|value| *value = f32::from_bits((value.to_bits() + 0x800) & !0xfff));
            if let Some(side) = &self.side {
                side.describe(side.ties.ends(pair), &mut row[layout.of_edges..]);
            }
        }
        table
    }
}

fn apart(pair: Pair, nodes: usize) -> Pair {
    Pair {
        target: pair.target + nodes as NodeId,
        ..pair
    }
}

/// Whether the reverse is an edge, and the common neighbours of each of the four kinds.
fn direction(split: &Graph, pair: Pair) -> [f32; DIRECTION] {
    let nodes = split.node_count() as NodeId / 2;
    let [from, to] = [pair.source, pair.target]
        .map(|end| [split.neighbours(end), split.neighbours(end + nodes)]);
    let shared = |a: &[NodeId], b: &[NodeId]| {
        let (few, many) = if a.len() < b.len() { (a, b) } else { (b, a) };
        let is_in_many = |node: &&NodeId| {
            many.binary_search_by_key(&(**node % nodes), |other| other % nodes)
                .is_ok()
        };
        few.iter().filter(is_in_many).count() as f32
    };
    [
        shared(from[1], &[pair.target]),
        shared(from[0], to[0]),
        shared(from[0], to[1]),
        shared(from[1], to[0]),
        shared(from[1], to[1]),
    ]
}

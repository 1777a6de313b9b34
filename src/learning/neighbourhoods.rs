//! What an undirected graph says of pairs that are not its edges.

use super::walks::{Reach, Walks};
use crate::data::{NodeId, Pair};
use crate::graph::Graph;

/// The kinds of signal, in the order of a row.
pub const SHARED: usize = 7;
pub const ALIKE: usize = 3 + 2 * ALIKE_OF_END;
pub const NEAR: usize = 5 + 2 * NEAR_OF_END;
pub const DEGREES: usize = 1 + 2 * OF_NODE;
pub const WIDTH: usize = SHARED + ALIKE + NEAR + DEGREES;
const ALIKE_OF_END: usize = 7;
const NEAR_OF_END: usize = 3;
const OF_NODE: usize = 5;
/// The places of resource allocation, the Jaccard index, two weighings of the paths of three steps, closeness, and
/// the two degrees.
pub const PLAINEST: [usize; 7] = [
    1,
    4,
    SHARED + 1,
    SHARED + 2,
    SHARED + ALIKE + 3,
    WIDTH - 2 * OF_NODE,
    WIDTH - OF_NODE,
];

pub struct Neighbourhoods {
    pub graph: Graph,
    pub clustering: Vec<f32>,
    /// The mean, the least and the greatest degree of each node's neighbours.
    neighbour_degrees: Vec<[f32; 3]>,
    budget: usize,
}

impl Neighbourhoods {
    /// `budget` is that of [`Walks`].
    pub fn new(graph: Graph, budget: usize) -> Self {
        let around = |node| {
            let degrees = graph
                .neighbours(node)
                .iter()
                .map(|&other| graph.degree(other) as f32);
            let mean = degrees.clone().sum::<f32>() / graph.degree(node).max(1) as f32;
            [
                mean,
                degrees.clone().fold(mean, f32::min),
                degrees.fold(0.0, f32::max),
            ]
        };
        Self {
            clustering: graph
                .local_clustering()
                .into_iter()
                .map(|share| share as f32)
                .collect(),
            neighbour_degrees: graph.nodes().map(around).collect(),
            graph,
            budget,
        }
    }

    /// Orders the nodes without regard to their numbers, as far as it can.
    pub fn standing(&self, node: NodeId) -> (u32, [f32; 3], f32) {
        (
            self.graph.degree(node),
            self.neighbour_degrees[node as usize],
            self.clustering[node as usize],
        )
    }

    pub fn walks(&self) -> Walks<'_> {
        Walks::new(&self.graph, &self.clustering, self.budget)
    }

    /// Fills [`WIDTH`] places of each row, which must be 0. It costs one set of walks for each node.
    pub fn describe(&self, pairs: &[Pair], rows: &mut [&mut [f32]]) {
        let ends = |(pair, row): (&Pair, u32)| {
            [
                (pair.source, pair.target, row, 0_u8),
                (pair.target, pair.source, row, 1),
            ]
        };
        let mut visits: Vec<_> = pairs.iter().zip(0..).flat_map(ends).collect();
        visits.sort_unstable_by_key(|visit| visit.0);
        let mut walks = self.walks();
        for from_one in visits.chunk_by(|a, b| a.0 == b.0) {
            let source = from_one[0].0;
            walks.start_from(source);
            let best = walks
                .strangers(source)
                .fold([f32::MIN_POSITIVE; 3], |best, (_, reach)| {
                    let own = [reach.allocation, reach.likeness[0], reach.closeness];
                    std::array::from_fn(|signal| best[signal].max(own[signal]))
                });
            for &(_, target, row, end) in from_one {
                self.note(
                    rows[row as usize],
                    end.into(),
                    [source, target],
                    walks.to(target),
                    best,
                );
            }
        }
    }

    /// Adds the view from one end. Where both ends measure one thing, the fuller view counts.
    fn note(&self, row: &mut [f32], end: usize, ends: [NodeId; 2], reach: &Reach, best: [f32; 3]) {
        let [own, other] = ends.map(|node| self.graph.degree(node) as f32);
        let (per_own, per_other) = (own.max(1.0).recip(), other.max(1.0).recip());
        let mut places = row.iter_mut();
        let mut put = |of_pair: &[f32], of_end: &[f32]| {
            let gap = of_end.iter().map(|_| &0.0);
            let (before, after) = (
                gap.clone().take(end * of_end.len()),
                gap.skip(end * of_end.len()),
            );
            let values = of_pair.iter().chain(before).chain(of_end).chain(after);
            values
                .zip(&mut places)
                .for_each(|(value, place)| *place = place.max(*value));
        };
        let Reach {
            common,
            allocation,
            likeness,
            random,
            closeness,
            ..
        } = *reach;
        let overlaps = [
            common / (own + other - common).max(1.0),
            common * per_own,
            common * (per_own * per_other).sqrt(),
        ];
        put(
            &[common, allocation, reach.adamic_adar, reach.clustered],
            &[],
        );
        put(&overlaps, &[]);
        put(
            &[
                reach.three,
                reach.three_by_roots,
                reach.three * per_own * per_other,
            ],
            &[
                likeness[0],
                likeness[1],
                likeness[3],
                reach.most_alike,
                likeness[0] * per_other,
                likeness[2] * per_other,
                likeness[0] / best[1],
            ],
        );
        let nearness = if reach.steps > 0.0 {
            reach.steps.recip()
        } else {
            0.0
        };
        put(
            &[random[0], random[1], random[2], closeness, nearness],
            &[
                closeness * per_own,
                closeness / best[2],
                allocation / best[0],
            ],
        );
        let [mean, least, most] = self.neighbour_degrees[ends[0] as usize];
        put(
            &[own * other],
            &[own, self.clustering[ends[0] as usize], mean, least, most],
        );
    }
}

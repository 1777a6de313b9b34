//! What the edges of similar nodes say of a pair.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::piece::{Describer, Piece};
use super::ties::{Ends, Ties};
use crate::data::{NodeId, Numbering, Pair};
use crate::diagnostics::evenly;
use crate::graph::Graph;

/// So many of a node's nearest speak for it.
const NEAREST: usize = 40;
/// So many stand in for a node without edges at the other end, and so many propose their partners.
const VERY_NEAREST: usize = 5;
/// The noise of a node's edges, beside a similarity of 1.
const RIDGE: f32 = 0.6;
const PASSES: usize = 8;
/// How much each further node counts in the broad and in the narrow mean.
const FADING: [f32; 2] = [0.9, 0.5];
const WEIGHINGS: usize = 4;
const OF_END: usize = 7;
const PLAIN_OF_END: usize = 4;
/// So many of a partner's own partners are compared with the node.
const COMPARED: usize = 32;
/// It was made from the edges if, for this share of the nodes, the edges choose the same nearest node.
const OF_ECHO: f64 = 0.9;
const SAMPLE: usize = 300;

#[derive(Clone, Copy)]
struct Near {
    node: NodeId,
    nearness: f32,
    /// By kriging, by the fourth power of the nearness, and by the two fadings.
    weights: [f32; WEIGHINGS],
}

pub struct Similarity {
    /// For each node, the nearest first.
    nearest: Vec<Vec<Near>>,
    /// The same by node, with all that are known.
    known: Vec<Vec<(NodeId, f32)>>,
    /// For each node, the least nearness that is known, and the mean.
    usual: Vec<[f32; 2]>,
    /// Whether two like nodes can be a pair.
    is_of_pairs: bool,
    /// The ends of a pair that it can describe.
    ends: Vec<usize>,
}

/// The weights, none below 0, with which the nearest nodes best foretell a node. Like ones share theirs.
fn kriging(own: &[(NodeId, f32)], all: &[Vec<(NodeId, f32)>], places: &mut [u8]) -> Vec<f32> {
    (1..)
        .zip(own)
        .for_each(|(place, near)| places[near.0 as usize] = place);
    // A pair that neither node kept is no nearer than the last that they did.
    let floors: Vec<_> = own
        .iter()
        .map(|near| all[near.0 as usize].last().map_or(0.0, |last| last.1))
        .collect();
    let mut kernel: Vec<Vec<_>> = floors
        .iter()
        .map(|a| floors.iter().map(|b| a.min(*b)).collect())
        .collect();
    for (row, near) in own.iter().enumerate() {
        for &(other, nearness) in &all[near.0 as usize] {
            if let Some(column) = usize::from(places[other as usize]).checked_sub(1) {
                (kernel[row][column], kernel[column][row]) = (nearness, nearness);
            }
        }
        kernel[row][row] = 1.0 + RIDGE;
    }
    own.iter().for_each(|near| places[near.0 as usize] = 0);
    let mut weights = vec![0.0_f32; own.len()];
    for row in (0..own.len()).cycle().take(PASSES * own.len()) {
        let foretold: f32 = kernel[row].iter().zip(&weights).map(|(a, b)| a * b).sum();
        weights[row] = (weights[row] + (own[row].1 - foretold) / (1.0 + RIDGE)).max(0.0);
    }
    weights
}

impl Similarity {
    pub fn new(pairs: &[Pair], values: &[f32], numbering: &Numbering, ties: &Ties) -> Self {
        let mut known = vec![Vec::new(); ties.nodes as usize];
        for (pair, &value) in pairs.iter().zip(values) {
            known[numbering.place(pair.source) as usize]
                .push((numbering.place(pair.target), value));
        }
        known
            .iter_mut()
            .for_each(|own| own.sort_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0))));
        let mut places = vec![0; known.len()];
        let weighed = |own: &Vec<(NodeId, f32)>| {
            let own = &own[..own.len().min(NEAREST)];
            let near = |((&(node, nearness), kriging), rank): ((&(NodeId, f32), f32), i32)| {
                let [broad, narrow] = FADING.map(|fading| nearness * fading.powi(rank));
                Near {
                    node,
                    nearness,
                    weights: [kriging, nearness.powi(4), broad, narrow],
                }
            };
            own.iter()
                .zip(kriging(own, &known, &mut places))
                .zip(0..)
                .map(near)
                .collect()
        };
        let nearest: Vec<Vec<_>> = known.iter().map(weighed).collect();
        let is_described = |&end: &usize| {
            (0..)
                .zip(&nearest)
                .any(|(node, own)| !own.is_empty() && ties.may_be(end, node))
        };
        let usual = |own: &Vec<(NodeId, f32)>| {
            let sum: f32 = own.iter().map(|near| near.1).sum();
            [
                own.last().map_or(0.0, |last| last.1),
                (sum / own.len().max(1) as f32).max(1e-9),
            ]
        };
        let usual = known.iter().map(usual).collect();
        known
            .iter_mut()
            .for_each(|own| own.sort_unstable_by_key(|near| near.0));
        Self {
            ends: (0..2).filter(is_described).collect(),
            nearest,
            known,
            usual,
            is_of_pairs: ties.may_be(0, 0) && ties.may_be(1, 0),
        }
    }

    /// Whether a node at this end has the partner. Those nearest to a partner without edges stand in for it.
    fn has(&self, ties: &Ties, end: usize, node: NodeId, partner: NodeId) -> f32 {
        if !ties.is_alone(partner) {
            return ties.has(end, node, partner).into();
        }
        let nearest = self.nearest[partner as usize].iter().take(VERY_NEAREST);
        nearest
            .filter(|near| ties.has(end, node, near.node))
            .count() as f32
            / VERY_NEAREST as f32
    }

    fn nearness(&self, node: NodeId, other: NodeId) -> f32 {
        let own = &self.known[node as usize];
        own.binary_search_by_key(&other, |near| near.0)
            .map_or(self.usual[node as usize][0], |at| own[at].1)
    }

    /// Means over the nearest of whether they have the partner, the rank of the first that has, and how near the
    /// partner's own partners are.
    fn of_end(&self, ties: &Ties, end: usize, node: NodeId, partner: NodeId) -> [f32; OF_END] {
        let (mut sums, mut totals, mut first, mut rank) =
            ([0.0; WEIGHINGS], [1e-30; WEIGHINGS], 0.0_f32, 0.0);
        let (nearest, mut of_choosy) = (&self.nearest[node as usize], 0.0);
        for near in nearest
            .iter()
            .filter(|near| near.node != partner && !ties.is_alone(near.node))
        {
            let has = self.has(ties, end, near.node, partner);
            totals = std::array::from_fn(|at| totals[at] + near.weights[at]);
            rank += 1.0;
            if has > 0.0 {
                sums = std::array::from_fn(|at| sums[at] + has * near.weights[at]);
                of_choosy += has * near.weights[0] / (ties.degree(end, near.node) as f32).sqrt();
                first = first.max(has / rank);
            }
        }
        // Kriging's weights add up to less where no node is near, and that says something.
        let sureness = nearest.iter().map(|near| near.weights[0]).sum::<f32>() / totals[0];
        let [_, sharp, broad, narrow] = std::array::from_fn(|at| sums[at] / totals[at]);
        let others = ties
            .partners(1 - end, partner)
            .step_by(1 + ties.degree(1 - end, partner) as usize / COMPARED);
        let (sum, count) = others.fold((0.0, 0.0), |(sum, count), other| {
            (sum + self.nearness(node, other), count + 1.0)
        });
        let fit = if count > 0.0 {
            sum / count / self.usual[node as usize][1]
        } else {
            1.0
        };
        [
            sureness * sums[0],
            sureness * of_choosy,
            sharp,
            fit,
            broad,
            narrow,
            first,
        ]
    }
}

impl Piece for Similarity {
    fn width(&self) -> usize {
        self.ends.len() * OF_END + usize::from(self.is_of_pairs)
    }

    fn plain(&self) -> usize {
        PLAIN_OF_END * self.ends.len() + usize::from(self.is_of_pairs)
    }

    fn is_echo(&self, graph: &Graph) -> bool {
        let has_choice = |&node: &NodeId| {
            graph.degree(node) > 2 && self.nearest[node as usize].len() > VERY_NEAREST
        };
        let is_agreed = |&&source: &&NodeId| {
            let (nearest, own) = (
                &self.nearest[source as usize],
                f64::from(graph.degree(source)),
            );
            let likenesses = |near: &Near| {
                let shared = graph
                    .common_neighbours(Pair {
                        source,
                        target: near.node,
                    })
                    .count() as f64;
                let other = f64::from(graph.degree(near.node));
                [
                    shared / other.sqrt(),
                    shared / (own + other - shared),
                    2.0 * shared - other,
                ]
            };
            // A measure of the edges orders all the nearest as the similarity does, but for ties.
            let all: Vec<_> = nearest
                .iter()
                .take(2 * VERY_NEAREST)
                .map(likenesses)
                .collect();
            (0..3).any(|measure| {
                all[0][measure] > 0.0_f64.min(all[all.len() - 1][measure])
                    && all.is_sorted_by(|a, b| a[measure] >= b[measure] - 1e-9)
            })
        };
        let nodes: Vec<_> = graph.nodes().filter(has_choice).collect();
        evenly(&nodes, SAMPLE).filter(is_agreed).count() as f64
            > OF_ECHO * nodes.len().min(SAMPLE) as f64
    }

    fn on(self: Arc<Self>, _: &Ties) -> Describer {
        Box::new(move |ties, ends, places| {
            let start = usize::from(self.is_of_pairs);
            if start > 0 {
                places[0] = self
                    .nearness(ends[0], ends[1])
                    .max(self.nearness(ends[1], ends[0]));
            }
            for (position, &end) in self.ends.iter().enumerate() {
                for (signal, value) in self
                    .of_end(ties, end, ends[end], ends[1 - end])
                    .into_iter()
                    .enumerate()
                {
                    places[start + signal * self.ends.len() + position] = value;
                }
            }
        })
    }

    fn proposals(&self, ties: &Ties, sources: &[NodeId], count: usize) -> Vec<Ends> {
        let mut all = Vec::new();
        for (&node, end) in sources
            .iter()
            .flat_map(|node| (0..=usize::from(ties.directed)).map(move |end| (node, end)))
        {
            let mut votes = FxHashMap::<NodeId, f32>::default();
            for near in self.nearest[node as usize].iter().take(VERY_NEAREST) {
                let partners = ties
                    .partners(end, near.node)
                    .chain(self.is_of_pairs.then_some(near.node));
                partners.for_each(|partner| {
                    *votes.entry(partner).or_default() += near.nearness * near.weights[2]
                });
            }
            let mut best =
                Vec::from_iter(votes.into_iter().filter(|own| !ties.has(end, node, own.0)));
            best.sort_unstable_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
            best.truncate(2 * count.div_ceil(sources.len()));
            all.extend(best.into_iter().map(|(other, votes)| {
                (
                    votes,
                    if end == 0 {
                        [node, other]
                    } else {
                        [other, node]
                    },
                )
            }));
        }
        all.sort_by(|a, b| b.0.total_cmp(&a.0));
        all.into_iter().map(|own| own.1).collect()
    }
}

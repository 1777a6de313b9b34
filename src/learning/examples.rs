//! Hides each tenth of the edges in turn, and describes those and some non-edges on the rest.

use rand::distr::Distribution;
use rand::distr::weighted::WeightedIndex;
use rand::seq::SliceRandom;
use rand::{Rng, RngExt};
use rustc_hash::FxHashSet;

use super::side::Pieces;
use super::signals::Signals;
use crate::data::{Evidence, Measurements, NodeId, Pair};

pub const FOLDS: usize = 10;
/// Bounds on the examples of all rounds together.
const MOST_EDGES: usize = 10_000;
const MOST_NON_EDGES: usize = 30_000;
const NON_EDGES_AN_EDGE: usize = 12;
/// On a small network, trees depend on how the folds fell. Several forests see so many edges in all.
const EDGES_OF_FORESTS: usize = 5_000;
const MOST_FORESTS: usize = 4;
/// The arcs that one step of all walks together may follow.
const ARCS: usize = 20_000_000;
const SHORTLIST: [usize; 2] = [20_000, 120_000];

#[derive(Default)]
pub struct Examples {
    /// One row after the other.
    pub rows: Vec<f32>,
    pub is_edge: Vec<bool>,
    pub weights: Vec<f32>,
}

impl Examples {
    /// Each row, with whether it is an edge and with its weight.
    pub fn each(&self) -> impl Iterator<Item = (&[f32], bool, f32)> {
        let rows = self.rows.chunks(self.rows.len() / self.weights.len());
        (rows.zip(&self.is_edge).zip(&self.weights))
            .map(|((row, &is_edge), &weight)| (row, is_edge, weight))
    }
}

/// How much is looked at. It follows from the size of the network alone.
#[derive(Clone, Copy)]
pub struct Effort {
    /// Each has folds of its own.
    pub forests: usize,
    /// How many of the folds are hidden.
    pub rounds: usize,
    pub edges_a_round: usize,
    pub non_edges_a_round: usize,
    pub shortlist: usize,
    /// Of one step of the walks from one node.
    pub arcs_a_step: usize,
}

impl Effort {
    pub fn new(data: &Measurements, edges: usize) -> Self {
        let in_fold = edges.div_ceil(FOLDS).max(1);
        let rounds = (MOST_EDGES / in_fold).clamp(1, FOLDS);
        let edges_a_round = in_fold.min(MOST_EDGES);
        let walks =
            (rounds + 2) * data.node_count().min(2 * edges) * if data.directed { 3 } else { 1 };
        Self {
            forests: (EDGES_OF_FORESTS / edges.max(1)).clamp(1, MOST_FORESTS),
            rounds,
            edges_a_round,
            non_edges_a_round: (NON_EDGES_AN_EDGE * edges_a_round).min(MOST_NON_EDGES / rounds),
            shortlist: (20 * edges).clamp(SHORTLIST[0], SHORTLIST[1]),
            arcs_a_step: (ARCS / walks.max(1)).clamp(500, 50_000),
        }
    }
}

/// Draws pairs, which may be loops. Half of the ends are drawn by degree, or the trees would meet the hubs' edges
/// and hardly any of their non-edges.
pub struct RandomPairs<'a> {
    data: &'a Measurements,
    sides: [(Vec<NodeId>, WeightedIndex<f64>); 2],
    /// Of each node, within its side.
    chances: Vec<f64>,
}

impl<'a> RandomPairs<'a> {
    pub fn new(data: &'a Measurements, edges: &[Pair]) -> Self {
        let mut degrees = vec![0.0; data.node_count()];
        for end in edges.iter().flat_map(|edge| [edge.source, edge.target]) {
            degrees[end as usize] += 1.0;
        }
        let mut chances = degrees.clone();
        let sides = data.sides().map(|side| {
            let total: f64 = side.iter().map(|&node| degrees[node as usize]).sum();
            let chance = |&node: &NodeId| {
                let even = 1.0 / side.len() as f64;
                let by_degree = if total > 0.0 {
                    degrees[node as usize] / total
                } else {
                    even
                };
                chances[node as usize] = (by_degree + even) / 2.0;
                chances[node as usize]
            };
            let index = WeightedIndex::new(side.iter().map(chance)).expect("each side has a node");
            (side, index)
        });
        Self {
            data,
            sides,
            chances,
        }
    }

    pub fn draw(&self, random: &mut impl Rng) -> Pair {
        let [a, b] = self
            .sides
            .each_ref()
            .map(|(side, index)| side[index.sample(random)]);
        if random.random() {
            self.data.pair(a, b)
        } else {
            self.data.pair(b, a)
        }
    }

    pub fn chance(&self, pair: Pair) -> f64 {
        let orders = if self.data.kinds.is_some() { 1.0 } else { 2.0 };
        let ways = if self.data.directed {
            orders / 2.0
        } else {
            orders
        };
        ways * self.chances[pair.source as usize] * self.chances[pair.target as usize]
    }
}

/// The weights make the odds of an example those of an edge against a non-edge with its signals.
pub fn examples(
    data: &Measurements,
    pieces: &Pieces,
    edges: &[Pair],
    shortlist: &[Pair],
    effort: Effort,
    random: &mut impl Rng,
) -> Examples {
    let is_measured = |evidence| !matches!(evidence, Evidence::Trials { n: 0, .. });
    let unseen = data
        .listed
        .iter()
        .filter(|listed| !listed.1.is_observed() && is_measured(listed.1));
    let mut near = shortlist.to_vec();
    let mut is_near: FxHashSet<Pair> = near.iter().copied().collect();
    // Where only the listed pairs were measured, a uniform sample would hardly meet one.
    let only_listed = !is_measured(data.unlisted) && unseen.clone().next().is_some();
    near.extend(
        unseen
            .map(|listed| listed.0)
            .filter(|&pair| only_listed && is_near.insert(pair)),
    );
    let counts = |pair| {
        ((!only_listed && !is_measured(data.unlisted)) || is_measured(data.evidence(pair)))
            && !data.side.has_new_end(pair)
    };
    near.retain(|&pair| counts(pair));

    // The top of the list is what must be got right, so the chance of being chosen falls with the rank.
    let knee = edges.len() as f64 / 5.0;
    let scale = 0.8 * effort.non_edges_a_round as f64 / (near.len() as f64 / knee).ln_1p().max(1.0);
    let far_draws = (effort.non_edges_a_round / 5).max(1);
    let (anywhere, mut order) = (RandomPairs::new(data, edges), edges.to_vec());
    let mut found = Examples::default();
    order.shuffle(random);

    for round in 0..effort.rounds {
        let fold = round * order.len() / FOLDS..(round + 1) * order.len() / FOLDS;
        let rest = [&order[..fold.start], &order[fold.end..]].concat();
        let hidden = &order[fold.start..fold.end.min(fold.start + effort.edges_a_round)];
        let mut chosen: Vec<_> = hidden.iter().map(|&edge| (edge, 1.0)).collect();
        // Each hidden edge stands for so many, and so a non-edge must count for less.
        let unit = hidden.len() as f64 / edges.len() as f64;
        for (rank, &pair) in near.iter().enumerate() {
            let chance = (scale / (rank as f64 + knee)).min(1.0);
            chosen.extend(random.random_bool(chance).then_some((pair, unit / chance)));
        }
        let is_far = |pair: &Pair| {
            !is_near.contains(pair) && edges.binary_search(pair).is_err() && counts(*pair)
        };
        let far = (0..far_draws).map(|_| anywhere.draw(random));
        let weigh = |pair| (pair, unit / (anywhere.chance(pair) * far_draws as f64));
        chosen.extend(
            far.filter(|pair| data.is_possible(*pair) && is_far(pair))
                .map(weigh),
        );
        let pairs: Vec<_> = chosen.iter().map(|example| example.0).collect();
        found
            .rows
            .extend(Signals::new(data, pieces, &rest, effort.arcs_a_step).rows(&pairs));
        found
            .is_edge
            .extend((0..pairs.len()).map(|index| index < hidden.len()));
        found
            .weights
            .extend(chosen.iter().map(|example| example.1 as f32));
    }
    found
}

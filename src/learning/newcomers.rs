//! The odds of the pairs of new nodes, learned by hiding whole nodes.

use rand::seq::SliceRandom;
use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::examples::{Examples, FOLDS};
use super::layers::Layers;
use super::layout::Layout;
use super::side::{Pieces, SideSignals, Ties};
use crate::data::{Measurements, NodeId, Pair};

/// There are only as many lessons as nodes, which is few for trees.
const TREND_WEIGHT: f32 = 0.7;
/// Bounds on the examples of all rounds together.
const MOST_HIDDEN: usize = 1_000;
const NON_EDGES: usize = 20_000;
/// So many of the partners that side evidence proposes for a hidden node are examples for sure.
const PROPOSED: usize = 10;
/// The self-test hides one node in so many, and looks at so many candidates of each.
const TESTED_PART: usize = 5;
const TESTED_TOP: usize = 5;
const MOST_TESTED: usize = 200;

/// For each end of a pair, if new nodes can be there and there was enough to learn from.
pub type Predictors = [Option<Layers>; 2];

/// How well nodes that were hidden whole got their partners back.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct NewNodeTest {
    pub nodes: usize,
    pub edges: usize,
    /// The best few pairs of each of those nodes, and the edges among them.
    pub length: usize,
    pub found: usize,
    /// If each gets the partners of the highest degree.
    pub by_degrees: usize,
}

/// One network, as a node that it lacks sees it.
pub struct Outside<'a>(pub &'a SideSignals);

impl Outside<'_> {
    pub fn layout(&self) -> Layout {
        Layout::new(1, vec![0], Some(self.0))
    }

    /// The degree of the partner, and the side evidence. A partner without edges counts as a modest one.
    pub fn describe(&self, end: usize, node: NodeId, partner: NodeId, rows: &mut Vec<f32>) {
        let start = rows.len();
        rows.push(self.0.ties.degree(1 - end, partner).max(1) as f32 + 1.0);
        rows.resize(start + 1 + self.0.width(), 0.0);
        self.0
            .describe(at(end, node, partner), &mut rows[start + 1..]);
    }

    /// The nodes that have edges, and whose pair with this one was measured.
    fn partners(&self, data: &Measurements, end: usize, node: NodeId) -> Vec<NodeId> {
        let is_measured = |&partner: &NodeId| {
            let [source, target] = at(end, node, partner);
            let pair = data.pair(source, target);
            data.is_possible(pair) && data.was_asked_about(pair)
        };
        (0..self.0.ties.nodes)
            .filter(|&partner| !self.0.ties.is_alone(partner))
            .filter(is_measured)
            .collect()
    }
}

fn at(end: usize, node: NodeId, partner: NodeId) -> [NodeId; 2] {
    if end == 0 {
        [node, partner]
    } else {
        [partner, node]
    }
}

/// The ends of a pair at which a node is described.
pub fn ends_of(ties: &Ties, node: NodeId) -> impl Iterator<Item = usize> + '_ {
    (0..=usize::from(ties.has_sides())).filter(move |&end| ties.may_be(end, node))
}

fn has_newcomers(data: &Measurements, ties: &Ties, end: usize) -> bool {
    data.side
        .new_nodes
        .iter()
        .any(|&node| ends_of(ties, node).any(|own| own == end))
}

/// In a random order, those that have edges and may be at this end.
fn insiders(ties: &Ties, end: usize, random: &mut impl Rng) -> Vec<NodeId> {
    let mut nodes: Vec<_> = (0..ties.nodes)
        .filter(|&node| ties.may_be(end, node) && !ties.is_alone(node))
        .collect();
    nodes.shuffle(random);
    nodes
}

fn without(edges: &[Pair], sorted_nodes: &[NodeId]) -> Vec<Pair> {
    let stays = |edge: &&Pair| {
        [edge.source, edge.target]
            .iter()
            .all(|end| sorted_nodes.binary_search(end).is_err())
    };
    edges.iter().filter(stays).copied().collect()
}

pub fn train(data: &Measurements, pieces: &Pieces, edges: &[Pair]) -> Predictors {
    if data.side.new_nodes.is_empty() {
        return Predictors::default();
    }
    let ties = Ties::new(data, edges);
    [0, 1]
        .map(|end| has_newcomers(data, &ties, end).then(|| train_end(data, pieces, edges, end))?)
}

fn train_end(data: &Measurements, pieces: &Pieces, edges: &[Pair], end: usize) -> Option<Layers> {
    let (whole, mut random) = (
        SideSignals::new(data, pieces, edges),
        Xoshiro256PlusPlus::seed_from_u64(3),
    );
    let nodes =
        Some(insiders(&whole.ties, end, &mut random)).filter(|nodes| nodes.len() >= FOLDS)?;
    let share = NON_EDGES as f64 / nodes.len().min(MOST_HIDDEN) as f64 / 2.0;
    let examples = |random: &mut Xoshiro256PlusPlus| {
        let mut found = Examples::default();
        for round in 0..FOLDS {
            let mut hidden: Vec<_> = nodes
                .iter()
                .take(MOST_HIDDEN)
                .skip(round)
                .step_by(FOLDS)
                .copied()
                .collect();
            hidden.sort_unstable();
            let side = SideSignals::new(data, pieces, &without(edges, &hidden));
            let outside = Outside(&side);
            let proposed: FxHashSet<_> = side
                .proposals(&hidden, PROPOSED * hidden.len())
                .flatten()
                .collect();
            for &node in &hidden {
                let partners = outside.partners(data, end, node);
                let degree = |partner| f64::from(side.ties.degree(1 - end, partner));
                let degrees = partners.iter().copied().map(degree).sum::<f64>().max(1.0);
                for &partner in &partners {
                    let is_edge = whole.ties.has(end, node, partner);
                    let chance = match is_edge
                        || proposed.contains(&[node, partner])
                        || proposed.contains(&[partner, node])
                    {
                        true => 1.0,
                        false => (share / partners.len() as f64
                            + share * degree(partner) / degrees)
                            .min(1.0),
                    };
                    if random.random_bool(chance) {
                        outside.describe(end, node, partner, &mut found.rows);
                        found.is_edge.push(is_edge);
                        found.weights.push(chance.recip() as f32);
                    }
                }
            }
        }
        found
    };
    // What is known of a new node cannot have come from its edges, so nothing is an echo here.
    let layout = Outside(&whole).layout();
    Layers::fit(
        &layout,
        pieces.origins().len(),
        TREND_WEIGHT,
        1,
        &mut random,
        examples,
    )
}

impl NewNodeTest {
    /// Absent without new nodes, or with too few others.
    pub fn run(data: &Measurements, pieces: &Pieces) -> Option<Self> {
        data.side.new_nodes.first()?;
        let (edges, mut test) = (Vec::from_iter(data.observed()), Self::default());
        let (whole, mut random) = (
            Ties::new(data, &edges),
            Xoshiro256PlusPlus::seed_from_u64(4),
        );
        for end in (0..2).filter(|&end| has_newcomers(data, &whole, end)) {
            let mut hidden = insiders(&whole, end, &mut random);
            hidden.truncate((hidden.len() / TESTED_PART).min(MOST_TESTED));
            hidden.sort_unstable();
            let rest = without(&edges, &hidden);
            let Some(layers) = train_end(data, pieces, &rest, end) else {
                continue;
            };
            let outside = Outside(&SideSignals::new(data, pieces, &rest));
            let (layout, mut row, mut parts) = (outside.layout(), Vec::new(), Vec::new());
            for &node in &hidden {
                let judge = |partner| {
                    row.clear();
                    outside.describe(end, node, partner, &mut row);
                    let (alone, _) = layers.apply(&layout, &row, &mut parts);
                    (
                        [alone + parts.iter().sum::<f32>(), row[0]],
                        whole.has(end, node, partner),
                    )
                };
                let mut judged: Vec<_> = outside
                    .partners(data, end, node)
                    .into_iter()
                    .map(judge)
                    .collect();
                let [by_degrees, found] = [1, 0].map(|order| {
                    judged.sort_by(|a, b| b.0[order].total_cmp(&a.0[order]));
                    judged.iter().take(TESTED_TOP).filter(|own| own.1).count()
                });
                test = Self {
                    nodes: test.nodes + 1,
                    edges: test.edges + whole.degree(end, node) as usize,
                    length: test.length + judged.len().min(TESTED_TOP),
                    found: test.found + found,
                    by_degrees: test.by_degrees + by_degrees,
                };
            }
        }
        (test.nodes > 0).then_some(test)
    }
}

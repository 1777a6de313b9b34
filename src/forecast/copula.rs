//! How the unseen pairs of one drawn network depend on each other.

use std::hash::BuildHasher;

use rand::RngExt;
use rand_distr::{Distribution, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use rustc_hash::FxBuildHasher;

use crate::data::{NodeId, Pair};
use crate::graph::Graph;
use crate::model::Exposure;
use crate::priors::{CORRELATION_OF_RETURNS, CORRELATIONS};

/// Shared factors are looked up among so many normal scores.
const FACTORS: usize = 1 << 14;
/// A normal score of 1 is worth about so much in the logarithm of a small chance.
const LOG_ODDS_A_SCORE: f64 = 2.0;

/// Standard normal scores of pairs, which are correlated where pairs share a node.
pub struct Copula {
    /// Nodes are in one neighbourhood with the chance that a neighbour of either is one of both.
    neighbourhoods: Vec<u32>,
    factors: Vec<f32>,
    /// Of a node's factor, of its factor towards a neighbourhood, and of the pair's own.
    loadings: [f64; 3],
    /// Of the part that an arc shares with its reverse, and of the rest. Absent without directions.
    directions: Option<[f64; 2]>,
}

impl Copula {
    /// `shared` is the correlation between an arc and its reverse.
    pub fn new(graph: &Graph, shared: Option<f64>, random: &mut Random) -> Self {
        let lots: Vec<u32> = graph.nodes().map(|_| random.random()).collect();
        let first = |node| {
            graph
                .neighbours(node)
                .iter()
                .map(|&other| lots[other as usize])
                .fold(lots[node as usize], u32::min)
        };
        let [of_node, towards] = CORRELATIONS.map(|most| most * random.random::<f64>());
        Self {
            neighbourhoods: graph.nodes().map(first).collect(),
            factors: StandardNormal.sample_iter(random).take(FACTORS).collect(),
            loadings: [of_node, towards, 1.0 - 2.0 * (of_node + towards)].map(f64::sqrt),
            directions: shared.map(|share| [share, 1.0 - share].map(f64::sqrt)),
        }
    }

    fn factor(&self, key: (u8, u32, u32)) -> f64 {
        f64::from(self.factors[FxBuildHasher.hash_one(key) as usize % FACTORS])
    }

    /// Adds the doubt about the degrees of a pair's thin ports to its score.
    pub fn with_ports(&self, score: f64, ports: [usize; 2], exposure: &Exposure) -> f64 {
        let loadings = ports
            .map(|at| exposure.ports[at])
            .map(|port| f64::from(port.is_thin) * port.sd / LOG_ODDS_A_SCORE);
        let [first, second] =
            [0, 1].map(|end| loadings[end] * self.factor((5, ports[end] as u32, 0)));
        (score + first + second) / loadings[0].hypot(loadings[1]).hypot(1.0)
    }

    pub fn score(&self, pair: Pair, is_return: bool, random: &mut Random) -> f64 {
        let factor = |key| self.factor(key);
        let of_end = |role: u8, node: NodeId, other: NodeId| {
            self.loadings[0] * factor((role, node, u32::MAX))
                + self.loadings[1] * factor((role, node, self.neighbourhoods[other as usize]))
        };
        let of_ends = |[first, second]: [u8; 2]| {
            of_end(first, pair.source, pair.target) + of_end(second, pair.target, pair.source)
        };
        let own = self.loadings[2] * Distribution::<f64>::sample(&StandardNormal, random);
        let Some([shared, apart]) = self.directions else {
            return of_ends([0, 0]) + own;
        };
        let of_both = factor((
            3,
            pair.source.min(pair.target),
            pair.source.max(pair.target),
        ));
        let score = shared * (of_ends([0, 0]) + self.loadings[2] * of_both)
            + apart * (of_ends([1, 2]) + own);
        let common = CORRELATION_OF_RETURNS * f64::from(is_return);
        common.sqrt() * factor((4, 0, 0)) + (1.0 - common).sqrt() * score
    }
}

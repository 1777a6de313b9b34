//! A drawn network whose unseen edges may be moved.

use rand::RngExt;
use rand_distr::{Distribution, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::data::{Measurements, NodeId, Pair};
use crate::graph::Graph;

/// For each unseen edge, so many moves are tried at most.
const TRIES: usize = 16;
/// A shortfall within so many standard errors is taken for luck.
const LUCK: f64 = 1.5;

pub struct Moves<'a> {
    pub data: &'a Measurements,
    /// The observed edges that the draw keeps.
    pub seen: Vec<Pair>,
    pub unseen: Vec<Pair>,
    pub odds: &'a dyn Fn(Pair) -> f64,
    pub random: Xoshiro256PlusPlus,
}

/// An unseen edge that keeps one end, and may give up the other.
#[derive(Clone, Copy)]
pub struct Pivot {
    pub place: usize,
    pub edge: Pair,
    pub anchor: NodeId,
}

impl Moves<'_> {
    pub fn edges(&self) -> Vec<Pair> {
        [&self.seen[..], &self.unseen].concat()
    }

    pub fn graph(&self, edges: &[Pair]) -> Graph {
        Graph::new(self.data.node_count(), edges)
    }

    /// By what factor a statistic grows from the seen edges to all of them, which are `ratio` times as many.
    ///
    /// Where edges are missed at random, it grows in proportion. With counts the rare edges are missed, so it
    /// grows as it did when those that were seen once came in.
    pub fn growth(&self, ratio: f64, statistic: impl Fn(&[Pair]) -> f64) -> f64 {
        if self.data.counts.is_none() {
            return ratio;
        }
        let is_common = |pair: &&Pair| self.data.count(**pair) > Some(1);
        let common: Vec<_> = self.seen.iter().filter(is_common).copied().collect();
        let exponent = (statistic(&self.seen) / statistic(&common)).ln()
            / (self.seen.len() as f64 / common.len() as f64).ln();
        ratio.powf(if exponent.is_nan() {
            1.0
        } else {
            exponent.clamp(0.0, 1.0)
        })
    }

    pub fn tries(&self) -> usize {
        TRIES * self.unseen.len()
    }

    pub fn pivot(&mut self) -> Pivot {
        let place = self.random.random_range(0..self.unseen.len());
        let edge = self.unseen[place];
        let anchor = [edge.source, edge.target][usize::from(self.random.random::<bool>())];
        Pivot {
            place,
            edge,
            anchor,
        }
    }

    /// The edge with this node in place of the end that it gives up.
    pub fn turned(&self, pivot: Pivot, node: NodeId) -> Pair {
        match pivot.anchor == pivot.edge.source {
            true => self.data.pair(pivot.anchor, node),
            false => self.data.pair(node, pivot.anchor),
        }
    }

    /// Moves the edge to a pair that the draw lacks, unless what is known of the two pairs speaks against it.
    pub fn try_move(&mut self, pivot: Pivot, to: Pair) -> bool {
        let is_allowed = !self.data.evidence(to).is_observed()
            && self.random.random::<f64>() * (self.odds)(pivot.edge) < (self.odds)(to);
        if is_allowed {
            self.unseen[pivot.place] = to;
        }
        is_allowed
    }

    /// How much of a shortfall to make up. It is shrunk by what luck could explain, and the rest carries its
    /// standard error into the draws.
    pub fn amount_to_make_up(&mut self, shortfall: f64, error: f64) -> f64 {
        if shortfall <= LUCK * error {
            return 0.0;
        }
        let noise: f64 = StandardNormal.sample(&mut self.random);
        shortfall - (LUCK * error).powi(2) / shortfall + error * noise
    }
}

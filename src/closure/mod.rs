//! Gives a drawn network the triangles and the returned ties that the data show.
//!
//! The block model puts unseen edges in the right cells, but closes and returns them only by luck. If a
//! share s of the edges was seen, then so was a share s of the links among a node's neighbours, and of the
//! returns of its arcs. The data thus tell how many there are, and unseen edges are moved until the draw
//! has that many. The number of edges never changes.

mod echoes;
mod moves;
mod returns;
#[cfg(test)]
mod tests;
mod triangles;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

pub use echoes::echoed_reports;

use crate::data::{Measurements, Pair};
use crate::graph::toggled;
use moves::Moves;

/// Takes and gives the sorted pairs on which a draw departs from the observed network. `odds` is what the
/// measurements, the tests and the verdict of a pair say for an edge.
pub fn close(
    data: &Measurements,
    departures: &[Pair],
    odds: &dyn Fn(Pair) -> f64,
    seed: u64,
) -> Vec<Pair> {
    let observed: Vec<_> = data.observed().collect();
    let is_observed = |pair: &Pair| observed.binary_search(pair).is_ok();
    let (seen, unseen) = toggled(&observed, departures)
        .into_iter()
        .partition(is_observed);
    let mut moves = Moves {
        data,
        seen,
        unseen,
        odds,
        random: Xoshiro256PlusPlus::seed_from_u64(seed),
    };
    if data.directed && !moves.seen.is_empty() {
        returns::match_reciprocity(&mut moves);
    }
    if data.kinds.is_none() && !moves.seen.is_empty() && !moves.unseen.is_empty() {
        triangles::match_clustering(&mut moves);
    }
    toggled(&observed, &moves.edges())
}

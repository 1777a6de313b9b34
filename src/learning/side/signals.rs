//! The places that side evidence has in a row of signals, on one network.

use std::iter::repeat_n;

use super::piece::Describer;
use super::pieces::Pieces;
use super::ties::{Ends, Ties};
use crate::data::{Measurements, NodeId, Pair};

/// The trend takes so many at most.
const MOST_PLAIN: usize = 32;

pub struct SideSignals {
    pub ties: Ties,
    pieces: Pieces,
    describers: Vec<Describer>,
}

impl SideSignals {
    pub fn new(data: &Measurements, pieces: &Pieces, edges: &[Pair]) -> Self {
        let ties = Ties::new(data, edges);
        Self {
            describers: pieces
                .all
                .iter()
                .map(|own| own.1.clone().on(&ties))
                .collect(),
            ties,
            pieces: pieces.clone(),
        }
    }

    /// For each place, the position of its piece.
    pub fn places(&self) -> impl Iterator<Item = usize> + '_ {
        (self.pieces.all.iter().enumerate())
            .flat_map(|(position, own)| repeat_n(position, own.1.width()))
    }

    pub fn width(&self) -> usize {
        self.pieces.all.iter().map(|own| own.1.width()).sum()
    }

    /// The places of the plain signals: the first of each piece, then the second, and so on.
    pub fn plainest(&self) -> Vec<usize> {
        let (mut ranked, mut start) = (Vec::new(), 0);
        for (_, piece) in &self.pieces.all {
            ranked.extend((0..piece.plain()).map(|rank| (rank, start + rank)));
            start += piece.width();
        }
        ranked.sort_unstable();
        ranked.iter().take(MOST_PLAIN).map(|own| own.1).collect()
    }

    pub fn describe(&self, ends: Ends, mut places: &mut [f32]) {
        for ((_, piece), describe) in self.pieces.all.iter().zip(&self.describers) {
            let own;
            (own, places) = places.split_at_mut(piece.width());
            describe(&self.ties, ends, own);
        }
    }

    /// For each piece, about `count` pairs of these sorted nodes that it speaks for, the best first.
    pub fn proposals<'a>(
        &'a self,
        sources: &'a [NodeId],
        count: usize,
    ) -> impl Iterator<Item = Vec<Ends>> + 'a {
        self.pieces
            .all
            .iter()
            .map(move |own| own.1.proposals(&self.ties, sources, count))
    }
}

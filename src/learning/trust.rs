//! How far each piece of side evidence counts.

use serde::{Deserialize, Serialize};

use crate::priors::{TRUST_IN_ECHOES, TRUST_IN_EVIDENCE, TRUST_LEVELS};

/// Tests can teach only a few trusts apart. The last is that of the echoes, and further pieces share the one before.
pub const TRUSTS: usize = 8;
const STEPS_IN_ONE: f32 = 12.0;

/// What the pieces under each trust would add to a pair's log-odds if they counted fully.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Parts([i8; TRUSTS]);

impl Parts {
    pub fn get(self, trust: usize) -> f32 {
        f32::from(self.0[trust]) / STEPS_IN_ONE
    }

    pub fn times(self, factor: f32) -> Self {
        Self(
            self.0
                .map(|steps| (f32::from(steps) * factor).round() as i8),
        )
    }
}

/// Sorts the pieces, of which the first `honest` are no echoes, under the trusts.
#[derive(Clone, Copy)]
pub struct Trusts {
    pub honest: usize,
}

impl Trusts {
    pub fn of_piece(self, piece: usize) -> usize {
        if piece < self.honest {
            piece.min(TRUSTS - 2)
        } else {
            TRUSTS - 1
        }
    }

    /// The probability of each level before any test.
    pub fn prior(trust: usize) -> [f64; TRUST_LEVELS.len()] {
        if trust == TRUSTS - 1 {
            TRUST_IN_ECHOES
        } else {
            TRUST_IN_EVIDENCE
        }
    }

    /// Before any test. Even a little of an echo would give the self-test its hidden edges.
    pub fn usual(trust: usize) -> f64 {
        let mean = TRUST_IN_EVIDENCE
            .iter()
            .zip(TRUST_LEVELS)
            .map(|(chance, level)| chance * level);
        if trust == TRUSTS - 1 { 0.0 } else { mean.sum() }
    }

    /// What all pieces add before any test, and their parts.
    pub fn weigh(self, of_pieces: &[f32]) -> (f32, Parts) {
        let mut sums = [0.0; TRUSTS];
        for (piece, part) in of_pieces.iter().enumerate() {
            sums[self.of_piece(piece)] += part;
        }
        let added = sums
            .iter()
            .enumerate()
            .map(|(trust, sum)| Self::usual(trust) as f32 * sum)
            .sum();
        (
            added,
            Parts(sums.map(|sum| (sum * STEPS_IN_ONE).round() as i8)),
        )
    }
}

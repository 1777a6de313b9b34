//! Where a chain sets out from. Chains that start alike could agree by mere habit.

use super::random::Random;
use crate::data::Measurements;
use crate::model::PerRate;

/// (p, forced splits). The first spreads chains that sample their rates along the ridge on which p
/// and the edges grow together, and the second spreads all chains over the number of groups. A high
/// p can merge the groups for good, so it always comes with a split.
const DISPERSED: [(f64, u8); 8] = [
    (0.002, 0),
    (0.6, 1),
    (0.25, 2),
    (0.05, 1),
    (0.45, 2),
    (0.12, 1),
    (0.35, 1),
    (0.02, 2),
];
/// A chain that starts with more unseen edges than this takes minutes to shed them.
const MOST_UNSEEN_EDGES: f64 = 30_000.0;

/// What sets a chain apart from the others, beside its random stream.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Origin {
    /// Rates that the chain samples are held here at first.
    pub rates: PerRate<f64>,
    /// How often every group is split while the chain settles.
    pub forced_splits: u8,
}

pub struct Start {
    pub(super) random: Random,
    pub(super) origin: Origin,
    /// Whether the fit is polished for as long as that pays.
    pub(super) is_thorough: bool,
    pub(super) is_hurried: Box<dyn Fn() -> bool>,
}

impl Start {
    /// Start number `ordinal` on stream `index` of a seed.
    pub fn dispersed(data: &Measurements, seed: u64, index: u32, ordinal: u32) -> Self {
        // Runs of one chain each, with seeds in a row, then start from both ends too.
        let kind = (index ^ u32::from(seed.is_multiple_of(2))) + ordinal;
        let (p, forced_splits) = DISPERSED[kind as usize % DISPERSED.len()];
        let observed = data.observed().count().max(1) as f64;
        let ([(lowest, _), (highest, _), ..], affordable) = (
            DISPERSED,
            MOST_UNSEEN_EDGES / (observed + MOST_UNSEEN_EDGES),
        );
        let p = (p * (affordable / highest).min(1.0)).max(lowest);
        let non_edges = (data.possible_pairs() as f64 - observed).max(1.0);
        // This q keeps the observed density. Under 1 − p, edges stay likelier seen than non-edges.
        let q = (p * observed / non_edges).min((1.0 - p) / 4.0);
        Self {
            random: Random::new(seed, index as usize).leap(ordinal),
            origin: Origin {
                rates: PerRate { p, q },
                forced_splits,
            },
            is_thorough: ordinal == 0,
            is_hurried: Box::new(|| false),
        }
    }

    /// From when `is_hurried` holds, the fit only merges groups, and leaves the rest to the chain.
    pub fn hurried_once(self, is_hurried: impl Fn() -> bool + 'static) -> Self {
        Self {
            is_hurried: Box::new(is_hurried),
            ..self
        }
    }
}

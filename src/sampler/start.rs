//! Where a chain sets out from. Chains that start alike could agree by mere habit.

use super::random::Random;
use crate::data::Measurements;
use crate::model::{PerRate, RateLaw};

/// (p, forced splits). The first spreads the chains along the ridge on which p and the number of
/// edges grow together, and the second over the number of groups. A high p can merge the groups for
/// good, so it always comes with a split.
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
const LEAST_RATE: f64 = 1e-12;

/// What happens in which of the first sweeps.
#[derive(Clone, Copy)]
pub struct Timetable {
    /// For so many, the error rates are held.
    pub held_sweeps: u64,
    /// Those that may be given over to forced splits.
    pub splitting_sweeps: [u64; 2],
}

impl Timetable {
    /// A high p is freed before the splits, so that they can bring it down.
    pub const DISPERSED: Self = Self {
        held_sweeps: 12,
        splitting_sweeps: [13, 17],
    };
    /// A p that others have reached is held through the splits, whose shock would lower it each time.
    const JOINING: Self = Self {
        held_sweeps: 16,
        splitting_sweeps: [4, 8],
    };
}

pub struct Start {
    pub(super) random: Random,
    /// The error rates are held here at first.
    pub(super) rates: PerRate<f64>,
    pub(super) timetable: Timetable,
    /// How often every group is split while the chain settles.
    pub(super) forced_splits: u8,
    /// Whether the fit is polished for as long as that pays.
    pub(super) is_thorough: bool,
}

impl Start {
    /// Start number `ordinal` on stream `index` of a seed.
    pub fn dispersed(data: &Measurements, seed: u64, index: u32, ordinal: u32) -> Self {
        let (p, forced_splits) = DISPERSED[index as usize % DISPERSED.len()];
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
            rates: PerRate { p, q },
            forced_splits,
            is_thorough: true,
            timetable: Timetable::DISPERSED,
        }
    }

    /// For a chain that joins others: it finds groups of its own, but begins at the rates that they
    /// have reached, since a short chain would not travel that far.
    pub fn joining(mut self, reached: Option<PerRate<RateLaw>>) -> Self {
        if let Some(laws) = reached {
            self.rates =
                PerRate::from_fn(|rate| laws[rate].mean().clamp(LEAST_RATE, 1.0 - LEAST_RATE));
        }
        self.forced_splits = 1 + u8::from(self.random.chance(0.5));
        (self.timetable, self.is_thorough) = (Timetable::JOINING, false);
        self
    }
}

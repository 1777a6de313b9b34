//! The path of one chain of a set, counted in its own sweeps.

use super::thinned::Thinned;
use super::trace::{ShapeRow, TraceRow};
use crate::model::RateLaw;
use crate::posterior::quantity::Quantity;

/// Earlier posteriors keep one part in this many of a trace.
const EARLIER_PARTS: usize = 5;
const MOST_CHANGES: usize = 256;
/// Changes within this many sweeps of each other leave one mark.
const BURST: u64 = 16;

/// How many rows each chain of a set keeps.
#[derive(Clone, Copy)]
pub struct Capacity {
    pub rows: usize,
    pub shapes: usize,
}

impl Capacity {
    pub fn among(chains: usize) -> Self {
        let (rows, shapes) = match chains {
            ..=1 => (20_000, 2_000),
            _ => ((5_000 / chains).max(256), (1_000 / chains).max(64)),
        };
        Self { rows, shapes }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Track {
    /// The seed and the index of its own set, if a merge has folded that into another.
    pub set: Option<(u64, u32)>,
    pub sweeps: u64,
    /// The sweeps at which the model or the verdicts changed.
    pub changes: Vec<u64>,
    /// This chain's first sweep in each of the set's epochs.
    pub epoch_starts: Vec<u64>,
    pub rows: Thinned<TraceRow>,
    pub shapes: Thinned<ShapeRow>,
    /// The values of the caller's statistics, which mean nothing to a later run.
    pub statistics: Thinned<Vec<f64>>,
}

impl Track {
    /// The next sweep is the first of a new posterior.
    pub fn mark_change(&mut self, capacity: Capacity) {
        let (sweep, changes) = (self.sweeps + 1, &mut self.changes);
        changes.pop_if(|last| sweep.saturating_sub(*last) < BURST);
        changes.push(sweep);
        changes.drain(..changes.len().saturating_sub(MOST_CHANGES));
        self.rows.restart(sweep, capacity.rows / EARLIER_PARTS);
        self.shapes.restart(sweep, capacity.shapes / EARLIER_PARTS);
    }

    /// Whether a loaded track could have come from a chain.
    pub fn is_sound(&self) -> bool {
        let is_row = |(sweep, row): &(u64, TraceRow)| *sweep == row.sweep && is_sound(row);
        let is_shape = |(sweep, row): &(u64, ShapeRow)| {
            let is_within = |quantity: Quantity| {
                let bound = match quantity {
                    Quantity::Nestedness => 100.0,
                    _ => 2.0,
                };
                (quantity.of_shape(&row.shape)).is_none_or(|value| value.abs() <= bound)
            };
            *sweep == row.sweep && Quantity::SHAPES.into_iter().all(is_within)
        };
        self.epoch_starts.is_sorted()
            && self
                .epoch_starts
                .iter()
                .all(|&start| start <= self.sweeps + 1)
            && self.rows.is_sound(self.sweeps)
            && self.shapes.is_sound(self.sweeps)
            && self.rows.items.iter().all(is_row)
            && self.shapes.items.iter().all(is_shape)
    }
}

fn is_sound(row: &TraceRow) -> bool {
    let positive = |value: f64| value > 0.0 && value < 1e100;
    let is_rate = |rate: RateLaw| match rate {
        RateLaw::Beta(a, b) => positive(a) && positive(b),
        RateLaw::Point(value) => (0.0..=1.0).contains(&value),
    };
    let draw = &row.draw;
    let parameters = draw.parameters.iter().map(|&(_, value)| value);
    let mut numbers = parameters.chain([row.seconds, draw.similarity, draw.effective_groups]);
    numbers.all(|value| value.abs() < 1e100)
        && !draw.log_posterior.is_nan()
        && draw
            .rates
            .is_none_or(|laws| is_rate(laws.p) && is_rate(laws.q))
}

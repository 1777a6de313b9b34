//! All that is kept of one chain's past.

use std::sync::Arc;

use super::epoch::Epoch;
use super::thinned::Thinned;
use super::{ShapeRow, TraceRow};
use crate::data::Measurements;
use crate::model::RateLaw;

/// Far more than any run makes, and small enough that sums of sweeps cannot overflow.
const MOST_SWEEPS: u64 = 1 << 50;

/// The traces and sums of one chain.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Record {
    /// With `index`, names the chain's random stream.
    pub seed: u64,
    pub index: u32,
    pub sweeps: u64,
    pub seconds: f64,
    pub changes: Vec<u64>,
    pub rows: Thinned<TraceRow>,
    pub shapes: Thinned<ShapeRow>,
    /// False while the sampler settles: the epochs then give only a first impression.
    pub settled: bool,
    /// Of the present posterior, oldest first. The last one is still open.
    pub epochs: Vec<Arc<Epoch>>,
    /// The values of the caller's statistics, which mean nothing to a later run.
    pub statistics: Thinned<Vec<f64>>,
}

impl Record {
    pub fn new(seed: u64, index: u32) -> Self {
        Self {
            seed,
            index,
            ..Self::default()
        }
    }

    /// The epochs at which warm-up may end: all but the open one, so at least half a run is kept.
    pub fn possible_starts(&self) -> &[Arc<Epoch>] {
        &self.epochs[..self.epochs.len().max(2) - 1]
    }

    /// Names the part of a loaded record that is damaged, or does not suit the data.
    pub fn fault(&self, data: &Measurements) -> Option<&'static str> {
        let Some((first, last)) = self.epochs.first().zip(self.epochs.last()) else {
            return Some("a chain has no estimates");
        };
        let end = |epoch: &Epoch| epoch.first_sweep.saturating_add(epoch.length);
        let counts_fit = self.sweeps < MOST_SWEEPS
            && last.length < MOST_SWEEPS
            && (last.first_sweep..end(last)).contains(&self.sweeps)
            && last.weight() <= (self.sweeps + 1 - last.first_sweep) as f64
            && self.epochs.len() <= 64
            && self
                .epochs
                .windows(2)
                .all(|two| end(&two[0]) == two[1].first_sweep)
            && (0.0..f64::MAX).contains(&self.seconds);
        let is_filled = |epoch: &Arc<Epoch>| {
            epoch.batches > 0 && epoch.degrees.networks > 0 && !epoch.hierarchies.is_empty()
        };
        if !counts_fit || !self.possible_starts().iter().all(is_filled) {
            return Some("a count of sweeps is impossible");
        }
        let traces_fit = self.rows.is_sound(self.sweeps)
            && self.shapes.is_sound(self.sweeps)
            && !self.rows.since(first.first_sweep).is_empty()
            && self
                .rows
                .since(0)
                .iter()
                .all(|(sweep, row)| *sweep == row.sweep && is_sound(row))
            && self.shapes.since(0).iter().all(|(sweep, row)| {
                *sweep == row.sweep
                    && row.clustering.abs() <= 2.0
                    && row.assortativity.is_none_or(|value| value.abs() <= 2.0)
            });
        if !traces_fit {
            return Some("a trace holds an impossible value");
        }
        self.epochs.iter().find_map(|epoch| epoch.fault(data))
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

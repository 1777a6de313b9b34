//! All that is kept of one chain's past. Saved sessions hold this, so its layout is fixed.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::epoch::Epoch;
use super::thinned::Thinned;
use super::{Quantity, ShapeRow, Trace, TraceRow};
use crate::data::Measurements;
use crate::diagnostics::best_cut;
use crate::sampler::Rate;

/// Far more than any run makes, and small enough that sums of sweeps cannot overflow.
const MOST_SWEEPS: u64 = 1 << 50;

/// The traces and sums of one chain.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Record {
    /// With `index`, names the chain's random stream.
    pub seed: u64,
    pub index: u32,
    pub sweeps: u64,
    pub seconds: f64,
    pub(super) changes: Vec<u64>,
    pub(super) rows: Thinned<TraceRow>,
    pub(super) shapes: Thinned<ShapeRow>,
    /// False while the sampler settles: the epochs then give only a first impression.
    pub(super) settled: bool,
    /// Of the present posterior, oldest first. The last one is still open.
    pub(super) epochs: Vec<Arc<Epoch>>,
    /// The values of the caller's statistics, which mean nothing to a later run.
    #[serde(skip)]
    pub(super) statistics: Thinned<Vec<f64>>,
}

/// A record without its warm-up.
pub(super) struct Kept<'a> {
    pub record: &'a Record,
    pub epochs: &'a [Arc<Epoch>],
    /// All that may be cut was cut, so the chain may still be drifting.
    pub cut_to_the_limit: bool,
}

impl Kept<'_> {
    pub fn first_sweep(&self) -> u64 {
        self.epochs[0].first_sweep
    }

    pub fn sweeps(&self) -> u64 {
        self.record.sweeps + 1 - self.first_sweep()
    }

    pub fn rows(&self) -> &[(u64, TraceRow)] {
        self.record.rows.since(self.first_sweep())
    }

    pub fn values(&self, quantity: Quantity) -> Vec<f64> {
        if let Quantity::Assortativity | Quantity::Clustering = quantity {
            let shapes = self.record.shapes.since(self.first_sweep());
            shapes
                .iter()
                .filter_map(|(_, row)| row.value(quantity))
                .collect()
        } else {
            self.rows()
                .iter()
                .filter_map(|(_, row)| row.value(quantity))
                .collect()
        }
    }

    pub fn trace(&self) -> Trace {
        let record = self.record;
        Trace {
            seed: record.seed,
            sweeps: record.sweeps,
            seconds: record.seconds,
            kept_from: self.first_sweep(),
            changes: record.changes.clone(),
            rows: record.rows.since(0).iter().map(|item| item.1).collect(),
            shapes: record.shapes.since(0).iter().map(|item| item.1).collect(),
        }
    }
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
    pub(super) fn possible_starts(&self) -> &[Arc<Epoch>] {
        &self.epochs[..self.epochs.len().max(2) - 1]
    }

    /// Cuts as much as the quantity that is slowest to settle asks for.
    pub(super) fn kept(&self) -> Kept<'_> {
        let whole = Kept {
            record: self,
            epochs: &self.epochs,
            cut_to_the_limit: false,
        };
        let position = |epoch: &Arc<Epoch>| {
            whole
                .rows()
                .partition_point(|row| row.0 < epoch.first_sweep)
        };
        let cuts: Vec<_> = self.possible_starts().iter().map(position).collect();
        let cut = [
            Quantity::LogPosterior,
            Quantity::Edges,
            Quantity::P,
            Quantity::Q,
        ]
        .into_iter()
        .map(|quantity| whole.values(quantity))
        .filter(|values| values.len() == whole.rows().len())
        .map(|values| best_cut(&values, &cuts))
        .fold(0, usize::max);
        Kept {
            record: self,
            epochs: &self.epochs[cut..],
            cut_to_the_limit: cut + 1 == cuts.len(),
        }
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
    let is_rate = |rate: Rate| match rate {
        Rate::Beta(a, b) => positive(a) && positive(b),
        Rate::Point(value) => (0.0..=1.0).contains(&value),
    };
    [row.seconds, row.similarity, row.effective_groups]
        .iter()
        .all(|value| value.abs() < 1e100)
        && !row.log_posterior.is_nan()
        && [row.p, row.q].into_iter().flatten().all(is_rate)
        && row.hyperparameters.into_iter().flatten().all(positive)
}

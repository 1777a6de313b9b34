//! Where a chain's warm-up ends.

use std::sync::Arc;

use crate::diagnostics::best_cut;
use crate::posterior::quantity::Quantity;
use crate::posterior::recording::{Epoch, Record, Trace, TraceRow};

/// A record without its warm-up.
pub struct Kept<'a> {
    pub record: &'a Record,
    pub epochs: &'a [Arc<Epoch>],
    /// All that may be cut was cut, so the chain may still be drifting.
    pub cut_to_the_limit: bool,
}

impl<'a> Kept<'a> {
    /// Cuts as much as the quantity that is slowest to settle asks for.
    pub fn of(record: &'a Record) -> Self {
        let whole = Self {
            record,
            epochs: &record.epochs,
            cut_to_the_limit: false,
        };
        let position = |epoch: &Arc<Epoch>| {
            whole
                .rows()
                .partition_point(|row| row.0 < epoch.first_sweep)
        };
        let cuts: Vec<_> = record.possible_starts().iter().map(position).collect();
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
        Self {
            record,
            epochs: &record.epochs[cut..],
            cut_to_the_limit: cut + 1 == cuts.len(),
        }
    }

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
            rows: record
                .rows
                .since(0)
                .iter()
                .map(|item| item.1.clone())
                .collect(),
            shapes: record.shapes.since(0).iter().map(|item| item.1).collect(),
        }
    }
}

//! Where warm-up ends.

use std::sync::Arc;

use crate::diagnostics::best_cut;
use crate::posterior::quantity::Quantity;
use crate::posterior::recording::{Epoch, Record, ShapeRow, Trace, TraceRow, Track};

/// A set's record without its warm-up.
#[derive(Clone, Copy)]
pub struct RetainedSet<'a> {
    pub record: &'a Record,
    pub epochs: &'a [Arc<Epoch>],
}

/// One chain's track without its warm-up.
#[derive(Clone, Copy)]
pub struct RetainedChain<'a> {
    pub track: &'a Track,
    pub first_sweep: u64,
    /// The seed and the index of the set in which it ran.
    pub set: (u64, u32),
}

impl<'a> RetainedSet<'a> {
    /// A lone chain is cut as much as the quantity that is slowest to settle asks for. Several are
    /// too short to tell, so their recorder keeps only the later half or more.
    pub fn of(record: &'a Record) -> Self {
        let possible = record.possible_starts().len();
        let cut = match &record.tracks[..] {
            [track] => end_of_warm_up(track, &track.epoch_starts[..possible]),
            _ => 0,
        };
        Self {
            record,
            epochs: &record.epochs[cut..],
        }
    }

    pub fn sweeps(&self) -> u64 {
        self.record.sweeps + 1 - self.epochs[0].first_sweep
    }

    /// Those that have had no turn yet are among them.
    pub fn chains(&self) -> impl Iterator<Item = RetainedChain<'a>> + Clone + use<'a> {
        let (record, cut) = (self.record, self.record.epochs.len() - self.epochs.len());
        self.record.tracks.iter().map(move |track| RetainedChain {
            track,
            first_sweep: track.epoch_starts[cut],
            set: track.set.unwrap_or((record.seed, record.index)),
        })
    }

    pub fn traces(&self) -> impl Iterator<Item = Trace> {
        self.chains().map(|chain| {
            let track = chain.track;
            Trace {
                seed: chain.set.0,
                sweeps: track.sweeps,
                seconds: self.record.seconds,
                kept_from: chain.first_sweep,
                changes: track.changes.clone(),
                rows: track.rows.items.iter().map(|item| item.1.clone()).collect(),
                shapes: track.shapes.items.iter().map(|item| item.1).collect(),
            }
        })
    }
}

pub fn epochs_of<'a>(sets: &[RetainedSet<'a>]) -> impl Iterator<Item = &'a Arc<Epoch>> + Clone {
    sets.iter().flat_map(|set| set.epochs)
}

/// The chains that have draws.
pub fn chains_of<'a>(sets: &[RetainedSet<'a>]) -> impl Iterator<Item = RetainedChain<'a>> + Clone {
    sets.iter()
        .flat_map(RetainedSet::chains)
        .filter(|chain| !chain.rows().is_empty())
}

/// A position in `starts`.
fn end_of_warm_up(track: &Track, starts: &[u64]) -> usize {
    let whole = RetainedChain {
        track,
        first_sweep: starts[0],
        set: (0, 0),
    };
    let position = |&start: &u64| whole.rows().partition_point(|row| row.0 < start);
    let cuts: Vec<_> = starts.iter().map(position).collect();
    [
        Quantity::LogPosterior,
        Quantity::Edges,
        Quantity::P,
        Quantity::Q,
    ]
    .into_iter()
    .map(|quantity| whole.values(quantity))
    .filter(|values| values.len() == whole.rows().len())
    .map(|values| best_cut(&values, &cuts))
    .fold(0, usize::max)
}

impl<'a> RetainedChain<'a> {
    pub fn sweeps(&self) -> u64 {
        self.track.sweeps + 1 - self.first_sweep
    }

    pub fn rows(&self) -> &'a [(u64, TraceRow)] {
        self.track.rows.since(self.first_sweep)
    }

    pub fn shapes(&self) -> &'a [(u64, ShapeRow)] {
        self.track.shapes.since(self.first_sweep)
    }

    pub fn values(&self, quantity: Quantity) -> Vec<f64> {
        if Quantity::SHAPES.contains(&quantity) {
            self.shapes()
                .iter()
                .filter_map(|(_, row)| quantity.of_shape(&row.shape))
                .collect()
        } else {
            self.rows()
                .iter()
                .filter_map(|(_, row)| row.value(quantity))
                .collect()
        }
    }
}

//! One set of chains: the posterior that it sampled, its chains, and their sums.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::chain::Chain;
use super::epoch::Epoch;
use super::pairs::Pairs;
use crate::data::{TestCounts, Verdict};
use crate::engine::{Checkpoint, SavedSet};

use crate::posterior::Record;
use crate::session::format::column::{Column, rows};
use crate::session::format::readable::Model;

#[derive(Serialize, Deserialize)]
pub struct Set {
    model: Model,
    confirmed: Pairs,
    rejected: Pairs,
    #[serde(default)]
    tested: Pairs,
    #[serde(default)]
    positive: Column<u32>,
    #[serde(default)]
    negative: Column<u32>,

    seed: u64,
    index: u32,
    starts: u32,
    sweeps: u64,
    seconds: f64,
    settled: bool,
    /// Present if the chains come from another model.
    carried_until: Option<u64>,
    chains: Vec<Chain>,
    epochs: Vec<Epoch>,
}

impl Set {
    pub fn of(checkpoint: &Checkpoint, SavedSet { states, record }: &SavedSet) -> Self {
        let with = |wanted| {
            let given = checkpoint
                .verdicts
                .iter()
                .filter(|given| *given.1 == wanted);
            given.map(|(&pair, _)| pair).collect()
        };
        let tests = checkpoint.tests.values();
        Self {
            model: checkpoint.model.clone().into(),
            confirmed: with(Verdict::Confirmed),
            rejected: with(Verdict::Rejected),
            tested: checkpoint.tests.keys().copied().collect(),
            positive: tests.clone().map(|tests| tests.positive).collect(),
            negative: tests.map(|tests| tests.negative).collect(),
            seed: record.seed,
            index: record.index,
            starts: record.starts,
            sweeps: record.sweeps,
            seconds: record.seconds,
            settled: record.settled,
            carried_until: record.is_carried.then_some(record.sweeps),
            chains: states.iter().zip(&record.tracks).map(Chain::of).collect(),
            epochs: record.epochs.iter().map(|epoch| Epoch::of(epoch)).collect(),
        }
    }

    pub fn into_checkpoint(self) -> Result<Checkpoint, String> {
        let given = |pairs: Vec<_>, verdict| pairs.into_iter().map(move |pair| (pair, verdict));
        let verdicts = given(self.confirmed.into_vec()?, Verdict::Confirmed)
            .chain(given(self.rejected.into_vec()?, Verdict::Rejected));
        let (tested, positive, negative) =
            (self.tested.into_vec()?, self.positive.0, self.negative.0);
        let lengths = [tested.len(), positive.len(), negative.len()];
        let counts = rows(&lengths, |row| TestCounts {
            positive: positive[row],
            negative: negative[row],
        })?;
        let (states, tracks) = self
            .chains
            .into_iter()
            .map(Chain::into_parts)
            .collect::<Result<_, _>>()?;
        let epochs = self
            .epochs
            .into_iter()
            .map(|epoch| epoch.into_epoch().map(Arc::new));
        let record = Record {
            seed: self.seed,
            index: self.index,
            starts: self.starts,
            sweeps: self.sweeps,
            seconds: self.seconds,
            settled: self.settled,
            is_carried: self.carried_until.is_some(),
            epochs: epochs.collect::<Result<_, _>>()?,
            tracks,
        };
        Ok(Checkpoint {
            model: self.model.into(),
            verdicts: verdicts.collect(),
            tests: tested.into_iter().zip(counts).collect(),
            sets: vec![SavedSet { states, record }],
        })
    }
}

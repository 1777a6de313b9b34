//! One chain: the posterior that it sampled, its state, and its record.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::epoch::{Epoch, load_hierarchy, save_hierarchy};
use super::pairs::Pairs;
use super::series::Series;
use crate::data::{Pair, Verdict};
use crate::engine::{Checkpoint, SavedChain};
use crate::model::{ErrorModel, PerRate};
use crate::posterior::Record;
use crate::sampler::{ChainState, Random};
use crate::session::format::column::{Column, rows};
use crate::session::format::readable::Model;

#[derive(Serialize, Deserialize)]
pub struct Chain {
    model: Model,
    confirmed: Pairs,
    rejected: Pairs,
    state: State,
    seed: u64,
    index: u32,
    sweeps: u64,
    seconds: f64,
    changes: Vec<u64>,
    settled: bool,
    trace: Series,
    shapes: Series,
    epochs: Vec<Epoch>,
}

#[derive(Serialize, Deserialize)]
struct State {
    listed_multiplicities: Column<u32>,
    /// Loops, and unlisted pairs that hold an edge.
    others: Pairs,
    other_multiplicities: Column<u32>,
    hierarchy: Vec<Column<u32>>,
    parameters: BTreeMap<String, f64>,
    xoshiro256_plus_plus: [u64; 4],
    sweeps: u64,
    starting_p: f64,
    starting_q: f64,
}

impl Chain {
    pub fn of(checkpoint: &Checkpoint, SavedChain { state, record }: &SavedChain) -> Self {
        let with = |wanted| {
            let given = checkpoint
                .verdicts
                .iter()
                .filter(|given| *given.1 == wanted);
            given.map(|(&pair, _)| pair).collect()
        };
        Self {
            model: checkpoint.model.clone().into(),
            confirmed: with(Verdict::Confirmed),
            rejected: with(Verdict::Rejected),
            state: State::of(state),
            seed: record.seed,
            index: record.index,
            sweeps: record.sweeps,
            seconds: record.seconds,
            changes: record.changes.clone(),
            settled: record.settled,
            trace: Series::of(&record.rows),
            shapes: Series::of(&record.shapes),
            epochs: record.epochs.iter().map(|epoch| Epoch::of(epoch)).collect(),
        }
    }

    pub fn into_checkpoint(self) -> Result<Checkpoint, String> {
        let confirmed = self
            .confirmed
            .into_vec()?
            .into_iter()
            .map(|pair| (pair, Verdict::Confirmed));
        let rejected = self
            .rejected
            .into_vec()?
            .into_iter()
            .map(|pair| (pair, Verdict::Rejected));
        let epochs = self
            .epochs
            .into_iter()
            .map(|epoch| epoch.into_epoch().map(Arc::new));
        let record = Record {
            seed: self.seed,
            index: self.index,
            sweeps: self.sweeps,
            seconds: self.seconds,
            changes: self.changes,
            rows: self.trace.into_thinned()?,
            shapes: self.shapes.into_thinned()?,
            settled: self.settled,
            epochs: epochs.collect::<Result<_, _>>()?,
            ..Record::default()
        };
        let state = self.state.into_state()?;
        Ok(Checkpoint {
            model: self.model.into(),
            verdicts: confirmed.chain(rejected).collect(),
            chains: vec![SavedChain { state, record }],
        })
    }
}

impl State {
    fn of(state: &ChainState) -> Self {
        let (others, parameters) = (state.others.iter(), state.parameters.iter());
        Self {
            listed_multiplicities: Column(state.listed.clone()),
            others: (others
                .clone()
                .map(|&(source, target, _)| Pair { source, target }))
            .collect(),
            other_multiplicities: others.map(|other| other.2).collect(),
            hierarchy: save_hierarchy(&state.hierarchy),
            parameters: parameters
                .map(|&(each, value)| (each.name.into(), value))
                .collect(),
            xoshiro256_plus_plus: state.random.words(),
            sweeps: state.sweeps,
            starting_p: state.starting_rates.p,
            starting_q: state.starting_rates.q,
        }
    }

    fn into_state(self) -> Result<ChainState, String> {
        let (pairs, counts) = (self.others.into_vec()?, self.other_multiplicities.0);
        let parameters = ErrorModel::all_parameters()
            .filter_map(|each| Some((each, *self.parameters.get(each.name)?)));
        Ok(ChainState {
            listed: self.listed_multiplicities.0,
            others: rows(&[pairs.len(), counts.len()], |row| {
                (pairs[row].source, pairs[row].target, counts[row])
            })?,
            hierarchy: load_hierarchy(self.hierarchy),
            parameters: parameters.collect(),
            random: Random::from_words(self.xoshiro256_plus_plus)?,
            sweeps: self.sweeps,
            starting_rates: PerRate {
                p: self.starting_p,
                q: self.starting_q,
            },
        })
    }
}

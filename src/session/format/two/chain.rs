//! One chain: its state and its trace.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::epoch::{load_hierarchy, save_hierarchy};
use super::pairs::Pairs;
use super::series::Series;
use crate::data::Pair;
use crate::model::{ErrorModel, PerRate};
use crate::posterior::Track;
use crate::sampler::{ChainState, Origin, Random};
use crate::session::format::column::{Column, rows};

#[derive(Serialize, Deserialize)]
pub struct Chain {
    state: State,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    seed: Option<u64>,
    /// The index of the set in which it ran, beside that seed.
    #[serde(default)]
    set: u32,
    sweeps: u64,
    changes: Vec<u64>,
    epoch_starts: Vec<u64>,
    trace: Series,
    shapes: Series,
}

impl Chain {
    pub fn of((state, track): (&ChainState, &Track)) -> Self {
        Self {
            state: State::of(state),
            seed: track.set.map(|set| set.0),
            set: track.set.map_or(0, |set| set.1),
            sweeps: track.sweeps,
            changes: track.changes.clone(),
            epoch_starts: track.epoch_starts.clone(),
            trace: Series::of(&track.rows),
            shapes: Series::of(&track.shapes),
        }
    }

    pub fn into_parts(self) -> Result<(ChainState, Track), String> {
        let track = Track {
            set: self.seed.map(|seed| (seed, self.set)),
            sweeps: self.sweeps,
            changes: self.changes,
            epoch_starts: self.epoch_starts,
            rows: self.trace.into_thinned()?,
            shapes: self.shapes.into_thinned()?,
            ..Track::default()
        };
        Ok((self.state.into_state()?, track))
    }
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
    forced_splits: u8,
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
            starting_p: state.origin.rates.p,
            starting_q: state.origin.rates.q,
            forced_splits: state.origin.forced_splits,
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
            origin: Origin {
                rates: PerRate {
                    p: self.starting_p,
                    q: self.starting_q,
                },
                forced_splits: self.forced_splits,
            },
        })
    }
}

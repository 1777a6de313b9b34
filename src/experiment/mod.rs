//! Experiments with a known truth: simulated measurements, and scores for their reconstruction.

mod evaluation;
mod noise;
mod pair_space;
mod panel;
mod planted;
mod scores;
mod written;

pub use evaluation::{Comparison, Evaluation, Precision, evaluate};
pub use noise::{Noise, Simulation, measure};
pub use panel::Panel;
pub use planted::Planted;
pub use written::WrittenResults;

use crate::data::limits::{MAX_NODES, MAX_WAVES};
use crate::input::ReadError;
use crate::number::trimmed;

/// Simulated rows are held in memory.
const MAX_ROWS: f64 = 1e8;

/// Why a simulation cannot be made.
#[derive(Debug, thiserror::Error)]
pub enum SimulationError {
    #[error(
        "this would make about {} rows, and the limit is {}; lower the mean degree, --q, --n or \
         --hide-non-edges",
        trimmed(*.0, 2),
        trimmed(MAX_ROWS, 2)
    )]
    TooManyRows(f64),
    #[error("a network can have at most {MAX_NODES} nodes")]
    TooManyNodes,
    #[error("there can be at most {MAX_WAVES} observers")]
    TooManyObservers,
    #[error(
        "{rates} rates do not suit {observers} observers; give one for each, or the two ends of a range"
    )]
    RatesDoNotFit { rates: usize, observers: usize },
    #[error(
        "with p = {p}, the network's {non_edges} non-edges are too few to keep its density; give --q"
    )]
    TooDense { p: f64, non_edges: u64 },
    #[error(
        "this GAP needs an edge probability of {} within groups and {} between them, and both \
         must lie from 0 to 1; bring GAP nearer to 0 (on a sparse network, at most B times K)",
        trimmed(*within, 3),
        trimmed(*between, 3)
    )]
    GapTooWide { within: f64, between: f64 },
}

/// Why a result cannot be scored.
#[derive(Debug, thiserror::Error)]
pub enum EvaluationError {
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error("{path}: {reason}; give a folder that `netmend run` has written")]
    NoSummary { path: String, reason: String },
    #[error("no node of the {0} is in the result; the names must be those of the measured network")]
    NothingShared(&'static str),
}

fn check_size(rows: f64) -> Result<(), SimulationError> {
    if rows > MAX_ROWS {
        return Err(SimulationError::TooManyRows(rows));
    }
    Ok(())
}

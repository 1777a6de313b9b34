//! What the engine reports.

use std::sync::Arc;

use super::{Checkpoint, EngineError};
use crate::data::Pair;
use crate::posterior::{Convergence, Results};

/// What the chains are doing.
#[derive(Clone, Debug, PartialEq)]
pub enum Phase {
    /// No chain is sampling yet. Holds the share of the start-up fit that is done.
    Starting(f64),
    Sampling,
    Paused,
    /// The limit is reached: call `Engine::finish`.
    Finished,
    /// All chains have stopped for good.
    Failed(EngineError),
}

/// The state of a run. Each is complete, so older ones may be dropped unread.
#[derive(Clone, Debug)]
pub struct Snapshot {
    pub phase: Phase,
    /// Those that have started.
    pub chains: usize,
    /// Of all chains, in this run.
    pub sweeps: u64,
    /// The most that they may make.
    pub budget: Option<u64>,
    /// Of all chains, lately.
    pub sweeps_per_second: f64,
    /// Absent in a run with a budget that is not live, since nothing needs the checks then.
    pub convergence: Option<Convergence>,
    /// In a live run, once a chain has started. The same `Arc` until there is news.
    pub results: Option<Arc<Results>>,
}

/// All that a finished run leaves.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub results: Arc<Results>,
    pub checkpoint: Checkpoint,
    /// Sorted edge lists, evenly spread over this run's chains after warm-up. Fewer than were
    /// asked for only if the run was too short, and a warning then says so.
    pub draws: Vec<Vec<Pair>>,
}

//! What the engine reports.

use std::sync::Arc;
use std::time::Instant;

use super::{Checkpoint, EngineError, Limit, PATIENCE};
use crate::data::Pair;
use crate::posterior::{Convergence, Posterior};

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
    pub results: Option<Arc<Posterior>>,
}

impl Snapshot {
    /// How much is done: of the start-up fit, and then of the nearest limit.
    pub fn share(&self, limit: Limit, began: Instant) -> f64 {
        if let Phase::Starting(share) = self.phase {
            return share;
        }
        let time = match limit {
            Limit::Checks => Some(PATIENCE),
            Limit::Budget { deadline, .. } => deadline.map(|end| end - began),
        };
        let by_sweeps = self
            .budget
            .map_or(0.0, |all| self.sweeps as f64 / all as f64);
        let by_time = time.map_or(0.0, |all| began.elapsed().div_duration_f64(all));
        by_sweeps.max(by_time).min(1.0)
    }
}

/// All that a finished run leaves.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub results: Arc<Posterior>,
    pub checkpoint: Checkpoint,
    /// Sorted edge lists, evenly spread over this run's chains after warm-up. Fewer than were
    /// asked for only if the run was too short, and a warning then says so.
    pub draws: Vec<Vec<Pair>>,
}

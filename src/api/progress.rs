//! How far a run has come.

use std::fmt;
use std::time::{Duration, Instant};

use crate::engine::{Limit, Phase, Snapshot};
use crate::wording;

/// How far a [`Run`](super::Run) has come. It prints as one line.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// Whether a chain has started, and so whether there are results.
    pub has_results: bool,
    /// Whether the run has reached its limit, was stopped or has failed.
    pub is_finished: bool,
    /// How much is done: of the start-up fit, and then of the limit. Absent while the run waits for its
    /// checks, which takes no known time.
    pub share: Option<f64>,
    /// Those that have started.
    pub chains: usize,
    /// Of all chains, since the start or the last change.
    pub sweeps: u64,
    /// Since the start or the last change.
    pub elapsed: Duration,
    line: String,
}

impl Progress {
    pub(super) fn of(snapshot: &Snapshot, limit: Limit, began: Instant) -> Self {
        let has_length = limit != Limit::Checks || matches!(snapshot.phase, Phase::Starting(_));
        Self {
            has_results: snapshot.chains > 0,
            is_finished: matches!(snapshot.phase, Phase::Finished | Phase::Failed(_)),
            share: has_length.then(|| snapshot.share(limit, began)),
            chains: snapshot.chains,
            sweeps: snapshot.sweeps,
            elapsed: began.elapsed(),
            line: wording::progress(snapshot),
        }
    }
}

impl fmt::Display for Progress {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.line)
    }
}

//! What the chains have been told.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::posterior::Briefing;
use crate::sampler::Target;

#[derive(Clone)]
pub struct Orders {
    pub target: Arc<Target>,
    pub briefing: Arc<Briefing>,
    /// Counts the changes of those two.
    pub version: u64,
    pub paused: bool,
    pub stopped: bool,
    /// Whether chains beyond the first two may start.
    pub may_grow: bool,
    /// Counts all changes of the orders.
    pub edition: u64,
    /// The time spent sampling until `since`.
    elapsed: Duration,
    since: Instant,
}

impl Orders {
    pub fn new(
        target: Arc<Target>,
        briefing: Arc<Briefing>,
        version: u64,
        paused: bool,
        may_grow: bool,
    ) -> Self {
        Self {
            target,
            briefing,
            version,
            paused,
            stopped: false,
            may_grow,
            edition: 0,
            elapsed: Duration::ZERO,
            since: Instant::now(),
        }
    }

    /// Since the run began, without its pauses.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
            + if self.paused {
                Duration::ZERO
            } else {
                self.since.elapsed()
            }
    }

    pub fn revise(&mut self, revision: impl FnOnce(&mut Self)) {
        (self.elapsed, self.since) = (self.elapsed(), Instant::now());
        revision(self);
        self.edition += 1;
    }
}

//! What the chains have been told.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::options::Options;
use crate::data::Pair;
use crate::sampler::Target;

#[derive(Clone)]
pub struct Instructions {
    pub target: Arc<Target>,
    /// The pairs to follow are the candidates, which come once, and those that the user asks for.
    candidates: Arc<[Pair]>,
    asked: Vec<Pair>,
    pub followed: Arc<[Pair]>,
    /// Until the candidates come, only so many sets may run.
    pub early_sets: Option<usize>,
    /// Counts the changes of the target and of the pairs to follow.
    pub version: u64,
    pub paused: bool,
    pub stopped: bool,
    /// Counts all changes of the instructions.
    pub edition: u64,
    /// The time spent sampling until `since`.
    elapsed: Duration,
    since: Instant,
}

impl Instructions {
    pub fn new(target: Arc<Target>, version: u64, options: &Options) -> Self {
        Self {
            target,
            candidates: Arc::default(),
            asked: options.asked.clone(),
            followed: options.asked.as_slice().into(),
            early_sets: options.early_sets,
            version,
            paused: options.paused,
            stopped: false,
            edition: 0,
            elapsed: Duration::ZERO,
            since: Instant::now(),
        }
    }

    pub fn set_candidates(&mut self, pairs: Vec<Pair>) {
        (self.candidates, self.early_sets) = (pairs.into(), None);
        self.gather_followed();
    }

    pub fn set_asked(&mut self, pairs: Vec<Pair>) {
        if pairs != self.asked {
            self.asked = pairs;
            self.gather_followed();
        }
    }

    fn gather_followed(&mut self) {
        self.followed = [&self.candidates[..], &self.asked].concat().into();
        self.version += 1;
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

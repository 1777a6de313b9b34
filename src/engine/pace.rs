//! Keeps a recurring task to a small share of the time, whatever it costs.

use std::time::{Duration, Instant};

/// In the long run, a task rests this many times as long as it took.
const REST: u32 = 25;

/// When a task is next due.
pub struct Pace {
    since: Instant,
    due: Instant,
}

impl Pace {
    /// Due at once, and often at first.
    pub fn new() -> Self {
        let now = Instant::now();
        Self {
            since: now,
            due: now,
        }
    }

    pub fn is_due(&self) -> bool {
        Instant::now() >= self.due
    }

    /// Runs the task, and sets its next turn.
    pub fn run<T>(&mut self, task: impl FnOnce() -> T) -> T {
        let began = Instant::now();
        let outcome = task();
        let cost: Duration = began.elapsed();
        self.due = Instant::now() + (REST * cost).min(2 * cost + self.since.elapsed() / 2);
        outcome
    }
}

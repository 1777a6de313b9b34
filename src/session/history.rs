//! Undo and redo for triage.

use crate::data::{Mark, Pair};

/// The marks of some pairs.
type State = Vec<(Pair, Mark)>;

#[derive(Debug, Default)]
pub struct History {
    /// The marks before and after each step, which is undone as a whole.
    steps: Vec<(State, State)>,
    /// How many of the steps are in force. The rest can be redone.
    applied: usize,
}

impl History {
    pub fn record(&mut self, before: State, after: State) {
        self.steps.truncate(self.applied);
        self.steps.push((before, after));
        self.applied += 1;
    }

    /// The marks that an undo would bring back.
    pub fn previous(&self) -> Option<State> {
        Some(self.steps[self.applied.checked_sub(1)?].0.clone())
    }

    /// The marks that a redo would bring back.
    pub fn next(&self) -> Option<State> {
        Some(self.steps.get(self.applied)?.1.clone())
    }

    pub fn step_back(&mut self) {
        self.applied -= 1;
    }

    pub fn step_forward(&mut self) {
        self.applied += 1;
    }
}

//! Undo and redo for triage.

use crate::data::{Mark, Pair};

/// One change to the mark on one pair.
#[derive(Clone, Debug, PartialEq)]
pub struct Edit {
    pub pair: Pair,
    pub before: Mark,
    pub after: Mark,
}

#[derive(Debug, Default)]
pub struct History {
    /// Each step is undone as a whole.
    steps: Vec<Vec<Edit>>,
    /// How many of the steps are in force. The rest can be redone.
    applied: usize,
}

impl History {
    pub fn record(&mut self, step: Vec<Edit>) {
        self.steps.truncate(self.applied);
        self.steps.push(step);
        self.applied += 1;
    }

    /// The marks that an undo would bring back.
    pub fn previous(&self) -> Option<Vec<(Pair, Mark)>> {
        let step = &self.steps[self.applied.checked_sub(1)?];
        Some(
            step.iter()
                .map(|edit| (edit.pair, edit.before.clone()))
                .collect(),
        )
    }

    /// The marks that a redo would bring back.
    pub fn next(&self) -> Option<Vec<(Pair, Mark)>> {
        let step = self.steps.get(self.applied)?;
        Some(
            step.iter()
                .map(|edit| (edit.pair, edit.after.clone()))
                .collect(),
        )
    }

    pub fn step_back(&mut self) {
        self.applied -= 1;
    }

    pub fn step_forward(&mut self) {
        self.applied += 1;
    }
}

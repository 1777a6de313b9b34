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
    edits: Vec<Edit>,
    /// How many of the edits are in force. The rest can be redone.
    applied: usize,
}

impl History {
    pub fn record(&mut self, edit: Edit) {
        self.edits.truncate(self.applied);
        self.edits.push(edit);
        self.applied += 1;
    }

    /// The pair and the mark that an undo would give it.
    pub fn previous(&self) -> Option<(Pair, Mark)> {
        let edit = &self.edits[self.applied.checked_sub(1)?];
        Some((edit.pair, edit.before.clone()))
    }

    /// The pair and the mark that a redo would give it.
    pub fn next(&self) -> Option<(Pair, Mark)> {
        let edit = self.edits.get(self.applied)?;
        Some((edit.pair, edit.after.clone()))
    }

    pub fn step_back(&mut self) {
        self.applied -= 1;
    }

    pub fn step_forward(&mut self) {
        self.applied += 1;
    }
}

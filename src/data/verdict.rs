//! What the user knows or notes about a pair.

use std::collections::BTreeMap;

use super::follow_up::{Test, TestCounts, Tests};
use super::pair::Pair;

/// Fixes a pair in every state of the posterior.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The pair is an edge.
    Confirmed,
    /// The pair is not an edge.
    Rejected,
}

pub type Verdicts = BTreeMap<Pair, Verdict>;

/// Where a pair stands in triage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Confirmed,
    Rejected,
    /// Put off until later. The model does not see it.
    Deferred,
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Self::Confirmed => "confirmed",
            Self::Rejected => "rejected",
            Self::Deferred => "deferred",
        }
    }

    pub fn verdict(self) -> Option<Verdict> {
        match self {
            Self::Confirmed => Some(Verdict::Confirmed),
            Self::Rejected => Some(Verdict::Rejected),
            Self::Deferred => None,
        }
    }
}

impl From<Verdict> for Status {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Confirmed => Self::Confirmed,
            Verdict::Rejected => Self::Rejected,
        }
    }
}

/// All that the user has recorded about one pair.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Mark {
    pub status: Option<Status>,
    pub note: String,
    pub tests: Vec<Test>,
}

impl Mark {
    pub fn verdict(&self) -> Option<Verdict> {
        self.status.and_then(Status::verdict)
    }

    pub fn test_counts(&self) -> Option<TestCounts> {
        TestCounts::of(&self.tests)
    }

    pub fn has_status_or_note(&self) -> bool {
        self.status.is_some() || !self.note.is_empty()
    }

    pub fn is_blank(&self) -> bool {
        !self.has_status_or_note() && self.tests.is_empty()
    }
}

/// Holds no blank mark.
pub type Marks = BTreeMap<Pair, Mark>;

pub fn verdicts_in(marks: &Marks) -> Verdicts {
    marks
        .iter()
        .filter_map(|(&pair, mark)| Some((pair, mark.verdict()?)))
        .collect()
}

pub fn tests_in(marks: &Marks) -> Tests {
    marks
        .iter()
        .filter_map(|(&pair, mark)| Some((pair, mark.test_counts()?)))
        .collect()
}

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

/// That a pair is an edge, and that a test of it is positive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Promise {
    pub chance: f64,
    pub hit_chance: f64,
    /// The central 80% of what `hit_chance` may turn out to be.
    pub hit_range: [f64; 2],
}

/// All that the user has recorded about one pair.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mark {
    pub status: Option<Status>,
    pub note: String,
    pub tests: Vec<Test>,
    /// Whether the user asked for the pair by name.
    pub is_asked: bool,
    /// The name of the batch file in which it waits for a test.
    pub pending: Option<String>,
    /// What the list said of the pair when it went into a batch, or first got a verdict or a test.
    pub promise: Option<Promise>,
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
        !self.has_status_or_note()
            && self.tests.is_empty()
            && !self.is_asked
            && self.pending.is_none()
    }

    pub fn is_checked(&self) -> bool {
        self.verdict().is_some() || !self.tests.is_empty()
    }

    /// Whether a batch may offer it.
    pub fn is_open(&self) -> bool {
        self.status.is_none() && self.tests.is_empty() && self.pending.is_none()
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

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
}

/// All that the user has recorded about one pair.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mark {
    pub status: Option<Status>,
    pub note: String,
    pub tests: Vec<Test>,
    /// Whether the user asked for the pair by name.
    pub is_asked: bool,
    /// What the list said of the pair when it first got a verdict or a test.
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
        !self.has_status_or_note() && self.tests.is_empty() && !self.is_asked
    }

    pub fn is_checked(&self) -> bool {
        self.verdict().is_some() || !self.tests.is_empty()
    }

    /// The chance that was promised, and whether the verdict, or else the first test, bore it out.
    pub fn outcome(&self) -> Option<(f64, bool)> {
        let Promise { chance, hit_chance } = self.promise?;
        let by_verdict = self
            .verdict()
            .map(|verdict| (chance, verdict == Verdict::Confirmed));
        by_verdict.or_else(|| Some((hit_chance, self.tests.first()?.is_positive)))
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

/// What the list promised of the pairs that have been checked since, and what they gave.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct TrackRecord {
    pub checked: usize,
    pub promised: f64,
    pub found: usize,
}

impl TrackRecord {
    pub fn of(marks: &Marks) -> Self {
        marks
            .values()
            .filter_map(Mark::outcome)
            .fold(Self::default(), |sum, (chance, is_hit)| Self {
                checked: sum.checked + 1,
                promised: sum.promised + chance,
                found: sum.found + usize::from(is_hit),
            })
    }
}

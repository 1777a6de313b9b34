//! Later, fallible measurements of chosen pairs.

use std::collections::BTreeMap;

use super::pair::{Evidence, Pair};

/// The result of one follow-up test.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Test {
    pub is_positive: bool,
    /// The name of the file that it came from, with a number if another file had that name.
    pub origin: String,
    pub traces: Traces,
    /// Absent unless its file says how the pair was chosen.
    pub choice: Option<Choice>,
}

/// How a pair came to be tested.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    /// As a candidate or a control of a batch.
    Picked,
    /// Its result was known beforehand, and so says nothing of other pairs.
    Known,
}

/// What a file of tests is known by when it is read again. None of it is private.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Traces {
    /// From the keys of its rows.
    pub batch: Option<u32>,
    /// Where it and its copies were. The last is the one that last changed a result.
    pub places: Vec<Place>,
}

/// Checksums of a file's path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub on_disk: u32,
    /// Of the part that stays when the project's folder moves.
    pub in_project: u32,
}

impl Place {
    pub fn is_same(self, other: Self) -> bool {
        self.on_disk == other.on_disk || self.in_project == other.in_project
    }
}

impl Test {
    /// The origin of a test that came from no file.
    pub const TYPED: &str = "typed";

    pub fn typed(is_positive: bool) -> Self {
        Self {
            is_positive,
            origin: Self::TYPED.into(),
            traces: Traces::default(),
            choice: None,
        }
    }

    pub fn result(&self) -> &'static str {
        if self.is_positive {
            "positive"
        } else {
            "negative"
        }
    }
}

/// All that the model sees of one pair's tests.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TestCounts {
    pub positive: u32,
    pub negative: u32,
}

impl TestCounts {
    /// Absent if there are no tests.
    pub fn of(tests: &[Test]) -> Option<Self> {
        (!tests.is_empty()).then(|| tests.iter().map(|test| test.is_positive).collect())
    }

    pub fn total(self) -> u32 {
        self.positive + self.negative
    }

    pub fn is_empty(self) -> bool {
        self.total() == 0
    }

    /// Whether it has all the results of `other`.
    pub fn holds(self, other: Self) -> bool {
        other.without(self).is_empty()
    }

    pub fn without(self, other: Self) -> Self {
        Self {
            positive: self.positive.saturating_sub(other.positive),
            negative: self.negative.saturating_sub(other.negative),
        }
    }

    /// The fewest results that hold both.
    pub fn joined(self, other: Self) -> Self {
        Self {
            positive: self.positive.max(other.positive),
            negative: self.negative.max(other.negative),
        }
    }

    /// Whether each test is positive, beginning with those of the kind `first`.
    pub fn results(self, first: bool) -> impl Iterator<Item = bool> {
        [first, !first].into_iter().flat_map(move |is_positive| {
            let count = if is_positive {
                self.positive
            } else {
                self.negative
            };
            std::iter::repeat_n(is_positive, count as usize)
        })
    }

    pub fn evidence(self) -> Evidence {
        Evidence::Trials {
            n: self.total(),
            x: self.positive,
        }
    }
}

impl Extend<bool> for TestCounts {
    fn extend<I: IntoIterator<Item = bool>>(&mut self, results: I) {
        for is_positive in results {
            self.positive += u32::from(is_positive);
            self.negative += u32::from(!is_positive);
        }
    }
}

impl FromIterator<bool> for TestCounts {
    fn from_iter<I: IntoIterator<Item = bool>>(results: I) -> Self {
        let mut counts = Self::default();
        counts.extend(results);
        counts
    }
}

impl std::fmt::Display for TestCounts {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match (self.positive, self.negative) {
            (positive, 0) => write!(out, "{positive} positive"),
            (0, negative) => write!(out, "{negative} negative"),
            (positive, negative) => write!(out, "{positive} positive, {negative} negative"),
        }
    }
}

pub type Tests = BTreeMap<Pair, TestCounts>;

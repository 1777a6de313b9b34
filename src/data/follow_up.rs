//! Later, fallible measurements of chosen pairs.

use std::collections::BTreeMap;

use super::pair::{Evidence, Pair};

/// The result of one follow-up test.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Test {
    pub is_positive: bool,
    /// The file that it came from, by which a second import knows it.
    pub origin: String,
}

impl Test {
    /// The origin of a test that came from no file.
    pub const TYPED: &str = "typed";

    pub fn typed(is_positive: bool) -> Self {
        Self {
            is_positive,
            origin: Self::TYPED.into(),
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
        let positive = tests.iter().filter(|test| test.is_positive).count() as u32;
        (!tests.is_empty()).then(|| Self {
            positive,
            negative: tests.len() as u32 - positive,
        })
    }

    pub fn evidence(self) -> Evidence {
        Evidence::Counts {
            n: self.positive + self.negative,
            x: self.positive,
        }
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

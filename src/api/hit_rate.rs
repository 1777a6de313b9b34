//! How well the list of missing edges does.

use crate::data::Marks;
use crate::forecast::{Results, TrackRecord};

/// What the chances assume, and how the list has done.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct HitRate {
    /// The share of the true edges that the chances take to be missing.
    pub missing_share: f64,
    /// Absent for a network with too few edges.
    pub self_test: Option<SelfTest>,
    /// The hits that were promised for the candidates that have been checked since.
    pub promised: f64,
    /// The hits among them.
    pub found: usize,
}

/// A tenth of the edges was hidden, and the ranking was learned afresh from the rest.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SelfTest {
    /// The length of the list: 100, or less on a small network.
    pub top: usize,
    /// The hidden edges on it.
    pub found: usize,
    /// Those on a list by degrees alone.
    pub by_degrees: usize,
    /// Those that guessing finds.
    pub by_guessing: f64,
}

impl HitRate {
    pub(super) fn of(results: &Results, marks: &Marks) -> Self {
        let record = TrackRecord::of(&results.target.data, marks);
        let self_test = results.self_test().map(|test| SelfTest {
            top: test.headline.length,
            found: test.headline.found,
            by_degrees: test.headline.by_degrees,
            by_guessing: test.headline.by_guessing,
        });
        Self {
            missing_share: results.shares.p.mean,
            self_test,
            promised: record.promised(),
            found: record.found(),
        }
    }
}

//! A pair as the law sees it.

use crate::data::Pair;
use crate::learning::{Parts, Profile};
use crate::model::Rate;

/// Cases whose errors are counted together. A survey of both ends has a further lot for each kind of answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Lot(pub u8);

impl Lot {
    pub const UNSEEN: Self = Self(0);
    pub const SEEN: Self = Self(1);
    pub const HARDLY_LOOKED_AT: Self = Self(2);

    pub fn of_dyads(class: usize) -> Self {
        Self(3 + class as u8)
    }

    pub fn index(self) -> usize {
        self.0.into()
    }
}

/// One pair, or one that stands for many like it.
#[derive(Clone, Copy)]
pub struct Case {
    pub pair: Pair,
    /// The error that it may be: p if it was not observed, and q if it was.
    pub side: Rate,
    pub lot: Lot,
    /// Of that error, before the law's intercept and slope. They are −∞ where the data rule it out.
    pub log_odds: f32,
    pub weight: f32,
    /// For an unobserved pair, the logarithm of the seen edges over the unseen pairs, among pairs like it.
    pub learned: f32,
    /// The block model's part in that, and the Monte Carlo error of that.
    pub of_groups: f32,
    pub error: f32,
    pub profile: Profile,
    /// What side evidence would add to `learned` if it counted fully.
    pub parts: Parts,
    pub is_measured: bool,
}

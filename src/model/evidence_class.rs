//! The tag by which a link finds its evidence.

use crate::data::Verdict;

/// What the data and the user say about a link: an index of its evidence, and its verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EvidenceClass(u32);

impl EvidenceClass {
    const CONFIRMED: u32 = 1 << 31;
    const REJECTED: u32 = 1 << 30;
    pub const UNLISTED: Self = Self(0);
    /// The data do not see loops.
    pub const LOOP: Self = Self(Self::CONFIRMED | Self::REJECTED);

    pub(super) fn at(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn with_verdict(self, verdict: Option<Verdict>) -> Self {
        let flag = match verdict {
            Some(Verdict::Confirmed) => Self::CONFIRMED,
            Some(Verdict::Rejected) => Self::REJECTED,
            None => 0,
        };
        Self(self.index() as u32 | flag)
    }

    /// The odds of an edge, where they do not depend on the evidence.
    #[inline]
    pub(super) fn given_odds(self) -> Option<f64> {
        match self.0 & Self::LOOP.0 {
            0 => None,
            Self::CONFIRMED => Some(f64::INFINITY),
            Self::REJECTED => Some(0.0),
            _ => Some(1.0),
        }
    }

    #[inline]
    pub(super) fn index(self) -> usize {
        (self.0 & !Self::LOOP.0) as usize
    }
}

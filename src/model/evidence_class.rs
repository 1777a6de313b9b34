//! The tag by which a link finds its evidence.

use crate::data::Verdict;

/// What the data and the user say about a link: an index of its evidence, its verdict, and
/// whether it has follow-up tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EvidenceClass(u32);

impl EvidenceClass {
    const CONFIRMED: u32 = 1 << 31;
    const REJECTED: u32 = 1 << 30;
    const TESTED: u32 = 1 << 29;
    /// The data do not see loops.
    pub const LOOP: Self = Self(Self::CONFIRMED | Self::REJECTED);

    pub(super) const fn at(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn with_verdict(self, verdict: Option<Verdict>) -> Self {
        let flag = match verdict {
            Some(Verdict::Confirmed) => Self::CONFIRMED,
            Some(Verdict::Rejected) => Self::REJECTED,
            None => 0,
        };
        Self(self.0 & !Self::LOOP.0 | flag)
    }

    pub fn with_tests(self, is_tested: bool) -> Self {
        Self(self.0 & !Self::TESTED | if is_tested { Self::TESTED } else { 0 })
    }

    #[inline]
    pub(super) fn is_tested(self) -> bool {
        self.0 & Self::TESTED != 0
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
        (self.0 & (Self::TESTED - 1)) as usize
    }
}

//! One verdict on the chains, in plain words.

/// How far the chains have come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    WarmingUp,
    TooFewDraws,
    ChainsDisagree,
    ChecksPass,
}

impl Stage {
    pub fn label(self) -> &'static str {
        match self {
            Self::WarmingUp => "warming up",
            Self::TooFewDraws => "too few draws",
            Self::ChainsDisagree => "chains disagree",
            Self::ChecksPass => "checks pass",
        }
    }
}

/// The verdict on edges, p and q, and beside it those on the groups and the edge probabilities.
#[derive(Clone, Debug, PartialEq)]
pub struct Convergence {
    pub stage: Stage,
    /// A sentence that names the worst quantity, with its figures.
    pub reason: String,
    /// A sentence that says what to do.
    pub next_step: String,
    /// The verdict on `effective_groups`.
    pub groups_stage: Stage,
    /// A sentence.
    pub groups: String,
    /// A sentence on whether the chains agree on the edge probabilities.
    pub probabilities: String,
}

impl Convergence {
    pub fn passed(&self) -> bool {
        self.stage == Stage::ChecksPass
    }
}

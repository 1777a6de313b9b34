//! What the user knows or notes about a pair.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Evidence, Measurements, ModelSettings, Pair};

/// Fixes a pair in every state of the posterior.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// The pair is an edge.
    Confirmed,
    /// The pair is not an edge.
    Rejected,
}

pub type Verdicts = BTreeMap<Pair, Verdict>;

impl Verdict {
    /// Why this verdict has probability 0, if it has.
    pub(crate) fn objection(
        self,
        pair: Pair,
        data: &Measurements,
        model: &ModelSettings,
    ) -> Option<String> {
        if !data.is_possible(pair) {
            let reason = if pair.source == pair.target {
                "a node does not pair with itself"
            } else {
                "both nodes are of one kind in a two-mode network"
            };
            return Some(reason.to_owned());
        }
        self.objection_from(data.evidence(pair), model)
    }

    /// Why a pair with this evidence cannot be in this state, if it cannot.
    pub(super) fn objection_from(
        self,
        evidence: Evidence,
        model: &ModelSettings,
    ) -> Option<String> {
        let (n, x) = match (self, evidence) {
            (Self::Confirmed, Evidence::Score(0.0)) => {
                return Some("its q is 0, which rules an edge out".to_owned());
            }
            (Self::Rejected, Evidence::Score(1.0)) => {
                return Some("its q is 1, which makes an edge certain".to_owned());
            }
            (_, Evidence::Score(_)) => return None,
            (_, Evidence::Counts { n, x }) => (n, x),
        };
        let rule = match (self, model.fix_p, model.fix_q) {
            (Self::Confirmed, Some(0.0), _) if x < n => "p is fixed at 0, so no edge is missed",
            (Self::Confirmed, Some(1.0), _) if x > 0 => "p is fixed at 1, so no edge is seen",
            (Self::Rejected, _, Some(0.0)) if x > 0 => "q is fixed at 0, so only edges are seen",
            (Self::Rejected, _, Some(1.0)) if x < n => {
                "q is fixed at 1, so a non-edge is always seen"
            }
            _ => return None,
        };
        Some(format!("it was seen {x} of {n} times, but {rule}"))
    }
}

/// Where a pair stands in triage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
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
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Mark {
    pub status: Option<Status>,
    pub note: String,
}

impl Mark {
    pub fn verdict(&self) -> Option<Verdict> {
        self.status.and_then(Status::verdict)
    }

    pub fn is_blank(&self) -> bool {
        self.status.is_none() && self.note.is_empty()
    }
}

/// Holds no blank mark.
pub type Marks = BTreeMap<Pair, Mark>;

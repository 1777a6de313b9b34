//! What the user knows for certain about a pair.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Pair;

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

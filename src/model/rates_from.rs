//! The two ways of finding the error rates.

use serde::{Deserialize, Serialize};

/// What decides the error rates p and q.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum RatesFrom {
    /// Your belief, and whatever was measured more than once.
    #[default]
    Repeats,
    /// The structure of the network too, as in Peixoto (2018).
    Structure,
}

impl RatesFrom {
    pub(crate) const ALL: [Self; 2] = [Self::Repeats, Self::Structure];

    /// The Beta priors on how often a test misses an edge, and how often it finds a non-edge.
    pub(crate) fn test_priors(self) -> [[f64; 2]; 2] {
        match self {
            Self::Repeats => crate::priors::TEST_ERRORS,
            Self::Structure => [[2.0, 8.0], [1.0, 49.0]],
        }
    }

    pub(crate) fn about(self) -> &'static str {
        match self {
            Self::Repeats => "Your belief, and whatever was measured more than once.",
            Self::Structure => "As in the paper: what the groups do not explain counts as error.",
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Repeats => "repeats",
            Self::Structure => "structure",
        }
    }
}

//! The priors on networks that a user can choose from.

use serde::{Deserialize, Serialize};

/// The prior on networks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Prior {
    /// The nested, degree-corrected stochastic block model.
    #[default]
    Nested,
    /// The nested stochastic block model without degree correction.
    NestedSbm,
    /// One level of groups, degree-corrected.
    Dcsbm,
    /// One level of groups, without degree correction.
    Sbm,
    /// The configuration model: degrees, and no groups.
    Cm,
    /// The Erdős–Rényi model: neither degrees nor groups.
    Er,
}

impl Prior {
    pub(crate) const ALL: [Self; 6] = [
        Self::Nested,
        Self::NestedSbm,
        Self::Dcsbm,
        Self::Sbm,
        Self::Cm,
        Self::Er,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Nested => "nested",
            Self::NestedSbm => "nested-sbm",
            Self::Dcsbm => "dcsbm",
            Self::Sbm => "sbm",
            Self::Cm => "cm",
            Self::Er => "er",
        }
    }

    pub(crate) fn about(self) -> &'static str {
        match self {
            Self::Nested => {
                "Groups within groups, and each node's own degree. Suits most networks."
            }
            Self::NestedSbm => "Groups within groups; the nodes of a group have like degrees.",
            Self::Dcsbm => "One level of groups, and each node's own degree.",
            Self::Sbm => "One level of groups; the nodes of a group have like degrees.",
            Self::Cm => "Degrees only, no groups.",
            Self::Er => "Neither groups nor degrees: every pair is alike.",
        }
    }

    pub(crate) fn is_degree_corrected(self) -> bool {
        matches!(self, Self::Nested | Self::Dcsbm | Self::Cm)
    }

    /// How many levels of partitions are free to vary.
    pub(crate) fn free_levels(self, nodes: usize) -> usize {
        match self {
            Self::Nested | Self::NestedSbm => nodes.next_power_of_two().ilog2() as usize + 1,
            Self::Dcsbm | Self::Sbm => 1,
            Self::Cm | Self::Er => 0,
        }
    }
}

/// The prior on the degrees of a directed network.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DirectedDegrees {
    /// One histogram of out-degrees and one of in-degrees.
    #[default]
    Separate,
    /// One histogram of (in, out) pairs.
    Joint,
}

impl DirectedDegrees {
    pub(crate) const ALL: [Self; 2] = [Self::Separate, Self::Joint];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Separate => "separate",
            Self::Joint => "joint",
        }
    }

    pub(crate) fn about(self) -> &'static str {
        match self {
            Self::Separate => "In-degrees and out-degrees each have their own histogram.",
            Self::Joint => "One histogram of (in, out) degree pairs.",
        }
    }
}

//! The choices that define a posterior.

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

/// How the measurements err.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ErrorModel {
    /// One rate of missing edges and one of spurious edges.
    #[default]
    Uniform,
    /// Each pair has its own two rates.
    Heterogeneous,
    /// Each pair comes with its own probability.
    Extrinsic,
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

/// Everything but the data and the verdicts that the posterior depends on.
///
/// A hyperparameter left unset is 1 under uniform errors, and sampled under heterogeneous errors.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ModelSettings {
    pub prior: Prior,
    pub errors: ErrorModel,
    pub directed_degrees: DirectedDegrees,
    pub alpha: Option<f64>,
    pub beta: Option<f64>,
    pub mu: Option<f64>,
    pub nu: Option<f64>,
    pub fix_p: Option<f64>,
    pub fix_q: Option<f64>,
    pub hyper_max: f64,
}

impl Default for ModelSettings {
    fn default() -> Self {
        Self {
            prior: Prior::default(),
            errors: ErrorModel::default(),
            directed_degrees: DirectedDegrees::default(),
            alpha: None,
            beta: None,
            mu: None,
            nu: None,
            fix_p: None,
            fix_q: None,
            hyper_max: 1000.0,
        }
    }
}

//! The list of error models.

use serde::{Deserialize, Serialize};

use super::definition::{Definition, Parameter};
use super::{counts, extrinsic, heterogeneous, observers, uniform};
use crate::data::{Evidence, Measurements};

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
    /// Each observer has its own two rates.
    Observers,
    /// Each pair has a count with no upper limit, and the counts tell how much was missed.
    Counts,
}

impl ErrorModel {
    pub(crate) const ALL: [Self; 5] = [
        Self::Uniform,
        Self::Heterogeneous,
        Self::Extrinsic,
        Self::Observers,
        Self::Counts,
    ];

    pub(crate) fn definition(self) -> &'static Definition {
        match self {
            Self::Uniform => &uniform::DEFINITION,
            Self::Heterogeneous => &heterogeneous::DEFINITION,
            Self::Extrinsic => &extrinsic::DEFINITION,
            Self::Observers => &observers::DEFINITION,
            Self::Counts => &counts::DEFINITION,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        self.definition().name
    }

    pub(crate) fn about(self) -> &'static str {
        self.definition().about
    }

    /// The parameters of all models.
    pub(crate) fn all_parameters() -> impl Iterator<Item = &'static Parameter> {
        (Self::ALL.iter()).flat_map(|model| model.definition().parameters)
    }

    pub(crate) fn parameter(name: &str) -> Option<&'static Parameter> {
        Self::all_parameters().find(|parameter| parameter.name == name)
    }

    /// The model to use when the user names none.
    pub(crate) fn for_data(data: &Measurements) -> Self {
        match data.unlisted {
            _ if data.counts.is_some() => Self::Counts,
            Evidence::Trials { .. } => Self::Uniform,
            Evidence::Probability(_) => Self::Extrinsic,
        }
    }
}

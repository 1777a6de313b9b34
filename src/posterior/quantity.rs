//! The scalar quantities that are traced and estimated.

use crate::model::{ErrorModel, Parameter, Rate};

/// One number per state of a chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    LogPosterior,
    Edges,
    Similarity,
    EffectiveGroups,
    Rate(Rate),
    Assortativity,
    Clustering,
    /// One that the error model names.
    Parameter(&'static Parameter),
}

impl Quantity {
    pub const P: Self = Self::Rate(Rate::P);
    pub const Q: Self = Self::Rate(Rate::Q);

    /// The statistics that results name under every error model, defined or not.
    pub const STATISTICS: [Self; 7] = [
        Self::Edges,
        Self::Similarity,
        Self::EffectiveGroups,
        Self::P,
        Self::Q,
        Self::Assortativity,
        Self::Clustering,
    ];

    pub fn parameters(errors: ErrorModel) -> impl Iterator<Item = Self> {
        errors.definition().parameters.iter().map(Self::Parameter)
    }

    pub fn all(errors: ErrorModel) -> impl Iterator<Item = Self> {
        let common = [Self::LogPosterior].into_iter().chain(Self::STATISTICS);
        common.chain(Self::parameters(errors))
    }

    /// The name in result files.
    pub fn name(self) -> &'static str {
        match self {
            Self::LogPosterior => "log_posterior",
            Self::Edges => "edges",
            Self::Similarity => "similarity",
            Self::EffectiveGroups => "effective_groups",
            Self::Rate(rate) => rate.name(),
            Self::Assortativity => "assortativity",
            Self::Clustering => "clustering",
            Self::Parameter(parameter) => parameter.name,
        }
    }
}

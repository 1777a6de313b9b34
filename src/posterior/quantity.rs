//! The scalar quantities that are traced and estimated.

/// One number per state of a chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Quantity {
    LogPosterior,
    Edges,
    Similarity,
    EffectiveGroups,
    P,
    Q,
    Assortativity,
    Clustering,
    Alpha,
    Beta,
    Mu,
    Nu,
}

impl Quantity {
    pub const ALL: [Self; 12] = [
        Self::LogPosterior,
        Self::Edges,
        Self::Similarity,
        Self::EffectiveGroups,
        Self::P,
        Self::Q,
        Self::Assortativity,
        Self::Clustering,
        Self::Alpha,
        Self::Beta,
        Self::Mu,
        Self::Nu,
    ];

    /// The name in result files.
    pub fn name(self) -> &'static str {
        match self {
            Self::LogPosterior => "log_posterior",
            Self::Edges => "edges",
            Self::Similarity => "similarity",
            Self::EffectiveGroups => "effective_groups",
            Self::P => "p",
            Self::Q => "q",
            Self::Assortativity => "assortativity",
            Self::Clustering => "clustering",
            Self::Alpha => "alpha",
            Self::Beta => "beta",
            Self::Mu => "mu",
            Self::Nu => "nu",
        }
    }
}

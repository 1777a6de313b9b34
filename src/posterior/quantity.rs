//! The scalar quantities that are traced and estimated.

use crate::data::{Measurements, Pair};
use crate::graph::{Graph, Shape};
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
    Reciprocity,
    Connectance,
    Nestedness,
    Density,
    Transitivity,
    Modularity,
    /// One that the error model names.
    Parameter(&'static Parameter),
}

impl Quantity {
    pub const P: Self = Self::Rate(Rate::P);
    pub const Q: Self = Self::Rate(Rate::Q);

    /// The statistics that results name for every network, defined or not.
    const STATISTICS: [Self; 6] = [
        Self::Edges,
        Self::Similarity,
        Self::EffectiveGroups,
        Self::P,
        Self::Q,
        Self::Assortativity,
    ];

    /// Those that need a pass over the network.
    pub const SHAPES: [Self; 8] = [
        Self::Assortativity,
        Self::Clustering,
        Self::Reciprocity,
        Self::Connectance,
        Self::Nestedness,
        Self::Density,
        Self::Transitivity,
        Self::Modularity,
    ];

    pub fn statistics(data: &Measurements) -> impl Iterator<Item = Self> + use<> {
        let of_modes: &[Self] = match data.kinds {
            Some(_) => &[Self::Connectance, Self::Nestedness],
            None => &[Self::Density, Self::Transitivity, Self::Modularity],
        };
        (Self::STATISTICS.into_iter())
            .chain(data.kinds.is_none().then_some(Self::Clustering))
            .chain(data.directed.then_some(Self::Reciprocity))
            .chain(of_modes.iter().copied())
    }

    pub fn parameters(errors: ErrorModel) -> impl Iterator<Item = Self> {
        errors.definition().parameters.iter().map(Self::Parameter)
    }

    pub fn all(data: &Measurements, errors: ErrorModel) -> impl Iterator<Item = Self> + use<> {
        let common = [Self::LogPosterior]
            .into_iter()
            .chain(Self::statistics(data));
        common.chain(Self::parameters(errors))
    }

    pub fn of_shape(self, shape: &Shape) -> Option<f64> {
        match self {
            Self::Assortativity => shape.assortativity,
            Self::Clustering => Some(shape.clustering),
            Self::Reciprocity => shape.reciprocity,
            Self::Connectance => shape.connectance,
            Self::Nestedness => shape.nestedness,
            Self::Density => shape.density,
            Self::Transitivity => shape.transitivity,
            Self::Modularity => shape.modularity,
            _ => None,
        }
    }

    /// The values on one network, which is given as its edges and as a graph.
    pub fn values_on(
        data: &Measurements,
        edges: &[Pair],
        graph: &Graph,
        groups: &[u32],
    ) -> Vec<(Self, f64)> {
        let shape = Shape::of(data, edges.len(), graph, groups);
        let observed: Vec<_> = data.observed().collect();
        let shared = edges
            .iter()
            .filter(|pair| observed.binary_search(pair).is_ok());
        let similarity = match edges.len() + observed.len() {
            0 => 1.0,
            both => 2.0 * shared.count() as f64 / both as f64,
        };
        let shapes = Self::SHAPES.map(|each| Some((each, each.of_shape(&shape)?)));
        [
            (Self::Edges, edges.len() as f64),
            (Self::Similarity, similarity),
        ]
        .into_iter()
        .chain(shapes.into_iter().flatten())
        .collect()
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
            Self::Reciprocity => "reciprocity",
            Self::Connectance => "connectance",
            Self::Nestedness => "nestedness",
            Self::Density => "density",
            Self::Transitivity => "transitivity",
            Self::Modularity => "modularity",
            Self::Parameter(parameter) => parameter.name,
        }
    }
}

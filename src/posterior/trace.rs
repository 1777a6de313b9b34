//! The path of one chain, thinned.

use serde::{Deserialize, Serialize};

use super::Quantity;
use crate::sampler::{Draw, Rate};

/// The cheap quantities after one sweep.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct TraceRow {
    pub sweep: u64,
    /// Since the chain began, start-up included and pauses left out.
    pub seconds: f64,
    pub log_posterior: f64,
    pub edges: u64,
    pub similarity: f64,
    pub effective_groups: f64,
    pub p: Option<Rate>,
    pub q: Option<Rate>,
    pub hyperparameters: Option<[f64; 4]>,
}

/// The quantities that need a pass over the network, and so are taken less often.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ShapeRow {
    pub sweep: u64,
    pub assortativity: Option<f64>,
    pub clustering: f64,
}

/// One chain's history, warm-up and earlier posteriors included.
#[derive(Clone, Debug, PartialEq)]
pub struct Trace {
    pub seed: u64,
    pub sweeps: u64,
    pub seconds: f64,
    /// The first sweep that the estimates use.
    pub kept_from: u64,
    /// The sweeps at which the model or the verdicts changed.
    pub changes: Vec<u64>,
    /// At most 20,000.
    pub rows: Vec<TraceRow>,
    pub shapes: Vec<ShapeRow>,
}

fn rate_mean(rate: Rate) -> f64 {
    match rate {
        Rate::Beta(a, b) => a / (a + b),
        Rate::Point(value) => value,
    }
}

impl ShapeRow {
    pub(super) fn value(&self, quantity: Quantity) -> Option<f64> {
        match quantity {
            Quantity::Assortativity => self.assortativity,
            Quantity::Clustering => Some(self.clustering),
            _ => None,
        }
    }
}

impl TraceRow {
    pub(super) fn new(sweep: u64, seconds: f64, draw: Draw) -> Self {
        Self {
            sweep,
            seconds,
            log_posterior: draw.log_posterior,
            edges: draw.edges,
            similarity: draw.similarity,
            effective_groups: draw.effective_groups,
            p: draw.p,
            q: draw.q,
            hyperparameters: draw.hyperparameters,
        }
    }

    /// For p and q, the conditional mean.
    pub fn value(&self, quantity: Quantity) -> Option<f64> {
        let hyperparameter = |index: usize| self.hyperparameters.map(|all| all[index]);
        match quantity {
            Quantity::LogPosterior => Some(self.log_posterior),
            Quantity::Edges => Some(self.edges as f64),
            Quantity::Similarity => Some(self.similarity),
            Quantity::EffectiveGroups => Some(self.effective_groups),
            Quantity::P => self.p.map(rate_mean),
            Quantity::Q => self.q.map(rate_mean),
            Quantity::Alpha => hyperparameter(0),
            Quantity::Beta => hyperparameter(1),
            Quantity::Mu => hyperparameter(2),
            Quantity::Nu => hyperparameter(3),
            Quantity::Assortativity | Quantity::Clustering => None,
        }
    }
}

impl Trace {
    /// (sweep, value), in order.
    pub fn points(&self, quantity: Quantity) -> Vec<(u64, f64)> {
        let shapes = self
            .shapes
            .iter()
            .filter_map(|row| Some((row.sweep, row.value(quantity)?)));
        let rows = self
            .rows
            .iter()
            .filter_map(|row| Some((row.sweep, row.value(quantity)?)));
        shapes.chain(rows).collect()
    }
}

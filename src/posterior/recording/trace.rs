//! The path of one chain, thinned.

use crate::graph::Shape;
use crate::model::value_of;
use crate::posterior::quantity::Quantity;
use crate::sampler::Draw;

/// The cheap quantities after one sweep.
#[derive(Clone, Debug, PartialEq)]
pub struct TraceRow {
    pub sweep: u64,
    /// Since the chain began, start-up included and pauses left out.
    pub seconds: f64,
    pub draw: Draw,
}

/// The quantities that need a pass over the network, and so are taken less often.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ShapeRow {
    pub sweep: u64,
    pub shape: Shape,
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

impl TraceRow {
    /// For p and q, the conditional mean.
    pub fn value(&self, quantity: Quantity) -> Option<f64> {
        let draw = &self.draw;
        match quantity {
            Quantity::LogPosterior => Some(draw.log_posterior),
            Quantity::Edges => Some(draw.edges as f64),
            Quantity::Similarity => Some(draw.similarity),
            Quantity::EffectiveGroups => Some(draw.effective_groups),
            Quantity::Rate(rate) => draw.rates.map(|laws| laws[rate].mean()),
            Quantity::Parameter(parameter) => value_of(parameter, &draw.parameters),
            _ => None,
        }
    }
}

impl Trace {
    /// The rows that the estimates use.
    pub fn kept(&self) -> &[TraceRow] {
        &self.rows[self.rows.partition_point(|row| row.sweep < self.kept_from)..]
    }

    /// (sweep, value), in order.
    pub fn points(&self, quantity: Quantity) -> Vec<(u64, f64)> {
        let shapes = self
            .shapes
            .iter()
            .filter_map(|row| Some((row.sweep, quantity.of_shape(&row.shape)?)));
        let rows = self
            .rows
            .iter()
            .filter_map(|row| Some((row.sweep, row.value(quantity)?)));
        shapes.chain(rows).collect()
    }
}

//! The path of one chain.

use std::collections::BTreeMap;

use rand::SeedableRng;
use rand_distr::{Beta, Distribution};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::forecast::Results;
use crate::model::RateLaw;
use crate::posterior::{self, Quantity};

/// The path of one chain. A long one is thinned evenly.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trace {
    /// The sweep of each row.
    pub sweeps: Vec<u64>,
    /// How many rows at the start are warm-up, or from before a change.
    pub warm_up: usize,
    /// A value for each row, by the names of summary.json: `log_posterior`, `edges`, `p` and so on.
    /// Those of `p` and `q` are drawn from their laws given the rest of the state.
    pub values: BTreeMap<String, Vec<f64>>,
}

impl Trace {
    pub(super) fn of(trace: &posterior::Trace, results: &Results) -> Self {
        let column = |quantity: Quantity| {
            trace.rows.last()?.value(quantity)?;
            let values = trace
                .rows
                .iter()
                .map(|row| drawn(row, quantity, trace.seed).unwrap_or(f64::NAN));
            Some((quantity.name().to_owned(), values.collect()))
        };
        Self {
            sweeps: trace.rows.iter().map(|row| row.sweep).collect(),
            warm_up: trace
                .rows
                .partition_point(|row| row.sweep < trace.kept_from),
            values: results
                .estimates
                .iter()
                .filter_map(|each| column(each.quantity))
                .collect(),
        }
    }
}

/// The chains integrate p and q out, and their means alone would vary too little. A row has a
/// stream of its own, so that its draw stays the same when the trace grows or is thinned.
fn drawn(row: &posterior::TraceRow, quantity: Quantity, seed: u64) -> Option<f64> {
    if let (Quantity::Rate(rate), Some(laws)) = (quantity, row.draw.rates)
        && let RateLaw::Beta(a, b) = laws[rate]
    {
        let stream = seed.rotate_left(32) ^ (2 * row.sweep + u64::from(quantity == Quantity::P));
        let mut random = Xoshiro256PlusPlus::seed_from_u64(stream);
        return Some(Beta::new(a, b).ok()?.sample(&mut random));
    }
    row.value(quantity)
}

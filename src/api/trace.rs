//! The path of one chain.

use std::collections::BTreeMap;

use crate::posterior::{self, Quantity, Results};

/// The path of one chain. A long one is thinned evenly.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trace {
    /// The sweep of each row.
    pub sweeps: Vec<u64>,
    /// How many rows at the start are warm-up, or from before a change.
    pub warm_up: usize,
    /// A value for each row, by the names of summary.json: `log_posterior`, `edges`, `p` and so on.
    /// Those of `p` and `q` are their means given the rest of the state.
    pub values: BTreeMap<String, Vec<f64>>,
}

impl Trace {
    pub(super) fn of(trace: &posterior::Trace, results: &Results) -> Self {
        let column = |quantity: Quantity| {
            trace.rows.last()?.value(quantity)?;
            let values = trace
                .rows
                .iter()
                .map(|row| row.value(quantity).unwrap_or(f64::NAN));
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

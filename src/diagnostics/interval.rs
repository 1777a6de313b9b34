//! The summary that every estimate has.

use super::sample::{mean, quantile, sorted};

/// The mean, and the ends of the central 95%. All are NaN for no values.
pub fn central(values: impl IntoIterator<Item = f64>) -> [f64; 3] {
    match sorted(values.into_iter().collect()) {
        values if values.is_empty() => [f64::NAN; 3],
        values => [
            mean(&values),
            quantile(&values, 0.025),
            quantile(&values, 0.975),
        ],
    }
}

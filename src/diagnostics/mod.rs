//! Convergence diagnostics and intervals, on plain slices of numbers.

mod beta;
mod chains;
mod interval;
mod sample;
mod warm_up;

pub use beta::{BetaMixture, ln_beta};
pub use chains::Diagnostics;
pub use interval::central;
pub use sample::{evenly, histogram, mean, quantile, sorted, variance};
pub use warm_up::best_cut;

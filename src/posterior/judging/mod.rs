//! How far the results can be trusted. The findings are values, which each front end words.

mod convergence;
mod fit;
mod warnings;

pub use convergence::{Agreement, Check, Convergence, Stage};
#[cfg(all(test, feature = "cli"))]
pub use fit::Extrinsic;
pub use fit::{DefaultQ, Fit, Predictive, PredictiveBin};
pub use warnings::{Warning, warnings};

//! How far the results can be trusted. The findings are values, which each front end words.

mod convergence;
mod fit;
mod shares;
mod warnings;

pub use convergence::{Convergence, Stage};
pub use fit::{DefaultQ, Fit, Predictive, PredictiveBin};
pub use shares::{Basis, MEASURED, Share, basis, has_moved, shares};
pub use warnings::{Warning, warnings};

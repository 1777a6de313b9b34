//! How far the results can be trusted. The findings are values, which each front end words.

mod convergence;
mod fit;
mod steadiness;
mod trapped;
mod votes;
mod warnings;

pub use convergence::{Absent, Check, Convergence, Stage};
#[cfg(all(test, feature = "cli"))]
pub use fit::Extrinsic;
pub use fit::{DefaultQ, Fit, Predictive, PredictiveBin};
pub use steadiness::Unsteady;
pub use trapped::{Region, traps};
pub use votes::{Vote, votes};
pub use warnings::{Warning, warnings};

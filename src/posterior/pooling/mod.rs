//! Averages over the records of several chains, without their warm-up.

mod agreement;
mod average;
mod centralities;
mod classes;
mod completeness;
mod consensus;
mod degrees;
mod estimate;
mod fold;
mod groups;
mod makeup;
mod probabilities;
mod reliability;
mod retained;

pub use agreement::{Agreement, DISPUTE};
pub use centralities::{Centralities, Centrality, LEADERS, Measure, Standings};
pub use classes::{ByAttribute, Figure, Tested};
pub use degrees::Degrees;
pub use estimate::{
    ESS_NEEDED, Estimate, Mixing, RHAT_FAR, STABLE_ESS, STABLE_RHAT, Sample, Summary, summary_of,
};
pub use fold::fold;
pub use groups::{Group, Groups, Level};
pub use makeup::class_counts;
pub use probabilities::{PairProbability, Probabilities};
pub use reliability::{RateEstimate, Reliabilities, Reliability};
pub use retained::{RetainedChain, RetainedSet, chains_of, epochs_of};
#[cfg(all(test, feature = "cli"))]
pub use {degrees::NodeDegree, groups::Cell};

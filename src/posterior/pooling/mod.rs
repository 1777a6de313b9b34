//! Averages over the records of several chains, without their warm-up.

mod agreement;
mod average;
mod consensus;
mod degrees;
mod estimate;
mod groups;
mod kept;

pub use agreement::{Agreement, DISPUTE, TOP};
pub use average::{Average, Averager, unit_variance};
pub use degrees::Degrees;
pub use estimate::{
    ESS_NEEDED, Estimate, Mixing, RHAT_FAR, RHAT_LIMIT, Sample, Summary, summary_of,
};
pub use groups::{Group, Groups, Level};
pub use kept::{Kept, KeptChain, chains_of};
#[cfg(all(test, feature = "cli"))]
pub use {degrees::NodeDegree, groups::Cell};

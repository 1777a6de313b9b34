//! Turns the states of chains into estimates.
//!
//! A `Recorder` measures one chain into its `Record`. A `Pool` of records gives `Results`.

mod average;
mod candidates;
mod consensus;
mod convergence;
mod degrees;
mod epoch;
mod estimate;
mod fit;
mod groups;
mod pool;
mod quantity;
mod ranking;
mod rates;
mod record;
mod recorder;
mod results;
mod schedule;
mod score;
mod thinned;
mod trace;
mod warnings;

pub use candidates::Standing;
pub use convergence::{Convergence, Stage};
pub use degrees::Degrees;
#[cfg(feature = "cli")]
pub use estimate::{ESS_NEEDED, RHAT_FAR, RHAT_LIMIT};
pub use estimate::{Estimate, Mixing, Summary};
pub use fit::{Fit, Predictive, PredictiveBin};
pub use groups::{Group, Groups, Level};
pub use pool::{Pool, Reuse};
pub use quantity::Quantity;
pub use ranking::{PairEstimate, Ranking};
pub use record::Record;
pub use recorder::{DrawStatistic, Extras, Recorder};
pub use results::{Explanation, Results, Statistic};
pub use trace::{ShapeRow, Trace, TraceRow};
#[cfg(all(test, feature = "cli"))]
pub use {degrees::NodeDegree, fit::Extrinsic, groups::Cell};

//! Turns the states of chains into estimates.
//!
//! `recording` measures one chain into its `Record`, `pooling` averages over records, `ranking`
//! orders the pairs, and `judging` says how far to trust it all. A `Pool` joins them into `Results`.

mod judging;
mod pool;
mod pooling;
mod quantity;
mod ranking;
mod recording;
mod results;

pub use judging::{
    Agreement, Check, Convergence, DefaultQ, Fit, Predictive, PredictiveBin, Stage, Warning,
};
pub use pool::{Pool, Reuse};
pub use pooling::{
    Degrees, ESS_NEEDED, Estimate, Group, Groups, Level, Mixing, RHAT_FAR, RHAT_LIMIT, Summary,
};
pub use quantity::Quantity;
pub use ranking::{DISPUTE, PairEstimate, Ranking};
pub use recording::{
    Baseline, DegreeSums, DrawStatistic, Epoch, Extras, PairMeans, Record, Recorder, ShapeRow,
    Thinned, Trace, TraceRow, Tracked,
};
pub use results::{Explanation, Results, Statistic};
#[cfg(all(test, feature = "cli"))]
pub use {
    judging::Extrinsic,
    pooling::{Cell, NodeDegree},
};

//! Turns the states of chains into estimates.
//!
//! `recording` measures a set of chains into its `Record`, `pooling` averages over records, `ranking`
//! orders the pairs, and `judging` says how far to trust it all. A `Pool` joins them into `Results`.

mod briefing;
mod judging;
mod pool;
mod pooling;
mod quantity;
mod ranking;
mod recording;
mod results;

pub use briefing::Briefing;
pub use judging::{
    Check, Convergence, DefaultQ, Fit, Predictive, PredictiveBin, Region, Stage, Unsteady, Warning,
    traps,
};
pub use pool::{Pool, Reuse};
pub use pooling::{
    Agreement, Centralities, Centrality, DISPUTE, Degrees, ESS_NEEDED, Estimate, Group, Groups,
    Kept, LEADERS, Level, Measure, Mixing, RHAT_FAR, RHAT_LIMIT, RateEstimate, Reliabilities,
    Reliability, Standings, Summary, TOP, class_counts, fold,
};
pub use quantity::Quantity;
pub use ranking::{Batch, PairEstimate, Ranking};
pub use recording::{
    Baseline, DegreeSums, DrawStatistic, Epoch, ErrorSums, Extras, Maturity, PairMeans, Record,
    Recorder, ShapeRow, SharedBaseline, Thinned, Trace, TraceRow, Track, Tracked,
    follows_all_pairs,
};
pub use results::{Explanation, Results, Statistic};
#[cfg(all(test, feature = "cli"))]
pub use {
    judging::Extrinsic,
    pooling::{Cell, NodeDegree},
};

//! Turns the states of chains into estimates.
//!
//! `recording` measures a set of chains into its `Record`, `pooling` averages over records, and `judging`
//! says how far to trust it all. A `Pool` joins them into a `Posterior`.

mod judging;
mod pool;
mod pooled;
mod pooling;
mod quantity;
mod recording;

pub use judging::{
    Basis, Convergence, DefaultQ, Fit, MEASURED, Predictive, PredictiveBin, Share, Stage, Warning,
    basis, has_moved,
};
pub use pool::{LIVE_DRAWS, Pool, Reuse};
pub use pooled::{Explanation, Posterior, Statistic};
pub use pooling::{
    Agreement, ByAttribute, Centralities, Centrality, DISPUTE, Degrees, Estimate, Figure, Group,
    Groups, LEADERS, Level, Measure, Mixing, PairProbability, Probabilities, RHAT_FAR,
    RateEstimate, Reliabilities, Reliability, RetainedSet, STABLE_ESS, STABLE_RHAT, Sample,
    Standings, Summary, Tested, class_counts, fold,
};
#[cfg(all(test, feature = "cli"))]
pub use pooling::{Cell, NodeDegree};
pub use quantity::Quantity;
pub use recording::{
    DegreeSums, DrawStatistic, Epoch, ErrorSums, Extras, PairMeans, Record, Recorder, ShapeRow,
    Thinned, Trace, TraceRow, Track, Tracked, follows_all_pairs, quota,
};

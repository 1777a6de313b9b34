//! Measures a set of chains as they run.

mod baseline;
mod candidates;
mod epoch;
mod error_sums;
mod left_out;
mod quota;
mod record;
mod recorder;
mod strides;
mod thinned;
mod trace;
mod track;

pub use baseline::{Baseline, SharedBaseline};
pub use epoch::{DegreeSums, Epoch, Hierarchy, PairMeans, Sums, Tracked};
pub use error_sums::{ErrorSums, RateSums};
pub use quota::follows_all_pairs;
pub use record::{Maturity, Record};
pub use recorder::{DrawStatistic, Extras, Recorder};
pub use thinned::Thinned;
pub use trace::{ShapeRow, Trace, TraceRow};
pub use track::{Capacity, Track};

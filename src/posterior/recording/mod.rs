//! Measures a set of chains as they run.

mod epoch;
mod error_sums;
mod quota;
mod record;
mod recorder;
mod strides;
mod thinned;
mod trace;
mod track;

pub use epoch::{DegreeSums, Epoch, Hierarchy, PairMeans, Tracked};
pub use error_sums::{ErrorSums, RateSums};
pub use quota::{follows_all_pairs, quota};
pub use record::Record;
pub use recorder::{DrawStatistic, Extras, Recorder};
pub use thinned::Thinned;
pub use trace::{ShapeRow, Trace, TraceRow};
pub use track::{Capacity, Track};

//! Measures one chain as it runs.

mod baseline;
mod candidates;
mod epoch;
mod quota;
mod record;
mod recorder;
mod strides;
mod thinned;
mod trace;

pub use baseline::Baseline;
pub use epoch::{DegreeSums, Epoch, Hierarchy, PairMeans, Tracked};
pub use quota::follows_all_pairs;
pub use record::Record;
pub use recorder::{DrawStatistic, Extras, Recorder};
pub use thinned::Thinned;
pub use trace::{ShapeRow, Trace, TraceRow};

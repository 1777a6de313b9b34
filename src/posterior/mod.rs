//! Turns the states of chains into estimates.

mod convergence;
mod degrees;
mod estimate;
mod fit;
mod groups;
mod quantity;
mod ranking;
mod results;
mod trace;

pub use convergence::{Convergence, Stage};
pub use degrees::{Degrees, NodeDegree};
pub use estimate::{Estimate, Mixing, Summary};
pub use fit::{Extrinsic, Fit, Predictive, PredictiveBin};
pub use groups::{Cell, Group, Groups, Level};
pub use quantity::Quantity;
pub use ranking::{PairEstimate, Ranking};
pub use results::{Explanation, Results, Statistic};
pub use trace::{ShapeRow, Trace, TraceRow};

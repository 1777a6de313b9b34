//! What the user supplies: measurements and verdicts. Plain values, no logic beyond checking them.

pub mod limits;
mod measurements;
mod verdict;

pub use measurements::{Evidence, Measurements, NodeId, Pair};
pub use verdict::{Mark, Marks, Status, Verdict, Verdicts};

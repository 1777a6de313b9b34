//! What the user supplies: measurements, verdicts and model settings. Plain values, no logic
//! beyond checking them.

pub mod limits;
mod measurements;
mod settings;
mod verdict;

pub use measurements::{Evidence, Measurements, NodeId, Pair};
pub use settings::{DirectedDegrees, ErrorModel, ModelSettings, Prior, SettingsError};
pub use verdict::{Mark, Marks, Status, Verdict, Verdicts};

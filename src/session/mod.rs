//! One analysis from start to end: settings, triage, saving, resuming and merging.
//!
//! A [`Request`] opens an [`Analysis`], which is plain data. A [`Session`] is an analysis whose
//! chains are running.

mod analysis;
mod autosave;
mod error;
mod file;
mod fingerprint;
mod follow_ups;
mod forecaster;
mod format;
mod history;
mod journal;
mod live;
mod merge;
mod notice;
mod opened;
mod output;
mod recent;
mod request;
mod saver;
mod triage;
mod tried;
mod write_task;

pub use analysis::{Analysis, MAX_CHAINS};
pub use error::SessionError;
pub use file::load;
pub use live::{Closed, Plan, Session};
pub use merge::merge;
pub use notice::Notice;
pub use opened::Opened;
pub use output::Finished;
pub use recent::{Recent, recent, remember};
pub use request::{Choices, Request};
pub use tried::Tried;

#[cfg(test)]
mod tests;

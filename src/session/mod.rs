//! One analysis from start to end: settings, triage, saving, resuming and merging.
//!
//! A [`Request`] opens an [`Analysis`], which is plain data. A [`Session`] is an analysis whose
//! chains are running.

mod analysis;
mod autosave;
mod error;
mod format;
mod history;
mod home;
mod journal;
mod keeper;
mod live;
mod merge;
mod output;
mod pack;
mod request;
mod tried;

pub use analysis::{Analysis, MAX_CHAINS};
pub use autosave::Opened;
pub use error::SessionError;
pub use keeper::Notice;
pub use live::{Plan, Session};
pub use merge::merge;
pub use output::Finished;
pub use request::{Choices, Request};
pub use tried::Tried;

#[cfg(test)]
mod tests;

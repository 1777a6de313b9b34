//! The library's one error type.

use std::io;

use crate::engine::EngineError;
use crate::input::ReadError;
use crate::model::SettingsError;
use crate::session::SessionError;
use crate::text::quoted;

/// Why a call failed. The message names the cause and, where there is one, the remedy.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file or a list of pairs could not be read as measurements.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// The settings or a verdict contradict each other or the data.
    #[error(transparent)]
    Settings(#[from] SettingsError),
    /// A verdict or a test names this node, which the data do not have.
    #[error("there is no node {}", quoted(.0))]
    UnknownNode(String),
    /// A session file is damaged, of a newer format, in use, or has no results.
    #[error("{0}")]
    Session(String),
    /// A chain stopped, as it does when a statistic panics.
    #[error("{0}")]
    Sampling(String),
    /// A result file could not be written.
    #[error(transparent)]
    Write(io::Error),
}

impl Error {
    /// Not `From`, which would make the private type part of the public interface.
    pub(super) fn of(error: SessionError) -> Self {
        let message = error.to_string();
        match error {
            SessionError::Read(error) => Self::Read(error),
            SessionError::Settings(error) => Self::Settings(error),
            SessionError::Engine(EngineError::Panicked(_)) => Self::Sampling(message),
            SessionError::Write(error) => Self::Write(io::Error::other(error)),
            _ => Self::Session(message),
        }
    }
}

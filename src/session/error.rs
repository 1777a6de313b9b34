//! Why a session could not be opened, saved or merged.

use std::io;
use std::path::{Path, PathBuf};

use crate::engine::EngineError;
use crate::export::WriteError;
use crate::input::ReadError;
use crate::model::SettingsError;
use crate::text::visible;

#[derive(Debug, thiserror::Error)]
pub enum SessionError {
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error(transparent)]
    Settings(#[from] SettingsError),
    #[error(transparent)]
    Engine(#[from] EngineError),
    #[error("{file}: the session cannot be used: {reason}. The file was left as it is")]
    Damaged { file: String, reason: String },
    #[error(
        "{file}: the session has format {format}, and this netmend reads format {known}; \
         open it with a newer netmend"
    )]
    Newer {
        file: String,
        format: i64,
        known: i64,
    },
    #[error(
        "{}: another netmend has this session open; close that one, or use another name",
        .0.display()
    )]
    Locked(PathBuf),
    #[error(transparent)]
    Write(#[from] WriteError),
    #[error("{0}")]
    Refused(String),
}

impl SessionError {
    pub(super) fn damaged(file: &str, reason: &str) -> Self {
        Self::Damaged {
            file: visible(file).into_owned(),
            reason: visible(reason).into_owned(),
        }
    }

    pub(super) fn unwritable(path: &Path) -> impl FnOnce(io::Error) -> Self + '_ {
        move |cause| WriteError::new(path, cause).into()
    }
}

pub type Result<T> = std::result::Result<T, SessionError>;

//! The changes made since a session was last saved, in a file beside it.
//!
//! A change is appended as it is made, so it outlives a killed process. Each one states a new
//! value outright, so replaying it on a save that already holds it does no harm. The lock on this
//! file is the lock on the session, whose own file is replaced at every save.

use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::error::{Result, SessionError};
use crate::data::{Mark, ModelSettings, Pair};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Change {
    Mark(Pair, Mark),
    Model(ModelSettings),
}

#[derive(Serialize, Deserialize)]
struct Line {
    /// The fingerprint of the data that the change belongs to.
    data: String,
    change: Change,
}

/// An open journal, and with it the sole right to write its session.
#[derive(Debug)]
pub struct Journal {
    path: PathBuf,
    file: File,
}

impl Journal {
    pub fn path_beside(session: &Path) -> PathBuf {
        session.with_file_name({
            let mut name = session.file_name().unwrap_or_default().to_owned();
            name.push(".journal");
            name
        })
    }

    pub fn lock(session: &Path) -> Result<Self> {
        let path = Self::path_beside(session);
        loop {
            let file = (File::options().create(true).append(true).open(&path))
                .map_err(SessionError::unwritable(session))?;
            // Some cluster file systems have no locks. Working without one beats not working.
            if let Err(TryLockError::WouldBlock) = file.try_lock() {
                return Err(SessionError::Locked(session.to_owned()));
            }
            if !was_removed(&file) {
                return Ok(Self { path, file });
            }
        }
    }

    pub fn append(&mut self, fingerprint: &str, change: Change) -> io::Result<()> {
        let data = fingerprint.to_owned();
        let line = serde_json::to_string(&Line { data, change })?;
        // The leading break keeps this line apart from one that a full disk cut short.
        self.file.write_all(format!("\n{line}").as_bytes())
    }

    /// For when a save holds every change. A failure only leaves changes that replay harmlessly.
    pub fn clear(&self) {
        let _ = self.file.set_len(0);
    }

    /// The changes to these data, oldest first, without any line that was cut short.
    pub fn read(session: &Path, fingerprint: &str) -> Vec<Change> {
        let bytes = fs::read(Self::path_beside(session)).unwrap_or_default();
        (bytes.split(|&byte| byte == b'\n'))
            .filter_map(|line| serde_json::from_slice::<Line>(line).ok())
            .filter(|line| line.data == fingerprint)
            .map(|line| line.change)
            .collect()
    }
}

impl Drop for Journal {
    fn drop(&mut self) {
        if self.file.metadata().is_ok_and(|file| file.len() == 0) {
            let _ = fs::remove_file(&self.path);
        }
        // Closing is not enough while a child process, in the moment of its start, shares the file.
        let _ = self.file.unlock();
    }
}

/// The last holder may remove the file between our opening it and our locking it.
#[cfg(unix)]
fn was_removed(file: &File) -> bool {
    use std::os::unix::fs::MetadataExt;
    file.metadata().is_ok_and(|file| file.nlink() == 0)
}

#[cfg(not(unix))]
fn was_removed(_: &File) -> bool {
    false
}

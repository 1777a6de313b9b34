//! The folder in which a workbench saves by itself.

use std::cmp::Reverse;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::error::{Result, SessionError};
use super::file::SessionFile;
use super::fingerprint::Checksum;
use super::journal::Journal;
use crate::export::files_in;

/// The autosaves of one set of data, or only those that stand in for one session file.
#[derive(Clone, Debug)]
pub struct Autosaves {
    folder: PathBuf,
    /// How their names begin.
    prefix: String,
}

impl Autosaves {
    pub fn new(folder: PathBuf, fingerprint: &str) -> Self {
        Self {
            folder,
            prefix: fingerprint.to_owned(),
        }
    }

    /// Those made because this file could not be written.
    pub fn standing_in_for(&self, session: &Path) -> Self {
        let path = Checksum::of(session.as_os_str().as_encoded_bytes());
        Self {
            folder: self.folder.clone(),
            prefix: format!("{}-for-{path}", self.prefix),
        }
    }

    pub fn make_folder(folder: &Path) -> Result<()> {
        let mut builder = fs::DirBuilder::new();
        // The saves hold the user's data, which other users of the machine need not see.
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder
            .recursive(true)
            .create(folder)
            .map_err(SessionError::unwritable(folder))
    }

    /// Takes a file name that no other session has.
    pub fn new_slot(&self) -> Result<SessionFile> {
        let Self { folder, prefix } = self;
        Self::make_folder(folder)?;
        for number in 1_u32.. {
            let path = folder.join(format!("{prefix}-{number}.toml"));
            match SessionFile::lock(&path, false) {
                Ok(mut file) if !path.exists() => {
                    file.keep_journal(None)?;
                    file.journal.clear();
                    return Ok(file);
                }
                Ok(_) | Err(SessionError::Locked(_)) => {}
                Err(error) => return Err(error),
            }
        }
        unreachable!("some number is free")
    }

    /// Newest first.
    pub fn slots(&self) -> Vec<(SystemTime, PathBuf)> {
        let changed = |path: &Path| fs::metadata(path).and_then(|file| file.modified()).ok();
        let is_slot = |name: &str| {
            name.starts_with(&self.prefix) && !name.contains(".backup-") && name.ends_with(".toml")
        };
        let dated = |path: PathBuf| {
            path.file_name()?.to_str().filter(|name| is_slot(name))?;
            let latest = changed(&path).max(changed(&Journal::path_beside(&path)))?;
            Some((latest, path))
        };
        let mut slots: Vec<_> = files_in(&self.folder).filter_map(dated).collect();
        slots.sort_by_key(|&(changed, _)| Reverse(changed));
        slots
    }
}

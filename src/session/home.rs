//! The file that a session is saved to, held against other processes.

use std::fs;
use std::path::{Path, PathBuf};

use super::analysis::Analysis;
use super::error::{Result, SessionError};
use super::format;
use super::journal::Journal;
use crate::input::Source;

#[derive(Debug)]
pub struct Home {
    /// Absolute and without links, so that two names for one file share a lock.
    pub path: PathBuf,
    pub journal: Journal,
    /// False for a file in the autosave folder.
    pub named: bool,
    /// Where the triage that was at `path` before has been copied.
    pub backup: Option<PathBuf>,
}

impl Home {
    /// Takes a file that is new, or that the caller is about to open.
    pub fn lock(path: &Path, named: bool) -> Result<Self> {
        let path = resolve(path)?;
        Ok(Self {
            journal: Journal::lock(&path)?,
            path,
            named,
            backup: None,
        })
    }

    /// Takes a file in order to replace it. Work in it that `analysis` lacks is first copied aside.
    pub fn claim(path: &Path, analysis: &Analysis) -> Result<Self> {
        let mut home = Self::lock(path, true)?;
        if analysis.origin.as_ref() != Some(&home.path) {
            if holds_other_work(&home.path, analysis)? {
                let copied = back_up(&home.path).map_err(SessionError::unwritable(path))?;
                home.backup = Some(copied);
            }
            home.journal.clear();
        }
        Ok(home)
    }

    pub fn write(&self, analysis: &Analysis) -> Result<()> {
        analysis.write(&self.path)?;
        self.journal.clear();
        Ok(())
    }

    /// Says where the session that was replaced has gone, if it held triage.
    pub fn backup_note(&self) -> Option<String> {
        self.backup.as_ref().map(|backup| {
            format!(
                "{} held work that this session lacks; it is kept as {}",
                self.path.display(),
                backup.display()
            )
        })
    }

    /// Deletes a save that another one has taken the place of.
    pub fn discard(self) {
        if fs::remove_file(&self.path).is_ok() || !self.path.exists() {
            self.journal.clear();
        }
    }
}

/// The real place of a file that need not exist yet.
pub fn resolve(path: &Path) -> Result<PathBuf> {
    let refusal = || SessionError::Refused(format!("{}: is not a file", path.display()));
    if let Ok(real) = path.canonicalize() {
        return real.is_file().then_some(real).ok_or_else(refusal);
    }
    let name = path.file_name().ok_or_else(refusal)?;
    let folder = Path::new(".").join(path.with_file_name(""));
    let folder = folder
        .canonicalize()
        .map_err(SessionError::unwritable(path))?;
    Ok(folder.join(name))
}

fn holds_other_work(path: &Path, analysis: &Analysis) -> Result<bool> {
    if fs::metadata(path).map_or(true, |file| file.len() == 0) {
        return Ok(false);
    }
    let source = Source::open(path)?;
    if !format::is_session(path, &source.bytes) {
        return Err(SessionError::Refused(format!(
            "{}: exists and is not a session; choose another name",
            path.display()
        )));
    }
    // A damaged or newer session may hold anything.
    let Ok(old) = Analysis::from_saved(&source, path) else {
        return Ok(true);
    };
    let same_data = old.fingerprint == analysis.fingerprint;
    let is_kept = |(pair, mark)| same_data && analysis.marks.get(pair) == Some(mark);
    Ok(!old.marks.iter().all(is_kept))
}

fn back_up(path: &Path) -> std::io::Result<PathBuf> {
    let backup = crate::export::backup_path(path, "toml");
    let journal = Journal::path_beside(path);
    fs::copy(path, &backup).inspect_err(|_| drop(fs::remove_file(&backup)))?;
    if fs::metadata(&journal)?.len() > 0 {
        fs::copy(journal, Journal::path_beside(&backup))?;
    }
    Ok(backup)
}

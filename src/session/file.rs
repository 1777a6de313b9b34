//! A session on disk: opened with its journal, held against other processes, and replaced without
//! loss.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use super::analysis::Analysis;
use super::error::{Result, SessionError};
use super::follow_ups::forget_paths;
use super::format;
use super::journal::{Change, Journal};
use crate::export::{backup_path, link_target, remove_abandoned_drafts, write_atomically};
use crate::input::Source;
use crate::model::ModelSettings;

/// Opens a session file, with any changes that were made after its last save.
pub fn load(path: &Path) -> Result<Analysis> {
    load_source(&Source::open(path)?, path)
}

pub fn load_source(source: &Source, path: &Path) -> Result<Analysis> {
    let mut analysis = format::decode(&source.name, &source.bytes)?;
    analysis.origin = path.canonicalize().ok().filter(|path| path.is_file());
    let read = |origin: &PathBuf| Journal::read(origin, &analysis.fingerprint);
    let changes = analysis.origin.as_ref().map(read).unwrap_or_default();
    let context = if changes.is_empty() {
        ""
    } else {
        "with the changes in its .journal file, "
    };
    // Changes are checked together at the end: the save may already hold later ones.
    for change in changes {
        match change {
            // The missing share has entries of its own.
            Change::Model(model) => {
                analysis.model = ModelSettings {
                    missing_share: analysis.model.missing_share,
                    ..model
                }
            }
            Change::MissingShare(share) => analysis.model.missing_share = share,
            Change::Mark(pair, mark) => {
                if (pair.source.max(pair.target) as usize) < analysis.data.node_count() {
                    analysis.put_mark(analysis.data.pair(pair.source, pair.target), mark);
                }
            }
        }
    }
    forget_paths(&mut analysis.marks);
    let checked = analysis.check(&analysis.model);
    checked.map_err(|error| SessionError::damaged(&source.name, &format!("{context}{error}")))?;
    Ok(analysis)
}

/// The length of a file, and when it was last changed.
type Stamp = (u64, Option<SystemTime>);

fn stamp(path: &Path) -> Option<Stamp> {
    let found = fs::metadata(path).ok()?;
    Some((found.len(), found.modified().ok()))
}

/// Writes one session file, from any thread.
#[derive(Clone, Debug)]
pub struct Destination {
    /// Absolute and without links, so that two names for one file share a lock.
    pub path: PathBuf,
    /// The version of the file that may be replaced without a copy.
    replaceable: Arc<Mutex<Option<Stamp>>>,
}

impl Destination {
    /// Returns a note if the file had to be copied aside first.
    pub fn write(&self, analysis: &Analysis) -> Result<Option<String>> {
        let (path, found) = (&self.path, stamp(&self.path));
        let mut replaceable = self.replaceable();
        let backup = (found.is_some() && found != *replaceable)
            .then(|| back_up(path))
            .transpose()?;
        if let Err(error) = write_atomically(path, |out| format::encode(out, analysis)) {
            // The file is still there, and the next attempt will copy it again.
            backup.inspect(|copy| remove_backup(copy));
            return Err(error.into());
        }
        *replaceable = stamp(path);
        Ok(backup.map(|copy| {
            format!(
                "{} was edited or damaged since netmend saved it; that version is kept as {}",
                path.display(),
                copy.display()
            )
        }))
    }

    fn replaceable(&self) -> MutexGuard<'_, Option<Stamp>> {
        self.replaceable
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }
}

/// The sole right to write a session file.
#[derive(Debug)]
pub struct SessionFile {
    pub destination: Destination,
    pub journal: Journal,
    /// False for a file in the autosave folder.
    pub named: bool,
    /// Says where the work that was in the file before has been copied.
    pub backup_note: Option<String>,
}

impl SessionFile {
    /// Takes a file that is new, or that the caller is about to open.
    pub fn lock(path: &Path, named: bool) -> Result<Self> {
        let path = resolve(path)?;
        let journal = Journal::lock(&path)?;
        remove_abandoned_drafts(&path);
        let replaceable = Arc::new(Mutex::new(stamp(&path)));
        Ok(Self {
            destination: Destination { path, replaceable },
            journal,
            named,
            backup_note: None,
        })
    }

    /// Takes a file in order to replace it. Work in it that `analysis` lacks is first copied aside.
    pub fn claim(path: &Path, analysis: &Analysis) -> Result<Self> {
        let mut file = Self::lock(path, true)?;
        if analysis.origin.as_deref() == Some(file.path()) {
            file.keep_unread(analysis)?;
            return Ok(file);
        }
        match Held::in_file(file.path(), analysis)? {
            Held::Nothing => file.keep_journal(None)?,
            Held::TheSame => file.keep_journal(Some(&analysis.fingerprint))?,
            Held::Other(what) => {
                let (path, backup) = (file.path(), back_up(file.path())?);
                file.backup_note = Some(format!(
                    "{} held {what}; it is kept as {}",
                    path.display(),
                    backup.display()
                ));
            }
        }
        file.journal.clear();
        Ok(file)
    }

    /// For a file that was opened as `analysis`: keeps whatever could not be read of it or its journal.
    pub fn keep_unread(&mut self, analysis: &Analysis) -> Result<()> {
        if analysis.lost_chains.is_some() {
            *self.destination.replaceable() = None;
        }
        self.keep_journal(Some(&analysis.fingerprint))
    }

    /// Copies the journal aside, unless it only has changes to the data `replayed`.
    pub fn keep_journal(&mut self, replayed: Option<&str>) -> Result<()> {
        let kept = self.journal.keep_unread(replayed);
        if let Some(copy) = kept.map_err(SessionError::unwritable(self.path()))? {
            self.backup_note = Some(format!(
                "{} held changes to another session; it is kept as {}",
                Journal::path_beside(self.path()).display(),
                copy.display()
            ));
        }
        Ok(())
    }

    pub fn path(&self) -> &Path {
        &self.destination.path
    }

    /// Returns a note if the file had to be copied aside first.
    pub fn write(&self, analysis: &Analysis) -> Result<Option<String>> {
        let note = self.destination.write(analysis)?;
        self.journal.clear();
        Ok(note)
    }

    /// Deletes a save that another one has taken the place of.
    pub fn discard(self) {
        if fs::remove_file(self.path()).is_ok() || !self.path().exists() {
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
    let target = link_target(path);
    let name = target.file_name().ok_or_else(refusal)?;
    let folder = Path::new(".").join(target.with_file_name(""));
    let folder = folder
        .canonicalize()
        .map_err(SessionError::unwritable(path))?;
    Ok(folder.join(name))
}

/// What a file holds, beside the analysis that is about to replace it.
enum Held {
    Nothing,
    /// The same data, and no mark that the analysis lacks.
    TheSame,
    /// What would be lost, in words.
    Other(&'static str),
}

impl Held {
    fn in_file(path: &Path, analysis: &Analysis) -> Result<Self> {
        const WORK: Held = Held::Other("work that this session lacks");
        if fs::metadata(path).map_or(true, |file| file.len() == 0) {
            return Ok(Self::Nothing);
        }
        let source = Source::open(path)?;
        if !format::is_session(path, &source.bytes) {
            return Err(SessionError::Refused(format!(
                "{}: exists and is not a session; choose another name",
                path.display()
            )));
        }
        // A damaged or newer session may hold anything.
        let Ok(old) = load_source(&source, path) else {
            return Ok(WORK);
        };
        let is_kept = |(pair, mark)| analysis.marks.get(pair) == Some(mark);
        Ok(if old.fingerprint != analysis.fingerprint {
            Self::Other("a session on other data")
        } else if old.lost_chains.is_some() || !old.marks.iter().all(is_kept) {
            WORK
        } else {
            Self::TheSame
        })
    }
}

fn back_up(path: &Path) -> Result<PathBuf> {
    let (backup, journal) = (backup_path(path, "toml"), Journal::path_beside(path));
    let copied = fs::copy(path, &backup).and_then(|_| match stamp(&journal) {
        Some((1.., _)) => fs::copy(&journal, Journal::path_beside(&backup)),
        _ => Ok(0),
    });
    (copied.inspect_err(|_| remove_backup(&backup))).map_err(SessionError::unwritable(path))?;
    Ok(backup)
}

fn remove_backup(backup: &Path) {
    for path in [backup, &Journal::path_beside(backup)] {
        let _ = fs::remove_file(path);
    }
}

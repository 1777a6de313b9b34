//! The changes made since a session was last saved, in a file beside it.
//!
//! A change is appended as it is made, so it outlives a killed process, and is then synced, so
//! it outlives a power cut. Each one states a new value outright, so replaying it on a save that
//! already holds it does no harm. The lock on this file is the lock on the session, whose own file
//! is replaced at every save.

use std::fs::{self, File, Metadata, TryLockError};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::thread::{self, JoinHandle};

use serde::{Deserialize, Serialize};

use super::error::{Result, SessionError};
use super::format::{Model, Promise, Status, Test, convert};
use crate::data::{Mark, Pair};
use crate::export::write_atomically;
use crate::model::ModelSettings;

#[derive(Clone, Debug, PartialEq)]
pub enum Change {
    Mark(Pair, Mark),
    Model(ModelSettings),
    MissingShare(Option<f64>),
}

/// One line of JSON. Released journals must keep replaying, so these types may only gain variants, and
/// fields that have a default.
#[derive(Serialize, Deserialize)]
struct Line {
    /// The fingerprint of the data that the change belongs to.
    data: String,
    change: Entry,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Entry {
    Mark(Ends, Marking),
    Model(Model),
    Share(Option<f64>),
}

#[derive(Serialize, Deserialize)]
struct Ends {
    source: u32,
    target: u32,
}

#[derive(Serialize, Deserialize)]
struct Marking {
    status: Option<Status>,
    note: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    tests: Vec<Test>,
    #[serde(default)]
    asked: bool,
    pending: Option<String>,
    promise: Option<Promise>,
}

impl From<Change> for Entry {
    fn from(change: Change) -> Self {
        match change {
            Change::Mark(Pair { source, target }, mark) => {
                let marking = Marking {
                    status: mark.status.map(Into::into),
                    note: mark.note,
                    tests: convert(mark.tests),
                    asked: mark.is_asked,
                    pending: mark.pending,
                    promise: mark.promise.map(Into::into),
                };
                Self::Mark(Ends { source, target }, marking)
            }
            Change::Model(model) => Self::Model(model.into()),
            Change::MissingShare(share) => Self::Share(share),
        }
    }
}

impl From<Entry> for Change {
    fn from(entry: Entry) -> Self {
        match entry {
            Entry::Mark(Ends { source, target }, saved) => {
                let mark = Mark {
                    status: saved.status.map(Into::into),
                    note: saved.note,
                    tests: convert(saved.tests),
                    is_asked: saved.asked,
                    pending: saved.pending,
                    promise: saved.promise.map(Into::into),
                };
                Self::Mark(Pair { source, target }, mark)
            }
            Entry::Model(model) => Self::Model(model.into()),
            Entry::Share(share) => Self::MissingShare(share),
        }
    }
}

/// An open journal, and with it the sole right to write its session.
#[derive(Debug)]
pub struct Journal {
    path: PathBuf,
    file: File,
    /// A sync can take longer than a key may.
    syncs: Vec<JoinHandle<io::Result<()>>>,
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
            // Windows cannot lock a file that is open only for appending.
            let file = (File::options()
                .create(true)
                .truncate(false)
                .read(true)
                .write(true)
                .open(&path))
            .map_err(SessionError::unwritable(session))?;
            // Some cluster file systems have no locks. Working without one beats not working.
            if let Err(TryLockError::WouldBlock) = file.try_lock() {
                return Err(SessionError::Locked(session.to_owned()));
            }
            let journal = Self {
                path: path.clone(),
                file,
                syncs: Vec::new(),
            };
            // The last holder may remove the file between our opening it and our locking it.
            if journal.is_in_place() {
                return Ok(journal);
            }
        }
    }

    /// False once the file, or a folder above it, has been deleted or moved. Writes still succeed then.
    pub fn is_in_place(&self) -> bool {
        let both = fs::metadata(&self.path).and_then(|there| Ok((there, self.file.metadata()?)));
        both.is_ok_and(|(there, own)| is_same_file(&there, &own))
    }

    /// Copies the journal aside if it holds a change that no session has replayed: any but those to
    /// the data `replayed`. Returns the copy.
    pub fn keep_unread(&self, replayed: Option<&str>) -> io::Result<Option<PathBuf>> {
        let mut bytes = Vec::new();
        (&self.file).seek(SeekFrom::Start(0))?;
        (&self.file)
            .take(self.file.metadata()?.len())
            .read_to_end(&mut bytes)?;
        let is_unread = |line: &[u8]| match serde_json::from_slice::<Line>(line) {
            Ok(line) => Some(line.data.as_str()) != replayed,
            // A whole line may be a later release's. One that was cut short holds nothing.
            Err(error) => !error.is_eof() && !line.contains(&0),
        };
        if !bytes.split(|&byte| byte == b'\n').any(is_unread) {
            return Ok(None);
        }
        let copy = (1_u32..)
            .map(|number| self.path.with_extension(format!("backup-{number}.journal")))
            .find(|copy| !copy.exists() || fs::read(copy).is_ok_and(|kept| kept == bytes))
            .expect("some number is free");
        write_atomically(&copy, |out| out.write_all(&bytes)).map_err(io::Error::other)?;
        Ok(Some(copy))
    }

    pub fn append(&mut self, fingerprint: &str, changes: &[Change]) -> io::Result<()> {
        let mut lines = Vec::new();
        for change in changes {
            // The leading break keeps this line apart from one that a full disk cut short.
            lines.push(b'\n');
            let (data, change) = (fingerprint.to_owned(), change.clone().into());
            serde_json::to_writer(&mut lines, &Line { data, change })?;
        }
        self.file.seek(SeekFrom::End(0))?;
        self.file.write_all(&lines)?;
        let file = self.file.try_clone()?;
        self.syncs
            .push(thread::Builder::new().spawn(move || file.sync_data())?);
        Ok(())
    }

    /// Why a change that was appended did not reach the disk, if one did not. Never waits.
    pub fn sync_failure(&mut self) -> Option<io::Error> {
        let ended = self.syncs.extract_if(.., |sync| sync.is_finished());
        ended.filter_map(|sync| sync.join().ok()?.err()).last()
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
            .map(|line| line.change.into())
            .collect()
    }
}

impl Drop for Journal {
    fn drop(&mut self) {
        if self.is_in_place() && self.file.metadata().is_ok_and(|file| file.len() == 0) {
            let _ = fs::remove_file(&self.path);
        }
        // Closing is not enough while a child process, in the moment of its start, shares the file.
        let _ = self.file.unlock();
    }
}

#[cfg(unix)]
fn is_same_file(one: &Metadata, other: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    (one.dev(), one.ino()) == (other.dev(), other.ino())
}

/// Other systems do not let an open file be replaced.
#[cfg(not(unix))]
fn is_same_file(_: &Metadata, _: &Metadata) -> bool {
    true
}

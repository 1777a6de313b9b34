//! Where a workbench saves by itself, and the offer to resume from there.

use std::cmp::Reverse;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::analysis::Analysis;
use super::error::{Result, SessionError};
use super::format;
use super::home::Home;
use super::journal::Journal;
use super::keeper::Notice;
use super::live::Session;
use super::request::Request;
use crate::input::Source;

/// What a workbench has read, before its chains start.
#[derive(Debug)]
pub struct Opened {
    pub analysis: Analysis,
    pub offer: Option<Offer>,
    /// The session file that was opened, if it can be written.
    home: Option<Home>,
    folder: PathBuf,
    notices: Vec<Notice>,
}

/// An earlier, unnamed session on the same data.
#[derive(Debug)]
pub struct Offer {
    /// With the settings of this request already applied.
    pub analysis: Analysis,
    /// Since it was last changed.
    pub age: Duration,
    home: Home,
}

impl Opened {
    /// Reads the request's file, and looks in the autosave `folder`. May take seconds.
    pub fn new(request: &Request, folder: PathBuf) -> Result<Self> {
        let source = Source::open(&request.file)?;
        let is_session = format::is_session(&request.file, &source.bytes);
        let mut notices = Vec::new();
        let home = if is_session && request.file.is_file() {
            lock_if_writable(&request.file, &mut notices)?
        } else {
            None
        };
        let mut analysis = request.read(&source)?;
        request.apply(&mut analysis)?;
        let offer = (!is_session)
            .then(|| best_offer(request, &folder, &analysis.fingerprint, &mut notices))
            .flatten();
        Ok(Self {
            analysis,
            offer,
            home,
            folder,
            notices,
        })
    }

    /// Starts the chains: those of the offer if `resume` is set. A declined offer stays on disk.
    pub fn start(mut self, resume: bool) -> Result<Session> {
        let (analysis, home) = match self.offer.filter(|_| resume) {
            Some(offer) => (offer.analysis, Some(offer.home)),
            None => (self.analysis, self.home),
        };
        let home = home.or_else(|| {
            let failed = |error| Notice::Failed(format!("Autosave is off: {error}"));
            new_slot(&self.folder, &analysis.fingerprint)
                .map_err(|error| self.notices.push(failed(error)))
                .ok()
        });
        Session::interactive(analysis, home, self.notices)
    }
}

fn lock_if_writable(path: &Path, notices: &mut Vec<Notice>) -> Result<Option<Home>> {
    let read_only = fs::metadata(path).is_ok_and(|file| file.permissions().readonly());
    match Home::lock(path, true) {
        Err(locked @ SessionError::Locked(_)) => return Err(locked),
        Ok(home) if !read_only => return Ok(Some(home)),
        _ => {}
    }
    let path = path.display();
    notices.push(Notice::Remark(format!(
        "{path} is read-only, so changes go to the autosave folder"
    )));
    Ok(None)
}

/// Takes a file name in the autosave folder that no other session has.
pub(super) fn new_slot(folder: &Path, fingerprint: &str) -> Result<Home> {
    let mut builder = fs::DirBuilder::new();
    // The saves hold the user's data, which other users of the machine need not see.
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    (builder.recursive(true).create(folder)).map_err(SessionError::unwritable(folder))?;
    for number in 1_u32.. {
        let path = folder.join(format!("{fingerprint}-{number}.toml"));
        match Home::lock(&path, false) {
            Ok(home) if !path.exists() => {
                home.journal.clear();
                return Ok(home);
            }
            Ok(_) | Err(SessionError::Locked(_)) => {}
            Err(error) => return Err(error),
        }
    }
    unreachable!("some number is free")
}

/// The autosaves of these data, newest first.
fn slots(folder: &Path, fingerprint: &str) -> Vec<(SystemTime, PathBuf)> {
    let changed = |path: &Path| fs::metadata(path).and_then(|file| file.modified()).ok();
    let is_slot = |name: &str| name.starts_with(fingerprint) && name.ends_with(".toml");
    let mut slots: Vec<_> = (fs::read_dir(folder).into_iter().flatten().flatten())
        .filter(|entry| entry.file_name().to_str().is_some_and(is_slot))
        .map(|entry| entry.path())
        .filter_map(|path| {
            Some((
                changed(&path).max(changed(&Journal::path_beside(&path)))?,
                path,
            ))
        })
        .collect();
    slots.sort_by_key(|&(changed, _)| Reverse(changed));
    slots
}

/// The newest autosave with marks, or else the newest. Older ones without marks are deleted.
fn best_offer(
    request: &Request,
    folder: &Path,
    fingerprint: &str,
    notices: &mut Vec<Notice>,
) -> Option<Offer> {
    let (mut marked, mut unmarked) = (None, None);
    for (changed, path) in slots(folder, fingerprint) {
        match open_slot(&path, changed) {
            Ok(offer) if !offer.analysis.marks.is_empty() => {
                marked.get_or_insert(offer);
            }
            Ok(offer) if unmarked.is_none() => unmarked = Some(offer),
            Ok(offer) => offer.home.discard(),
            Err(SessionError::Locked(_)) => notices.push(Notice::Remark(
                "Another workbench has these data open; this one saves apart from it".to_owned(),
            )),
            Err(error) => notices.push(Notice::Failed(error.to_string())),
        }
    }
    let mut offer = marked.or(unmarked)?;
    if let Err(error) = request.apply(&mut offer.analysis) {
        let path = offer.home.path.display();
        notices.push(Notice::Remark(format!(
            "The autosave {path} does not suit these options: {error}"
        )));
        return None;
    }
    Some(offer)
}

fn open_slot(path: &Path, changed: SystemTime) -> Result<Offer> {
    Ok(Offer {
        home: Home::lock(path, false)?,
        analysis: Analysis::load(path)?,
        age: changed.elapsed().unwrap_or_default(),
    })
}

//! What a workbench has read, and the offer to resume earlier work on it.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::analysis::Analysis;
use super::autosave::Autosaves;
use super::error::{Result, SessionError};
use super::file::{SessionFile, load};
use super::format;
use super::live::Session;
use super::notice::Notice;
use super::recent::{Recent, marked_autosaves, recent};
use super::request::Request;
use super::saver::Saver;

use crate::text::counted;

/// An analysis before its chains start.
#[derive(Debug)]
pub struct Opened {
    pub analysis: Analysis,
    pub offer: Option<Offer>,
    /// The session file that was opened, if it can be written.
    file: Option<SessionFile>,
    autosaves: Autosaves,
    notices: Vec<Notice>,
}

/// An unnamed session on the same data, or the work that a session file could not take.
#[derive(Debug)]
pub struct Offer {
    /// With the settings of this request already applied.
    pub analysis: Analysis,
    /// Since it was last changed.
    pub age: Duration,
    file: SessionFile,
}

impl Opened {
    /// Reads the request's file, and looks in the autosave `folder`. May take seconds.
    pub fn new(request: &Request, folder: PathBuf) -> Result<Self> {
        let source = request.source()?;
        let is_session = format::is_session(&request.file, &source.bytes);
        let mut notices = Vec::new();
        let mut file = if is_session && request.file.is_file() {
            lock_if_writable(&request.file, &mut notices)?
        } else {
            None
        };
        let mut analysis = request.read(&source)?;
        request.apply(&mut analysis)?;
        (file.iter_mut()).try_for_each(|file| file.keep_unread(&analysis))?;
        notices.extend(analysis.remarks.iter().cloned().map(Notice::Remark));
        if !is_session {
            notices.extend(marks_under_other_options(&folder, &analysis));
            notices.extend(named_work(&folder, &analysis));
        }
        let autosaves = Autosaves::new(folder, &analysis.fingerprint);
        let mut best_in = |slots: &Autosaves| best_offer(request, slots, &analysis, &mut notices);
        let differs = |offer: &Offer| {
            offer.analysis.marks != analysis.marks || offer.analysis.model != analysis.model
        };
        let offer = match &analysis.origin {
            Some(origin) => best_in(&autosaves.standing_in_for(origin)).filter(differs),
            None if is_session => None,
            None => best_in(&autosaves),
        };
        Ok(Self {
            analysis,
            offer,
            file,
            autosaves,
            notices,
        })
    }

    /// Starts the chains: those of the offer if `resume` is set. A declined offer stays on disk.
    pub fn start(mut self, resume: bool) -> Result<Session> {
        let own = match &self.analysis.origin {
            Some(origin) => self.autosaves.standing_in_for(origin),
            None => self.autosaves.clone(),
        };
        let (analysis, file, name) = match self.offer.filter(|_| resume) {
            Some(mut offer) => {
                offer.analysis.checkpoint = offer.analysis.checkpoint.or(self.analysis.checkpoint);
                let name = self.file.map(|file| file.path().to_owned());
                (offer.analysis, Some(offer.file), name)
            }
            None => (self.analysis, self.file, None),
        };
        let failed = |error| Notice::Failed(format!("Autosave is off: {error}"));
        let file = file.or_else(|| {
            own.new_slot()
                .map_err(|error| self.notices.push(failed(error)))
                .ok()
        });
        let saver = Saver::new(file, Some(self.autosaves), self.notices);
        let mut session = Session::interactive(analysis, saver)?;
        // Work that had to wait in the autosave folder goes back to its own file.
        if name.is_some() {
            session.save(name);
        }
        Ok(session)
    }
}

/// Other options make other data of one file, so its earlier autosaves are not offered.
fn marks_under_other_options(folder: &Path, analysis: &Analysis) -> Option<Notice> {
    let name = |source: &str| Path::new(source).file_name().map(ToOwned::to_owned);
    let is_other = |work: &Recent| {
        let is_offered = work
            .path
            .file_name()
            .is_some_and(|file| file.to_string_lossy().starts_with(&analysis.fingerprint));
        !is_offered && name(&work.source) == name(&analysis.report.source)
    };
    let work = marked_autosaves(folder)
        .filter(is_other)
        .min_by_key(|work| work.age)?;
    Some(Notice::Remark(format!(
        "You marked {} when this file was read with other options, or was different. They are in {}",
        counted(work.marks, "pair"),
        work.path.display()
    )))
}

/// A named session is never offered in place of a data file, but the user may have forgotten it.
fn named_work(folder: &Path, analysis: &Analysis) -> Option<Notice> {
    let name = Path::new(&analysis.report.source).file_name();
    let is_on_it = |work: &Recent| {
        work.is_named && work.marks > 0 && Path::new(&work.source).file_name() == name
    };
    let work = recent(folder).into_iter().find(is_on_it)?;
    Some(Notice::Remark(format!(
        "The session {} has {} of this file; open it to go on with them",
        work.path.display(),
        counted(work.marks, "marked pair")
    )))
}

fn lock_if_writable(path: &Path, notices: &mut Vec<Notice>) -> Result<Option<SessionFile>> {
    let read_only = fs::metadata(path).is_ok_and(|file| file.permissions().readonly());
    match SessionFile::lock(path, true) {
        Err(locked @ SessionError::Locked(_)) => return Err(locked),
        Ok(file) if !read_only => return Ok(Some(file)),
        _ => {}
    }
    let path = path.display();
    notices.push(Notice::Remark(format!(
        "{path} is read-only, so changes go to the autosave folder"
    )));
    Ok(None)
}

/// The newest autosave with marks, or else the newest. Older ones without marks are deleted.
fn best_offer(
    request: &Request,
    autosaves: &Autosaves,
    read: &Analysis,
    notices: &mut Vec<Notice>,
) -> Option<Offer> {
    let (mut marked, mut unmarked) = (None, None);
    for (changed, path) in autosaves.slots() {
        match open_slot(&path, changed) {
            Ok(offer) if !offer.analysis.marks.is_empty() => {
                marked.get_or_insert(offer);
            }
            Ok(offer) if unmarked.is_none() => unmarked = Some(offer),
            Ok(offer) => offer.file.discard(),
            Err(SessionError::Locked(_)) => notices.push(Notice::Remark(
                "Another workbench has these data open; this one saves apart from it".to_owned(),
            )),
            Err(error) => notices.push(Notice::Failed(error.to_string())),
        }
    }
    let mut offer = marked.or(unmarked)?;
    offer.analysis.adopt_reading(read);
    if let Err(error) = request.apply(&mut offer.analysis) {
        let path = offer.file.path().display();
        notices.push(Notice::Remark(format!(
            "The autosave {path} does not suit these options: {error}"
        )));
        return None;
    }
    Some(offer)
}

fn open_slot(path: &Path, changed: SystemTime) -> Result<Offer> {
    let (mut file, analysis) = (SessionFile::lock(path, false)?, load(path)?);
    file.keep_unread(&analysis)?;
    Ok(Offer {
        file,
        analysis,
        age: changed.elapsed().unwrap_or_default(),
    })
}

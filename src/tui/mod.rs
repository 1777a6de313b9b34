//! The terminal workbench.
//!
//! `runner` is the event loop. It hands `workbench` and its `screens` a read-only `Scene`, and
//! carries out the `Request`s that keys turn into.

mod columns;
mod commands;
mod console;
mod events;
mod focus;
mod format;
mod keys;
mod listing;
mod look;
mod opening;
mod options;
mod output;
mod runner;
mod scene;
mod screens;
mod search;
mod terminal;
#[cfg(test)]
mod tests;
mod widgets;
mod workbench;

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::Arc;

pub use options::Options;

use crate::compare::Comparison;
use crate::session::{Closed, Opened, Recent, Request, SessionError};
use columns::{Dialog, Outcome};
use console::Console;
use runner::Runner;
use terminal::Terminal;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(
        "the workbench needs a terminal. For results without one, use `netmend run FILE --out DIR`, or `compare` with --out; \
         over SSH, try `ssh -t`"
    )]
    NoTerminal,
    #[error("- reads data from a pipe, as in `cat edges.csv | netmend -`, and there is none")]
    NoPipe,
    #[error("{0}")]
    Theme(String),
    #[error(transparent)]
    Session(#[from] SessionError),
    #[error("the workbench had to stop: {0}")]
    Terminal(#[from] io::Error),
}

pub fn check_terminal() -> Result<(), Error> {
    Terminal::is_present()
        .then_some(())
        .ok_or(Error::NoTerminal)
}

/// Runs the workbench until the user leaves. Gives nothing if that was before the first results.
pub fn run(
    options: &Options,
    mut request: Request,
    recent: &[Recent],
    autosaves: PathBuf,
    comparison: Option<Arc<Comparison>>,
) -> Result<Option<Closed>, Error> {
    let look = options.look().map_err(Error::Theme)?;
    check_terminal()?;
    if request.file.as_os_str() == "-" && io::stdin().is_terminal() {
        return Err(Error::NoPipe);
    }
    let mut console = Console::open(look, !options.no_mouse).map_err(|_| Error::NoTerminal)?;
    let Some(file) = console.choose_file(&request.file, recent)? else {
        return Ok(None);
    };
    request.file = file;
    let label = request.file.to_string_lossy().into_owned();
    if label == "-" {
        let piped = request.clone();
        let Some(source) = console.wait_for(&label, move || piped.source())? else {
            return Ok(None);
        };
        request.piped = Some(source);
    }
    let (mut may_ask, mut closed) = (true, None);
    loop {
        let (own, folder) = (request.clone(), autosaves.clone());
        let opened = console.wait_for(&label, move || Opened::new(&own, folder));
        let dialog = match &opened {
            _ if !std::mem::take(&mut may_ask) => None,
            Ok(Some(opened)) if opened.analysis.report.is_doubtful && opened.offer.is_none() => {
                Dialog::new(&request)
            }
            Err(Error::Session(SessionError::Read(error))) => {
                Dialog::new(&request).filter(|dialog| dialog.may_mend(error))
            }
            _ => None,
        };
        if let Some(dialog) = dialog {
            match dialog.run(&mut console, || {})? {
                Outcome::Read(reading) => request.reading = *reading,
                Outcome::Cancelled | Outcome::Quit => return opened.map(|_| None),
            }
            continue;
        }
        let Some(opened) = opened? else {
            return Ok(closed);
        };
        let Some((session, notices)) = console.start_session(&label, opened)? else {
            return Ok(closed);
        };
        let (saved, reading) =
            Runner::new(&mut console, &request, session, notices, comparison.clone()).run()?;
        closed = Some(saved);
        let Some(reading) = reading else {
            return Ok(closed);
        };
        request.reading = reading;
    }
}

/// False over a link that has stalled, where a last message would hang.
pub fn takes_output() -> bool {
    !output::is_behind()
}

//! A folder of result files.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::analysis::Analysis;
use super::error::{Result, SessionError};
use super::home::{self, Home};
use crate::data::Pair;
use crate::posterior::Results;

/// An analysis whose chains are at rest, with their results.
#[derive(Debug)]
pub struct Finished {
    pub analysis: Analysis,
    pub results: Arc<Results>,
    pub draws: Vec<Vec<Pair>>,
    /// Held since before sampling, if the run had a folder.
    pub(super) home: Option<Home>,
}

impl Analysis {
    /// The results that the saved chains hold, without sampling.
    pub fn finished(self) -> Result<Finished> {
        let Some(checkpoint) = &self.checkpoint else {
            return Err(SessionError::Refused(
                "the session has no results yet; let it sample first".to_owned(),
            ));
        };
        Ok(Finished {
            results: Arc::new(checkpoint.results(&self.target())?),
            analysis: self,
            draws: Vec::new(),
            home: None,
        })
    }
}

impl Finished {
    /// Writes the session, which all else can be made from, and then the other files. Returns a
    /// note if an earlier session had to be copied aside.
    pub fn write(&mut self, folder: &Path) -> Result<Option<String>> {
        let mut note = None;
        if let Some(home) = &mut self.home {
            home.write(&self.analysis)?;
        } else if self.analysis.origin != Some(home::resolve(&session_in(folder)?)?) {
            let mut home = claim(folder, &self.analysis)?;
            home.write(&self.analysis)?;
            note = home.backup_note();
        }
        self.write_results(folder)?;
        Ok(note)
    }

    fn write_results(&self, folder: &Path) -> Result<()> {
        todo!()
    }
}

/// Shows that the folder can be written, and keeps other runs out of it.
pub(super) fn claim(folder: &Path, analysis: &Analysis) -> Result<Home> {
    Home::claim(&session_in(folder)?, analysis)
}

fn session_in(folder: &Path) -> Result<PathBuf> {
    fs::create_dir_all(folder).map_err(SessionError::unwritable(folder))?;
    Ok(folder.join("session.toml"))
}

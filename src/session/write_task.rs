//! The writes that a running session makes on another thread.

use std::path::{Path, PathBuf};

use itertools::chain;

use super::analysis::Analysis;
use super::error::{Result, SessionError};
use super::file::{self, Destination, SessionFile};
use super::output::joined;
use crate::engine::Checkpoint;
use crate::wording::Audience;

#[derive(Clone, Debug, PartialEq)]
pub enum Task {
    Autosave,
    Save,
    SaveAs(PathBuf),
    Export(PathBuf),
    /// Puts all but the chains in the autosave folder, when the session's own file fails.
    Rescue,
}

/// What a task leaves behind.
#[derive(Default)]
pub struct Done {
    pub new_file: Option<SessionFile>,
    pub remark: Option<String>,
}

impl Task {
    /// `destination` is where a save or a rescue goes.
    pub fn perform(
        self,
        mut copy: Analysis,
        chains: Option<Checkpoint>,
        destination: Option<Destination>,
    ) -> Result<Done> {
        let own = destination.as_ref().map(|own| own.path.clone());
        if self != Self::Rescue {
            copy.checkpoint =
                chains.or_else(|| saved_chains(own.iter().chain(&copy.origin), &copy));
        }
        copy.origin = own;
        let remark = match self {
            Self::Export(folder) => {
                let finished = copy.finished()?;
                // The files are read outside the workbench.
                let unready = finished.analysis.unready_note(&finished.results);
                let written = finished.write(&folder, Audience::CommandLine)?;
                joined(chain(unready, written))
            }
            Self::SaveAs(path) if Some(file::resolve(&path)?) != copy.origin => {
                return save_as(&path, &copy);
            }
            Self::SaveAs(_) | Self::Save | Self::Autosave | Self::Rescue => {
                let nowhere =
                    || SessionError::Refused("the session has no file; name one".to_owned());
                destination.ok_or_else(nowhere)?.write(&copy)?
            }
        };
        Ok(Done {
            new_file: None,
            remark,
        })
    }
}

/// While the engine has no chains to give, those already on disk must not be lost.
fn saved_chains<'a>(
    files: impl Iterator<Item = &'a PathBuf>,
    ours: &Analysis,
) -> Option<Checkpoint> {
    (files.filter_map(|path| file::load(path).ok()))
        .filter(|saved| saved.fingerprint == ours.fingerprint)
        .find_map(|saved| saved.checkpoint)
}

fn save_as(path: &Path, copy: &Analysis) -> Result<Done> {
    let file = SessionFile::claim(path, copy)?;
    let note = file.write(copy)?;
    Ok(Done {
        remark: joined(chain(file.backup_note.clone(), note)),
        new_file: Some(file),
    })
}

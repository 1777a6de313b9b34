//! `netmend [FILE]`: the workbench.

use std::path::PathBuf;
use std::sync::Arc;

use etcetera::BaseStrategy;

use super::flags::{AnalysisFlags, DrawFlag};
use super::{Failure, console};
use crate::compare::Comparison;
use crate::session::{self, Request};
use crate::tui;

#[derive(clap::Args)]
pub struct Args {
    /// A data file, a saved session, example:NAME, or - for standard input [default: recent work, or example:football-partial]
    file: Option<PathBuf>,
    #[command(flatten)]
    analysis: AnalysisFlags,
    #[command(flatten)]
    draws: DrawFlag,
    #[command(flatten)]
    display: tui::Options,
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let mut request = args.analysis.request(
        args.file
            .as_deref()
            .unwrap_or("example:football-partial".as_ref()),
    );
    request.choices.draws = args.draws.count();
    open(&args.display, request, args.file.is_none(), None)
}

pub fn open(
    display: &tui::Options,
    request: Request,
    offers_recent: bool,
    comparison: Option<Arc<Comparison>>,
) -> Result<(), Failure> {
    let folder = autosave_folder()?;
    let recent = if offers_recent {
        session::recent(&folder)
    } else {
        Vec::new()
    };
    let Some(closed) = tui::run(display, request, &recent, folder.clone(), comparison)? else {
        return Ok(());
    };
    session::remember(&folder, &closed.path);
    if tui::takes_output() {
        console::say(format_args!("Saved in {}", closed.path.display()));
        closed.remarks.iter().for_each(console::warn);
    }
    closed
        .failure
        .map_or(Ok(()), |failure| Err(Failure::Failed(failure)))
}

/// `$XDG_STATE_HOME/netmend`, or `~/.local/state/netmend`.
fn autosave_folder() -> Result<PathBuf, Failure> {
    let folders = etcetera::choose_base_strategy()?;
    let state = folders.state_dir().unwrap_or_else(|| folders.data_dir());
    Ok(state.join("netmend"))
}

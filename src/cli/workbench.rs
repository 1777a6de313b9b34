//! `netmend [FILE]`: the workbench.

use std::path::PathBuf;

use etcetera::BaseStrategy;

use super::flags::{AnalysisFlags, DrawFlag};
use super::{Failure, console};
use crate::{session, tui};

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
    let folder = autosave_folder()?;
    let recent = if args.file.is_none() {
        session::recent(&folder)
    } else {
        Vec::new()
    };
    let Some(closed) = tui::run(&args.display, request, &recent, folder.clone())? else {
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

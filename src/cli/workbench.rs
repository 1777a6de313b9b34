//! `netmend [FILE]`: the workbench.

use std::path::PathBuf;

use etcetera::BaseStrategy;

use super::Failure;
use super::flags::AnalysisFlags;
use crate::session::Opened;

#[derive(clap::Args)]
pub struct Args {
    /// A data file, a saved session, example:NAME, or - for standard input
    #[arg(default_value = "example:football")]
    file: PathBuf,
    #[command(flatten)]
    analysis: AnalysisFlags,
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let request = args.analysis.request(&args.file);
    let folder = autosave_folder()?;
    let _load = move || Opened::new(&request, folder).map_err(|error| error.to_string());
    todo!("tui::run(&args.display, &args.file.to_string_lossy(), load)")
}

/// `$XDG_STATE_HOME/netmend`, or `~/.local/state/netmend`.
fn autosave_folder() -> Result<PathBuf, Failure> {
    let folders = etcetera::choose_base_strategy()?;
    let state = folders.state_dir().unwrap_or_else(|| folders.data_dir());
    Ok(state.join("netmend"))
}

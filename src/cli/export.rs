//! `netmend export`: the result files of a saved session.

use std::path::PathBuf;

use super::flags::{DrawFlag, ListFlags, ShareFlag};
use super::{Failure, console, run};
use crate::session::{self, Request};

/// Write the result files of a saved session, without sampling
#[derive(clap::Args)]
#[command(after_help = "Example:\n  netmend export triage.toml --out results")]
pub struct Args {
    /// A session file
    session: PathBuf,
    /// The folder for the results
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    draws: DrawFlag,
    #[command(flatten)]
    share: ShareFlag,
    #[command(flatten)]
    lists: ListFlags,
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let mut analysis = session::load(&args.session)?;
    let request = Request {
        file: args.session.clone(),
        ask: args.lists.ask,
        choices: args.share.choices(),
        ..Request::default()
    };
    request.apply(&mut analysis)?;
    analysis.remarks.iter().for_each(console::say);
    analysis.draws = args.draws.count();
    let finished = analysis.finished();
    let named = |error| Failure::Failed(format!("{}: {error}", args.session.display()));
    run::deliver(&finished.map_err(named)?, &args.out)
}

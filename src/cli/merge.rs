//! `netmend merge`: one result from chains that ran apart.

use std::path::PathBuf;

use super::{Failure, run};
use crate::session;

const EXAMPLES: &str = "\
Example:
  parallel netmend run edges.csv --chains 1 --seed {} --seconds 600 --out part{} ::: 1 2 3 4
  netmend merge part*/session.toml --out results";

/// Pool sessions that ran apart on the same data and settings
///
/// R-hat and the effective sample sizes are computed across all their chains. Each session needs a
/// seed of its own. One that is missing, cut short or without results is left out, with a warning.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Session files, or folders that hold a session.toml
    #[arg(required = true, value_name = "SESSION")]
    sessions: Vec<PathBuf>,
    /// The folder for the pooled results
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let pooled = session::merge(&args.sessions)?;
    run::deliver(&pooled.finished()?, &args.out)
}

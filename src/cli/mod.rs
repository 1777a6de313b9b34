//! The command line: flags in, an exit status out.

mod compare;
mod console;
pub mod embedding;
mod evaluate;
mod export;
mod failure;
mod flags;
mod input_flags;
mod inspect;
mod interrupt;
mod manual;
mod merge;
mod model_flags;
mod pick;
mod progress;
mod run;
mod simulate;
mod summary;
mod sweep;
mod workbench;

use std::env;
use std::ffi::OsString;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use failure::Failure;

const EXAMPLES: &str = "\
Examples:
  netmend                                  explore the built-in football network
  netmend edges.csv                        explore your own network
  netmend inspect edges.csv                see how the file is read
  netmend run edges.csv --out results      sample without a screen, and write the results
  netmend results/session.toml             open those results in the workbench

Exit status: 0 done, converged or not; 1 bad input or a failed write; 2 bad usage.";

/// Find the missing and spurious edges of a measured network
///
/// With no command, opens the workbench: live estimates, the block structure, and ranked edges to
/// confirm or reject. Press ? there for the keys.
#[derive(Parser)]
#[command(
    name = "netmend",
    version,
    args_conflicts_with_subcommands = true,
    max_term_width = 100,
    after_help = EXAMPLES
)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    workbench: workbench::Args,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Args),
    Inspect(inspect::Args),
    Export(export::Args),
    Pick(pick::Args),
    Compare(compare::Args),
    Merge(merge::Args),
    Simulate(simulate::Args),
    Evaluate(evaluate::Args),
    Sweep(sweep::Args),
    Completions(manual::CompletionsArgs),
    Man(manual::ManArgs),
}

/// Runs the program on the arguments of this process.
pub fn main() -> ExitCode {
    execute(env::args_os()).into()
}

/// Gives the exit status. The first argument is the program's name.
pub fn execute(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let cli = Cli::parse_from(arguments);
    interrupt::survive_size_limit();
    let outcome = match cli.command {
        None => workbench::execute(cli.workbench),
        Some(Command::Run(args)) => run::execute(args),
        Some(Command::Inspect(args)) => inspect::execute(args),
        Some(Command::Export(args)) => export::execute(args),
        Some(Command::Pick(args)) => pick::execute(args),
        Some(Command::Compare(args)) => compare::execute(args),
        Some(Command::Merge(args)) => merge::execute(args),
        Some(Command::Simulate(args)) => simulate::execute(args),
        Some(Command::Evaluate(args)) => evaluate::execute(args),
        Some(Command::Sweep(args)) => sweep::execute(args),
        Some(Command::Completions(args)) => manual::completions(args),
        Some(Command::Man(args)) => manual::man(args),
    };
    outcome.map_or_else(console::report, |()| 0)
}

//! `netmend completions` and `netmend man`, both made from the flags themselves.

use std::fs;
use std::path::PathBuf;

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use super::{Cli, Failure, console};
use crate::export::WriteError;

/// Print a shell's completion script
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  netmend completions bash > ~/.local/share/bash-completion/completions/netmend"
)]
pub struct CompletionsArgs {
    /// The shell
    shell: Shell,
}

/// Print the manual page
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  netmend man | man -l -\n  netmend man --out ~/.local/share/man/man1"
)]
pub struct ManArgs {
    /// Write it to this folder instead, with a page for each command
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub fn completions(args: CompletionsArgs) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "netmend", &mut script);
    console::print(script)
}

pub fn man(args: ManArgs) -> Result<(), Failure> {
    let Some(folder) = args.out else {
        let mut page = Vec::new();
        Man::new(Cli::command()).render(&mut page)?;
        return console::print(page);
    };
    fs::create_dir_all(&folder)
        .and_then(|()| clap_mangen::generate_to(Cli::command(), &folder))
        .map_err(|cause| WriteError::new(&folder, cause).into())
}

//! The flags that say how a data file is read.

use std::path::PathBuf;

use crate::input::{Format, Na, ReadOptions};

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Input")]
pub struct InputFlags {
    /// Take a → b and b → a as different pairs
    #[arg(long, conflicts_with = "undirected")]
    directed: bool,
    /// Take a → b and b → a as one pair
    #[arg(long)]
    undirected: bool,
    /// A list of all nodes, for those that have no pair
    #[arg(long, value_name = "FILE")]
    nodes: Option<PathBuf>,
    /// The file's format, if the guess is wrong
    #[arg(long, value_name = "NAME")]
    format: Option<Format>,
    /// What NA means [default: unmeasured]
    #[arg(long, value_parser = ["unmeasured", "absent"])]
    na: Option<String>,
    /// Allow edges between any two nodes, though the file has two kinds
    #[arg(long)]
    one_mode: bool,
    /// Times that each unlisted pair was measured
    #[arg(long, value_name = "N")]
    n_default: Option<u32>,
    /// The probability of each unlisted pair [default: 0]
    #[arg(long, value_name = "Q", allow_negative_numbers = true)]
    q_default: Option<f64>,
}

impl InputFlags {
    pub fn options(&self) -> ReadOptions {
        ReadOptions {
            format: self.format,
            directed: (self.directed || self.undirected).then_some(self.directed),
            nodes: self.nodes.clone(),
            two_mode: self.one_mode.then_some(false),
            na: match self.na.as_deref() {
                Some("absent") => Na::Absent,
                _ => Na::Unmeasured,
            },
            n_default: self.n_default,
            q_default: self.q_default,
            ..ReadOptions::default()
        }
    }
}

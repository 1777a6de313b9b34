//! `netmend inspect`: how a file is read.

use std::path::PathBuf;

use super::flags::SideFlags;
use super::input_flags::InputFlags;
use super::{Failure, console, progress};
use crate::data::Measurements;
use crate::export;
use crate::input::{EXAMPLES, ReadReport};
use crate::session::Request;
use crate::text::visible;
use crate::wording;

const PAIRS_SHOWN: usize = 5;

/// Say how a file is read, and sample nothing
///
/// Shows the format, the counts, the first pairs, and all that was assumed, merged or left out.
#[derive(clap::Args)]
#[command(after_help = examples())]
pub struct Args {
    /// A data file, a session, example:NAME, or - for standard input
    file: PathBuf,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
    /// Print every listed pair as CSV, in place of the report
    #[arg(long, conflicts_with = "json")]
    pairs: bool,
    /// Check a verdict file against the data
    #[arg(long, value_name = "FILE")]
    verdicts: Option<PathBuf>,
    /// Check a file of tests against the data
    #[arg(long, value_name = "FILE")]
    tests: Vec<PathBuf>,
    #[command(flatten)]
    side: SideFlags,
    #[command(flatten)]
    input: InputFlags,
}

fn examples() -> String {
    let mut help = "\
Examples:
  netmend inspect edges.csv
  netmend inspect matrix.xlsx --na absent --json
  netmend inspect week1.csv --wave week2.csv --wave week3.csv --pairs

Built-in networks:"
        .to_owned();
    for example in &EXAMPLES {
        help += &format!("\n  example:{:13} {}", example.name, example.about);
    }
    help
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let request = Request {
        file: args.file,
        reading: args.input.options(),
        verdicts: args.verdicts,
        tests: args.tests,
        pair_features: args.side.pair_features,
        similarities: args.side.similarities,
        ..Request::default()
    };
    let analysis = progress::open(&request)?;
    let (report, data) = (&analysis.report, &analysis.data);
    analysis
        .lost_chains()
        .map(wording::chains_lost)
        .inspect(|note| console::warn(note));
    analysis.remarks.iter().for_each(console::say);
    if args.json {
        console::print(serde_json::to_string_pretty(report)? + "\n")
    } else if args.pairs {
        report.warnings.iter().for_each(console::warn);
        console::print_table(|out| export::write_listed(out, data))
    } else {
        console::print(describe(report, data))
    }
}

fn describe(report: &ReadReport, data: &Measurements) -> String {
    let first_pairs = data
        .listed
        .iter()
        .take(PAIRS_SHOWN)
        .map(
            |&(pair, evidence)| match data.count(pair).filter(|_| evidence.trials() > 0) {
                Some(count) => format!("{}: count {count}", data.describe(pair)),
                None => format!("{}: {evidence}", data.describe(pair)),
            },
        );
    let sections = [
        ("How it was read", report.notes.clone()),
        ("First pairs", first_pairs.collect()),
        ("Warnings", report.warnings.clone()),
    ];
    let mut text = format!(
        "{}: {}\n",
        visible(&report.source),
        visible(&report.headline())
    );
    for (title, lines) in sections.iter().filter(|(_, lines)| !lines.is_empty()) {
        text += &format!("\n{title}\n");
        for line in lines {
            text += &format!("  {}\n", visible(line));
        }
    }
    text
}

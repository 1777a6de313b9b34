//! `netmend compare`: whether two networks really differ.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use itertools::chain;

use super::flags::{AnalysisFlags, RunFlags};
use super::{Failure, console, progress, run, summary, workbench};
use crate::compare::{self, Comparison};
use crate::export::comparison as files;
use crate::input::ReadOptions;
use crate::session::{Analysis, Finished, Request};
use crate::text::{file_name, visible};
use crate::tui;
use crate::wording::Audience;
use crate::wording::comparison::{LISTS, answer, assumption, details, title};

/// How many rows of each list are printed.
const SHOWN: [usize; 3] = [5, 5, 12];

const EXAMPLES: &str = "\
Examples:
  netmend compare 2023.csv 2024.csv --two-mode --out changes
  netmend compare changes/a/session.toml changes/b/session.toml     look through it in the workbench";

/// Say whether two networks differ by more than their errors explain, and where
///
/// The options apply to both. --seconds is for the two together, and --sweeps for each. A session
/// that has results is sampled further only with one of those.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A data file, a session, or example:NAME
    a: PathBuf,
    /// The same for the other network
    b: PathBuf,
    /// The folder for the results [default: open the workbench]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    analysis: AnalysisFlags,
    #[command(flatten)]
    run: RunFlags,
    #[command(flatten)]
    display: tui::Options,
}

pub fn execute(args: Args) -> Result<(), Failure> {
    if args.out.is_none() {
        tui::check_terminal()?;
    }
    let mut requests = [&args.a, &args.b].map(|file| args.analysis.request(file));
    for request in &mut requests {
        request.piped = Some(request.source()?);
    }
    // The options for reading are then meant for the other file.
    if let [session] = &mut Vec::from_iter(
        requests
            .iter_mut()
            .filter(|own| own.data_source().is_none()),
    )[..]
    {
        session.reading = ReadOptions::default();
    }
    let [first, second] = [progress::open(&requests[0])?, progress::open(&requests[1])?];
    let mismatch = |fault| {
        Failure::Failed(format!(
            "{} and {} cannot be compared: {fault}",
            args.a.display(),
            args.b.display()
        ))
    };
    compare::check([&first.data, &second.data]).map_err(mismatch)?;
    (args.out.iter()).try_for_each(|out| files::check_folder(out, &[&args.a, &args.b]))?;

    let sides = [finish(first, "a", &args)?, finish(second, "b", &args)?];
    let names = sides
        .each_ref()
        .map(|own| file_name(&own.analysis.report.source).to_owned());
    let found = Comparison::new(sides.map(|own| own.results), names).map_err(mismatch)?;
    match &args.out {
        Some(out) => deliver(&found, out),
        None => {
            let [request, _]: [Request; 2] = requests;
            workbench::open(&args.display, request, false, Some(Arc::new(found)))
        }
    }
}

/// Each side's own results go to a folder of its name.
fn finish(analysis: Analysis, side: &str, args: &Args) -> Result<Finished, Failure> {
    run::introduce(&analysis);
    let folder = args.out.as_ref().map(|out| out.join(side));
    let finished = match !args.run.has_limit() && analysis.is_sampled() {
        true => analysis.finished()?,
        false => run::sample(analysis, args.run.half_plan(folder.clone()))?,
    };
    if let Some(folder) = folder {
        finished
            .write(&folder, Audience::CommandLine)?
            .inspect(|note| console::warn(note));
    }
    finished
        .warnings(Audience::CommandLine)
        .iter()
        .for_each(console::warn);
    Ok(finished)
}

fn deliver(found: &Comparison, folder: &Path) -> Result<(), Failure> {
    files::write(folder, found)?.iter().for_each(console::warn);
    let sentences = chain!(
        [title(found) + ".", answer(found)],
        details(found),
        [assumption(found).into()]
    );
    let mut text = String::from_iter(sentences.map(|line| format!("{}\n", visible(&line))));
    for (list, shown) in LISTS.iter().zip(SHOWN) {
        let rows = (0..(list.length)(found).min(shown)).map(|at| {
            Vec::from_iter(
                (list.row)(found, at)
                    .iter()
                    .map(|cell| visible(cell).into()),
            )
        });
        let header = Vec::from_iter(list.header.iter().map(ToString::to_string));
        text += &format!(
            "\n{}",
            summary::aligned(&Vec::from_iter(chain([header], rows)), list.names)
        );
    }
    console::print(text)?;
    console::say(format_args!("Results are in {}", folder.display()));
    Ok(())
}

//! `netmend run`: an analysis without a screen.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::flags::{AnalysisFlags, RunFlags};
use super::progress::{self, Progress};
use super::{Failure, console, interrupt, summary};
use crate::cores;
use crate::engine::{Limit, Phase};
use crate::posterior::Convergence;
use crate::session::{Analysis, Finished, Notice, Plan, Session};
use crate::text::counted;
use crate::wording::Audience;

/// How soon a signal is noticed.
const TICK: Duration = Duration::from_millis(100);
const LONG_FIT: Duration = Duration::from_secs(3);

const EXAMPLES: &str = "\
Examples:
  netmend run example:karate --out results
  netmend run edges.csv --beta 20 --seed 1 --sweeps 5000 --out results
  netmend run results/session.toml --seconds 600 --out results";

/// Sample without a screen, and write the result files
///
/// Without --sweeps or --seconds, it stops when the convergence checks pass or the answer is
/// stable, or after five minutes of sampling. Ctrl-C stops it sooner and keeps the results.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A data file, a session to resume, example:NAME, or - for standard input
    file: PathBuf,
    /// The folder for the results
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    analysis: AnalysisFlags,
    #[command(flatten)]
    run: RunFlags,
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let plan = args.run.plan(&args.out);
    let analysis = progress::open(&args.analysis.request(&args.file))?;
    introduce(&analysis);
    let ends_by_itself = plan.limit == Limit::Checks;
    let finished = sample(analysis, plan)?;
    if ends_by_itself && !interrupt::requested() {
        console::say(reason_to_stop(&finished.results.convergence));
    }
    deliver(&finished, &args.out)
}

fn reason_to_stop(convergence: &Convergence) -> &'static str {
    if convergence.passed() {
        "Stopped because the chains have converged"
    } else if convergence.is_stable() {
        "Stopped because the answer is stable"
    } else {
        "Stopped after five minutes, and the answer is not stable"
    }
}

/// Says how the file was read, and what will be sampled.
pub fn introduce(analysis: &Analysis) {
    let report = &analysis.report;
    console::say(format_args!("{}: {}", report.source, report.headline()));
    for note in &report.notes {
        console::say(format_args!("  {note}"));
    }
    report.warnings.iter().for_each(console::warn);
    analysis.remarks.iter().for_each(console::say);
    let chains = analysis
        .chains
        .map(|chains| counted(chains, "chain") + ", ");
    console::say(format_args!(
        "{}; {}seed {}; up to {}",
        analysis.model(),
        chains.unwrap_or_default(),
        analysis.seed,
        counted(analysis.threads.unwrap_or_else(cores::available), "thread")
    ));
}

/// Shows progress until the plan's limit or a signal. `interrupt::requested` then tells which.
pub fn sample(analysis: Analysis, plan: Plan) -> Result<Finished, Failure> {
    interrupt::listen();
    let mut progress = Progress::new(plan.limit);
    let mut session = Session::headless(analysis, plan)?;
    let (began, mut has_listed) = (Instant::now(), false);
    loop {
        for notice in session.poll() {
            if let Notice::Remark(message) | Notice::Failed(message) = notice {
                progress.aside(|| console::warn(message));
            }
        }
        if session.has_stopped() {
            break;
        }
        if interrupt::requested() {
            progress
                .aside(|| console::say("Stopping to keep the results; Ctrl-C again drops them"));
            break;
        }
        if !has_listed
            && began.elapsed() > LONG_FIT
            && matches!(session.snapshot().phase, Phase::Starting(_))
        {
            progress.aside(|| has_listed = say_first_list(&session));
        }
        progress.show(session.snapshot());
        session.wait(TICK);
    }
    drop(progress);
    Ok(session.finish()?)
}

/// Returns whether there is one yet.
fn say_first_list(session: &Session) -> bool {
    let pairs = session.first_list(10);
    if !pairs.is_empty() {
        console::say(
            "A first list of missing edges, from the paths alone, while the chains are fitted:",
        );
    }
    pairs
        .iter()
        .for_each(|&pair| console::say(format_args!("  {}", session.data().describe(pair))));
    !pairs.is_empty()
}

/// Writes the result files, and then prints the estimates.
pub fn deliver(finished: &Finished, folder: &Path) -> Result<(), Failure> {
    finished
        .write(folder, Audience::CommandLine)?
        .inspect(|note| console::warn(note));
    console::print(summary::of(&finished.results))?;
    finished
        .warnings(Audience::CommandLine)
        .iter()
        .for_each(console::warn);
    console::say(format_args!("Results are in {}", folder.display()));
    Ok(())
}

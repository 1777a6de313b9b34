//! `netmend probe`: one chain from a prepared state, for the benchmark and the evidence page.

use std::path::PathBuf;
use std::time::Instant;

use super::flags::AnalysisFlags;
use super::{Failure, console};
use crate::sampler::Chain;
use crate::session::Request;

/// The sweeps in which the halves of forced splits find their members.
const SWEEPS_AFTER_SPLITS: usize = 20;

/// Print the trace of one chain that sets out from the state of another run
///
/// A tool for work on the sampler, which may change in any release. Unlike `run`, it never starts
/// afresh, though the model differs from the session's.
#[derive(clap::Args)]
#[command(hide = true)]
pub struct Args {
    /// The data
    file: PathBuf,
    /// A session on the same data, whose first chain gives the state
    #[arg(long, value_name = "SESSION")]
    from: PathBuf,
    /// First split every group by force, so many times
    #[arg(long, value_name = "K", default_value_t = 0)]
    splits: usize,
    /// How long to sample after that
    #[arg(long, value_name = "S")]
    seconds: f64,
    #[command(flatten)]
    analysis: AnalysisFlags,
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let analysis = args.analysis.request(&args.file).open()?;
    let earlier = Request {
        file: args.from,
        ..Request::default()
    }
    .open()?;
    let state = earlier
        .first_chain()
        .filter(|_| earlier.data == analysis.data);
    let state = state.ok_or_else(|| {
        Failure::Failed("--from needs a session with a chain on the same data".into())
    })?;
    let mut chain = Chain::restore(&analysis.target(), state).map_err(Failure::Failed)?;
    for _ in 0..args.splits {
        chain.force_splits();
        (0..SWEEPS_AFTER_SPLITS).for_each(|_| chain.sweep());
    }
    let (began, mut trace) = (
        Instant::now(),
        "seconds,log_posterior,edges,effective_groups,p,q\n".to_owned(),
    );
    loop {
        let (seconds, draw, rates) = (
            began.elapsed().as_secs_f64(),
            chain.draw(),
            chain.error_means().rates,
        );
        trace += &format!(
            "{seconds},{},{},{},{},{}\n",
            draw.log_posterior, draw.edges, draw.effective_groups, rates.p, rates.q
        );
        if seconds < args.seconds {
            chain.sweep();
        } else {
            return console::print(trace);
        }
    }
}

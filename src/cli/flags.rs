//! The groups of flags that several commands share.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::RangedU64ValueParser;

use super::input_flags::InputFlags;
use super::model_flags::ModelFlags;
use crate::api::Settings;
use crate::model::ModelChoices;
use crate::session::{Choices, MAX_CHAINS, Plan, Request};

const MAX_DRAWS: u64 = 100_000;
const MAX_SECONDS: f64 = 1e9;

/// Everything that defines an analysis, apart from its file.
#[derive(clap::Args, Clone, Debug)]
pub struct AnalysisFlags {
    #[command(flatten)]
    input: InputFlags,
    /// Pairs known for certain: a CSV of source,target,verdict (confirmed or rejected)
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    verdicts: Option<PathBuf>,
    /// Follow-up tests, which can err: a CSV of source,target,result (positive or negative)
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    tests: Vec<PathBuf>,
    #[command(flatten)]
    side: SideFlags,
    #[command(flatten)]
    model: ModelFlags,
    #[command(flatten)]
    lists: ListFlags,
    /// Chains to run [default: from the size of the data; 2 with --sweeps]
    #[arg(long, value_name = "C", help_heading = "Sampling", value_parser = count(MAX_CHAINS as u64))]
    chains: Option<usize>,
    /// Threads for the chains; it never changes a result [default: the cores available]
    #[arg(long, value_name = "T", help_heading = "Sampling", value_parser = count(MAX_CHAINS as u64))]
    threads: Option<usize>,
    /// Makes the run repeatable [default: random]
    #[arg(long, value_name = "S", help_heading = "Sampling")]
    seed: Option<u64>,
}

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Side evidence", about = None, long_about = None)]
pub struct SideFlags {
    /// Numbers or classes for pairs: a list with further columns, or a matrix; give it once for each file
    #[arg(long, value_name = "FILE")]
    pub pair_features: Vec<PathBuf>,
    /// Similarities or distances among the nodes: a matrix or a list; give it once for each file
    #[arg(long = "similarity", value_name = "FILE")]
    pub similarities: Vec<PathBuf>,
}

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Lists", about = None, long_about = None)]
pub struct ListFlags {
    /// Pairs to score, however unlikely: a CSV of source,target. They go to asked.csv
    #[arg(long, value_name = "FILE")]
    pub ask: Option<PathBuf>,
}

/// The one setting that can change without sampling.
#[derive(clap::Args, Clone, Debug)]
#[command(about = None, long_about = None)]
pub struct ShareFlag {
    /// The share of the true edges that you believe the data lack [default: the session's]
    #[arg(
        long,
        value_name = "F",
        allow_hyphen_values = true,
        help_heading = "Model"
    )]
    missing_share: Option<f64>,
}

impl ShareFlag {
    pub fn choices(&self) -> Choices {
        Choices {
            model: ModelChoices {
                missing_share: self.missing_share,
                ..ModelChoices::default()
            },
            ..Choices::default()
        }
    }
}

impl AnalysisFlags {
    pub fn request(&self, file: &Path) -> Request {
        Request {
            file: file.to_owned(),
            piped: None,
            reading: self.input.options(),
            verdicts: self.verdicts.clone(),
            tests: self.tests.clone(),
            ask: self.lists.ask.clone(),
            pair_features: self.side.pair_features.clone(),
            similarities: self.side.similarities.clone(),
            choices: Choices {
                model: self.model.0.clone(),
                draws: 0,
                chains: self.chains,
                threads: self.threads,
                seed: self.seed,
            },
        }
    }
}

/// When a run without a screen stops, and what it keeps.
#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Sampling")]
pub struct RunFlags {
    /// Stop after this many more sweeps of each chain, warm-up included
    #[arg(long, value_name = "K", value_parser = RangedU64ValueParser::<u64>::new().range(1..))]
    sweeps: Option<u64>,
    /// Stop after this much more wall time, start-up included
    #[arg(long, value_name = "S", value_parser = seconds)]
    seconds: Option<Duration>,
    #[command(flatten)]
    draws: DrawFlag,
}

#[derive(clap::Args, Clone, Debug)]
#[command(about = None, long_about = None)]
pub struct DrawFlag {
    /// With the results, write this many networks drawn from the posterior
    #[arg(long, value_name = "K", help_heading = "Sampling", value_parser = RangedU64ValueParser::<usize>::new().range(..=MAX_DRAWS))]
    draws: Option<usize>,
}

impl DrawFlag {
    pub fn count(&self) -> usize {
        self.draws.unwrap_or(0)
    }
}

impl RunFlags {
    pub fn settings(&self, request: Request) -> Settings {
        Settings::of(request, self.sweeps, self.seconds).draws(self.draws.count())
    }

    pub fn has_limit(&self) -> bool {
        self.sweeps.is_some() || self.seconds.is_some()
    }

    /// For one of two runs that share the time.
    pub fn half_plan(&self, folder: Option<PathBuf>) -> Plan {
        let half = Self {
            seconds: self.seconds.map(|time| time / 2),
            ..self.clone()
        };
        Plan {
            folder,
            ..half.plan(Path::new(""))
        }
    }

    /// The clock for `--seconds` starts now.
    pub fn plan(&self, folder: &Path) -> Plan {
        Plan {
            limit: Plan::limit(self.sweeps, self.seconds),
            draws: self.draws.count(),
            statistics: Vec::new(),
            folder: Some(folder.to_owned()),
        }
    }
}

fn count(most: u64) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=most)
}

fn seconds(text: &str) -> Result<Duration, String> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds > 0.0 && seconds <= MAX_SECONDS => {
            Ok(Duration::from_secs_f64(seconds))
        }
        _ => Err(format!(
            "expected a number above 0 and at most {MAX_SECONDS:e}"
        )),
    }
}

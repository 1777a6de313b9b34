//! The groups of flags that several commands share.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};

use super::input_flags::InputFlags;
use crate::api::Settings;
use crate::model::{DirectedDegrees, ErrorModel, Prior, RatesFrom};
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
#[command(next_help_heading = "Lists", about = None, long_about = None)]
pub struct ListFlags {
    /// The share of the true edges that you believe the data lack [default: a third]
    #[arg(
        long,
        value_name = "F",
        allow_hyphen_values = true,
        help_heading = "Model"
    )]
    missing_share: Option<f64>,
    /// Pairs to score, however unlikely: a CSV of source,target. They go to asked.csv
    #[arg(long, value_name = "FILE")]
    ask: Option<PathBuf>,
}

impl ListFlags {
    pub fn request(&self, file: &Path) -> Request {
        Request {
            file: file.to_owned(),
            ask: self.ask.clone(),
            choices: Choices {
                missing_share: self.missing_share,
                ..Choices::default()
            },
            ..Request::default()
        }
    }
}

/// Values are checked with the data, so that a bad one is bad input and not bad usage.
#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Model", about = None, long_about = None)]
struct ModelFlags {
    /// The prior on networks [default: nested]
    #[arg(long, value_parser = one_of(&Prior::ALL, Prior::name))]
    prior: Option<Prior>,
    /// How the measurements err [default: uniform; extrinsic for a q column]
    #[arg(long, value_parser = one_of(&ErrorModel::ALL, ErrorModel::name))]
    errors: Option<ErrorModel>,
    /// What decides the error rates: your belief and what was measured again, or the structure too, as in the paper [default: repeats]
    #[arg(long, value_name = "SOURCE", value_parser = one_of(&RatesFrom::ALL, RatesFrom::name))]
    rates_from: Option<RatesFrom>,
    /// The share of the observed edges that you believe to be false [default: 0.05]
    #[arg(long, value_name = "F", allow_hyphen_values = true)]
    false_share: Option<f64>,
    /// The rate p of missing an edge is Beta(alpha, beta): --missing-share in other words
    #[arg(long, allow_hyphen_values = true)]
    alpha: Option<f64>,
    /// See --alpha. Raise it if few edges are missed
    #[arg(long, allow_hyphen_values = true)]
    beta: Option<f64>,
    /// The rate q of spurious edges is Beta(mu, nu): --false-share in other words
    #[arg(long, allow_hyphen_values = true)]
    mu: Option<f64>,
    /// See --mu. Raise it if few edges are spurious
    #[arg(long, allow_hyphen_values = true)]
    nu: Option<f64>,
    /// Take p as known (uniform errors only); 0 means that no edge is missed
    #[arg(long, value_name = "P", allow_hyphen_values = true)]
    fix_p: Option<f64>,
    /// Take q as known (uniform errors only); 0 means that no edge is spurious
    #[arg(long, value_name = "Q", allow_hyphen_values = true)]
    fix_q: Option<f64>,
    /// The bound on sampled hyperparameters under heterogeneous errors [default: 1000]
    #[arg(long, value_name = "MAX", allow_hyphen_values = true)]
    hyper_max: Option<f64>,
    /// The prior on in-degrees and out-degrees [default: separate]
    #[arg(long, value_name = "PRIOR", value_parser = one_of(&DirectedDegrees::ALL, DirectedDegrees::name))]
    directed_degrees: Option<DirectedDegrees>,
    /// The rate at which a test misses an edge is Beta(A, B) [default: 1.5,2]
    #[arg(long, value_name = "A,B", allow_hyphen_values = true, value_parser = two_numbers)]
    test_misses: Option<[f64; 2]>,
    /// The rate at which a test finds a non-edge is Beta(A, B) [default: 0.2,20]
    #[arg(long, value_name = "A,B", allow_hyphen_values = true, value_parser = two_numbers)]
    test_false_hits: Option<[f64; 2]>,
}

impl AnalysisFlags {
    pub fn request(&self, file: &Path) -> Request {
        let model = &self.model;
        Request {
            file: file.to_owned(),
            piped: None,
            reading: self.input.options(),
            verdicts: self.verdicts.clone(),
            tests: self.tests.clone(),
            ask: self.lists.ask.clone(),
            choices: Choices {
                prior: model.prior,
                errors: model.errors,
                directed_degrees: model.directed_degrees,
                rates_from: model.rates_from,
                false_share: model.false_share,
                alpha: model.alpha,
                beta: model.beta,
                mu: model.mu,
                nu: model.nu,
                fix_p: model.fix_p,
                fix_q: model.fix_q,
                hyper_max: model.hyper_max,
                test_misses: model.test_misses,
                test_false_hits: model.test_false_hits,
                draws: 0,
                missing_share: self.lists.missing_share,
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

fn one_of<T: Copy + Send + Sync>(
    values: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(values.iter().map(|&value| name(value))).map(move |given| {
        let found = values.iter().find(|&&value| name(value) == given);
        *found.expect("clap passes only these names")
    })
}

fn count(most: u64) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=most)
}

fn two_numbers(text: &str) -> Result<[f64; 2], &'static str> {
    let numbers = text
        .split_once(',')
        .and_then(|(a, b)| Some([a.trim().parse().ok()?, b.trim().parse().ok()?]));
    numbers.ok_or("expected two numbers with a comma between them, such as 2,8")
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

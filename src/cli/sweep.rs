//! `netmend sweep`: one analysis for each value of a hyperparameter.

use std::path::PathBuf;

use itertools::Itertools;

use super::flags::{AnalysisFlags, RunFlags};
use super::{Failure, console, interrupt, progress, run};
use crate::export::{self, SweepPoint};
use crate::forecast::Results;
use crate::model::{Kind, SETTINGS, Setting, Value};
use crate::number::{resolved, significant};
use crate::posterior::Quantity;
use crate::session::{Analysis, Choices};
use crate::text::quoted;
use crate::wording::{self, Audience};

const EXAMPLES: &str = "\
Examples:
  netmend sweep example:football --vary beta=1,10,100 --out sweep
  netmend sweep edges.csv --vary fix-p=0,0.1,0.3 --seconds 30 --out sweep";

const PRINTED: [Quantity; 3] = [Quantity::Edges, Quantity::P, Quantity::Q];

/// Run one analysis for each value of a hyperparameter
///
/// Writes sweep.csv, the plot sweep.svg, and a folder of results for each value. --sweeps and
/// --seconds apply to each value. Ctrl-C keeps the values so far.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A data file, a session, example:NAME, or - for standard input
    file: PathBuf,
    #[arg(long, value_name = "NAME=V1,V2,...", value_parser = variation, help = format!("One of {}, and its values", numeric_names()))]
    vary: Variation,
    /// The folder for the results
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    analysis: AnalysisFlags,
    #[command(flatten)]
    run: RunFlags,
}

#[derive(Clone)]
struct Variation {
    setting: &'static Setting,
    /// Each as it was typed, which names its folder, and as a number.
    values: Vec<(String, f64)>,
}

fn numeric() -> impl Iterator<Item = &'static Setting> {
    (SETTINGS.iter()).filter(|setting| matches!(setting.kind, Kind::Number(_)))
}

fn numeric_names() -> String {
    numeric().map(|setting| &setting.name).join(", ")
}

fn variation(text: &str) -> Result<Variation, String> {
    let (name, list) =
        (text.split_once('=')).ok_or("expected NAME=VALUES, such as beta=1,10,100")?;
    let known = numeric().find(|setting| setting.name == name.trim().replace('_', "-"));
    let setting = known.ok_or_else(|| {
        let names = numeric_names();
        format!("{} cannot be varied; use one of {names}", quoted(name))
    })?;
    let mut values: Vec<(String, f64)> = Vec::new();
    for typed in list.split(',').map(str::trim) {
        let value = typed
            .parse()
            .map_err(|_| format!("{} is not a number", quoted(typed)))?;
        if values.iter().any(|&(_, earlier)| earlier == value) {
            return Err(format!("the value {typed} is given twice"));
        }
        values.push((typed.to_owned(), value));
    }
    Ok(Variation { setting, values })
}

impl Variation {
    fn apply(&self, base: &Analysis, value: f64) -> Result<Analysis, Failure> {
        let (mut analysis, mut choices) = (base.clone(), Choices::default());
        (self.setting.choose)(&mut choices.model, Value::Number(value));
        choices.apply(&mut analysis)?;
        Ok(analysis)
    }
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let (vary, mut request) = (&args.vary, args.analysis.request(&args.file));
    // The first value stands in while the file is opened, so that it meets the other flags' checks.
    let (name, first) = (&vary.setting.name, Value::Number(vary.values[0].1));
    if (vary.setting.choose)(&mut request.choices.model, first).is_some() {
        return Err(Failure::Usage(format!(
            "--{name} and --vary {name} both set {name}; leave one out"
        )));
    }
    let base = progress::open(&request)?;
    // A bad last value must not come to light only after hours of sampling.
    for &(_, value) in &vary.values {
        vary.apply(&base, value)?;
    }
    run::introduce(&base);
    let mut points = Vec::new();
    for (typed, value) in &vary.values {
        let label = format!("{name}={typed}");
        let folder = args.out.join(&label);
        let finished = run::sample(vary.apply(&base, *value)?, args.run.plan(&folder))?;
        finished
            .write(&folder, Audience::CommandLine)?
            .inspect(|note| console::warn(note));
        points.push(SweepPoint::new(*value, &finished.results));
        export::write_sweep(&args.out, name, &points)?;
        console::print(line(&label, &finished.results))?;
        for warning in finished.warnings(Audience::CommandLine) {
            console::warn(format_args!("{label}: {warning}"));
        }
        if interrupt::requested() {
            break;
        }
    }
    console::say(format_args!("Results are in {}", args.out.display()));
    Ok(())
}

fn line(label: &str, results: &Results) -> String {
    let estimates = PRINTED.iter().filter_map(|&quantity| {
        let summary = results.estimate(quantity)?.posterior;
        let (mean, sd) = (
            resolved(summary.mean, summary.sd),
            significant(summary.sd, 2),
        );
        Some(format!("{} {mean} ± {sd}, ", quantity.name()))
    });
    format!(
        "{label}: {}{}\n",
        String::from_iter(estimates),
        wording::stage(results.convergence.stage)
    )
}

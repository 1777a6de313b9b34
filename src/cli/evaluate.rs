//! `netmend evaluate`: a result against the true network.

use std::path::PathBuf;

use super::input_flags::InputFlags;
use super::{Failure, console};
use crate::experiment::{Comparison, Evaluation, Precision, WrittenResults, evaluate};
use crate::export::{GROUPS, is_same_file};
use crate::input;
use crate::number::{ABSENT, trimmed};

const EXAMPLES: &str = "\
Examples:
  netmend evaluate results --truth example:netscience
  netmend evaluate results --truth truth.csv --groups true-groups.csv --json";

/// Score a result against the true network
///
/// Nodes are matched by name. The input options apply to the true network, which is directed if
/// the result is.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A folder that `netmend run` has written
    dir: PathBuf,
    /// The true network: a data file, example:NAME, or - for standard input
    #[arg(long, value_name = "FILE")]
    truth: PathBuf,
    /// The true groups: a CSV of node,group
    #[arg(long, value_name = "FILE")]
    groups: Option<PathBuf>,
    /// Print JSON in place of tables
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputFlags,
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let written = WrittenResults::read(&args.dir)?;
    let mut options = args.input.options();
    if *options.directed.get_or_insert(written.is_directed()) != written.is_directed() {
        return Err(Failure::Usage(
            "the truth is read with the direction of the result; leave out --directed and --undirected".into(),
        ));
    }
    if (args.groups.as_deref()).is_some_and(|groups| is_same_file(groups, &args.dir.join(GROUPS))) {
        return Err(Failure::Failed(
            "--groups names the result's own groups.csv, which `run` wrote; give the true groups"
                .into(),
        ));
    }
    let truth = input::read(&args.truth, &options)?;
    let groups = (args.groups.as_deref())
        .map(|path| input::read_groups(path, &truth.data, &options))
        .transpose()?;
    let evaluation = evaluate(&written, &truth.data, groups.as_deref())?;
    (truth.report.warnings.iter().chain(&evaluation.warnings)).for_each(console::warn);
    if args.json {
        console::print(serde_json::to_string_pretty(&evaluation)? + "\n")
    } else {
        let tables = [overall, statistics, rankings, calibration];
        console::print(tables.map(|table| table(&evaluation).concat()).join("\n"))
    }
}

fn overall(scores: &Evaluation) -> Vec<String> {
    let kl = &scores.degree_kl;
    let similarities = [scores.observed_similarity, scores.similarity];
    let mut lines = vec![
        line(
            "against the truth",
            ["observed", "reconstructed", "posterior"],
        ),
        line(
            "similarity",
            similarities.map(|value| format!("{value:.4}")),
        ),
        line(
            "KL of the degrees",
            [kl.observed, kl.reconstructed, kl.posterior].map(|value| trimmed(value, 3)),
        ),
    ];
    lines.extend((scores.nmi).map(|nmi| line("NMI of the groups", ["", &format!("{nmi:.4}")])));
    lines
}

fn statistics(scores: &Evaluation) -> Vec<String> {
    let row = |name: &str, stat: &Comparison| {
        let values = [
            stat.truth,
            stat.observed,
            stat.reconstructed,
            stat.posterior.mean,
        ];
        let covered = stat
            .covered
            .map_or(ABSENT, |covered| if covered { "yes" } else { "no" });
        line(name, values.map(number).into_iter().chain([covered.into()]))
    };
    let stats = &scores.stats;
    vec![
        line(
            "statistic",
            [
                "true",
                "observed",
                "reconstructed",
                "posterior",
                "within 95%",
            ],
        ),
        row("edges", &stats.edges),
        row("assortativity", &stats.assortativity),
        row("clustering", &stats.clustering),
        (stats.reciprocity.as_ref()).map_or(String::new(), |own| row("reciprocity", own)),
        row("p", &stats.p),
        row("q", &stats.q),
    ]
}

fn rankings(scores: &Evaluation) -> Vec<String> {
    let row = |name: &str, list: &Precision| {
        let [probability, score] = [list.probability, list.score].map(number);
        line(name, [list.k.to_string(), probability, score])
    };
    vec![
        line("precision at k", ["k", "probability", "score"]),
        row("missing edges", &scores.ranking.missing),
        row("spurious edges", &scores.ranking.spurious),
    ]
}

fn calibration(scores: &Evaluation) -> Vec<String> {
    let mut lines = vec![line("calibration", ["pairs", "predicted", "true share"])];
    for bin in &scores.calibration {
        let [predicted, share] = [bin.mean_probability, bin.true_share].map(number);
        let name = format!("{:.1} to {:.1}", bin.low, bin.high);
        lines.push(line(&name, [bin.pairs.to_string(), predicted, share]));
    }
    lines
}

fn number(value: Option<f64>) -> String {
    trimmed(value.unwrap_or(f64::NAN), 3)
}

/// Five cells fit in 80 columns.
fn line(name: &str, cells: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    let cells = cells.into_iter().zip([10, 14, 14, 12, 12]);
    let cells: String = cells
        .map(|(cell, width)| format!("{cell:>width$}"))
        .collect();
    format!("{name:<17}{cells}\n")
}

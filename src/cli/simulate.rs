//! `netmend simulate`: noisy measurements of a known network.

use std::path::{Path, PathBuf};

use itertools::chain;
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::input_flags::InputFlags;
use super::{Failure, console};
use crate::data::Measurements;
use crate::data::limits::MAX_COUNT;
use crate::experiment::{Noise, Panel, Planted, Simulation, measure};
use crate::export::{self};
use crate::input;
use crate::number::trimmed;
use crate::text::counted;

const EXAMPLES: &str = "\
Examples:
  netmend simulate example:netscience --p 0.2 --out noisy.csv
  netmend simulate true.csv --hide-edges 0.1 --hide-non-edges 0.1 --out partial.csv
  netmend simulate example:football --observers 6 --observer-p 0.15,0.8 --out reports.csv
  netmend simulate --planted 1000,2,10,14 --out noisy.csv --truth-out true.csv --groups-out true-groups.csv";

/// Measure a true network with simulated errors
///
/// The output is a CSV of source,target,n,x that `netmend run` reads without further options.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The true network: a data file, example:NAME, or - for standard input
    #[arg(required_unless_present = "planted", conflicts_with = "planted")]
    file: Option<PathBuf>,
    /// The file for the measurements, or - for standard output
    #[arg(long, value_name = "NOISY.csv")]
    out: PathBuf,
    /// Draw the true network: N nodes, B equal groups, mean degree K, and GAP = N times the
    /// difference between the chances of an edge within and between groups
    #[arg(long, value_name = "N,B,K,GAP", conflicts_with_all = ["nodes", "format"])]
    planted: Option<Planted>,
    /// Also write the true network
    #[arg(long, value_name = "FILE")]
    truth_out: Option<PathBuf>,
    /// Also write the planted groups
    #[arg(long, value_name = "FILE", conflicts_with = "file")]
    groups_out: Option<PathBuf>,
    /// Makes the simulation repeatable [default: random]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    #[command(flatten)]
    noise: NoiseFlags,
    #[command(flatten)]
    panel: PanelFlags,
    #[command(flatten)]
    input: InputFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Noise", allow_negative_numbers = true)]
struct NoiseFlags {
    /// The chance that a measurement misses an edge
    #[arg(long, default_value_t = 0.0)]
    p: f64,
    /// The chance that a measurement sees a non-edge [default: the rate that keeps the density]
    #[arg(long)]
    q: Option<f64>,
    /// Measurements of each pair
    #[arg(long, default_value_t = 1)]
    n: u32,
    /// The share of edges left unmeasured
    #[arg(long, value_name = "F", default_value_t = 0.0)]
    hide_edges: f64,
    /// The share of non-edges left unmeasured; each takes a row
    #[arg(long, value_name = "F", default_value_t = 0.0)]
    hide_non_edges: f64,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Observers", allow_negative_numbers = true)]
struct PanelFlags {
    /// Write source,target,observer, from K observers of every pair, or from "nodes" that each report their own pairs
    #[arg(long, value_name = "K|nodes", value_parser = panel, conflicts_with_all = ["p", "q", "n", "hide_edges", "hide_non_edges"])]
    observers: Option<Panel>,
    /// Their chances of missing an edge: one for each, or the ends of a range
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        default_value = "0.1,0.7",
        requires = "observers"
    )]
    observer_p: Vec<f64>,
    /// Their chances of seeing a non-edge, likewise [default: the rates that keep the density]
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        requires = "observers"
    )]
    observer_q: Option<Vec<f64>>,
    /// Also write their true rates
    #[arg(long, value_name = "FILE", requires = "observers")]
    observers_out: Option<PathBuf>,
}

fn panel(text: &str) -> Result<Panel, &'static str> {
    match text.parse() {
        Ok(count @ 1..) => Ok(Panel::Of(count)),
        _ if text == "nodes" => Ok(Panel::Nodes),
        _ => Err("expected a number above 0, or nodes"),
    }
}

fn share(flag: &str, value: f64) -> Result<f64, Failure> {
    match value {
        0.0..=1.0 => Ok(value),
        _ => Err(Failure::Failed(format!(
            "--{flag} is {value}; it must be from 0 to 1"
        ))),
    }
}

impl NoiseFlags {
    fn checked(&self) -> Result<Noise, Failure> {
        if !(1..=MAX_COUNT).contains(&self.n) {
            return Err(Failure::Failed(format!(
                "--n is {}; it must be from 1 to {MAX_COUNT}",
                self.n
            )));
        }
        Ok(Noise {
            p: share("p", self.p)?,
            q: self.q.map(|q| share("q", q)).transpose()?,
            n: self.n,
            hide_edges: share("hide-edges", self.hide_edges)?,
            hide_non_edges: share("hide-non-edges", self.hide_non_edges)?,
        })
    }
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let noise = args.noise.checked()?;
    check_distinct(&args)?;
    let seed = args.seed.unwrap_or_else(|| rand::random::<u32>().into());
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let options = args.input.options();
    let (truth, groups) = match (&args.planted, &args.file) {
        (Some(planted), _) => planted.generate(options.directed == Some(true), &mut rng)?,
        (None, file) => {
            let file = file.as_ref().expect("clap asks for a file or --planted");
            let truth = input::read(file, &options)?;
            console::say(format_args!(
                "{}: {}",
                truth.report.source,
                truth.report.headline()
            ));
            truth.report.warnings.iter().for_each(console::warn);
            (truth.data, Vec::new())
        }
    };
    let out = if args.out == Path::new("-") {
        Path::new("/dev/stdout")
    } else {
        &args.out
    };
    if let Some(panel) = args.panel.observers {
        observe(panel, &args.panel, &truth, out, &mut rng)?;
        console::say(format_args!(
            "Observed {}; seed {seed}",
            counted(truth.observed().count(), "true edge")
        ));
    } else {
        let simulation = measure(&truth, &noise, &mut rng)?;
        export::write_measurements(out, &simulation.data)?;
        describe(&simulation, &noise, seed);
        caution(&simulation.data);
    }
    if let Some(path) = &args.truth_out {
        export::write_edge_list(path, &truth)?;
    }
    if let Some(path) = &args.groups_out {
        export::write_partition(path, &truth, &groups)?;
    }
    Ok(())
}

fn observe(
    panel: Panel,
    flags: &PanelFlags,
    truth: &Measurements,
    out: &Path,
    rng: &mut Xoshiro256PlusPlus,
) -> Result<(), Failure> {
    let (p, q) = (&flags.observer_p, flags.observer_q.as_deref());
    for &rate in p {
        share("observer-p", rate)?;
    }
    for &rate in q.unwrap_or_default() {
        share("observer-q", rate)?;
    }
    let all = panel.measure(truth, p, q, rng)?;
    let reports: Vec<_> = all
        .iter()
        .map(|each| (each.name.as_str(), &each.seen[..]))
        .collect();
    export::write_reports(out, truth, &reports)?;
    if let Some(path) = &flags.observers_out {
        export::write_true_rates(
            path,
            all.iter().map(|each| (each.name.as_str(), each.rates)),
        )?;
    }
    Ok(())
}

/// Refuses to write one file over another, and above all over the true network.
fn check_distinct(args: &Args) -> Result<(), Failure> {
    let nodes = args.input.options().nodes;
    let outputs = chain!(&args.truth_out, &args.groups_out, &args.panel.observers_out);
    let paths: Vec<_> = chain!(outputs, &args.file, &nodes, [&args.out]).collect();
    for (index, path) in paths.iter().enumerate() {
        let is_repeat = |other: &&PathBuf| other == path || export::is_same_file(path, other);
        if paths[..index].iter().any(is_repeat) {
            let name = path.display();
            return Err(Failure::Usage(format!(
                "{name} is named twice; each file needs a name of its own"
            )));
        }
    }
    Ok(())
}

/// On standard error, since `--out` may be standard output.
fn describe(simulation: &Simulation, noise: &Noise, seed: u64) {
    console::say(format_args!(
        "Measured {} with {}: p = {}, q = {}, n = {}, seed {seed}",
        counted(simulation.data.node_count(), "node"),
        counted(simulation.true_edges, "true edge"),
        noise.p,
        trimmed(simulation.q, 4),
        noise.n
    ));
    console::say(format_args!(
        "{} missed, {} spurious; {} and {} not measured",
        simulation.missed,
        simulation.spurious,
        counted(simulation.hidden_edges, "edge"),
        counted(simulation.hidden_non_edges, "non-edge")
    ));
}

fn caution(data: &Measurements) {
    if data.observed().next().is_none() {
        console::warn("no pair was seen, so there is nothing to reconstruct from");
    }
    if data.kinds.is_some() {
        console::warn(
            "the network has two kinds of node, and only pairs between them were measured; the \
             output does not record the kinds",
        );
    }
}

//! summary.json.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::{Findings, Out, draw_path};
use crate::data::{ErrorModel, Evidence};
use crate::posterior::{Predictive, Quantity, Results};

/// The statistics that every summary names, defined or not.
pub const STATISTICS: [Quantity; 7] = [
    Quantity::Edges,
    Quantity::Similarity,
    Quantity::EffectiveGroups,
    Quantity::P,
    Quantity::Q,
    Quantity::Assortativity,
    Quantity::Clustering,
];
pub const HYPERPARAMETERS: [Quantity; 4] =
    [Quantity::Alpha, Quantity::Beta, Quantity::Mu, Quantity::Nu];

pub fn write(out: &mut Out, findings: &Findings) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, &summary(findings))?;
    writeln!(out)
}

fn summary(findings: &Findings) -> Value {
    let (results, data) = (findings.results, findings.data());
    let (ranking, convergence) = (&results.ranking, &results.convergence);
    let (added, removed) = findings.changes();
    let (n_default, q_default) = match data.unlisted {
        Evidence::Counts { n, .. } => (Some(n), None),
        Evidence::Score(q) => (None, Some(q)),
    };
    json!({
        "version": env!("CARGO_PKG_VERSION"),
        "nodes": data.node_count(),
        "pairs": data.listed.iter().filter(|(_, seen)| seen.is_positive()).count(),
        "possible_pairs": data.possible_pairs(),
        "directed": data.directed,
        "n_default": n_default,
        "q_default": q_default,
        "input": findings.reading,
        "model": results.target.model,
        "seed": findings.seeds().first(),
        "seconds": results.seconds(),
        "chains": chains(results),
        "converged": convergence.passed(),
        "checks": {
            "verdict": convergence.stage.label(),
            "reason": convergence.reason,
            "next_step": convergence.next_step,
            "groups_verdict": convergence.groups_stage.label(),
            "groups": convergence.groups,
            "probabilities": convergence.probabilities,
        },
        "warnings": findings.all_warnings(),
        "stats": stats(results),
        "observed_edges": data.observed().count(),
        "added_edges": added,
        "removed_edges": removed,
        "expected_missing": ranking.expected_missing,
        "expected_missing_outside_list": ranking.expected_outside,
        "expected_spurious": ranking.expected_spurious,
        "neighbour_gain": ranking.neighbour_gain,
        "predictive_check": results.fit.predictive.as_ref().map(predictive_check),
        "draws": (1..=findings.draws.len()).map(draw_path).collect::<Vec<_>>(),
    })
}

fn chains(results: &Results) -> Value {
    let chains = results.traces.iter().map(|trace| {
        json!({
            "seed": trace.seed,
            "sweeps": trace.sweeps,
            "warm_up_rows": trace.rows.partition_point(|row| row.sweep < trace.kept_from),
        })
    });
    chains.collect()
}

/// An undefined statistic keeps its fields, as nulls, so that scripts can index it blindly.
fn stats(results: &Results) -> Map<String, Value> {
    let mut quantities = STATISTICS.to_vec();
    if results.target.model.errors == ErrorModel::Heterogeneous {
        quantities.extend(HYPERPARAMETERS);
    }
    let entry = |quantity: Quantity| {
        let estimate = results.estimate(quantity);
        let posterior = estimate.map(|estimate| estimate.posterior);
        let fields = json!({
            "mean": posterior.map(|summary| summary.mean),
            "sd": posterior.map(|summary| summary.sd),
            "low": posterior.map(|summary| summary.low),
            "high": posterior.map(|summary| summary.high),
            "error": posterior.and_then(|summary| summary.error),
            "rhat": posterior.and_then(|summary| summary.rhat),
            "ess": posterior.and_then(|summary| summary.ess),
            "tail_ess": posterior.and_then(|summary| summary.tail_ess),
            "observed": estimate.and_then(|estimate| estimate.observed),
            "reconstructed": estimate.and_then(|estimate| estimate.reconstructed),
        });
        (quantity.name().to_owned(), fields)
    };
    quantities.into_iter().map(entry).collect()
}

fn predictive_check(check: &Predictive) -> Value {
    let bins = check.bins.iter().map(|bin| {
        json!({"low": bin.low, "high": bin.high, "observed": bin.observed, "expected": bin.expected})
    });
    json!({"fits": check.fits, "hint": check.hint, "bins": bins.collect::<Value>()})
}

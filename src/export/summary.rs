//! summary.json.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use serde_json::{Map, Value, json};

use super::classes;
use super::{Findings, Out, draw_path};
use crate::counts::Accumulation;
use crate::data::Evidence;
use crate::forecast::{Results, Round, Taken, TrackRecord, VERDICTS};
use crate::learning::{Hits, Piece, SelfTest};
use crate::model::Rate;
use crate::posterior::{Predictive, Quantity, RateEstimate, Reliability};
use crate::wording;

pub fn write(out: &mut Out, findings: &Findings) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, &summary(findings))?;
    writeln!(out)
}

/// Whether a summary.json is about the data of `findings`. Without a fingerprint, their sizes must agree.
pub fn is_of_same_data(path: &Path, findings: &Findings) -> bool {
    let Some(old) = fs::read(path)
        .ok()
        .and_then(|bytes| serde_json::from_slice::<Value>(&bytes).ok())
    else {
        return false;
    };
    let reading = findings.reading;
    match old["fingerprint"].as_str() {
        Some(fingerprint) => fingerprint == findings.fingerprint,
        None => {
            old["nodes"] == reading.nodes
                && old["pairs"] == reading.pairs
                && old["directed"] == reading.directed
        }
    }
}

fn summary(findings: &Findings) -> Value {
    let (results, data) = (findings.results, findings.data());
    let (ranking, convergence) = (&results.ranking, &results.convergence);
    let (added, removed) = (results.mended().added, results.mended().removed);
    let record = TrackRecord::of(data, findings.marks);
    let round = |Round {
                     origin,
                     promised,
                     found,
                 }: &Round| json!({"origin": origin, "checked": promised.pairs, "promised": promised.hits, "low": promised.low, "high": promised.high, "found": found});
    let (n_default, q_default) = match data.unlisted {
        Evidence::Trials { n, .. } => (Some(n), None),
        Evidence::Probability(q) => (None, Some(q)),
    };
    let mut summary = json!({ "version": env!("CARGO_PKG_VERSION"),
        "nodes": data.node_count(),
        "pairs": data.listed.iter().filter(|(_, seen)| seen.is_positive()).count(),
        "possible_pairs": data.possible_pairs(),
        "directed": data.directed,
        "n_default": n_default,
        "q_default": q_default,
        "input": findings.reading,
        "fingerprint": findings.fingerprint,
        "model": results.target.model,
        "seed": findings.seeds().first(),
        "seconds": results.seconds(),
        "chains": chains(results),
        "converged": convergence.passed(),
        "stable": convergence.is_stable(),
        "repeatability": results.repeatability(),
        "checks": {
            "verdict": wording::stage(convergence.stage),
            "reason": wording::reason(convergence),
            "next_step": wording::next_step(convergence),
            "outlook": wording::outlook(results).join(" "),
            "groups_verdict": wording::stage(convergence.stage_of_groups),
            "groups": wording::groups(convergence),
            "probabilities": wording::probabilities(convergence),
        },
        "warnings": findings.warning_sentences(|_| true),
        "stats": stats(results),
        "observed_edges": data.observed().count(),
        "added_edges": added,
        "removed_edges": removed,

        "expected_missing_outside_list": ranking.expected_outside,
        "expected_spurious": ranking.expected.q,
        "neighbour_gain": results.self_test().map_or(0.0, SelfTest::gain_over_degrees),
        "missing_share_given": results.known.target.model.is_stated(Rate::P),
        "self_test": results.self_test().map(|test| self_test(test, results)),
        "track_record": {
            "checked": record.checked(),
            "promised": record.promised(),
            "found": record.found(),
            "batches": record.0.iter().map(round).collect::<Value>(),
        },
        "predictive_check": results.fit.predictive.as_ref().map(|check| predictive_check(check, findings)),
        "observers": (!results.reliabilities.observers.is_empty()).then(|| json!({
            "count": results.reliabilities.observers.len(),
            "differ": results.reliabilities.observers_differ(),
        })),
        "tests": results.ranking.tests.map(|found| tests(found, results)),
        "attributes": classes::attributes(results),
        "centralities": {"draws": results.centralities.draws(), "sources": results.centralities.sources},
        "methods": wording::methods(results),
        "draws": (1..=findings.draws.len()).map(draw_path).collect::<Vec<_>>(),
    });
    for (name, values) in [
        ("completeness", results.completeness()),
        ("expected_missing", results.missing_edges()),
    ] {
        for (ending, value) in ["", "_low", "_high"].iter().zip(values) {
            summary[format!("{name}{ending}")] = value.into();
        }
    }
    summary["measured"] = json!({
        "who": wording::who_was_measured(data),
        "respondents": data.respondents(),
        "most_nominations": data.design.cap.as_ref().map(|cap| cap.most),
        "forbidden_pairs": data.design.forbidden.len(),
        "clumping": data.counts.as_ref().and_then(|counts| counts.clumping()),
        "lacking_from_short_looks": results.target.exposure().map_or(0.0, |own| own.lacking),
    });
    summary["evidence"] = results
        .evidence()
        .iter()
        .map(|(piece, trust)| evidence(piece, *trust, results))
        .collect();
    summary["new_nodes"] = json!({
        "count": data.side.new_nodes.len(),
        "self_test": results.test_of_new_nodes().map(|test| json!({
            "hidden_nodes": test.nodes, "hidden": test.edges, "top": test.length, "found": test.found, "by_degrees": test.by_degrees,
        })),
    });
    summary["outside_list"] = (ranking.outside.iter())
        .map(|(odds, pairs)| json!({"learned_odds": odds, "pairs": pairs.round()}))
        .collect();
    let taken = |own: &Taken| {
        let origin = if own.origin == VERDICTS {
            "verdicts"
        } else {
            &own.origin
        };
        json!({"origin": origin, "teach": own.teaching, "known": own.known, "look_known": own.looking_known})
    };
    summary["results_taken"] = ranking.taken.iter().map(taken).collect();
    let point = |own: &Accumulation| json!({"effort": own.effort, "edges": own.edges, "low": own.low, "high": own.high});
    let curve = Some(results.accumulation()).filter(|points| !points.is_empty());
    summary["accumulation"] = curve.map_or(Value::Null, |all| all.iter().map(point).collect());
    for rate in Rate::BOTH {
        let (name, share) = (rate.share_name().replace('-', "_"), results.shares[rate]);
        summary[&name] = share.mean.into();
        summary[format!("{name}_low")] = share.low.into();
        summary[format!("{name}_high")] = share.high.into();
        summary[format!("{name}_basis")] = wording::basis_of(share.basis).into();
    }
    summary
}

fn tests(found: Reliability, results: &Results) -> Value {
    let rate = |rate: RateEstimate| {
        let [low, high] = rate.interval();
        json!({"mean": rate.mean, "low": low, "high": high})
    };
    let tests = results.target.tests.values();
    json!({
        "pairs": tests.len(),
        "positive": tests.clone().map(|tests| tests.positive).sum::<u32>(),
        "negative": tests.map(|tests| tests.negative).sum::<u32>(),
        "misses": rate(found.0.p),
        "false_hits": rate(found.0.q),
    })
}

fn evidence(piece: &Piece, trust: f64, results: &Results) -> Value {
    json!({
        "name": wording::piece_name(&results.target.data, piece.origin),
        "kind": wording::piece_kind(&results.target.data, piece.origin),
        "adds": wording::added_hits(piece),
        "found_with": piece.hits.map(|hits| hits[0]),
        "found_without": piece.hits.map(|hits| hits[1]),
        "echo": piece.is_echo,
        "trust": trust,
    })
}

fn self_test(test: &SelfTest, results: &Results) -> Value {
    let hits = |hits: &Hits| json!({"top": hits.length, "found": hits.found, "by_degrees": hits.by_degrees, "by_guessing": hits.by_guessing});
    let mut fields = hits(&test.headline);
    fields["hidden"] = test.hidden.into();
    fields["beats_guessing"] = test.beats_guessing().into();
    fields["beats_degrees"] = test.beats_degrees().into();
    fields["verdict"] = wording::self_test(results).into();
    fields["curve"] = test.curve.iter().map(hits).collect();
    fields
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
    let parameters = Quantity::parameters(results.target.model.errors);
    // Scripts may index the clustering whatever the network.
    let of_two_modes = results
        .target
        .data
        .kinds
        .as_ref()
        .map(|_| Quantity::Clustering);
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
            "reconstructed": results.mended().value(quantity).filter(|_| of_two_modes != Some(quantity)),
        });
        (quantity.name().to_owned(), fields)
    };
    let applies = |&own: &Quantity| own != Quantity::Modularity || results.estimate(own).is_some();
    Quantity::statistics(&results.target.data)
        .filter(applies)
        .chain(of_two_modes)
        .chain(parameters)
        .map(entry)
        .collect()
}

fn predictive_check(check: &Predictive, findings: &Findings) -> Value {
    let bins = check.bins.iter().map(|bin| {
        json!({"low": bin.low, "high": bin.high, "observed": bin.observed, "expected": bin.expected})
    });
    let hint = wording::predictive(check.fits, findings.results, findings.audience);
    json!({"fits": check.fits, "hint": hint, "bins": bins.collect::<Value>()})
}

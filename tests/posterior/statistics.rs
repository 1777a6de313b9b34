//! Clustering and reciprocity of real networks that lack edges.

use crate::support::{Sandbox, shared};

/// The true value, the observed one, and the estimate with its upper end, with 30% of the edges hidden.
fn truth_and_estimate(example: &str, statistic: &str) -> [f64; 4] {
    let sandbox = Sandbox::new();
    for command in [
        format!("simulate example:{example} --p 0.3 --q 0 --seed 1 --out noisy.csv"),
        "run noisy.csv --missing-share 0.3 --fix-q 0 --seed 1 --sweeps 400 --out out".into(),
    ] {
        sandbox.run(&command).success();
    }
    let scored = sandbox
        .run(&format!("evaluate out --truth example:{example} --json"))
        .success();
    let scores: serde_json::Value = serde_json::from_slice(&scored.get_output().stdout).unwrap();
    ["true", "observed", "mean", "high"]
        .map(|name| scores["stats"][statistic][name].as_f64().unwrap())
}

#[test]
fn the_estimates_beat_the_data_and_their_intervals_hold_the_truth() {
    for (example, statistic) in [
        ("football", "clustering"),
        ("celegans", "clustering"),
        ("celegans", "reciprocity"),
    ] {
        let [truth, observed, mean, high] = truth_and_estimate(example, statistic);
        assert!(
            observed < mean && (mean - truth).abs() < 0.7 * (truth - observed) && truth < high,
            "{example} {statistic}: {truth} {observed} {mean} {high}"
        );
    }
}

#[test]
#[ignore = "needs real files in ../shared"]
fn the_echoes_of_a_survey_are_neither_returned_ties_nor_false_reports() {
    let sandbox = Sandbox::new();
    let survey = std::fs::read(shared("observers/food-sharing.csv")).unwrap();
    sandbox.write("survey.csv", survey);
    sandbox
        .run("run survey.csv --directed --seed 1 --sweeps 400 --out out")
        .success();
    let summary = sandbox.json("out/summary.json");
    let reciprocity =
        ["low", "observed"].map(|own| summary["stats"]["reciprocity"][own].as_f64().unwrap());
    // Echoes may have made most of the returned ties.
    assert!(reciprocity[0] < reciprocity[1] / 2.0, "{reciprocity:?}");
    let q = summary["stats"]["q"]["mean"].as_f64().unwrap();
    for observer in sandbox.csv("out/observers.csv") {
        assert!(
            observer["q"].parse::<f64>().unwrap() < 5.0 * q,
            "{observer:?}"
        );
    }
}

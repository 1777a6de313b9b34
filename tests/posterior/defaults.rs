//! What a run without options says, where each pair was measured once.

use std::path::Path;

use serde_json::Value;

use crate::support::{Sandbox, repo, shared};

fn summary(sandbox: &Sandbox, file: &Path, flags: &str) -> Value {
    let settings = format!("--seed 1 --sweeps 400 --out out {flags}");
    sandbox
        .netmend()
        .arg("run")
        .arg(file)
        .args(settings.split_whitespace())
        .assert()
        .success();
    sandbox.json("out/summary.json")
}

fn figure(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn assert_keeps_its_edges(file: &Path, flags: &str) {
    let found = summary(&Sandbox::new(), file, flags);
    assert!(
        figure(&found["removed_edges"]) <= 0.05 * figure(&found["observed_edges"]),
        "{file:?}"
    );
}

#[test]
fn small_dense_and_two_mode_networks_keep_their_edges() {
    let plain = [
        "complete8",
        "dense14",
        "dense-counts",
        "planted",
        "random-dense",
        "sparse",
        "order-a",
    ];
    let mut cases = Vec::from(plain.map(|name| (repo(&format!("tests/plain/{name}.csv")), "")));
    cases.extend([
        (repo("tests/plain/plant-pollinator.csv"), "--two-mode"),
        ("example:football".into(), ""),
    ]);
    for (file, flags) in cases {
        assert_keeps_its_edges(&file, flags);
    }
}

#[test]
#[ignore = "needs real files in ../shared"]
fn a_real_two_mode_network_keeps_its_edges() {
    assert_keeps_its_edges(&shared("formats/pajek-two-mode.paj"), "");
}

#[test]
fn the_interval_of_the_edges_holds_the_truth_when_few_or_many_are_hidden() {
    for p in [0.15, 0.45] {
        let sandbox = Sandbox::new();
        sandbox
            .run(&format!(
                "simulate example:football --p {p} --q 0 --seed 1 --out noisy.csv"
            ))
            .success();
        let edges = &summary(&sandbox, &sandbox.path("noisy.csv"), "")["stats"]["edges"];
        assert!(
            (figure(&edges["low"])..figure(&edges["high"])).contains(&613.0),
            "{p}: {edges}"
        );
    }
}

#[test]
fn shares_and_hyperparameters_set_one_belief_and_the_latest_counts() {
    let (sandbox, karate) = (Sandbox::new(), Path::new("example:karate"));
    let by_share = summary(&sandbox, karate, "--missing-share 0.2 --false-share 0.1");
    assert!((figure(&by_share["missing_share"]) - 0.2).abs() < 0.005);
    assert!((figure(&by_share["false_share"]) - 0.1).abs() < 0.01);
    assert!(
        figure(&by_share["missing_share_low"]) < 0.1
            && figure(&by_share["missing_share_high"]) > 0.3
    );
    assert_eq!(by_share["missing_share_basis"], "assumed");
    assert!(
        by_share["methods"]
            .as_str()
            .unwrap()
            .contains("We assumed that 20% of the true edges were missing (95% interval")
    );

    let by_prior = summary(&sandbox, karate, "--alpha 5 --beta 20 --false-share 0.1");
    assert!(
        (figure(&by_prior["stats"]["p"]["mean"]) - figure(&by_share["stats"]["p"]["mean"])).abs()
            < 1e-9
    );
    let later = summary(
        &sandbox,
        &sandbox.path("out/session.toml"),
        "--missing-share 0.6",
    );
    assert!(later["model"]["alpha"].is_null());
    assert!(
        figure(&later["stats"]["edges"]["mean"])
            > 1.3 * figure(&by_share["stats"]["edges"]["mean"])
    );
}

#[test]
fn repeats_measure_the_rates() {
    let found = summary(&Sandbox::new(), Path::new("example:karate-twice"), "");
    assert_eq!(found["missing_share_basis"], "measured");
    assert!(figure(&found["stats"]["p"]["high"]) < 0.1);
}

#[test]
fn a_belief_that_the_structure_disputes_or_that_has_no_end_is_named() {
    for (data, flags, warning) in [
        (
            "example:football".into(),
            "--alpha 20 --beta 20 --mu 500 --nu 20000 --sweeps 300",
            "structure disputes",
        ),
        (
            repo("tests/plain/sparse.csv"),
            "--alpha 1000 --beta 1 --sweeps 30",
            "cut off",
        ),
    ] {
        let (sandbox, settings) = (Sandbox::new(), format!("--seed 1 --out out {flags}"));
        sandbox
            .netmend()
            .arg("run")
            .arg(data)
            .args(settings.split(' '))
            .assert()
            .success();
        let warnings = sandbox.json("out/summary.json")["warnings"].to_string();
        assert!(warnings.contains(warning), "{warnings}");
    }
}

#[test]
fn no_chain_of_the_papers_posterior_is_dropped_for_its_values() {
    let found = summary(
        &Sandbox::new(),
        &repo("tests/plain/planted.csv"),
        "--rates-from structure --chains 2",
    );
    assert!(
        figure(&found["stats"]["edges"]["high"]) > 900.0,
        "{}",
        found["stats"]["edges"]
    );
    assert_eq!(found["stable"], false);
}

/// The sandbox checks the files of each run against each other.
#[test]
#[ignore = "needs real files in ../shared"]
fn real_surveys_and_a_large_network_tell_one_story() {
    for (file, flags) in [
        ("observers/diaries.csv", "--errors observers"),
        ("observers/managers.csv", "--directed --coverage all"),
        (
            "observers/managers.csv",
            "--directed --coverage all --errors observers",
        ),
        (
            "observers/screens.csv.gz",
            "--observer-column screen --coverage all",
        ),
        ("data/enron.csv.gz", ""),
    ] {
        let sandbox = Sandbox::new();
        let copy = file.replace('/', "-");
        sandbox.write(&copy, std::fs::read(shared(file)).unwrap());
        sandbox
            .run(&format!(
                "run {copy} {flags} --seed 1 --chains 1 --sweeps 30 --out out"
            ))
            .success();
        let found = sandbox.json("out/summary.json");
        assert!(figure(&found["expected_missing_low"]) <= figure(&found["expected_missing"]));
    }
}

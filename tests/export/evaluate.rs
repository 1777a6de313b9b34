use serde_json::{Value, json};

use crate::support::Sandbox;
use crate::{analyse, printed_json, refused};

/// A result small enough to score on paper. The truth is the triangle a-b-c with the tail c-d.
fn worked_example() -> Sandbox {
    let sandbox = Sandbox::new();
    let summary = json!({
        "directed": false, "possible_pairs": 6, "n_default": 1, "converged": true,
        "stats": {"edges": {"mean": 3.5, "sd": 0.5, "low": 3.0, "high": 4.0}},
    });
    sandbox.write("summary.json", summary.to_string());
    sandbox.write("groups.csv", "node,group\na,0\nb,0\nc,1\nd,1\n");
    sandbox.write(
        "degree-distribution.csv",
        "degree,posterior\n0,0\n1,1\n2,2\n3,1\n",
    );
    sandbox.write(
        "edges.csv",
        "source,target,n,x,probability,score\n\
         a,b,1,1,0.95,3\nb,c,1,1,0.91,1\na,c,1,0,0.6,0\nb,d,1,1,0.2,2\n",
    );
    sandbox.write("true.csv", "source,target\nb,a\nb,c\nc,a\nc,d\n");
    sandbox.write("true-groups.csv", "node,group\nd,x\nc,x\nb,y\na,y\n");
    sandbox
}

fn assert_near(value: &Value, expected: f64) {
    assert!(
        (value.as_f64().unwrap() - expected).abs() < 1e-12,
        "{value} against {expected}"
    );
}

#[test]
fn every_score_matches_a_worked_example() {
    let command = "evaluate . --truth true.csv --groups true-groups.csv --json";
    let scores = printed_json(&worked_example(), command);
    assert_near(&scores["similarity"], 6.0 / 7.0);
    assert_near(&scores["observed_similarity"], 4.0 / 7.0);
    let stats = &scores["stats"];
    assert_near(&stats["edges"]["error"], -0.5);
    assert_eq!(stats["edges"]["covered"], true);
    assert_near(&stats["clustering"]["true"], 7.0 / 12.0);
    assert_near(&stats["clustering"]["reconstructed"], 0.75);
    assert_near(&stats["p"]["true"], 0.5);
    assert_near(&stats["q"]["true"], 0.5);
    assert_near(&scores["degree_kl"]["posterior"], 0.0);
    assert_near(
        &scores["degree_kl"]["observed"],
        (2.0 * 0.5f64.ln() + 3.0 * 3f64.ln()) / 8.0,
    );
    let ranking = json!({
        "missing": {"k": 2, "probability": 0.5, "score": 0.5},
        "spurious": {"k": 1, "probability": 1.0, "score": 0.0},
    });
    assert_eq!(scores["ranking"], ranking);
    assert_eq!(scores["calibration"][9]["pairs"], 2);
    assert_near(&scores["calibration"][9]["mean_probability"], 0.93);
    assert_near(&scores["calibration"][2]["true_share"], 0.0);
    assert_eq!(scores["unlisted_true_edges"], 1);
    assert_near(&scores["nmi"], 1.0);
}

#[test]
fn the_tables_show_the_scores_within_80_columns() {
    let done = worked_example()
        .run("evaluate . --truth true.csv")
        .success();
    let text = String::from_utf8_lossy(&done.get_output().stdout);
    assert!(text.contains("0.5714") && text.contains("0.8571"), "{text}");
    assert!(
        text.lines().all(|line| line.chars().count() <= 80),
        "{text}"
    );
}

#[test]
fn the_wrong_folder_or_truth_is_refused() {
    let sandbox = worked_example();
    sandbox.write("other.csv", "source,target\nx,y\n");
    refused(
        &sandbox,
        "evaluate . --truth other.csv",
        1,
        "no node of the true network",
    );
    refused(
        &sandbox,
        "evaluate nowhere --truth true.csv",
        1,
        "summary.json",
    );
    sandbox.write("groups.csv", "node,group\na,0\n");
    refused(&sandbox, "evaluate . --truth true.csv", 1, "line 2");
}

#[test]
fn a_noisy_planted_network_is_mended_and_its_groups_are_found() {
    let sandbox = Sandbox::new();
    let simulate = "simulate --planted 90,3,24,70 --p 0.2 --seed 1 --out noisy.csv \
                    --truth-out true.csv --groups-out groups.csv";
    sandbox.run(simulate).success();
    analyse(&sandbox, "noisy.csv --fix-p 0.2 --false-share 0.2");
    let scores = printed_json(
        &sandbox,
        "evaluate out --truth true.csv --groups groups.csv --json",
    );
    let score = |name: &str| scores[name].as_f64().unwrap();
    assert!(
        score("similarity") > score("observed_similarity"),
        "{scores}"
    );
    assert!(score("nmi") > 0.9, "{scores}");
}

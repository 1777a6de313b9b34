//! The paragraph for a paper, and what the shares are said to rest on.

use crate::support::Sandbox;
use crate::{list_of_pairs, sketch, with_a_tested_batch};

#[track_caller]
fn assert_says(sandbox: &Sandbox, parts: &[&str]) {
    let summary = sandbox.json("out/summary.json");
    let methods = summary["methods"].as_str().unwrap();
    for part in parts {
        assert!(methods.contains(part), "{part:?} is not in: {methods}");
    }
    assert!(
        !methods.contains(": ") && !methods.contains("  "),
        "a fragment in: {methods}"
    );
}

#[test]
fn a_two_mode_network_is_called_so() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "net.csv",
        "plant,visitor\nsage,bee\nsage,fly\nmint,bee\nmint,moth\n",
    );
    sketch(&sandbox, "net.csv --two-mode");
    assert_says(
        &sandbox,
        &[
            "the two-mode network of 2 and 3 nodes from 4 observed edges",
            "too small to learn from",
            "We assumed that",
        ],
    );
}

#[test]
fn a_network_too_small_for_a_self_test_still_has_a_learned_list() {
    let sandbox = Sandbox::new();
    sandbox.write("net.csv", list_of_pairs(20, |a, b| b - a <= 2));
    sketch(&sandbox, "net.csv");
    assert!(sandbox.json("out/summary.json")["self_test"].is_null());
    assert_says(
        &sandbox,
        &[
            "learned from hiding observed edges",
            "fitted to other networks",
        ],
    );
}

#[test]
fn tests_get_their_share_of_the_credit_and_their_hit_rate() {
    let sandbox = Sandbox::new();
    with_a_tested_batch(&sandbox, "example:karate-twice");
    let summary = sandbox.json("out/summary.json");
    let (own, batch) = (
        &summary["self_test"],
        &summary["track_record"]["batches"][0],
    );
    assert_says(
        &sandbox,
        &[
            "informed by the repeated measurements and the follow-up tests",
            &format!(
                "the top {} pairs held {} of them (a hit rate of",
                own["top"], own["found"]
            ),
            &format!(
                "the hit rate was 7 of 20 (35%; predicted 80% interval {} to {})",
                batch["low"], batch["high"]
            ),
        ],
    );
}

#[test]
fn a_fixed_share_has_no_range() {
    let sandbox = Sandbox::new();
    sandbox.write("net.csv", list_of_pairs(20, |a, b| b - a <= 2));
    sketch(&sandbox, "net.csv --fix-p 0.2");
    assert_says(
        &sandbox,
        &["The fixed rate implies that 20% of the true edges were missing. "],
    );
    assert!(
        sandbox
            .read("out/report.html")
            .contains("Fixed: 20% of the true edges are missing. ")
    );
}

#[test]
fn one_pair_that_was_measured_twice_measures_no_share() {
    let sandbox = Sandbox::new();
    let once = list_of_pairs(20, |a, b| b - a <= 2).replace('\n', ",1,1\n");
    sandbox.write("net.csv", once.replacen("1,1", "n,x", 1) + "n0,n9,2,0\n");
    sketch(&sandbox, "net.csv --n-default 1");
    let summary = sandbox.json("out/summary.json");
    assert_eq!(summary["missing_share_basis"], "assumed");
    assert_eq!(summary["false_share_basis"], "assumed");
}

#[test]
fn a_cap_that_nobody_reached_or_one_control_leaves_the_missing_share_assumed() {
    let sandbox = Sandbox::new();
    sandbox.write("net.csv", list_of_pairs(20, |a, b| b - a <= 2));
    sandbox.write(
        "lab.csv",
        "source,target,result,role\nn0,n1,positive,control\n",
    );
    for options in ["--directed --most-nominations 9", "--tests lab.csv"] {
        sketch(&sandbox, &format!("net.csv {options}"));
        let summary = sandbox.json("out/summary.json");
        assert_eq!(summary["missing_share_basis"], "assumed", "{options}");
    }
}

#[test]
fn a_belief_counts_as_given_in_whichever_words() {
    let sandbox = Sandbox::new();
    sandbox.write("net.csv", list_of_pairs(9, |a, b| b - a <= 2));
    // The last two are what the workbench makes of "about 10%, sure" and "exactly 10%".
    for belief in [
        "",
        "--missing-share 0.1",
        "--alpha 20 --beta 180",
        "--fix-p 0.1",
    ] {
        sketch(&sandbox, &format!("net.csv {belief}"));
        assert_eq!(
            sandbox.json("out/summary.json")["missing_share_given"],
            !belief.is_empty()
        );
    }
}

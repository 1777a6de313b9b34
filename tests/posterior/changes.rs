//! A change of model ends at the answer of a fresh run, and no doubtful run passes.

use crate::support::Sandbox;

/// Runs under `before`, resumes under `after`, and compares with a fresh run under `after`.
fn assert_forgets(data: &str, before: &str, after: &str, sweeps: u32) {
    let sandbox = Sandbox::new();
    let [before, after, sweeps] = [before, after, &format!("--sweeps {sweeps}")].map(str::to_owned);
    sandbox
        .run(&format!(
            "run example:{data} --rates-from structure --seed 1 {before} --sweeps 300 --out a"
        ))
        .success();
    sandbox
        .run(&format!(
            "run a/session.toml {after} {sweeps} --out changed"
        ))
        .success();
    sandbox
        .run(&format!(
            "run example:{data} --rates-from structure --seed 2 {after} {sweeps} --out fresh"
        ))
        .success();
    let [changed, fresh] =
        ["changed", "fresh"].map(|out| sandbox.json(&format!("{out}/summary.json")));
    for quantity in ["edges", "p", "q"] {
        let read = |summary: &serde_json::Value, key: &str| {
            summary["stats"][quantity][key].as_f64().unwrap()
        };
        let (got, wanted) = (read(&changed, "mean"), read(&fresh, "mean"));
        let allowed = read(&fresh, "sd").max(0.01 * wanted);
        assert!(
            (got - wanted).abs() <= allowed,
            "{before} to {after}: {quantity} is {got}, and afresh {wanted}"
        );
    }
}

#[test]
fn a_rate_that_is_freed_or_fixed_or_given_a_prior() {
    for (before, after) in [
        ("--fix-p 0.95", "--alpha 1"),
        ("--fix-q 0.6", "--mu 1"),
        ("--alpha 5000 --beta 100", "--alpha 1 --beta 20"),
        ("--fix-p 0.95", "--fix-p 0.05"),
    ] {
        assert_forgets("karate-twice", before, after, 2000);
    }
}

#[test]
fn another_error_model() {
    assert_forgets(
        "karate-twice",
        "--fix-p 0.95",
        "--errors heterogeneous",
        4000,
    );
    assert_forgets(
        "karate-twice",
        "--errors heterogeneous",
        "--errors uniform",
        2000,
    );
}

#[test]
fn another_prior_on_networks() {
    for (before, after) in [("er", "nested"), ("cm", "dcsbm"), ("nested", "nested-sbm")] {
        assert_forgets(
            "football",
            &format!("--prior {before}"),
            &format!("--prior {after}"),
            800,
        );
    }
    assert_forgets("karate-twice", "--prior nested", "--prior er", 2000);
}

#[test]
fn chains_that_dispute_edge_probabilities_have_not_converged() {
    let sandbox = Sandbox::new();
    sandbox.run("run example:football --rates-from structure --seed 1 --prior cm --fix-p 0.05 --fix-q 0.02 --sweeps 12000 --out out").success();
    let summary = sandbox.json("out/summary.json");
    let agreement = summary["checks"]["probabilities"].as_str().unwrap();
    assert!(!agreement.contains("on every"), "{agreement}");
    assert_eq!(summary["converged"], false);
    assert!(
        summary["warnings"]
            .to_string()
            .contains("edge probabilities")
            || summary["stable"] == false
    );
}

#[test]
fn a_prior_that_the_data_overrule_is_named_with_what_would_insist() {
    let sandbox = Sandbox::new();
    for (prior, is_overruled) in [("--alpha 16 --beta 4", true), ("--beta 20 --nu 20", false)] {
        sandbox
            .run(&format!(
                "run example:football --rates-from structure --seed 1 {prior} --sweeps 300 --out out"
            ))
            .success();
        let warnings = sandbox.json("out/summary.json")["warnings"].to_string();
        assert_eq!(warnings.contains("overrule"), is_overruled, "{warnings}");
        assert_eq!(warnings.contains("--fix-p 0.8"), is_overruled, "{warnings}");
    }
}

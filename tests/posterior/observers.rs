//! Errors per observer, and follow-up tests: against enumerated values, simulations and real reports.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;

use crate::support::{Row, Sandbox, repo, shared};

/// The reference is exact to about 0.001, and these runs to about as much.
const TOLERANCE: f64 = 0.005;

#[derive(Deserialize)]
struct Case {
    args: Vec<String>,
    probability: BTreeMap<String, f64>,
    #[serde(default)]
    observers: BTreeMap<String, BTreeMap<String, f64>>,
}

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

fn ends(row: &Row) -> String {
    let (source, target) = (&row["source"], &row["target"]);
    format!("{},{}", source.min(target), source.max(target))
}

fn by_observer(sandbox: &Sandbox, file: &str) -> BTreeMap<String, Row> {
    sandbox
        .csv(file)
        .into_iter()
        .map(|row| (row["observer"].clone(), row))
        .collect()
}

#[test]
fn the_enumerated_cases_agree() {
    let folder = repo("tests/reference");
    let cases: Vec<Case> =
        serde_json::from_slice(&std::fs::read(folder.join("observers.json")).unwrap()).unwrap();
    assert_eq!(cases.len(), 5);
    for case in cases {
        let sandbox = Sandbox::new();
        let settings = [
            "--rates-from",
            "structure",
            "--seed",
            "1",
            "--chains",
            "4",
            "--sweeps",
            "100000",
            "--out",
        ];
        sandbox
            .netmend()
            .current_dir(&folder)
            .arg("run")
            .args(&case.args)
            .args(settings)
            .arg(sandbox.path("out"))
            .assert()
            .success();
        let agree = |what: &str, ours: f64, exact: f64| {
            assert!(
                (ours - exact).abs() < TOLERANCE,
                "{}, {what}: {ours} for {exact}",
                case.args[0]
            )
        };
        let rows = sandbox.csv("out/edges.csv");
        assert_eq!(rows.len(), case.probability.len());
        for row in rows {
            agree(
                &ends(&row),
                number(&row, "probability"),
                case.probability[&ends(&row)],
            );
        }
        for (name, rates) in &case.observers {
            let row = &by_observer(&sandbox, "out/observers.csv")[name];
            rates
                .iter()
                .for_each(|(rate, &exact)| agree(name, number(row, rate), exact));
        }
    }
}

#[test]
fn six_unequal_observers_are_told_apart_and_give_a_better_network() {
    let sandbox = Sandbox::new();
    sandbox
        .run("simulate example:football --observers 6 --observer-p 0.15,0.8 --observer-q 0.001,0.3 --seed 1 \
              --out reports.csv --truth-out true.csv --observers-out rates.csv")
        .success();
    let truth: BTreeSet<_> = sandbox.csv("true.csv").iter().map(ends).collect();
    let [uniform, observers] = ["uniform", "observers"].map(|errors| {
        sandbox
            .run(&format!(
                "run reports.csv --errors {errors} --seed 1 --sweeps 400 --out {errors}"
            ))
            .success();
        let rows = sandbox.csv(&format!("{errors}/edges.csv"));
        let found = rows
            .iter()
            .filter(|row| number(row, "probability") > 0.5)
            .map(ends)
            .collect();
        truth.symmetric_difference(&found).count() as f64
    });
    assert!(
        observers <= 0.6 * uniform,
        "{observers} wrong pairs, against {uniform}"
    );
    let found = by_observer(&sandbox, "observers/observers.csv");
    for (name, rates) in by_observer(&sandbox, "rates.csv") {
        assert!(
            (number(&found[&name], "p") - number(&rates, "p")).abs() < 0.08,
            "{rates:?}: {:?}",
            found[&name]
        );
    }
    let advises = |folder| {
        sandbox
            .read(&format!("{folder}/summary.json"))
            .contains("Try --errors observers")
    };
    assert!(advises("uniform") && !advises("observers"));
}

#[test]
fn equal_observers_get_no_such_advice() {
    let sandbox = Sandbox::new();
    sandbox
        .run("simulate example:football --observers 5 --observer-p 0.3 --seed 1 --out reports.csv")
        .success();
    sandbox
        .run("run reports.csv --seed 1 --sweeps 200 --out out")
        .success();
    assert_eq!(
        sandbox.json("out/summary.json")["observers"]["differ"],
        false
    );
}

#[test]
fn a_thousand_informants_mix() {
    let sandbox = Sandbox::new();
    sandbox
        .run("simulate --planted 1000,5,10,35 --observers nodes --observer-p 0.1,0.7 --observer-q 0.0002,0.004 --seed 1 \
              --out survey.csv --truth-out true.csv")
        .success();
    sandbox
        .run("run survey.csv --errors observers --seed 1 --sweeps 1500 --out out")
        .success();
    let summary = sandbox.json("out/summary.json");
    assert_eq!(summary["observers"]["count"], 1000);
    for name in ["edges", "p", "q", "p_mean", "p_spread"] {
        assert!(
            summary["stats"][name]["rhat"].as_f64().unwrap() < 1.1,
            "{name}: {}",
            summary["stats"][name]
        );
    }
    let (found, truth) = (
        summary["stats"]["edges"]["mean"].as_f64().unwrap(),
        sandbox.csv("true.csv").len() as f64,
    );
    assert!(
        (found / truth - 1.0).abs() < 0.1,
        "{found} edges for {truth}"
    );
}

#[test]
#[ignore = "needs real files in ../shared"]
fn the_real_reports_run() {
    let folder = shared("observers");
    for (arguments, observers, sweeps) in [
        ("diaries.csv", 119, "200"),
        ("managers.csv --directed", 21, "200"),
        (
            "food-sharing.csv --directed --nodes food-sharing.nodes.csv --respondents all",
            116,
            "200",
        ),
        ("screens.csv.gz --observer-column screen", 9, "3"),
    ] {
        let sandbox = Sandbox::new();
        let settings = [
            "--errors",
            "observers",
            "--seed",
            "1",
            "--sweeps",
            sweeps,
            "--out",
        ];
        sandbox
            .netmend()
            .current_dir(&folder)
            .arg("run")
            .args(arguments.split(' '))
            .args(settings)
            .arg(sandbox.path("out"))
            .assert()
            .success();
        assert_eq!(
            sandbox.csv("out/observers.csv").len(),
            observers,
            "{arguments}"
        );
        let p = sandbox.json("out/summary.json")["stats"]["p"]["mean"]
            .as_f64()
            .unwrap();
        assert!(p < 0.95, "{arguments}: p = {p}");
    }
}

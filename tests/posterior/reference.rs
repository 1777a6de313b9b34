//! Every case of tests/reference/posteriors.json, judged with the errors that netmend reports.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::support::{Sandbox, repo};

/// A value and its Monte Carlo error.
type Measured = (f64, f64);

#[derive(Deserialize)]
struct Case {
    args: Vec<String>,
    stats: BTreeMap<String, Measured>,
    probability: BTreeMap<String, Measured>,
}

fn disagreement(name: &str, ours: Measured, theirs: Measured) -> Option<String> {
    let allowed = 4.0 * ours.1.hypot(theirs.1) + 0.0005;
    ((ours.0 - theirs.0).abs() > allowed).then(|| format!("{name}: {ours:?} against {theirs:?}"))
}

fn check(file: &str) {
    let folder = repo("tests/reference");
    let cases: Vec<Case> =
        serde_json::from_slice(&std::fs::read(folder.join("posteriors.json")).unwrap()).unwrap();
    let case = cases.iter().find(|case| case.args[0] == file).unwrap();
    let sandbox = Sandbox::new();
    // An error is itself an estimate, and a poor one until each rare mode has had many visits.
    // The heterogeneous case has a mode of mass 0.006.
    let sweeps = if file == "heterogeneous.csv" {
        "150000"
    } else {
        "50000"
    };
    let settings = ["--seed", "1", "--chains", "4", "--sweeps", sweeps, "--out"];
    sandbox
        .netmend()
        .current_dir(folder)
        .arg("run")
        .args(&case.args)
        .args(["--rates-from", "structure"])
        .args(settings)
        .arg(sandbox.path("out"))
        .assert()
        .success();

    let (summary, rows) = (
        sandbox.json("out/summary.json"),
        sandbox.csv("out/edges.csv"),
    );
    let mut faults = Vec::new();
    for (name, &theirs) in &case.stats {
        let field = |field: &str| summary["stats"][name][field].as_f64();
        let error = field("ess").map_or(0.0, |ess| field("sd").unwrap() / ess.sqrt());
        faults.extend(disagreement(name, (field("mean").unwrap(), error), theirs));
    }
    assert_eq!(rows.len(), case.probability.len());
    for row in rows {
        let names = [
            format!("{},{}", row["source"], row["target"]),
            format!("{},{}", row["target"], row["source"]),
        ];
        let theirs = names
            .iter()
            .find_map(|name| case.probability.get(name))
            .unwrap();
        let ours = (
            row["probability"].parse().unwrap(),
            row["error"].parse().unwrap(),
        );
        // A huge stated error would agree with anything.
        assert!(ours.1 < 0.02, "{}: {ours:?}", names[0]);
        faults.extend(disagreement(&names[0], ours, *theirs));
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

macro_rules! cases {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            check(&format!("{}.csv", stringify!($name).replace('_', "-")));
        }
    )*};
}

cases!(er cm sbm dcsbm nested_sbm nested directed directed_joint completion verdicts heterogeneous extrinsic);

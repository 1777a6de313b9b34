use std::collections::BTreeSet;

use crate::support::{Row, Sandbox};
use crate::{analyse, analysed, header, number, pair, refused};

const PAIR_COLUMNS: &str = "source,target,n,x,probability,error,score,verdict";

const LAST_COLUMNS: &str = "positive_tests,negative_tests,learned_odds";

fn column(rows: &[Row], name: &str) -> Vec<f64> {
    rows.iter().map(|row| number(row, name)).collect()
}

#[test]
fn the_tables_have_their_columns_and_order() {
    let sandbox = analysed("example:karate");
    let [edges, missing, spurious] = ["edges", "missing", "spurious"].map(|name| {
        assert_eq!(
            header(&sandbox, &format!("out/{name}.csv")),
            format!("{PAIR_COLUMNS},chance,near_twin,{LAST_COLUMNS}")
        );
        sandbox.csv(&format!("out/{name}.csv"))
    });
    assert!(column(&edges, "chance").iter().rev().is_sorted());
    assert!(column(&missing, "chance").iter().rev().is_sorted());
    assert!(column(&spurious, "chance").is_sorted());
    assert!(column(&missing, "x").iter().all(|&x| x == 0.0));
    assert_eq!(column(&spurious, "x"), [1.0; 78]);
    assert_eq!(edges.len(), missing.len() + spurious.len());

    let trace = "chain,seconds,log_posterior,edges,effective_groups,p,q";
    assert_eq!(header(&sandbox, "out/trace.csv"), trace);
    assert!(header(&sandbox, "out/groups.csv").starts_with("node,group,probability"));
    assert_eq!(sandbox.csv("out/groups.csv").len(), 34);
    let degrees = column(&sandbox.csv("out/degrees.csv"), "observed");
    assert_eq!(degrees.iter().sum::<f64>(), 2.0 * 78.0);
    let nodes: f64 = column(&sandbox.csv("out/degree-distribution.csv"), "posterior")
        .iter()
        .sum();
    assert!((nodes - 34.0).abs() < 1e-3);
}

#[test]
fn the_summary_agrees_with_the_tables() {
    let sandbox = analysed("example:karate");
    let summary = sandbox.json("out/summary.json");
    assert_eq!(
        [&summary["nodes"], &summary["pairs"], &summary["seed"]],
        [34, 78, 1]
    );
    assert!(summary["converged"].is_boolean() && summary["warnings"].is_array());
    assert_eq!(summary["input"]["source"], "example:karate");
    for name in "edges similarity effective_groups p q assortativity clustering".split(' ') {
        for field in ["mean", "sd", "low", "high", "rhat", "ess"] {
            assert!(summary["stats"][name][field].is_number(), "{name}.{field}");
        }
    }
    let chances = column(&sandbox.csv("out/edges.csv"), "chance");
    let likely = chances.iter().filter(|&&chance| chance > 0.5).count();
    assert_eq!(summary["stats"]["edges"]["reconstructed"], likely as f64);
    assert_eq!(
        sandbox
            .read("out/network.graphml")
            .matches("<edge ")
            .count(),
        likely
    );
}

#[test]
fn the_error_model_decides_the_columns() {
    let sandbox = analysed("example:karate-twice --errors heterogeneous");
    assert_eq!(
        header(&sandbox, "out/edges.csv"),
        format!("{PAIR_COLUMNS},p_ij,q_ij,chance,near_twin,{LAST_COLUMNS}")
    );
    let rates = column(&sandbox.csv("out/edges.csv"), "p_ij");
    assert!(rates.iter().all(|rate| (0.0..=1.0).contains(rate)));
    assert!(header(&sandbox, "out/trace.csv").ends_with("p,q,alpha,beta,mu,nu"));
    assert!(sandbox.json("out/summary.json")["stats"]["alpha"]["mean"].is_number());

    let sandbox = Sandbox::new();
    sandbox.write("scores.csv", "source,target,q\na,b,0.9\nb,c,0.25\na,c,1\n");
    analyse(&sandbox, "scores.csv");
    assert_eq!(
        header(&sandbox, "out/edges.csv"),
        PAIR_COLUMNS.replace("n,x", "q") + ",chance,near_twin," + LAST_COLUMNS
    );
    assert!(sandbox.json("out/summary.json")["stats"]["p"]["mean"].is_null());
    assert_eq!(sandbox.csv("out/trace.csv")[0]["p"], "");
}

#[test]
fn one_seed_gives_the_same_bytes() {
    let [first, second] = [(); 2].map(|()| analysed("example:karate --draws 1"));
    for file in "edges.csv groups.csv degrees.csv network.graphml draws/draw-0001.csv".split(' ') {
        let path = format!("out/{file}");
        assert!(first.read(&path) == second.read(&path), "{file} differs");
    }
}

#[test]
fn draws_obey_verdicts_and_replace_a_longer_series() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "known.csv",
        "source,target,verdict\n1,2,rejected\n5,30,confirmed\n",
    );
    analyse(&sandbox, "example:karate --draws 5");
    analyse(&sandbox, "example:karate --draws 3 --verdicts known.csv");
    assert_eq!(
        std::fs::read_dir(sandbox.path("out/draws"))
            .unwrap()
            .count(),
        3
    );
    let summary = sandbox.json("out/summary.json");
    let draws = summary["draws"].as_array().unwrap();
    assert_eq!(draws.len(), 3);
    for path in draws {
        let rows = sandbox.csv(&format!("out/{}", path.as_str().unwrap()));
        let edges: BTreeSet<String> = rows.iter().map(|row| pair(row).join("-")).collect();
        assert!(
            edges.contains("30-5") && !edges.contains("1-2"),
            "{edges:?}"
        );
    }

    analyse(&sandbox, "example:karate");
    assert_eq!(sandbox.csv("out/verdicts.csv").len(), 0);
    assert_eq!(
        sandbox.csv("out/verdicts.backup-1.csv").len(),
        2,
        "a run without the verdicts keeps a copy of them"
    );
}

#[test]
fn results_never_replace_a_table_of_verdicts() {
    let sandbox = Sandbox::new();
    let table = "source,target,verdict,checked_by\n1,2,rejected,me\n";
    sandbox.write("spurious.csv", table);
    refused(
        &sandbox,
        "run example:karate --verdicts spurious.csv --sweeps 5 --out .",
        1,
        "is an input",
    );
    assert_eq!(sandbox.read("spurious.csv"), table);
}

#[test]
fn results_never_replace_the_input() {
    let sandbox = Sandbox::new();
    let data = "source,target\na,b\nb,c\n";
    sandbox.write("edges.csv", data);
    refused(&sandbox, "run edges.csv --sweeps 5 --out .", 1, "edges.csv");
    assert_eq!(sandbox.read("edges.csv"), data);
}

#[test]
fn a_failed_write_names_the_file_and_leaves_no_summary() {
    let sandbox = Sandbox::new();
    std::fs::create_dir_all(sandbox.path("out/groups.csv")).unwrap();
    refused(
        &sandbox,
        "run example:karate --sweeps 5 --out out",
        1,
        "groups.csv",
    );
    assert!(!sandbox.path("out/summary.json").exists());
}

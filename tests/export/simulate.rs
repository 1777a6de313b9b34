use std::collections::{BTreeMap, BTreeSet};

use crate::support::{Row, Sandbox};
use crate::{number, pair, printed_json, refused};

const FOOTBALL_EDGES: f64 = 613.0;
const FOOTBALL_NON_EDGES: f64 = 115.0 * 114.0 / 2.0 - FOOTBALL_EDGES;

/// The rows of the true edges, and the other rows.
fn simulated(sandbox: &Sandbox, arguments: &str) -> (Vec<Row>, Vec<Row>) {
    let command = format!("simulate {arguments} --seed 1 --out noisy.csv --truth-out true.csv");
    sandbox.run(&command).success();
    let truth: BTreeSet<_> = sandbox.csv("true.csv").iter().map(pair).collect();
    let rows = sandbox.csv("noisy.csv").into_iter();
    rows.partition(|row| truth.contains(&pair(row)))
}

fn assert_binomial(count: usize, trials: f64, chance: f64) {
    let (mean, sd) = (trials * chance, (trials * chance * (1.0 - chance)).sqrt());
    assert!(
        (count as f64 - mean).abs() <= 4.0 * sd,
        "{count} against {mean} ± {sd}"
    );
}

fn count(rows: &[Row], column: &str, value: f64) -> usize {
    rows.iter()
        .filter(|row| number(row, column) == value)
        .count()
}

#[test]
fn sightings_are_binomial_on_edges_and_on_non_edges() {
    let (edges, others) = simulated(
        &Sandbox::new(),
        "--planted 400,1,40,0 --p 0.4 --q 0.2 --n 3",
    );
    let true_edges = 400.0 * 40.0 / 2.0;
    let non_edges = 400.0 * 399.0 / 2.0 - true_edges;
    for (x, ways) in [(1, 3.0), (2, 3.0), (3, 1.0)] {
        let chance = |seen: f64| ways * seen.powi(x) * (1.0 - seen).powi(3 - x);
        // A pair is an edge by chance too, so both counts are binomial over all pairs.
        let pairs = true_edges + non_edges;
        assert_binomial(
            count(&edges, "x", x.into()),
            pairs,
            chance(0.6) * true_edges / pairs,
        );
        assert_binomial(
            count(&others, "x", x.into()),
            pairs,
            chance(0.2) * non_edges / pairs,
        );
    }
}

#[test]
fn p_alone_keeps_the_density() {
    let (edges, others) = simulated(&Sandbox::new(), "example:football --p 0.5");
    assert_binomial(count(&edges, "x", 1.0), FOOTBALL_EDGES, 0.5);
    let q = 0.5 * FOOTBALL_EDGES / FOOTBALL_NON_EDGES;
    assert_binomial(count(&others, "x", 1.0), FOOTBALL_NON_EDGES, q);
}

#[test]
fn hidden_pairs_are_an_exact_share_and_read_as_unmeasured() {
    let sandbox = Sandbox::new();
    let flags = "example:football --hide-edges 0.2 --hide-non-edges 0.5 --n 2";
    let (edges, others) = simulated(&sandbox, flags);
    assert_eq!(
        (count(&edges, "n", 0.0), count(&edges, "x", 2.0)),
        (123, 490)
    );
    assert_eq!((count(&others, "n", 0.0), others.len()), (2971, 2971));
    let read = printed_json(&sandbox, "inspect noisy.csv --json");
    assert_eq!(read["unmeasured"], 123 + 2971);
    // Rows with n = 0 must not make the n of unlisted pairs a guess.
    assert!(!read["warnings"].to_string().contains("--n-default"));
}

#[test]
fn the_file_alone_gives_the_nodes_the_direction_and_n() {
    let sandbox = Sandbox::new();
    let (edges, _) = simulated(&sandbox, "example:celegans --p 0.95 --q 0 --n 2");
    sandbox
        .run("run noisy.csv --prior er --sweeps 5 --out out")
        .success();
    let summary = sandbox.json("out/summary.json");
    assert_eq!(summary["nodes"], 302);
    assert_eq!(summary["directed"], true);
    assert_eq!(summary["n_default"], 2);
    assert_eq!(summary["pairs"], edges.len() - count(&edges, "x", 0.0));
}

#[test]
fn a_planted_partition_has_its_mean_degree_and_gap() {
    let sandbox = Sandbox::new();
    let (edges, others) = simulated(&sandbox, "--planted 3000,3,10,18 --groups-out groups.csv");
    assert_eq!(count(&others, "x", 1.0), 0);
    let groups: BTreeMap<_, _> = (sandbox.csv("groups.csv").iter())
        .map(|row| (row["node"].clone(), row["group"].clone()))
        .collect();
    assert_eq!(groups.values().filter(|group| *group == "2").count(), 1000);
    let is_within = |row: &&Row| groups[&row["source"]] == groups[&row["target"]];
    let within = edges.iter().filter(is_within).count();
    // Degree 10 and gap 18 make N times the two chances 22 and 4.
    assert_binomial(within, 1_498_500.0, 22.0 / 3000.0);
    assert_binomial(edges.len() - within, 3_000_000.0, 4.0 / 3000.0);
}

#[test]
fn a_sparse_network_with_billions_of_pairs_is_simulated() {
    let sandbox = Sandbox::new();
    sandbox
        .run("simulate --planted 100000,2,1,1 --p 0.5 --seed 1 --out noisy.csv")
        .success();
    let seen = sandbox.read("noisy.csv").matches(",1,1\n").count();
    assert_binomial(seen, 5e9, 1e-5);
}

#[test]
fn the_seed_decides_the_file() {
    let sandbox = Sandbox::new();
    let with_seed = |seed: u64| {
        let command = format!("simulate example:karate --p 0.3 --seed {seed} --out noisy.csv");
        sandbox.run(&command).success();
        sandbox.read("noisy.csv")
    };
    assert_eq!(with_seed(1), with_seed(1));
    assert_ne!(with_seed(1), with_seed(2));
}

#[test]
fn impossible_requests_name_their_cause_and_write_nothing() {
    let sandbox = Sandbox::new();
    let triangle = "source,target\na,b\nb,c\na,c\n";
    sandbox.write("true.csv", triangle);
    for (arguments, status, cause) in [
        ("true.csv --p 1.5", 1, "--p is 1.5"),
        ("true.csv --q -0.1", 1, "--q is -0.1"),
        ("true.csv --hide-edges NaN", 1, "--hide-edges is NaN"),
        ("true.csv --n 0", 1, "--n is 0"),
        ("true.csv --p 0.5", 1, "give --q"),
        ("true.csv --truth-out ./true.csv", 2, "named twice"),
        ("true.csv --groups-out groups.csv", 2, "--groups-out"),
        ("--planted 100,2,5,50", 1, "GAP"),
        ("--planted 100,2,5", 2, "N,B,K,GAP"),
        ("--planted 100000,2,1,0 --q 0.5", 1, "the limit"),
    ] {
        refused(
            &sandbox,
            &format!("simulate {arguments} --out noisy.csv"),
            status,
            cause,
        );
    }
    assert!(!sandbox.path("noisy.csv").exists());
    assert_eq!(sandbox.read("true.csv"), triangle);
}

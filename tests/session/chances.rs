//! The chance of a pair, the self-test, batches, and pairs that are asked for.

use std::collections::BTreeMap;

use crate::support::{Row, Sandbox};
use crate::{refuses, stderr, stdout};

pub fn figure(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

pub fn sum(rows: &[Row], column: &str) -> f64 {
    rows.iter().map(|row| figure(row, column)).sum()
}

fn football(flags: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .run(&format!(
            "run example:football --seed 1 --chains 2 --sweeps 300 --out out {flags}"
        ))
        .success();
    sandbox
}

fn pick(sandbox: &Sandbox, arguments: &str) -> Vec<Row> {
    let run = sandbox.run(&format!("pick {arguments}")).success();
    assert!(stderr(&run).contains("positives, and between"));
    sandbox.write("batch.csv", stdout(&run));
    sandbox.csv("batch.csv")
}

#[test]
fn with_rates_from_the_structure_the_share_scales_the_chances_and_leaves_the_posterior() {
    let [few, many] = ["0.05", "0.3"]
        .map(|share| football(&format!("--rates-from structure --missing-share {share}")));
    let test = &few.json("out/summary.json")["self_test"];
    assert_eq!(test["beats_degrees"], true);
    assert!(test["found"].as_f64().unwrap() > 10.0 * test["by_guessing"].as_f64().unwrap());
    let [few, many] = [few, many].map(|sandbox| sandbox.csv("out/missing.csv"));
    assert!((sum(&few, "probability") - sum(&many, "probability")).abs() < 1e-9);
    // The share acts on the odds, since a chance near 1 cannot grow.
    let odds = |rows: &[Row]| {
        rows.iter()
            .map(|row| figure(row, "score").exp())
            .sum::<f64>()
    };
    assert!(odds(&many) > 3.0 * odds(&few));
    for row in &few[..50] {
        assert!((1.0 / (1.0 + (-figure(row, "score")).exp()) - figure(row, "chance")).abs() < 1e-3);
    }
    refuses(
        &Sandbox::new(),
        "run example:karate --missing-share 20 --out out",
        &["missing-share"],
    );
}

#[test]
fn a_batch_keeps_its_cap_and_its_results_teach_the_next() {
    let sandbox = football("--missing-share 0.2");
    let first = pick(&sandbox, "out/session.toml --top 40 --per-node 2");
    assert_eq!(first.len(), 40);
    assert!(
        first
            .iter()
            .rev()
            .map(|row| figure(row, "chance"))
            .is_sorted()
    );
    let mut uses = BTreeMap::<&str, usize>::new();
    for end in first
        .iter()
        .flat_map(|row| [&row["source"], &row["target"]])
    {
        *uses.entry(end).or_default() += 1;
    }
    assert_eq!(uses.values().max(), Some(&2));

    sandbox.write(
        "lab.csv",
        sandbox.read("batch.csv").replace(",,", ",negative,"),
    );
    sandbox
        .run("run out/session.toml --tests lab.csv --sweeps 300 --out next")
        .success();
    let record = &sandbox.json("next/summary.json")["track_record"];
    assert_eq!([&record["checked"], &record["found"]], [40, 0]);
    assert!((record["promised"].as_f64().unwrap() - sum(&first, "hit_chance")).abs() < 0.01);
    let second = pick(&sandbox, "next/session.toml --top 40");
    let ends = |row: &Row| [row["source"].clone(), row["target"].clone()];
    assert!(
        second
            .iter()
            .all(|row| first.iter().all(|tested| ends(tested) != ends(row)))
    );
    assert!(sum(&second, "hit_chance") < sum(&first, "hit_chance") / 2.0);
}

#[test]
fn hits_that_the_posterior_doubts_are_taken_for_edges() {
    let sandbox = football("--rates-from structure --beta 100000");
    let first = pick(&sandbox, "out/session.toml --top 100");
    assert!(sum(&first, "chance") < 2.0);
    sandbox.write(
        "lab.csv",
        sandbox.read("batch.csv").replace(",,", ",positive,"),
    );
    sandbox
        .run("run out/session.toml --tests lab.csv --sweeps 300 --out next")
        .success();
    assert!(sum(&pick(&sandbox, "next/session.toml --top 20"), "chance") > 5.0);
}

#[test]
fn any_pair_of_a_large_network_gets_its_row() {
    let sandbox = Sandbox::new();
    let ring = (0..3000)
        .flat_map(|node| [1, 2].map(|step| format!("n{node},n{}\n", (node + step) % 3000)));
    sandbox.write("ring.csv", ring.collect::<String>());
    sandbox.write("ask.csv", "source,target\nn7,n1500\nn1,n2\n");
    sandbox
        .run("run ring.csv --prior cm --chains 1 --sweeps 20 --out out")
        .success();
    sandbox
        .run("export out/session.toml --ask ask.csv --out asked")
        .success();
    let rows = sandbox.csv("asked/asked.csv");
    let row = |name: &str| rows.iter().find(|row| row["target"] == name).unwrap();
    assert_eq!(rows.len(), 2);
    assert!((1e-12..0.01).contains(&figure(row("n1500"), "chance")));
    assert!(figure(row("n1500"), "probability") > 0.0 && figure(row("n2"), "probability") > 0.5);
    sandbox.write("ask.csv", "source,target\nn7,nobody\n");
    refuses(
        &sandbox,
        "export out/session.toml --ask ask.csv --out asked",
        &["nobody"],
    );
}

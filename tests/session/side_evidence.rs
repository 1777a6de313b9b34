//! What features, similarities and attributes add to the list, and what they must not.

use std::collections::BTreeSet;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use serde_json::Value;

use crate::support::{Sandbox, repo};
use crate::{refuses, stderr, stdout};

type Pairs = BTreeSet<(usize, usize)>;

fn run(sandbox: &Sandbox, arguments: &str) -> Value {
    sandbox
        .run(&format!("run {arguments} --sweeps 30 --out out"))
        .success();
    sandbox.json("out/summary.json")
}

fn pick(sandbox: &Sandbox, arguments: &str) -> Value {
    serde_json::from_str(&stdout(
        &sandbox
            .run(&format!("pick out/session.toml --json {arguments}"))
            .success(),
    ))
    .unwrap()
}

fn pairs(batch: &Value) -> Vec<(usize, usize)> {
    let number = |name: &Value| name.as_str().unwrap()[1..].parse::<usize>().unwrap();
    let pair = |row: &Value| [number(&row["source"]), number(&row["target"])];
    batch["pairs"]
        .as_array()
        .unwrap()
        .iter()
        .map(pair)
        .map(|[a, b]| (a.min(b), a.max(b)))
        .collect()
}

fn hits(batch: &Value, truth: &Pairs) -> usize {
    pairs(batch)
        .iter()
        .filter(|pair| truth.contains(pair))
        .count()
}

fn write(sandbox: &Sandbox, file: &str, header: &str, rows: impl Iterator<Item = String>) {
    sandbox.write(
        file,
        format!(
            "{header}\n{}",
            String::from_iter(rows.map(|row| row + "\n"))
        ),
    );
}

fn write_pairs<'a>(sandbox: &Sandbox, file: &str, pairs: impl Iterator<Item = &'a (usize, usize)>) {
    write(
        sandbox,
        file,
        "source,target",
        pairs.map(|(a, b)| format!("n{a},n{b}")),
    );
}

fn all_pairs(nodes: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..nodes).flat_map(move |a| (a + 1..nodes).map(move |b| (a, b)))
}

fn evidence<'a>(summary: &'a Value, name: &str) -> &'a Value {
    summary["evidence"]
        .as_array()
        .unwrap()
        .iter()
        .find(|own| own["name"] == name)
        .unwrap()
}

/// A random network of 250 nodes, which is too large for every pair to be ranked. A third of it is not in net.csv.
fn random_network(sandbox: &Sandbox, random: &mut Random) -> (Pairs, Pairs) {
    let whole: Pairs = all_pairs(250)
        .filter(|_| random.random_bool(0.03))
        .collect();
    let seen: Pairs = whole
        .iter()
        .copied()
        .filter(|_| random.random_bool(0.67))
        .collect();
    write_pairs(sandbox, "net.csv", seen.iter());
    (whole, seen)
}

/// `good` is mostly high on the pairs of `marked`, and `noise` says nothing.
fn write_features(sandbox: &Sandbox, marked: &Pairs, random: &mut Random) {
    let row = |pair @ (a, b): (usize, usize)| {
        let good = random
            .random::<f64>()
            .powf(if marked.contains(&pair) { 0.05 } else { 1.0 });
        format!("n{a},n{b},{:.3},{good:.4}", random.random::<f64>())
    };
    write(
        sandbox,
        "features.csv",
        "source,target,noise,good",
        all_pairs(250).map(row),
    );
}

#[test]
fn a_feature_finds_edges_that_no_path_leads_to_and_gets_the_credit() {
    let (sandbox, mut random) = (Sandbox::new(), Random::seed_from_u64(1));
    let (whole, _) = random_network(&sandbox, &mut random);
    write_features(&sandbox, &whole, &mut random);
    let summary = run(&sandbox, "net.csv --pair-features features.csv --seed 1");
    // Guessing finds 2, and the 200 highest values hold 33.
    let batch = pick(&sandbox, "--top 200");
    assert!(hits(&batch, &whole) >= 20, "{}", hits(&batch, &whole));
    assert!(
        evidence(&summary, "good")["adds"].as_i64() > evidence(&summary, "noise")["adds"].as_i64()
    );
    assert!(sandbox.read("out/report.html").contains("hits without it"));

    std::fs::remove_file(sandbox.path("features.csv")).unwrap();
    sandbox.run("export out/session.toml --out again").success();
    assert_eq!(
        sandbox.read("again/missing.csv"),
        sandbox.read("out/missing.csv")
    );
}

/// Tests the best candidates and some controls, and gives the hits.
fn test_batch(sandbox: &Sandbox, round: usize, truth: &Pairs) -> (usize, Value) {
    let batch = pick(sandbox, "--top 150 --controls 24");
    let result =
        |pair @ (a, b): (usize, usize)| format!("n{a},n{b},{},candidate", truth.contains(&pair));
    write(
        sandbox,
        &format!("{round}.csv"),
        "source,target,result,role",
        pairs(&batch).into_iter().map(result),
    );
    (
        hits(&batch, truth),
        run(sandbox, &format!("out/session.toml --tests {round}.csv")),
    )
}

#[test]
fn tests_teach_that_a_feature_marks_only_the_seen_edges() {
    let (sandbox, mut random) = (Sandbox::new(), Random::seed_from_u64(2));
    let (whole, seen) = random_network(&sandbox, &mut random);
    write_features(&sandbox, &seen, &mut random);
    let trust = |summary: &Value| evidence(summary, "good")["trust"].as_f64().unwrap();
    assert!(
        trust(&run(
            &sandbox,
            "net.csv --pair-features features.csv --seed 1"
        )) > 0.8
    );
    assert!(trust(&test_batch(&sandbox, 1, &whole).1) < 0.5);
}

#[test]
fn other_ties_that_overlap_the_edges_wait_for_tests_to_bear_them_out() {
    let (sandbox, mut random) = (Sandbox::new(), Random::seed_from_u64(3));
    let (whole, _) = random_network(&sandbox, &mut random);
    let other: Pairs = all_pairs(250)
        .filter(|pair| random.random_bool(if whole.contains(pair) { 0.8 } else { 0.005 }))
        .collect();
    write_pairs(&sandbox, "other.csv", other.iter());
    let before = run(&sandbox, "net.csv --pair-features other.csv --seed 1");
    assert!(
        evidence(&before, "other")["echo"] == true
            && evidence(&before, "other")["trust"].as_f64() < Some(0.1)
    );
    assert!(evidence(&test_batch(&sandbox, 1, &whole).1, "other")["trust"].as_f64() > Some(0.5));
}

#[test]
fn what_was_made_from_the_edges_does_not_raise_the_promise() {
    let (sandbox, data) = (
        Sandbox::new(),
        repo("tests/plain/cluster-leak").display().to_string(),
    );
    let promise = |more: &str| {
        let summary = run(&sandbox, &format!("{data}.csv --seed 1 {more}"));
        (
            pick(&sandbox, "--top 100")["expected"].as_f64().unwrap(),
            summary,
        )
    };
    let (plain, _) = promise("");
    let edges = sandbox.csv("out/spurious.csv");
    let partners = |node: &str| {
        let own = edges
            .iter()
            .filter(|row| row["source"] == node || row["target"] == node);
        BTreeSet::from_iter(
            own.flat_map(|row| [&row["source"], &row["target"]])
                .filter(|other| *other != node),
        )
    };
    let nodes = Vec::from_iter(
        sandbox
            .csv("out/nodes.csv")
            .iter()
            .map(|row| row["node"].clone()),
    );
    write(
        &sandbox,
        "degrees.csv",
        "name,degree",
        nodes
            .iter()
            .map(|node| format!("{node},{}", partners(node).len())),
    );
    let jaccard = |(a, b): (usize, usize)| {
        let [own, other] = [a, b].map(|at| partners(&nodes[at]));
        format!(
            "{},{},{}",
            nodes[a],
            nodes[b],
            own.intersection(&other).count() as f64 / own.union(&other).count() as f64
        )
    };
    write(
        &sandbox,
        "jaccard.csv",
        "a,b,jaccard",
        all_pairs(nodes.len()).map(jaccard),
    );
    for more in [
        format!("--nodes {data}.nodes.csv"),
        format!("--pair-features {data}.csv"),
        "--nodes degrees.csv".into(),
        "--similarity jaccard.csv".into(),
    ] {
        let (promised, summary) = promise(&more);
        assert!(
            summary["evidence"][0]["echo"] == true && promised < 1.2 * plain,
            "{more}: {promised} for {plain}"
        );
    }
}

/// 150 drugs and 60 targets in ten families. The first ten drugs are left out of net.csv.
fn drugs(sandbox: &Sandbox) -> Pairs {
    let mut random = Random::seed_from_u64(4);
    let cells = (0..150).flat_map(|drug| (150..210).map(move |target| (drug, target)));
    let whole: Pairs = cells
        .filter(|(drug, target)| {
            random.random_bool(if drug % 10 == target % 10 { 0.7 } else { 0.01 })
        })
        .collect();
    write_pairs(sandbox, "net.csv", whole.iter().filter(|pair| pair.0 >= 10));
    write(
        sandbox,
        "nodes.csv",
        "name,bipartite",
        (0..210).map(|node| format!("n{node},{}", node / 150)),
    );
    let distances: Vec<_> = all_pairs(150)
        .map(|(a, b)| {
            (
                a,
                b,
                random.random_range(0.0..0.4) + if a % 10 == b % 10 { 0.3 } else { 0.6 },
            )
        })
        .collect();
    write(
        sandbox,
        "apart.csv",
        "a,b,value",
        distances
            .iter()
            .map(|(a, b, far)| format!("n{a},n{b},{far:.3}")),
    );
    write(
        sandbox,
        "alike.csv",
        "a,b,value",
        distances
            .iter()
            .map(|(a, b, far)| format!("n{a},n{b},{:.3}", 1.0 - far)),
    );
    whole
}

const NEW_DRUGS: &str = "--involving n0,n1,n2,n3,n4,n5,n6,n7,n8,n9 --each 5";

#[test]
fn new_nodes_get_the_partners_of_their_like_with_chances_that_hold() {
    let sandbox = Sandbox::new();
    let whole = drugs(&sandbox);
    for file in ["alike.csv", "apart.csv"] {
        let summary = run(
            &sandbox,
            &format!("net.csv --nodes nodes.csv --similarity {file} --fix-p 0 --fix-q 0 --seed 1"),
        );
        let test = &summary["new_nodes"]["self_test"];
        assert!(
            test["found"].as_u64().unwrap() > 3 * test["by_degrees"].as_u64().unwrap(),
            "{test}"
        );
        // At best 35 of the 50, give or take 3.2.
        let batch = pick(&sandbox, NEW_DRUGS);
        let (found, promised) = (
            hits(&batch, &whole) as f64,
            batch["edges"].as_f64().unwrap(),
        );
        assert!(
            found >= 27.0 && (promised - found).abs() < 10.0,
            "{found} for {promised}"
        );
    }
}

#[test]
fn a_session_takes_nodes_attributes_and_similarities_and_keeps_its_work() {
    let sandbox = Sandbox::new();
    let whole = drugs(&sandbox);
    sandbox.write("tests.csv", "source,target,result\nn20,n151,negative\n");
    sandbox.write(
        "verdicts.csv",
        "source,target,verdict,note\nn21,n152,confirmed,seen in 1998\n",
    );
    let before = run(
        &sandbox,
        "net.csv --two-mode --tests tests.csv --verdicts verdicts.csv --seed 1",
    );
    let work = ["tests", "verdicts"].map(|file| sandbox.read(&format!("out/{file}.csv")));

    sandbox.write("new.csv", "name\nn0\n");
    refuses(
        &sandbox,
        "run out/session.toml --nodes new.csv --out out",
        &["kind of \"n0\""],
    );
    write(
        &sandbox,
        "new.csv",
        "name,label,cost",
        (0..11).map(|drug| format!("n{drug},drug {drug},{drug}")),
    );
    let said = stderr(
        &sandbox
            .run(
                "run out/session.toml --nodes new.csv --similarity alike.csv --sweeps 30 --out out",
            )
            .success(),
    );
    assert!(said.contains("Added 10 nodes"), "{said}");
    assert_eq!(
        sandbox.json("out/summary.json")["nodes"],
        before["nodes"].as_u64().unwrap() + 10
    );
    assert_eq!(
        ["tests", "verdicts"].map(|file| sandbox.read(&format!("out/{file}.csv"))),
        work
    );
    assert!(
        sandbox
            .csv("out/nodes.csv")
            .iter()
            .any(|row| row["label"] == "drug 7" && row["cost"] == "7")
    );
    assert!(hits(&pick(&sandbox, NEW_DRUGS), &whole) >= 27);

    // Without further nodes the chains go on, and a file takes the place of its earlier self.
    let after = run(
        &sandbox,
        "out/session.toml --similarity alike.csv --similarity apart.csv",
    );
    let kinds = after["evidence"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|own| own["kind"] == "similarity");
    assert!(kinds.count() == 2 && after["chains"][0]["sweeps"] == 60);
}

#[test]
fn numbers_count_as_numbers_and_small_classes_count_too() {
    let (sandbox, mut random) = (Sandbox::new(), Random::seed_from_u64(5));
    // Partners are of nearly one age, or the two of a genus. Few of them have a neighbour in common.
    let whole: Pairs = all_pairs(400)
        .filter(|(a, b)| {
            random.random_bool(if b - a == 200 {
                0.8
            } else if b - a <= 3 {
                0.25
            } else {
                0.002
            })
        })
        .collect();
    let seen: Pairs = whole
        .iter()
        .copied()
        .filter(|_| random.random_bool(0.67))
        .collect();
    write_pairs(&sandbox, "net.csv", seen.iter());
    write(
        &sandbox,
        "nodes.csv",
        "name,age,genus",
        (0..400).map(|node| format!("n{node},{node},g{}", node % 200)),
    );
    run(&sandbox, "net.csv --nodes nodes.csv --seed 1");
    let found = Vec::from_iter(
        pairs(&pick(&sandbox, "--top 500"))
            .into_iter()
            .filter(|pair| whole.contains(pair)),
    );
    let of_genus = found.iter().filter(|(a, b)| b - a == 200).count();
    // About 53 and 100 are missing, and the second are spread over 1,000 pairs.
    assert!(
        of_genus >= 35 && found.len() - of_genus >= 25,
        "{of_genus} of {}",
        found.len()
    );
}

//! Promises, controls, and what tests teach.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use serde_json::Value;

use crate::chances::figure;
use crate::stdout;
use crate::support::{Row, Sandbox, repo};

fn run(sandbox: &Sandbox, arguments: &str) {
    let arguments = arguments.replace("plain/", &format!("{}/", repo("tests/plain").display()));
    sandbox.run(&format!("run {arguments}")).success();
}

fn pick(sandbox: &Sandbox, arguments: &str) -> Value {
    serde_json::from_str(&stdout(
        &sandbox.run(&format!("pick {arguments} --json")).success(),
    ))
    .unwrap()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn ends(row: &Row) -> BTreeSet<String> {
    [row["source"].clone(), row["target"].clone()].into()
}

/// Answers a batch, and gives the session that has its results.
fn answer(
    sandbox: &Sandbox,
    batch: &Value,
    name: &str,
    is_positive: impl Fn(usize, &Value) -> bool,
) -> Value {
    let mut text = String::from("source,target,result\n");
    for (index, row) in batch["pairs"].as_array().unwrap().iter().enumerate() {
        let [source, target] = ["source", "target"].map(|end| row[end].as_str().unwrap());
        let result = if is_positive(index, row) {
            "positive"
        } else {
            "negative"
        };
        writeln!(text, "{source},{target},{result}").unwrap();
    }
    sandbox.write(&format!("{name}.csv"), text);
    run(
        sandbox,
        &format!("out/session.toml --tests {name}.csv --sweeps 150 --out {name}"),
    );
    sandbox.json(&format!("{name}/summary.json"))
}

fn planted() -> Sandbox {
    let sandbox = Sandbox::new();
    run(
        &sandbox,
        "plain/planted.csv --seed 1 --sweeps 150 --out out",
    );
    sandbox
}

#[test]
fn a_batch_has_a_range_and_controls_and_every_list_has_its_order() {
    let sandbox = planted();
    let batch = pick(&sandbox, "out/session.toml --top 30 --controls 10");
    let rows = batch["pairs"].as_array().unwrap();
    let methods = sandbox.json("out/summary.json")["methods"].to_string();
    assert!(methods.contains("learned from hiding observed edges"));
    let observed: Vec<_> = sandbox.csv("out/spurious.csv").iter().map(ends).collect();
    let missing = sandbox.csv("out/missing.csv");
    for (index, row) in rows.iter().enumerate() {
        let pair: BTreeSet<String> = ["source", "target"]
            .map(|end| row[end].as_str().unwrap().into())
            .into();
        assert_eq!(
            row["role"],
            if index < 30 { "candidate" } else { "control" }
        );
        assert!(if index < 30 {
            pair == ends(&missing[index])
        } else {
            observed.contains(&pair)
        });
    }
    let [expected, low, high] = ["expected", "low", "high"].map(|field| number(&batch[field]));
    assert!(
        (expected
            - rows[..30]
                .iter()
                .map(|row| number(&row["hit_chance"]))
                .sum::<f64>())
        .abs()
            < 1e-9
    );
    assert!(rows.len() == 40 && low < expected && expected < high && high <= 30.0);
    for (file, sign) in [("missing", -1.0), ("edges", -1.0), ("spurious", 1.0)] {
        assert!(
            sandbox
                .csv(&format!("out/{file}.csv"))
                .iter()
                .map(|row| sign * figure(row, "score"))
                .is_sorted()
        );
    }
}

#[test]
fn hits_enter_the_mended_network_and_move_the_belief_and_misses_do_not() {
    let sandbox = planted();
    let (before, batch) = (
        sandbox.json("out/summary.json"),
        pick(&sandbox, "out/session.toml --top 120 --controls 30"),
    );
    let many = answer(&sandbox, &batch, "many", |index, _| index % 5 > 0);
    let few = answer(&sandbox, &batch, "few", |index, _| {
        index % 12 == 0 || index >= 120
    });
    for (name, summary, hits) in [("many", &many, 96.0), ("few", &few, 10.0)] {
        let tests = sandbox.csv(&format!("{name}.csv"));
        let positive: Vec<_> = tests[..120]
            .iter()
            .filter(|row| row["result"] == "positive")
            .map(ends)
            .collect();
        let rows = sandbox.csv(&format!("{name}/missing.csv"));
        let kept = rows
            .iter()
            .filter(|row| figure(row, "chance") > 0.5 && positive.contains(&ends(row)))
            .count();
        assert!(
            kept as f64 >= 0.9 * hits && number(&summary["added_edges"]) >= kept as f64,
            "{name}: {kept}"
        );
        assert!(
            summary["missing_share_basis"]
                .as_str()
                .unwrap()
                .ends_with("measured")
        );
    }
    let shares = [&few, &before, &many].map(|summary| number(&summary["missing_share"]));
    assert!(
        shares[0] + 0.02 < shares[1] && shares[1] + 0.02 < shares[2],
        "{shares:?}"
    );
    assert!(number(&few["stats"]["edges"]["mean"]) < number(&many["stats"]["edges"]["mean"]));

    let promises = [0.05, 0.2, 0.5, 0.8].map(|share| {
        number(
            &pick(
                &sandbox,
                &format!("few/session.toml --top 50 --missing-share {share}"),
            )["edges"],
        )
    });
    assert!(promises.is_sorted(), "{promises:?}");
}

#[test]
fn controls_measure_the_test_and_narrow_the_promise() {
    let sandbox = planted();
    let batch = pick(&sandbox, "out/session.toml --top 24 --controls 100");
    let summary = answer(&sandbox, &batch, "weak", |index, _| {
        index >= 24 && index % 5 == 0
    });
    let misses = &summary["tests"]["misses"];
    assert!(
        number(&misses["low"]) > 0.65 && number(&misses["high"]) < 0.9,
        "{misses}"
    );
    let [before, after] =
        ["out", "weak"].map(|out| pick(&sandbox, &format!("{out}/session.toml --top 100")));
    let width = |batch: &Value| number(&batch["high"]) - number(&batch["low"]);
    assert!(width(&after) < width(&before) / 2.0);
}

#[test]
fn the_range_is_wider_far_down_the_list_from_the_tested_pairs() {
    let sandbox = planted();
    let batch = pick(&sandbox, "out/session.toml --top 200 --controls 100");
    answer(&sandbox, &batch, "half", |index, _| {
        index >= 200 || index % 2 == 0
    });
    let next = pick(&sandbox, "half/session.toml --top 3000");
    let log_odds = |share: &Value| (number(share) / (1.0 - number(share))).ln();
    let [near, far] = [0, 2999]
        .map(|place| &next["pairs"][place])
        .map(|row| log_odds(&row["hit_high"]) - log_odds(&row["hit_low"]));
    assert!(far > 2.0 * near, "{near} {far}");
}

#[test]
fn a_node_that_gives_hits_rises_in_the_list() {
    let sandbox = planted();
    let batch = pick(&sandbox, "out/session.toml --top 300");
    let node = batch["pairs"][299]["source"].clone();
    answer(&sandbox, &batch, "lucky", |_, row| {
        row["source"] == node || row["target"] == node
    });
    let tested: Vec<_> = sandbox.csv("lucky.csv").iter().map(ends).collect();
    let rank = |out: &str| {
        let rows = sandbox.csv(&format!("{out}/missing.csv"));
        rows.iter()
            .map(ends)
            .filter(|pair| !tested.contains(pair))
            .position(|pair| pair.contains(node.as_str().unwrap()))
    };
    assert!(
        rank("lucky") <= rank("out") && rank("lucky") < Some(10),
        "{:?} from {:?}",
        rank("lucky"),
        rank("out")
    );
}

#[test]
fn a_random_graph_promises_no_more_than_guessing() {
    let sandbox = Sandbox::new();
    run(
        &sandbox,
        "plain/random-dense.csv --seed 1 --sweeps 100 --out out",
    );
    let test = &sandbox.json("out/summary.json")["self_test"];
    assert!(
        test["verdict"]
            .as_str()
            .unwrap()
            .contains("no better than guessing")
            && test["beats_degrees"] == false
    );
    assert!(number(&pick(&sandbox, "out/session.toml --top 50")["expected"]) < 25.0);
}

#[test]
fn false_hits_are_learned_and_not_promised_as_edges() {
    let sandbox = Sandbox::new();
    run(
        &sandbox,
        "plain/sparse.csv --tests plain/sparse.tests.csv --seed 1 --sweeps 100 --out out",
    );
    assert!(number(&sandbox.json("out/summary.json")["tests"]["false_hits"]["mean"]) > 0.07);
    // At the plain density, with a third missing, 200 pairs hold about 5 edges.
    let edges = number(&pick(&sandbox, "out/session.toml --top 200")["edges"]);
    assert!(edges < 12.0, "{edges}");
}

fn chances(sandbox: &Sandbox, out: &str) -> BTreeMap<BTreeSet<String>, f64> {
    sandbox
        .csv(&format!("{out}/missing.csv"))
        .iter()
        .map(|row| (ends(row), figure(row, "chance")))
        .collect()
}

#[test]
fn the_order_of_the_rows_moves_no_chance() {
    let sandbox = Sandbox::new();
    let [first, second] = ["a", "b"].map(|order| {
        run(
            &sandbox,
            &format!("plain/order-{order}.csv --seed 1 --sweeps 1000 --out {order}"),
        );
        chances(&sandbox, order)
    });
    assert!(
        first
            .iter()
            .all(|(pair, chance)| (chance - second[pair]).abs() < 0.03)
    );
}

#[test]
fn on_hubs_and_leaves_like_pairs_get_one_chance_and_seeds_agree() {
    let sandbox = Sandbox::new();
    let mut text = String::from("source,target\n");
    for leaf in 0..1500_usize {
        let hubs = [leaf % 12, leaf % 7 + 12, leaf % 5 + 19];
        hubs[..1 + leaf % 13 / 5]
            .iter()
            .for_each(|hub| writeln!(text, "hub{hub},leaf{leaf}").unwrap());
    }
    sandbox.write("stars.csv", text);
    let [first, second] = [1, 2].map(|seed| {
        run(
            &sandbox,
            &format!("stars.csv --seed {seed} --sweeps 60 --out out{seed}"),
        );
        sandbox.csv(&format!("out{seed}/missing.csv"))[..100]
            .iter()
            .map(ends)
            .collect::<Vec<_>>()
    });
    assert!(first.iter().filter(|pair| second.contains(pair)).count() >= 80);

    // Leaves with one hub are interchangeable if it is the same one.
    let mut classes = BTreeMap::new();
    for (pair, chance) in chances(&sandbox, "out1") {
        let [hub, leaf] = [pair.first().unwrap(), pair.last().unwrap()];
        let number = leaf
            .strip_prefix("leaf")
            .and_then(|number| number.parse::<usize>().ok());
        if let Some(leaf) = number.filter(|leaf| leaf % 13 < 5 && hub.starts_with("hub")) {
            assert_eq!(
                *classes.entry((hub.clone(), leaf % 12)).or_insert(chance),
                chance
            );
        }
    }
    assert!(classes.len() > 10);
}

//! The result files and the experiments, through the binary.
#![cfg(feature = "cli")]

mod compare;
mod evaluate;
mod files;
mod graphml;
mod methods;
mod names;
mod nodes;
mod report;
mod simulate;
#[path = "../support/mod.rs"]
pub mod support;
mod sweep;

use support::{Row, Sandbox};

/// Runs a short, repeatable analysis into `out`, in a new sandbox.
fn analysed(arguments: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    analyse(&sandbox, arguments);
    sandbox
}

fn analyse(sandbox: &Sandbox, arguments: &str) {
    let command = format!("run {arguments} --seed 1 --sweeps 300 --out out");
    sandbox.run(&command).success();
}

fn printed_json(sandbox: &Sandbox, arguments: &str) -> serde_json::Value {
    let done = sandbox.run(arguments).success();
    serde_json::from_slice(&done.get_output().stdout).expect("JSON on standard output")
}

/// Expects the exit status, and the text among the messages.
fn refused(sandbox: &Sandbox, arguments: &str, status: i32, text: &str) {
    let done = sandbox.run(arguments).code(status);
    let said = String::from_utf8_lossy(&done.get_output().stderr);
    assert!(said.contains(text), "{arguments}: {said}");
}

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().expect("a number")
}

fn header(sandbox: &Sandbox, file: &str) -> String {
    sandbox.read(file).lines().next().expect("a header").into()
}

/// An unordered pair of names.
fn pair(row: &Row) -> [String; 2] {
    let mut ends = [row["source"].clone(), row["target"].clone()];
    ends.sort();
    ends
}

/// A short run into `out`, for what does not depend on the estimates.
fn sketch(sandbox: &Sandbox, arguments: &str) {
    let command = format!("run {arguments} --seed 1 --sweeps 8 --out out");
    sandbox.run(&command).success();
}

/// The pairs that `is_edge` takes among so many nodes, named n0, n1 and so on.
fn list_of_pairs(nodes: usize, is_edge: impl Fn(usize, usize) -> bool) -> String {
    let pairs = (0..nodes).flat_map(|b| (0..b).map(move |a| (a, b)));
    let rows = pairs.filter(|&(a, b)| is_edge(a, b));
    rows.fold("source,target\n".into(), |text, (a, b)| {
        text + &format!("n{a},n{b}\n")
    })
}

/// Runs `data`, tests the top 20 pairs with every third one positive, and runs again. Gives the batch.
fn with_a_tested_batch(sandbox: &Sandbox, data: &str) -> Vec<Row> {
    sketch(sandbox, data);
    let done = sandbox.run("pick out/session.toml --top 20").success();
    let batch = String::from_utf8_lossy(&done.get_output().stdout);
    let fill = |(at, row): (usize, &str)| {
        let result = if at % 3 == 1 {
            ",positive,"
        } else {
            ",negative,"
        };
        row.replacen(",,", result, 1) + "\n"
    };
    sandbox.write(
        "batch.csv",
        String::from_iter(batch.lines().enumerate().map(fill)),
    );
    sketch(sandbox, "out/session.toml --tests batch.csv");
    sandbox.csv("batch.csv")
}

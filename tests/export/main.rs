//! The result files and the experiments, through the binary.
#![cfg(feature = "cli")]

mod compare;
mod evaluate;
mod files;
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

//! Nothing is lost or leaked between the lab, the spreadsheet and netmend.
#![cfg(feature = "cli")]

mod counting;
mod folders;
mod reading;
mod results;
#[path = "../support/mod.rs"]
pub mod support;

use assert_cmd::assert::Assert;
use support::Sandbox;

const PATH: &str = "source,target\na,b\nb,c\nc,d\nd,e\ne,f\nf,g\n";

/// A folder with a path of seven nodes in net.csv.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("net.csv", PATH);
    sandbox
}

fn stderr(run: &Assert) -> String {
    String::from_utf8_lossy(&run.get_output().stderr).into_owned()
}

/// A short run into `out`.
fn try_run(sandbox: &Sandbox, arguments: &str) -> Assert {
    sandbox.run(&format!("run {arguments} --sweeps 20 --out out"))
}

/// Gives what the run said.
#[track_caller]
fn run(sandbox: &Sandbox, arguments: &str) -> String {
    stderr(&try_run(sandbox, arguments).success())
}

#[track_caller]
fn refuses(sandbox: &Sandbox, arguments: &str, cause: &str) {
    let said = stderr(&try_run(sandbox, arguments).code(1));
    assert!(said.contains(cause), "{cause:?} is not in: {said}");
}

/// The tests in `out`, sorted, as in `ac+ ad-`.
fn tests(sandbox: &Sandbox) -> String {
    let short = |row: &support::Row| {
        let sign = if row["result"] == "positive" {
            '+'
        } else {
            '-'
        };
        format!("{}{}{sign}", row["source"], row["target"])
    };
    let mut all: Vec<_> = sandbox.csv("out/tests.csv").iter().map(short).collect();
    all.sort();
    all.join(" ")
}

/// The lines of a batch from the session in `out`, with its header.
fn pick(sandbox: &Sandbox, top: usize) -> Vec<String> {
    let done = (sandbox.run(&format!("pick out/session.toml --top {top}"))).success();
    let text = String::from_utf8_lossy(&done.get_output().stdout);
    text.lines().map(Into::into).collect()
}

/// The batch with a sign as the result of each of its first rows.
fn filled(batch: &[String], signs: &str) -> String {
    let mut signs = signs.chars();
    let mut fill = |row: &String| match signs.next() {
        Some('+') => row.replacen(",,", ",positive,", 1),
        Some('-') => row.replacen(",,", ",negative,", 1),
        _ => row.clone(),
    };
    let rows = batch[1..].iter().map(|row| fill(row) + "\n");
    format!("{}\n{}", batch[0], rows.collect::<String>())
}

/// The positive and the negative tests in `out`.
fn tally(sandbox: &Sandbox) -> [u64; 2] {
    let tests = &sandbox.json("out/summary.json")["tests"];
    ["positive", "negative"].map(|kind| tests[kind].as_u64().unwrap_or(0))
}

//! `run`, `export` and `merge`, and the session files that pass between them.
#![cfg(feature = "cli")]

#[path = "../support/mod.rs"]
pub mod support;

mod aimed;
mod chances;
mod flags;
mod follow_ups;
mod forecast;
mod headless;
mod many_chains;
mod merge;
mod one_law;
mod promises;
mod released;
mod saved;
mod side_evidence;
#[cfg(unix)]
mod signals;

use assert_cmd::assert::Assert;
use support::Sandbox;

/// Three surveys of five nodes.
const COUNTS: &str = "source,target,n,x\na,b,3,3\nb,c,3,2\na,c,3,3\nc,d,3,1\nd,e,3,3\n";
const SCORES: &str = "source,target,q\na,b,1\nb,c,0.7\na,c,0.9\nc,d,0.2\nd,e,0.6\n";

/// A folder with counts.csv and scores.csv.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("counts.csv", COUNTS);
    sandbox.write("scores.csv", SCORES);
    sandbox
}

fn stderr(run: &Assert) -> String {
    String::from_utf8_lossy(&run.get_output().stderr).into_owned()
}

fn stdout(run: &Assert) -> String {
    String::from_utf8_lossy(&run.get_output().stdout).into_owned()
}

/// Expects exit status 1, and every part in the error message.
#[track_caller]
fn refuses(sandbox: &Sandbox, arguments: &str, parts: &[&str]) {
    let run = sandbox.run(arguments).code(1);
    let all = stderr(&run);
    let message = all.lines().find(|line| line.starts_with("error: "));
    for part in parts {
        let found = message.is_some_and(|message| message.contains(part));
        assert!(found, "`{arguments}` did not say {part:?}:\n{all}");
    }
}

/// The rows of a CSV file without its column of times.
fn timeless(sandbox: &Sandbox, name: &str) -> Vec<support::Row> {
    let mut rows = sandbox.csv(name);
    for row in &mut rows {
        row.remove("seconds");
    }
    rows
}

fn probability(sandbox: &Sandbox, folder: &str, ends: [&str; 2]) -> f64 {
    let rows = sandbox.csv(&format!("{folder}/edges.csv"));
    let is_it =
        |row: &&support::Row| ends.contains(&&*row["source"]) && ends.contains(&&*row["target"]);
    rows.iter().find(is_it).expect("the pair has a row")["probability"]
        .parse()
        .unwrap()
}

fn chain_count(sandbox: &Sandbox, folder: &str) -> usize {
    let rows = sandbox.csv(&format!("{folder}/trace.csv"));
    let chains = rows.iter().map(|row| &row["chain"]);
    chains.collect::<std::collections::BTreeSet<_>>().len()
}

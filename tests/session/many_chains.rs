//! Sessions whose chains netmend chose.

use std::fs;

use crate::support::{Sandbox, released};
use crate::{chain_count, stderr, stdout};

#[test]
fn a_run_without_a_limit_says_why_it_stopped() {
    let sandbox = Sandbox::new();
    let run = sandbox
        .run("run example:karate-twice --seed 1 --threads 1 --out out")
        .success();
    let summary = sandbox.json("out/summary.json");
    let reason = if summary["converged"] == true {
        "have converged"
    } else {
        "is stable"
    };
    assert!(stderr(&run).contains("Stopped because") && stderr(&run).contains(reason));
    assert_eq!(summary["stable"], true);
    let shared = 100.0 * summary["repeatability"].as_f64().unwrap();
    assert!(stdout(&run).contains(&format!("about {shared:.0} of the top 100")));
}

#[test]
fn sets_of_many_chains_are_saved_whole_and_may_be_cut_down() {
    let sandbox = Sandbox::new();
    fs::copy(
        released("format-2/sets/session.toml"),
        sandbox.path("sets.toml"),
    )
    .unwrap();
    sandbox.run("run sets.toml --seconds 1 --out out").success();
    assert!(chain_count(&sandbox, "out") > 8);
    sandbox.run("export out/session.toml --out copy").success();
    for file in ["edges.csv", "trace.csv", "summary.json"] {
        assert!(
            sandbox.read(&format!("out/{file}")) == sandbox.read(&format!("copy/{file}")),
            "{file}"
        );
    }
    sandbox
        .run("run out/session.toml --chains 4 --sweeps 30 --out four")
        .success();
    assert_eq!(chain_count(&sandbox, "four"), 4);
}

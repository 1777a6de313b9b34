//! Sessions whose chains netmend chose.

use crate::support::Sandbox;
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
fn many_chains_are_saved_whole_and_may_be_cut_down() {
    let sandbox = Sandbox::new();
    let clique = |first: usize| {
        (first..first + 8).flat_map(move |a| (first..a).map(move |b| format!("{a},{b}\n")))
    };
    sandbox.write(
        "cliques.csv",
        (0..30)
            .flat_map(|group| clique(8 * group))
            .collect::<String>(),
    );
    sandbox
        .run("run cliques.csv --seed 1 --sweeps 5 --out out")
        .success();
    assert_eq!(chain_count(&sandbox, "out"), 2);
    for _ in 0..60 {
        sandbox
            .run("run out/session.toml --seconds 1 --out out")
            .success();
        if chain_count(&sandbox, "out") > 16 {
            break;
        }
    }
    assert!(chain_count(&sandbox, "out") > 16);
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

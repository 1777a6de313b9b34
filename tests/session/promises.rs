//! What scripts and saved work rely on. Add to these tests; never change what they expect.

use std::fs;

use crate::support::{Sandbox, repo};
use crate::{chain_count, probability, sandbox, stdout};

const INPUT_FLAGS: &str =
    "--directed --undirected --nodes --format --na --one-mode --n-default --q-default";
const MODEL_FLAGS: &str = "--verdicts --prior --errors --alpha --beta --mu --nu --fix-p --fix-q \
                           --hyper-max --directed-degrees --chains --seed";
const RUN_FLAGS: &str = "--sweeps --seconds --draws --out";

#[test]
fn commands_keep_their_flags() {
    let sandbox = Sandbox::new();
    let simulate =
        "--out --p --q --n --hide-edges --hide-non-edges --seed --planted --truth-out --groups-out";
    let commands: [(&str, &[&str]); 8] = [
        ("", &[INPUT_FLAGS, MODEL_FLAGS]),
        ("run", &[INPUT_FLAGS, MODEL_FLAGS, RUN_FLAGS]),
        ("sweep", &[INPUT_FLAGS, MODEL_FLAGS, RUN_FLAGS, "--vary"]),
        ("inspect", &[INPUT_FLAGS, "--json"]),
        ("export", &["--out"]),
        ("merge", &["--out"]),
        ("simulate", &[simulate]),
        ("evaluate", &["--truth --groups --json"]),
    ];
    for (command, groups) in commands {
        let help = stdout(&sandbox.run(&format!("{command} --help")).success());
        let listed: Vec<_> = help
            .lines()
            .filter_map(|line| line.split_whitespace().next())
            .collect();
        for flag in groups.iter().flat_map(|group| group.split_whitespace()) {
            assert!(listed.contains(&flag), "`netmend {command}` lost {flag}");
        }
    }
}

#[test]
fn commands_that_sample_take_threads() {
    for command in ["", "run", "sweep"] {
        let help = stdout(&Sandbox::new().run(&format!("{command} --help")).success());
        assert!(help.contains("--threads"), "{command}");
    }
}

#[test]
fn result_files_keep_their_columns_and_keys() {
    let sandbox = sandbox();
    sandbox
        .run("run example:karate --sweeps 60 --out out")
        .success();
    sandbox
        .run("run scores.csv --sweeps 60 --out scored")
        .success();
    let pairs = "source,target,n,x,probability,error,score,verdict";
    for (file, columns) in [
        ("out/edges.csv", pairs),
        ("out/missing.csv", pairs),
        ("out/spurious.csv", pairs),
        (
            "scored/edges.csv",
            "source,target,q,probability,error,score,verdict",
        ),
        ("out/groups.csv", "node,group,probability"),
        (
            "out/trace.csv",
            "chain,seconds,log_posterior,edges,effective_groups,p,q",
        ),
        ("out/verdicts.csv", "source,target,verdict,note"),
        ("out/network.graphml", "<?xml"),
        ("out/report.html", "<!"),
    ] {
        assert!(sandbox.read(file).starts_with(columns), "{file}");
    }
    let summary = sandbox.json("out/summary.json");
    for key in
        "nodes pairs directed seed seconds converged stable repeatability warnings".split(' ')
    {
        assert!(!summary[key].is_null(), "{key}");
    }
    for name in "edges similarity effective_groups p q assortativity clustering".split(' ') {
        for key in "mean sd low high rhat ess".split(' ') {
            assert!(summary["stats"][name].get(key).is_some(), "{name}.{key}");
        }
    }
}

#[test]
fn repeatability_is_null_only_with_one_chain() {
    let sandbox = Sandbox::new();
    for chains in [1, 2] {
        let flags = format!("--chains {chains} --sweeps 30 --seed 1 --out out{chains}");
        sandbox
            .run(&format!("run example:karate {flags}"))
            .success();
        let summary = sandbox.json(&format!("out{chains}/summary.json"));
        assert_eq!(summary["checks"]["verdict"], "warming up");
        assert_eq!(summary["repeatability"].is_null(), chains == 1);
    }
}

/// The session and the results beside it were written by the first release, and stay as they are.
#[test]
fn a_format_1_session_opens_whole() {
    let sandbox = Sandbox::new();
    for file in ["session.toml", "edges.csv", "verdicts.csv", "trace.csv"] {
        fs::copy(
            repo("tests/session/format-1").join(file),
            sandbox.path(file),
        )
        .unwrap();
    }
    sandbox.run("export session.toml --out out").success();
    for row in sandbox.csv("edges.csv").iter().take(100) {
        let then: f64 = row["probability"].parse().unwrap();
        let now = probability(&sandbox, "out", [&row["source"], &row["target"]]);
        assert!((now - then).abs() < 1e-5, "{row:?} is now {now}");
    }
    assert_eq!(sandbox.csv("out/verdicts.csv"), sandbox.csv("verdicts.csv"));
    let draws = sandbox.csv("trace.csv").len();
    assert_eq!(sandbox.csv("out/trace.csv").len(), draws);

    sandbox
        .run("run session.toml --sweeps 10 --out more")
        .success();
    assert_eq!(chain_count(&sandbox, "more"), 2);
    assert_eq!(sandbox.csv("more/trace.csv").len(), draws + 2 * 10);
    assert_eq!(
        sandbox
            .read("more/session.toml")
            .matches("[[tried]]")
            .count(),
        2
    );
}

#[test]
fn every_example_session_opens_with_its_results_and_resumes() {
    let sandbox = Sandbox::new();
    let files = fs::read_dir(repo("sessions"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let sessions: Vec<_> = files
        .filter(|path| path.extension().is_some_and(|end| end == "toml"))
        .collect();
    assert!(sessions.len() >= 3);
    for session in sessions {
        fs::copy(&session, sandbox.path("example.toml")).unwrap();
        sandbox.run("export example.toml --out out").success();
        assert!(
            sandbox.csv("out/edges.csv").len() >= 78,
            "{}",
            session.display()
        );
        sandbox
            .run("run example.toml --sweeps 2 --out out")
            .success();
    }
}

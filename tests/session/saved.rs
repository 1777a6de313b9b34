//! A session as FILE: resumed, exported, edited or damaged.

use crate::support::Sandbox;
use crate::{chain_count, probability, refuses, sandbox, stderr, timeless};

const KNOWN: &str =
    "source,target,verdict,note\na,e,confirmed,\"seen, \"\"twice\"\"\"\nc,d,deferred,\n";

/// With a session in first/.
fn saved() -> Sandbox {
    let sandbox = sandbox();
    sandbox.write("known.csv", KNOWN);
    sandbox
        .run("run counts.csv --verdicts known.csv --beta 4 --seed 3 --sweeps 120 --out first")
        .success();
    sandbox
}

#[test]
fn export_repeats_the_results_without_the_data_file() {
    let sandbox = saved();
    std::fs::remove_file(sandbox.path("counts.csv")).unwrap();
    sandbox
        .run("export first/session.toml --out second")
        .success();
    for file in [
        "edges.csv",
        "groups.csv",
        "trace.csv",
        "verdicts.csv",
        "session.toml",
    ] {
        let [first, second] =
            ["first", "second"].map(|folder| sandbox.read(&format!("{folder}/{file}")));
        assert!(first == second, "{file} differs");
    }
    assert!(
        sandbox
            .read("second/verdicts.csv")
            .contains("\"seen, \"\"twice\"\"\"")
    );
}

#[test]
fn a_resumed_run_keeps_its_past_adds_its_sweeps_and_is_repeatable() {
    let sandbox = sandbox();
    sandbox
        .run("run example:karate --rates-from structure --seed 5 --chains 1 --sweeps 180 --out start")
        .success();
    let [first, second] = ["first", "second"].map(|folder| {
        sandbox
            .run(&format!(
                "run start/session.toml --sweeps 120 --out {folder}"
            ))
            .success();
        timeless(&sandbox, &format!("{folder}/trace.csv"))
    });
    assert!(first.starts_with(&timeless(&sandbox, "start/trace.csv")));
    assert_eq!(first.len(), 300);
    assert!(first == second);
}

#[test]
fn flags_given_with_a_session_are_honoured() {
    let sandbox = saved();
    sandbox.write("more.csv", "source,target,verdict\nb,c,rejected\n");
    let flags = "--beta 400 --chains 3 --verdicts more.csv --undirected --sweeps 200";
    sandbox
        .run(&format!("run first/session.toml {flags} --out second"))
        .success();
    let p = |folder: &str| {
        sandbox.json(&format!("{folder}/summary.json"))["stats"]["p"]["mean"].as_f64()
    };
    assert!(
        p("second") < Some(0.05) && p("first") > Some(0.1),
        "{:?}",
        p("second")
    );
    assert_eq!(chain_count(&sandbox, "second"), 3);
    assert_eq!(probability(&sandbox, "second", ["b", "c"]), 0.0);
    assert_eq!(probability(&sandbox, "second", ["a", "e"]), 1.0);
    assert_eq!(
        sandbox
            .read("second/session.toml")
            .matches("[[tried]]")
            .count(),
        2
    );
}

#[test]
fn flags_that_a_session_cannot_honour_are_refused() {
    let sandbox = saved();
    for (flags, part) in [
        ("--directed", "options for reading"),
        ("--n-default 7", "options for reading"),
        ("--forbidden counts.csv", "options for reading"),
        ("--seed 4", "seed 3"),
        ("--chains 1", "2 chains"),
        ("--fix-p 0", "cannot be confirmed"),
    ] {
        refuses(
            &sandbox,
            &format!("run first/session.toml {flags} --out second"),
            &[part],
        );
    }
}

#[test]
fn the_readable_part_comes_first_and_can_be_edited() {
    let sandbox = saved();
    let text = sandbox.read("first/session.toml");
    let places = [
        "format = 4",
        "beta = 4.0",
        "verdict = \"confirmed\"",
        "[packed.",
    ]
    .map(|part| text.find(part).unwrap_or_else(|| panic!("no {part}")));
    assert!(places.is_sorted());

    sandbox.write(
        "edited.toml",
        text.replace("\"confirmed\"", "\"rejected\"")
            .replace('\n', "\r\n"),
    );
    let export = sandbox.run("export edited.toml --out stale").success();
    assert!(stderr(&export).contains("before the latest verdicts"));
    sandbox
        .run("run edited.toml --sweeps 50 --out second")
        .success();
    assert_eq!(probability(&sandbox, "second", ["a", "e"]), 0.0);
}

#[test]
fn a_damaged_or_newer_session_is_refused_and_left_alone() {
    let sandbox = saved();
    let text = sandbox.read("first/session.toml");
    let data = text.find("[packed.data]").unwrap();
    let cases = [
        (text[..data / 2].to_owned(), "cut short"),
        (text[..data + 60].to_owned(), "cut short"),
        (
            text.replace("format = 4", "format = 5\n<new syntax>"),
            "newer netmend",
        ),
        (text.replace("beta = 4.0", "beta = -4.0"), "beta is -4"),
        (text.replace("beta = 4.0", "bta = 4.0"), "bta"),
        (
            text.replace("source = \"a\"", "source = \"z\""),
            "not a node",
        ),
        (
            text.replace("\nchains = 2", "\nchains = 1000000000000"),
            "chains must be",
        ),
        (String::new(), "format = 4"),
        ("a,b\nb,c\n".to_owned(), "format = 4"),
    ];
    for (broken, part) in cases {
        sandbox.write("broken.toml", &broken);
        for command in ["run", "export", "merge"] {
            refuses(
                &sandbox,
                &format!("{command} broken.toml --out second"),
                &["broken.toml", part],
            );
        }
        assert!(sandbox.read("broken.toml") == broken);
    }
    refuses(
        &sandbox,
        "export counts.csv --out second",
        &["counts.csv", "format = 4"],
    );
    assert!(!sandbox.path("second").exists());
}

#[test]
fn a_new_run_keeps_the_triage_that_was_in_its_folder() {
    let sandbox = saved();
    let before = sandbox.read("first/session.toml");
    let run = sandbox
        .run("run counts.csv --sweeps 5 --out first")
        .success();
    assert!(stderr(&run).contains("session.backup-1.toml"));
    assert!(sandbox.read("first/session.backup-1.toml") == before);
    sandbox
        .run("run counts.csv --sweeps 5 --out first")
        .success();
    assert!(!sandbox.path("first/session.backup-2.toml").exists());
}

#[test]
fn damaged_chains_leave_the_data_and_the_verdicts_open() {
    let sandbox = saved();
    let text = sandbox.read("first/session.toml");
    let (head, tail) = text.split_at(text.len() - 300);
    let without_chains = &text[..text.find("[packed.chains-1]").unwrap()];
    for (number, (broken, sweeps)) in (1..).zip([
        (format!("{head}{}", tail.to_lowercase()), 150),
        (without_chains.to_owned(), 30),
    ]) {
        sandbox.write("first/session.toml", &broken);
        let run = sandbox
            .run("run first/session.toml --sweeps 30 --out first")
            .success();
        assert!(stderr(&run).contains("Saved chains are lost"));
        assert!(sandbox.read(&format!("first/session.backup-{number}.toml")) == broken);
        assert_eq!(probability(&sandbox, "first", ["a", "e"]), 1.0);
        let chains = &sandbox.json("first/summary.json")["chains"];
        assert_eq!([&chains[0]["sweeps"], &chains[1]["sweeps"]], [sweeps, 30]);
    }
    sandbox.write("cut.toml", without_chains);
    refuses(
        &sandbox,
        "export cut.toml --out second",
        &["cut.toml", "cut short", "verdicts are whole"],
    );
}

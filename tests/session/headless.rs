//! What `run` prints and writes, and when it refuses to begin.

use std::fs;
use std::process::Stdio;

use crate::support::BINARY;
use crate::{COUNTS, refuses, sandbox, stderr, stdout, timeless};

#[test]
fn a_list_without_doubt_is_not_printed() {
    let run = sandbox()
        .run("run example:karate --sweeps 50 --fix-q 0 --out out")
        .success();
    let out = stdout(&run);
    assert!(
        out.contains("Likeliest missing") && !out.contains("Likeliest spurious"),
        "{out}"
    );
}

#[test]
fn results_go_to_standard_output_and_progress_to_standard_error() {
    let run = sandbox()
        .run("run example:karate --sweeps 100 --seed 7 --out out")
        .success();
    let (out, log) = (stdout(&run), stderr(&run));
    assert!(
        out.contains("effective_groups") && out.contains("Likeliest missing"),
        "{out}"
    );
    assert!(!out.contains("warning"), "{out}");
    assert!(
        log.contains("34 nodes, 78 pairs") && log.contains("seed 7"),
        "{log}"
    );
    assert!(
        !log.contains(['\u{1b}', '\r']),
        "a log got terminal codes: {log:?}"
    );
}

#[test]
fn without_a_limit_it_stops_when_the_checks_pass() {
    let sandbox = sandbox();
    sandbox
        .run("run example:karate-twice --prior cm --seed 1 --out out")
        .success();
    assert_eq!(sandbox.json("out/summary.json")["converged"], true);
}

#[test]
fn a_short_run_succeeds_and_says_that_it_has_not_converged() {
    let sandbox = sandbox();
    let run = sandbox
        .run("run example:karate --sweeps 1 --out out")
        .success();
    assert!(stderr(&run).contains("warning: "));
    assert_eq!(sandbox.json("out/summary.json")["converged"], false);
}

#[test]
fn a_time_limit_ends_the_run() {
    let sandbox = sandbox();
    sandbox
        .run("run example:karate --seconds 0.2 --out out")
        .success();
    assert_eq!(sandbox.json("out/summary.json")["nodes"], 34);
}

#[test]
fn one_seed_gives_one_result() {
    let sandbox = sandbox();
    for (folder, seed) in [("a", u64::MAX), ("b", u64::MAX), ("c", 2)] {
        sandbox
            .run(&format!(
                "run example:karate --sweeps 150 --seed {seed} --out {folder}"
            ))
            .success();
    }
    for file in ["edges.csv", "groups.csv", "trace.csv"] {
        let [a, b] = ["a", "b"].map(|folder| timeless(&sandbox, &format!("{folder}/{file}")));
        assert!(a == b, "{file} differs");
    }
    assert_ne!(sandbox.read("a/edges.csv"), sandbox.read("c/edges.csv"));
    sandbox.run("export a/session.toml --out again").success();
    assert_eq!(sandbox.json("again/summary.json")["seed"], u64::MAX);
}

#[test]
fn data_and_sessions_can_come_on_standard_input() {
    let sandbox = sandbox();
    let pipe = |text: &str, folder| {
        let arguments = ["run", "-", "--sweeps", "20", "--out", folder];
        sandbox
            .netmend()
            .args(arguments)
            .write_stdin(text)
            .assert()
            .success();
    };
    pipe(COUNTS, "first");
    pipe(&sandbox.read("first/session.toml"), "second");
    assert_eq!(sandbox.json("second/summary.json")["nodes"], 5);
}

#[test]
fn a_folder_that_cannot_be_written_is_refused_before_sampling() {
    // With this limit, a run that sampled first would outlast the test's deadline.
    let sandbox = sandbox();
    refuses(
        &sandbox,
        "run counts.csv --seconds 9999 --out counts.csv/out",
        &["counts.csv/out"],
    );
    fs::create_dir_all(sandbox.path("out/session.toml")).unwrap();
    refuses(
        &sandbox,
        "run counts.csv --seconds 9999 --out out",
        &["session.toml"],
    );
}

#[test]
fn results_never_replace_the_data() {
    let sandbox = sandbox();
    sandbox.write("edges.csv", COUNTS);
    refuses(
        &sandbox,
        "run edges.csv --sweeps 5 --out .",
        &["edges.csv", "input"],
    );
    sandbox.run("run edges.csv --sweeps 5 --out out").success();
    refuses(
        &sandbox,
        "export out/session.toml --out .",
        &["edges.csv", "input"],
    );
    assert_eq!(sandbox.read("edges.csv"), COUNTS);
}

#[test]
fn bad_input_leaves_no_folder_and_a_run_leaves_no_litter() {
    let sandbox = sandbox();
    refuses(&sandbox, "run absent.csv --out out", &["absent.csv"]);
    assert!(!sandbox.path("out").exists());
    sandbox.run("run counts.csv --sweeps 5 --out out").success();
    for entry in fs::read_dir(sandbox.path("out")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        assert!(
            !name.starts_with('.') && !name.ends_with("journal"),
            "{name}"
        );
    }
    assert!(!sandbox.path("state").exists());
}

#[test]
fn a_closed_pipe_is_quiet() {
    let sandbox = sandbox();
    for arguments in [
        "run counts.csv --sweeps 5 --out out",
        "completions bash",
        "man",
        "--help",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = sandbox.program(BINARY);
        command
            .args(arguments.split(' '))
            .stdout(writer)
            .stderr(Stdio::piped());
        let output = command.output().unwrap();
        let log = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.success() && !log.contains("error:"),
            "{arguments}: {log}"
        );
    }
    assert!(sandbox.path("out/summary.json").exists());
}

#[test]
fn every_command_has_help_with_an_example_and_a_manual_page() {
    let sandbox = sandbox();
    sandbox.run("man --out pages").success();
    assert!(stdout(&sandbox.run("man").success()).contains(".TH netmend"));
    let completions = stdout(&sandbox.run("completions fish").success());
    for command in [
        "run", "inspect", "export", "merge", "simulate", "evaluate", "sweep",
    ] {
        let help = stdout(&sandbox.run(&format!("{command} --help")).success());
        let examples = help
            .split_once("Example")
            .map_or("", |(_, examples)| examples);
        assert!(examples.contains(&format!("netmend {command} ")), "{help}");
        assert!(
            sandbox
                .read(&format!("pages/netmend-{command}.1"))
                .contains("OPTIONS")
        );
        assert!(completions.contains(command));
    }
}

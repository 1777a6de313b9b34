//! All that each release stored and offered, from tests/released. Never change those files.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::Read;

use serde_json::Value;

use crate::support::{BINARY, Row, Sandbox, released, skipped};
use crate::{chain_count, stdout};

/// Columns and fields that a release may improve.
const FREE: &[&str] = &[
    "score",
    "chance",
    "near_twin",
    "self_test",
    "stable",
    "repeatability",
    "methods",
    "error",
    "neighbour_gain",
    "missing_share",
    "converged",
    "checks",
    "warnings",
    "version",
    "rhat",
    "ess",
    "tail_ess",
];

fn text(path: &str) -> String {
    let (bytes, mut text) = (fs::read(released(path)).unwrap(), String::new());
    if path.ends_with(".gz") {
        flate2::read::GzDecoder::new(&bytes[..])
            .read_to_string(&mut text)
            .unwrap();
        return text;
    }
    String::from_utf8(bytes).unwrap()
}

fn is_close(then: f64, now: f64) -> bool {
    (then - now).abs() <= 1e-5 * then.abs().max(1e-3)
}

fn assert_same_table(sandbox: &Sandbox, then: &str, now: &str) {
    sandbox.write("then.csv", text(then));
    let key =
        |row: &Row| ["source", "target", "node", "observer"].map(|column| row.get(column).cloned());
    let rows: BTreeMap<_, _> = (sandbox.csv(now).into_iter())
        .map(|row| (key(&row), row))
        .collect();
    for old in sandbox.csv("then.csv") {
        let new = &rows[&key(&old)];
        for (column, cell) in old.iter().filter(|cell| !FREE.contains(&cell.0.as_str())) {
            let numbers = cell.parse().ok().zip(new[column].parse().ok());
            let same = numbers.map_or(*cell == new[column], |(then, now)| is_close(then, now));
            assert!(same, "{then}: {old:?} is now {new:?}");
        }
    }
}

fn assert_fields_kept(then: &Value, now: &Value, path: &str, is_free: bool) {
    match then {
        Value::Object(fields) => {
            for (name, value) in fields {
                // It was always 0, and is now null.
                let is_two_mode_clustering =
                    name == "clustering" && now.get("connectance").is_some();
                let kept = now
                    .get(name)
                    .unwrap_or_else(|| panic!("{path}.{name} is gone"));
                assert_fields_kept(
                    value,
                    kept,
                    &format!("{path}.{name}"),
                    is_free || FREE.contains(&name.as_str()) || is_two_mode_clustering,
                );
            }
        }
        _ if is_free => {}
        Value::Array(items) => (items.iter().enumerate())
            .for_each(|(index, item)| assert_fields_kept(item, &now[index], path, false)),
        Value::Number(number) => assert!(
            is_close(number.as_f64().unwrap(), now.as_f64().unwrap()),
            "{path}: {then} is now {now}"
        ),
        _ => assert_eq!(then, now, "{path}"),
    }
}

/// Leaves the resumed run in the folder `more`.
fn assert_exports_and_resumes(name: &str, more_tables: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("session.toml", text(&format!("{name}/session.toml")));
    // The second export reads the session as the first has written it, in the present format.
    for (session, out) in [("session.toml", "first"), ("first/session.toml", "second")] {
        sandbox
            .run(&format!("export {session} --out {out}"))
            .success();
        let tables = ["edges.csv.gz", "groups.csv", "degrees.csv", "verdicts.csv"];
        for file in tables.iter().chain(more_tables) {
            assert_same_table(
                &sandbox,
                &format!("{name}/{file}"),
                &format!("{out}/{}", file.trim_end_matches(".gz")),
            );
        }
        for line in text(&format!("{name}/columns.txt")).lines() {
            let (file, columns) = line.split_once(':').unwrap();
            assert!(
                sandbox.read(&format!("{out}/{file}")).starts_with(columns),
                "{file}"
            );
        }
        let then = serde_json::from_str(&text(&format!("{name}/summary.json"))).unwrap();
        assert_fields_kept(
            &then,
            &sandbox.json(&format!("{out}/summary.json")),
            name,
            false,
        );
    }
    sandbox
        .run("run session.toml --sweeps 10 --out more")
        .success();
    assert_same_table(
        &sandbox,
        &format!("{name}/verdicts.csv"),
        "more/verdicts.csv",
    );
    sandbox
}

fn added_trace_rows(sandbox: &Sandbox) -> usize {
    let rows = |folder: &str| sandbox.csv(&format!("{folder}/trace.csv")).len();
    rows("more") - rows("first")
}

#[test]
fn each_session_of_format_1_exports_its_results_and_resumes() {
    for name in ["directed", "heterogeneous", "scores", "triaged", "two-mode"] {
        let sandbox = assert_exports_and_resumes(&format!("format-1/{name}"), &[]);
        assert_eq!(
            added_trace_rows(&sandbox),
            10 * chain_count(&sandbox, "first")
        );
    }
}

#[test]
fn each_small_session_of_format_2_exports_its_results_and_resumes() {
    for name in [
        "heterogeneous",
        "observers",
        "scores",
        "tested",
        "triaged",
        "two-mode",
    ] {
        let sandbox = assert_exports_and_resumes(&format!("format-2/{name}"), &[]);
        assert!(added_trace_rows(&sandbox) > 0, "{name}");
    }
}

#[test]
fn a_large_session_of_format_2_exports_its_results_and_resumes() {
    let sandbox = assert_exports_and_resumes("format-2/many-chains", &[]);
    assert_eq!(
        chain_count(&sandbox, "more"),
        chain_count(&sandbox, "first")
    );
}

/// Its release left one chain out of the estimates as trapped. All chains count now, so they differ.
#[test]
fn a_session_of_format_2_with_a_trapped_chain_opens_whole_and_says_that_chains_disagree() {
    let sandbox = Sandbox::new();
    sandbox.write("session.toml", text("format-2/directed/session.toml"));
    sandbox.write("then.csv", text("format-2/directed/edges.csv.gz"));
    sandbox.run("export session.toml --out first").success();
    let pairs = |file: &str| -> BTreeSet<_> {
        let data = |row: Row| ["source", "target", "n", "x"].map(|column| row[column].clone());
        sandbox.csv(file).into_iter().map(data).collect()
    };
    assert!(pairs("then.csv").is_subset(&pairs("first/edges.csv")));
    let checks = &sandbox.json("first/summary.json")["checks"];
    assert_eq!(checks["verdict"], "chains disagree");
    sandbox
        .run("run session.toml --sweeps 10 --out more")
        .success();
    assert!(added_trace_rows(&sandbox) > 0);
}

#[test]
fn a_session_of_format_2_keeps_its_observers_tests_and_attributes() {
    let tables = ["nodes.csv", "observers.csv", "tests.csv"];
    let sandbox = assert_exports_and_resumes("format-2/observed", &tables);
    assert_eq!(added_trace_rows(&sandbox), 10 * 2);
    assert_same_table(&sandbox, "format-2/observed/tests.csv", "more/tests.csv");
    assert_eq!(
        sandbox.csv("more/observers.csv").len(),
        sandbox.csv("first/observers.csv").len()
    );
    assert!(sandbox.read("more/nodes.csv").contains("\n2,Zoë,even,0.5,"));
}

#[test]
fn a_session_of_format_2_keeps_its_sets_of_many_chains() {
    let sandbox = assert_exports_and_resumes("format-2/sets", &[]);
    assert!(chain_count(&sandbox, "first") > 8);
    assert_eq!(
        chain_count(&sandbox, "more"),
        chain_count(&sandbox, "first")
    );
}

#[test]
fn a_journal_of_format_2_adds_its_tests_and_its_missing_share() {
    let sandbox = Sandbox::new();
    sandbox.write("session.toml", text("format-2/observed/session.toml"));
    sandbox.write(
        "session.toml.journal",
        text("format-2/observed/killed.journal"),
    );
    sandbox.run("export session.toml --out out").success();
    let tests = sandbox.read("out/tests.csv");
    assert_eq!(tests.lines().count(), 1 + 4 + 2);
    assert!(tests.contains("25,34,positive,typed") && tests.contains("3,5,negative,typed"));
    assert_eq!(sandbox.json("out/summary.json")["missing_share"], 0.3);
}

/// Under the default settings of format 3 the estimates are corrected, and all else stays.
#[test]
fn each_session_of_format_3_keeps_its_work_and_resumes() {
    assert_exports_and_resumes("format-3/paper", &[]);
    for name in
        "batch counts directed heterogeneous many-chains observers scores tested triaged two-mode"
            .split(' ')
    {
        let (sandbox, stored) = (Sandbox::new(), |file: &str| {
            text(&format!("format-3/{name}/{file}"))
        });
        sandbox.write("session.toml", stored("session.toml"));
        sandbox.run("export session.toml --out first").success();
        sandbox
            .run("run first/session.toml --sweeps 10 --out more")
            .success();
        assert!(added_trace_rows(&sandbox) > 0, "{name}");
        let then: Value = serde_json::from_str(&stored("summary.json")).unwrap();
        for out in ["first", "more"] {
            let now = sandbox.json(&format!("{out}/summary.json"));
            assert_fields_kept(&then, &now, name, true);
            for field in ["fingerprint", "model", "nodes", "pairs", "seed"] {
                assert_eq!(then[field], now[field], "{name}");
            }
            assert_eq!(
                then["track_record"]["promised"],
                now["track_record"]["promised"]
            );
            for line in stored("columns.txt").lines() {
                let (file, columns) = line.split_once(':').unwrap();
                assert!(
                    sandbox.read(&format!("{out}/{file}")).starts_with(columns),
                    "{name}: {file}"
                );
                if ["verdicts.csv", "tests.csv"].contains(&file) {
                    assert_eq!(sandbox.read(&format!("{out}/{file}")), stored(file));
                }
            }
        }
        assert_same_table(
            &sandbox,
            &format!("format-3/{name}/groups.csv"),
            "first/groups.csv",
        );
    }
}

#[test]
fn a_batch_of_format_3_adds_no_test_when_it_is_given_again() {
    let sandbox = Sandbox::new();
    for file in ["session.toml", "batch.csv"] {
        sandbox.write(file, text(&format!("format-3/batch/{file}")));
    }
    sandbox
        .run("run session.toml --tests batch.csv --sweeps 5 --out out")
        .success();
    assert_eq!(
        sandbox.read("out/tests.csv"),
        text("format-3/batch/tests.csv")
    );
}

#[test]
fn a_killed_session_opens_with_its_journal() {
    for (format, tables) in [
        (1, &["verdicts.csv"][..]),
        (2, &["verdicts.csv", "tests.csv"]),
        (3, &["verdicts.csv", "tests.csv"]),
    ] {
        let sandbox = Sandbox::new();
        let stored = |file: &str| text(&format!("format-{format}/killed/{file}"));
        for file in ["session.toml", "session.toml.journal"] {
            sandbox.write(file, stored(file));
        }
        sandbox.run("export session.toml --out out").success();
        for table in tables {
            assert_eq!(sandbox.read(&format!("out/{table}")), stored(table));
        }
    }
}

#[test]
fn each_command_takes_its_flags() {
    for line in
        (text("format-1/flags.txt") + &text("format-2/flags.txt") + &text("format-3/flags.txt"))
            .lines()
    {
        let (command, flags) = line.split_once(':').unwrap();
        let help = stdout(&Sandbox::new().run(&format!("{command} --help")).success());
        let listed: Vec<_> = (help.lines())
            .flat_map(|line| line.split_whitespace().take(2))
            .collect();
        for flag in flags.split(' ') {
            assert!(listed.contains(&flag), "`netmend {command}` lost {flag}");
        }
    }
}

#[test]
fn a_program_written_against_each_release_runs() {
    for format in [1, 2, 3] {
        let name = format!(
            "examples/released-program-{format}{}",
            std::env::consts::EXE_SUFFIX
        );
        let program = std::path::Path::new(BINARY).with_file_name(name);
        if !program.exists() {
            return skipped("a plain `cargo test` builds the released programs");
        }
        let sandbox = Sandbox::new();
        let output = sandbox.program(program.to_str().unwrap()).output().unwrap();
        assert!(output.status.success(), "{output:?}");
    }
}

//! A folder of results loses no earlier work, mixes no two networks, and can be shared.

use std::fs;
use std::path::{Path, PathBuf};

use crate::{PATH, refuses, run, sandbox};

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(folder) else {
        return vec![folder.to_owned()];
    };
    entries
        .flat_map(|entry| files_in(&entry.unwrap().path()))
        .collect()
}

#[test]
fn no_result_holds_a_path() {
    let sandbox = sandbox();
    fs::create_dir(sandbox.path("private-place")).unwrap();
    let file = |name: &str, text: &str| {
        let path = sandbox.write(&format!("private-place/{name}.csv"), text);
        path.display().to_string()
    };
    let data = file("may", PATH);
    let lists = format!(
        "--nodes {} --tests {} --verdicts {} --ask {}",
        file("nodes", "name\na\nb\nz\n"),
        file("lab", "a,c,positive\n"),
        file("known", "a,d,rejected\n"),
        file("ask", "a,e\n")
    );
    let is_clean = |folder: &str| {
        for path in files_in(&sandbox.path(folder)) {
            let text = fs::read_to_string(&path).unwrap();
            assert!(!text.contains("private-place"), "{}", path.display());
        }
    };
    for wave in [
        String::new(),
        format!("--wave {}", file("june", "a,b\nb,b\nb,c\n")),
    ] {
        run(&sandbox, &format!("{data} {wave} {lists}"));
        is_clean("out");
    }
    assert_eq!(
        sandbox.json("out/summary.json")["input"]["source"],
        "may.csv"
    );
    let absent = sandbox.path("private-place/part.toml");
    let merge = format!("merge out/session.toml {} --out merged", absent.display());
    sandbox.run(&merge).success();
    is_clean("merged");
}

#[test]
fn a_session_still_spares_the_file_of_its_data() {
    let sandbox = sandbox();
    fs::create_dir(sandbox.path("out")).unwrap();
    sandbox.write("out/edges.csv", PATH);
    sandbox
        .run("run out/edges.csv --sweeps 20 --out first")
        .success();
    refuses(&sandbox, "first/session.toml", "an input");
    assert_eq!(sandbox.read("out/edges.csv"), PATH);
}

#[test]
fn a_run_on_other_data_keeps_the_old_session_and_none_of_its_results() {
    let sandbox = sandbox();
    sandbox.write("lab.csv", "a,c,positive\n");
    sandbox.write("other.csv", "x,y\ny,z\n");
    for lists in ["", "--tests lab.csv --ask lab.csv"] {
        run(&sandbox, &format!("net.csv --draws 2 {lists}"));
        let old = sandbox.read("out/session.toml");
        assert!(sandbox.path("out/draws/draw-0001.csv").exists());
        assert!(run(&sandbox, "other.csv").contains("session.backup-1.toml"));
        assert_eq!(sandbox.read("out/session.backup-1.toml"), old);
        for stale in ["draws", "tests.csv", "asked.csv"] {
            assert!(!sandbox.path("out").join(stale).exists(), "{stale}");
        }
        fs::remove_dir_all(sandbox.path("out")).unwrap();
    }
}

#[test]
fn a_journal_of_other_data_is_kept() {
    const JOURNAL: &str = r#"{"data":"0123456789abcdef","change":{"share":0.5}}"#;
    for (data, has_session) in [
        ("out/session.toml", true),
        ("net.csv", true),
        ("net.csv", false),
    ] {
        let sandbox = sandbox();
        run(&sandbox, "net.csv");
        if !has_session {
            fs::remove_file(sandbox.path("out/session.toml")).unwrap();
        }
        sandbox.write("out/session.toml.journal", JOURNAL);
        assert!(run(&sandbox, data).contains("session.toml.backup-1.journal"));
        assert_eq!(sandbox.read("out/session.toml.backup-1.journal"), JOURNAL);
    }
}

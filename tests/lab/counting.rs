//! Each test counts once, and a retest counts too.

use std::fs;

use crate::support::{Sandbox, released};
use crate::{filled, pick, refuses, run, sandbox, tally, tests};

/// Adds a file to the session in `out`, and gives what the run said.
fn add(sandbox: &Sandbox, name: &str, text: &str) -> String {
    fs::create_dir_all(sandbox.path(name).parent().unwrap()).unwrap();
    sandbox.write(name, text);
    run(sandbox, &format!("out/session.toml --tests {name}"))
}

fn without_keys(text: &str) -> String {
    let short = |line: &str| line.split(',').take(5).collect::<Vec<_>>().join(",") + "\n";
    text.lines().map(short).collect()
}

/// A session in `out`, and a batch from it.
fn picked() -> (Sandbox, Vec<String>) {
    let sandbox = sandbox();
    run(&sandbox, "net.csv");
    let batch = pick(&sandbox, 8);
    (sandbox, batch)
}

#[test]
fn a_batch_that_is_moved_renamed_or_filled_in_further_counts_once() {
    for save in [str::to_owned, without_keys] {
        let (first, batch) = picked();
        add(&first, "batch.csv", &save(&filled(&batch, "+-+")));
        let moved = Sandbox::new();
        fs::rename(first.path("out"), moved.path("out")).unwrap();
        for (name, signs, counted) in [
            ("batch.csv", "+-+-", [2, 2]),
            ("batch.csv", "--+-", [1, 3]),
            ("mail/final.csv", "--+-++", [3, 3]),
            ("old.csv", "--+", [3, 3]),
        ] {
            let said = add(&moved, name, &save(&filled(&batch, signs)));
            assert_eq!(tally(&moved), counted, "{name} {signs}: {said}");
        }
    }
}

#[test]
fn a_retest_counts() {
    let (sandbox, batch) = picked();
    add(&sandbox, "may/lab.csv", &filled(&batch, "++--"));
    let first = format!("source,target,result\n{},positive\n", &batch[1][..3]);
    assert!(add(&sandbox, "june/lab.csv", &first).contains("1 pair again"));
    assert_eq!(tally(&sandbox), [3, 2]);
    add(&sandbox, "second.csv", &filled(&batch, "-+++"));
    assert_eq!(tally(&sandbox), [6, 3]);
    let all = tests(&sandbox);
    run(
        &sandbox,
        "out/session.toml --tests out/tests.csv --tests june/lab.csv --tests second.csv --tests may/lab.csv",
    );
    assert_eq!(tests(&sandbox), all);
}

#[test]
fn a_retest_that_looks_like_a_copy_gets_advice_that_works() {
    let sandbox = sandbox();
    run(&sandbox, "net.csv");
    let text = "source,target,result\na,c,positive\n";
    add(&sandbox, "lab.csv", text);
    assert!(add(&sandbox, "again.csv", text).contains("\"result 2\""));
    assert_eq!(tests(&sandbox), "ac+");
    add(
        &sandbox,
        "again.csv",
        "source,target,result,result 2\na,c,positive,positive\n",
    );
    assert_eq!(tests(&sandbox), "ac+ ac+");
}

#[test]
fn a_renamed_batch_with_one_other_result_is_refused_with_advice_that_works() {
    for (name, has_keys, counted) in [("new/lab.csv", true, [3, 5]), ("v2.csv", false, [7, 9])] {
        let (sandbox, batch) = picked();
        add(&sandbox, "lab.csv", &filled(&batch, "++++----"));
        let text = filled(&batch, "+++-----");
        sandbox.write("v2.csv", &text);
        refuses(&sandbox, "out/session.toml --tests v2.csv", "\"lab.csv\"");
        add(
            &sandbox,
            name,
            &if has_keys { text } else { without_keys(&text) },
        );
        assert_eq!(tally(&sandbox), counted);
    }
}

#[test]
fn the_next_batch_may_take_the_name_of_the_last() {
    let (sandbox, batch) = picked();
    add(&sandbox, "batch.csv", &filled(&batch, "++++----"));
    add(&sandbox, "batch.csv", &filled(&pick(&sandbox, 3), "+--"));
    assert_eq!(tally(&sandbox), [5, 6]);
}

#[test]
fn a_file_that_gathers_earlier_ones_adds_only_its_news() {
    let sandbox = sandbox();
    run(&sandbox, "net.csv");
    let [may, june] = ["a,c,positive\na,d,negative\n", "b,d,positive\n"];
    add(&sandbox, "may.csv", may);
    add(&sandbox, "june.csv", june);
    add(&sandbox, "all.csv", &format!("{may}{june}b,e,negative\n"));
    assert_eq!(tests(&sandbox), "ac+ ad- bd+ be-");
}

#[test]
fn an_old_export_takes_no_typed_test_away() {
    let sandbox = sandbox();
    run(&sandbox, "net.csv");
    let old = "source,target,result,origin\na,c,positive,typed\n";
    add(&sandbox, "new.csv", &format!("{old}a,c,negative,typed\n"));
    add(&sandbox, "old.csv", old);
    assert_eq!(tests(&sandbox), "ac+ ac-");
}

#[test]
fn a_released_session_keeps_its_tests_and_loses_their_path() {
    let sandbox = Sandbox::new();
    let stored = |name: &str| fs::read_to_string(released("format-2/tested").join(name)).unwrap();
    sandbox.write("old.toml", stored("session.toml"));
    let exported = stored("tests.csv");
    sandbox.write("old.csv", &exported);
    let filed = exported
        .lines()
        .filter_map(|line| line.strip_suffix(",/data/lab.csv"));
    sandbox.write("lab.csv", filed.collect::<Vec<_>>().join("\n"));
    for again in ["", "--tests lab.csv", "--tests old.csv"] {
        run(&sandbox, &format!("old.toml {again}"));
        assert_eq!(
            sandbox.read("out/tests.csv"),
            exported.replace("/data/", "")
        );
        assert!(!sandbox.read("out/session.toml").contains("/data/"));
    }
}

#[test]
fn two_parts_of_a_batch_are_each_credited_with_their_own_results() {
    let (sandbox, batch) = picked();
    sandbox.write("one.csv", filled(&batch[..4], "+--"));
    sandbox.write("two.csv", filled(&batch, "   ++"));
    sandbox.write("all.csv", filled(&batch, "+--++"));
    for files in [
        "--tests one.csv --tests two.csv",
        "--tests two.csv --tests all.csv",
    ] {
        run(&sandbox, &format!("out/session.toml {files}"));
        let rows = sandbox.csv("out/tests.csv");
        let from = |file: &str| rows.iter().filter(|row| row["origin"] == file).count();
        assert_eq!([from("one.csv"), from("two.csv"), rows.len()], [3, 2, 5]);
    }
}

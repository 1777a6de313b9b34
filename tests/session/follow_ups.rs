//! Follow-up tests in saved sessions.

use crate::{probability, refuses, sandbox};

const LAB: &str = "source,target,result\nb,d,positive\nb,d,positive\na,e,negative\nc,e,\n";

#[test]
fn tests_move_a_pair_without_settling_it_and_count_once() {
    let sandbox = sandbox();
    sandbox.write("lab.csv", LAB);
    sandbox
        .run("run counts.csv --seed 1 --sweeps 2000 --out before")
        .success();
    sandbox
        .run("run before/session.toml --tests lab.csv --sweeps 2000 --out after")
        .success();
    let [before, after] =
        ["before", "after"].map(|folder| probability(&sandbox, folder, ["b", "d"]));
    assert!(
        after > before + 0.3 && after < 1.0,
        "{before} became {after}"
    );

    sandbox.write("copy.csv", LAB);
    sandbox.run("run after/session.toml --tests lab.csv --tests copy.csv --tests after/tests.csv --sweeps 50 --out again").success();
    assert_eq!(
        sandbox.csv("again/tests.csv"),
        sandbox.csv("after/tests.csv")
    );
    let tests = &sandbox.json("again/summary.json")["tests"];
    assert_eq!([&tests["positive"], &tests["negative"]], [2, 1]);
    assert!(tests["misses"]["low"].as_f64() < tests["misses"]["high"].as_f64());
    assert!(sandbox.csv("again/verdicts.csv").is_empty());
    sandbox
        .run("run counts.csv --seed 2 --sweeps 50 --out other")
        .success();
    refuses(
        &sandbox,
        "merge after/session.toml other/session.toml --out both",
        &["verdicts or tests"],
    );
}

#[test]
fn a_bad_file_of_tests_leaves_the_session_as_it_was() {
    let sandbox = sandbox();
    sandbox
        .run("run counts.csv --sweeps 50 --out out")
        .success();
    let saved = sandbox.read("out/session.toml");
    sandbox.write("lab.csv", format!("{LAB}a,z,positive\n"));
    refuses(
        &sandbox,
        "run out/session.toml --tests lab.csv --out out",
        &["lab.csv, line 6", "\"z\""],
    );
    refuses(
        &sandbox,
        "run out/session.toml --test-misses -1,2 --out out",
        &["test-misses"],
    );
    assert_eq!(sandbox.read("out/session.toml"), saved);
}

//! Pooling runs that were made apart.

use crate::support::{BINARY, Sandbox};
use crate::{chain_count, refuses, sandbox};

fn run_part(sandbox: &Sandbox, folder: &str, arguments: &str) {
    sandbox
        .run(&format!(
            "run {arguments} --chains 1 --sweeps 60 --out {folder}"
        ))
        .success();
}

#[test]
fn chains_run_by_gnu_parallel_pool_into_one_result() {
    let sandbox = sandbox();
    let version = sandbox.program("parallel").arg("--version").output();
    if !version.is_ok_and(|output| output.stdout.starts_with(b"GNU parallel")) {
        return crate::support::skipped("GNU parallel is not installed");
    }
    let job = "run example:karate-twice --chains 1 --seed {} --sweeps 600 --out part{} ::: 1 2 3";
    let mut parallel = sandbox.program("parallel");
    parallel
        .env("HOME", sandbox.root())
        .args(["--quote", BINARY])
        .args(job.split(' '));
    let output = parallel.output().unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    sandbox
        .run("merge part1/session.toml part2/session.toml part3/session.toml --out all")
        .success();

    let edges = |folder: &str, field: &str| {
        sandbox.json(&format!("{folder}/summary.json"))["stats"]["edges"][field]
            .as_f64()
            .unwrap()
    };
    let parts = ["part1", "part2", "part3"];
    let mean = parts.iter().map(|part| edges(part, "mean")).sum::<f64>() / 3.0;
    assert!((edges("all", "mean") - mean).abs() < 0.5 * edges("all", "sd"));
    assert!(edges("all", "rhat") < 1.1);
    assert_eq!(chain_count(&sandbox, "all"), 3);
}

#[test]
fn a_merged_session_keeps_every_note_and_can_be_resumed() {
    let sandbox = sandbox();
    for (seed, note) in [(1, "one"), (2, "two")] {
        let rows = format!("source,target,verdict,note\na,e,confirmed,{note}\n");
        sandbox.write("known.csv", rows);
        run_part(
            &sandbox,
            note,
            &format!("counts.csv --verdicts known.csv --seed {seed}"),
        );
    }
    sandbox
        .run("merge one/session.toml two/session.toml --out all")
        .success();
    sandbox
        .run("run all/session.toml --sweeps 10 --out all")
        .success();
    assert_eq!(chain_count(&sandbox, "all"), 2);
    assert_eq!(sandbox.csv("all/verdicts.csv")[0]["note"], "one; two");
    refuses(
        &sandbox,
        "merge all/session.toml two/session.toml --out again",
        &["seed 2"],
    );
}

#[test]
fn runs_of_another_posterior_or_the_same_seed_are_refused() {
    let sandbox = sandbox();
    sandbox.write("known.csv", "source,target,verdict\na,e,confirmed\n");
    run_part(&sandbox, "one", "counts.csv --seed 1");
    for (arguments, reason) in [
        ("counts.csv --seed 1", "seed 1"),
        ("counts.csv --seed 2 --directed", "different data"),
        ("counts.csv --seed 2 --n-default 4", "different data"),
        ("counts.csv --seed 2 --beta 3", "beta 3"),
        (
            "counts.csv --seed 2 --verdicts known.csv",
            "different verdicts",
        ),
    ] {
        run_part(&sandbox, "two", arguments);
        refuses(
            &sandbox,
            "merge one/session.toml two/session.toml --out all",
            &[reason],
        );
    }
    assert!(!sandbox.path("all").exists());
}

#[test]
fn parts_that_are_missing_or_cut_short_are_left_out_with_a_warning() {
    let sandbox = sandbox();
    for seed in 1..=3 {
        run_part(
            &sandbox,
            &format!("part{seed}"),
            &format!("counts.csv --seed {seed}"),
        );
    }
    sandbox.write(
        "part1/session.toml",
        &sandbox.read("part1/session.toml")[..400],
    );
    std::fs::create_dir(sandbox.path("part4")).unwrap();
    sandbox
        .run("merge part1 part2 part3/session.toml part4 part5/session.toml --out all")
        .success();
    assert_eq!(chain_count(&sandbox, "all"), 2);
    let warnings = sandbox.json("all/summary.json")["warnings"].to_string();
    assert_eq!(warnings.matches("left out of the merge").count(), 3);
    assert!(
        ["part1", "part4", "part5"]
            .iter()
            .all(|part| warnings.contains(part)),
        "{warnings}"
    );

    refuses(
        &sandbox,
        "merge part1 part4 --out none",
        &["nothing to merge", "part4"],
    );
    refuses(
        &sandbox,
        "merge part2 counts.csv --out none",
        &["counts.csv"],
    );
}

#[test]
fn many_parts_keep_their_seeds_in_a_session_of_few_sets() {
    let sandbox = sandbox();
    let parts: Vec<_> = (1..=20).map(|seed| format!("part{seed}")).collect();
    for (seed, part) in (1..).zip(&parts) {
        run_part(&sandbox, part, &format!("counts.csv --seed {seed}"));
    }
    sandbox
        .run(&format!("merge {} --out all", parts.join(" ")))
        .success();
    assert!(
        sandbox
            .read("all/session.toml")
            .matches("[packed.chains-")
            .count()
            <= 16
    );
    assert_eq!(chain_count(&sandbox, "all"), 20);
    for part in &parts {
        refuses(
            &sandbox,
            &format!("merge all {part} --out twice"),
            &["seed"],
        );
    }
}

#[test]
fn a_job_keeps_to_the_cores_that_slurm_gave_it() {
    let sandbox = sandbox();
    let mut job = sandbox.program(BINARY);
    job.env("SLURM_CPUS_PER_TASK", "1")
        .args("run counts.csv --sweeps 20 --out part".split(' '));
    let log = String::from_utf8(job.output().unwrap().stderr).unwrap();
    assert!(log.contains("up to 1 thread\n"), "{log}");
}

#[test]
fn parts_with_different_missing_shares_are_refused() {
    let sandbox = sandbox();
    for source in ["repeats", "structure"] {
        for (seed, share) in [(1, 0.2), (2, 0.5)] {
            sandbox.run(&format!("run example:karate --rates-from {source} --missing-share {share} --seed {seed} --sweeps 30 --out part{seed}")).success();
        }
        refuses(
            &sandbox,
            "merge part1 part2 --out all",
            &["missing-share 0.2", "missing-share 0.5"],
        );
    }
}

/// Runs the first part of a job array on ring.csv.
fn submit(sandbox: &crate::support::Sandbox, options: &[&str]) -> std::process::Output {
    let folder = std::path::Path::new(BINARY).parent().unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    let mut job = sandbox.program("bash");
    job.env("PATH", &path).env("SLURM_ARRAY_TASK_ID", "1");
    job.arg(crate::support::repo("scripts/slurm/chains.sh"));
    job.args(["0.2", "ring.csv"])
        .args(options)
        .output()
        .unwrap()
}

#[test]
fn the_slurm_script_resumes_its_own_part_and_no_other() {
    let sandbox = sandbox();
    let submit = |options: &[&str]| submit(&sandbox, options);
    sandbox.write("ring.csv", "a,b\nb,c\nc,a\n");
    assert!(submit(&[]).status.success() && submit(&[]).status.success());
    let saved = sandbox.read("part1/session.toml");
    assert!(
        String::from_utf8(submit(&["--prior", "er"]).stderr)
            .unwrap()
            .contains("other options")
    );
    sandbox.write("ring.csv", "a,b\nb,c\nc,d\n");
    assert!(!submit(&[]).status.success());
    assert_eq!(sandbox.read("part1/session.toml"), saved);
}

#[test]
fn the_slurm_script_keeps_the_draws_and_sees_a_file_behind_an_equals_sign() {
    let sandbox = sandbox();
    sandbox.write("ring.csv", "a,b\nb,c\nc,d\nd,a\n");
    sandbox.write("lab.csv", "source,target,result\na,c,positive\n");
    let submit = || submit(&sandbox, &["--tests=lab.csv", "--draws", "2"]);
    for _ in 0..2 {
        assert!(submit().status.success());
        let summary = sandbox.json("part1/summary.json");
        assert_eq!(summary["draws"].as_array().unwrap().len(), 2);
    }
    sandbox.write("lab.csv", "source,target,result\na,c,negative\n");
    let said = String::from_utf8(submit().stderr).unwrap();
    assert!(said.contains("another file"), "{said}");
}

//! Settings are checked against each other, the data and the verdicts.

use crate::{probability, refuses, sandbox, stderr};

#[test]
fn bad_usage_has_status_2() {
    let sandbox = sandbox();
    for arguments in [
        "run counts.csv",
        "run counts.csv --out out --colour",
        "run counts.csv --out out --prior deep",
        "run counts.csv --out out --beta many",
        "run counts.csv --out out --chains 0",
        "run counts.csv --out out --sweeps 0",
        "run counts.csv --out out --seconds nan",
        "run counts.csv --out out --seconds 1e300",
        "run counts.csv --out out --directed --undirected",
        "merge --out out",
    ] {
        sandbox.run(arguments).code(2);
    }
}

#[test]
fn hyperparameters_must_be_positive_and_of_a_sane_size() {
    let sandbox = sandbox();
    for name in ["alpha", "beta", "mu", "nu", "hyper-max"] {
        for (value, shown) in [
            ("0", "0"),
            ("-2", "-2"),
            ("-1e-3", "-0.001"),
            ("nan", "NaN"),
            ("inf", "inf"),
            ("1e300", "1e300"),
            ("1e-300", "1e-300"),
        ] {
            let arguments = format!("run counts.csv --out out --{name} {value}");
            refuses(&sandbox, &arguments, &[name, shown, "positive"]);
        }
    }
    assert!(!sandbox.path("out").exists());
}

#[test]
fn the_extremes_that_are_allowed_give_finite_results() {
    let sandbox = sandbox();
    for model in [
        "--alpha 1e-6 --beta 1e-6 --mu 1e-6 --nu 1e-6",
        "--alpha 1e12 --beta 1e12 --mu 1e12 --nu 1e12",
        "--alpha 1e-6 --beta 1e12 --mu 1e-6 --nu 1e12",
        "--errors heterogeneous --hyper-max 1e-6",
        "--errors heterogeneous --hyper-max 1e12",
        "--fix-p 0",
        "--fix-p 1",
        "--fix-q 0",
    ] {
        sandbox
            .run(&format!(
                "run counts.csv --sweeps 100 --seed 1 --out out {model}"
            ))
            .success();
        let stats = &sandbox.json("out/summary.json")["stats"];
        for rate in ["p", "q"] {
            let mean = stats[rate]["mean"].as_f64();
            assert!(
                mean.is_some_and(|mean| (0.0..=1.0).contains(&mean)),
                "{model}: {stats}"
            );
        }
        assert!(
            (0.0..=1.0).contains(&probability(&sandbox, "out", ["c", "d"])),
            "{model}"
        );
    }
}

#[test]
fn settings_must_suit_each_other_and_the_data() {
    let sandbox = sandbox();
    sandbox.write("certain.csv", "source,target,q\na,b,1\nb,c,1\na,c,1\n");
    let cases: [(&str, &[&str]); 9] = [
        ("counts.csv --fix-p 1.5", &["fix-p", "1.5"]),
        ("counts.csv --fix-q nan", &["fix-q", "NaN"]),
        (
            "counts.csv --fix-p 0 --errors heterogeneous",
            &["fix-p", "uniform"],
        ),
        ("scores.csv --fix-q 0", &["fix-q", "extrinsic"]),
        ("counts.csv --errors extrinsic", &["q column"]),
        ("scores.csv --errors heterogeneous", &["need trials"]),
        ("counts.csv --fix-p 0 --fix-q 0", &["impossible", "2 of 3"]),
        ("counts.csv --fix-q 1", &["not listed"]),
        ("certain.csv", &["nothing to infer"]),
    ];
    for (arguments, parts) in cases {
        refuses(&sandbox, &format!("run {arguments} --out out"), parts);
    }
}

#[test]
fn a_q_column_selects_extrinsic_errors() {
    let sandbox = sandbox();
    let run = sandbox
        .run("run scores.csv --sweeps 20 --out out")
        .success();
    assert!(stderr(&run).contains("extrinsic errors"));
    assert!(sandbox.json("out/summary.json")["stats"]["p"]["mean"].is_null());
}

#[test]
fn a_setting_without_effect_gets_a_warning() {
    let sandbox = sandbox();
    for (arguments, name) in [
        ("scores.csv --beta 5", "beta"),
        ("counts.csv --fix-q 0 --nu 5", "nu"),
        ("counts.csv --hyper-max 5", "hyper-max"),
        ("counts.csv --directed-degrees joint", "directed-degrees"),
    ] {
        let run = sandbox
            .run(&format!("run {arguments} --sweeps 5 --out out"))
            .success();
        let warning = format!("{name} has no effect");
        assert!(stderr(&run).contains(&warning), "{arguments}");
        assert!(
            sandbox.read("out/summary.json").contains(&warning),
            "{arguments}"
        );
    }
}

#[test]
fn verdicts_fix_their_pairs() {
    let sandbox = sandbox();
    sandbox.write(
        "known.csv",
        "source,target,verdict\ne,a,confirmed\na,b,rejected\n",
    );
    sandbox
        .run("run counts.csv --verdicts known.csv --sweeps 50 --out out")
        .success();
    assert_eq!(probability(&sandbox, "out", ["a", "e"]), 1.0);
    assert_eq!(probability(&sandbox, "out", ["a", "b"]), 0.0);
}

#[test]
fn a_verdict_that_the_data_rule_out_is_refused_with_its_line() {
    let sandbox = sandbox();
    for (data, row, reason) in [
        ("scores.csv", "a,e,confirmed", "q is 0"),
        ("scores.csv", "a,b,rejected", "q is 1"),
        ("counts.csv --fix-p 0", "b,c,confirmed", "p is fixed at 0"),
        ("counts.csv --fix-q 0", "c,d,rejected", "q is fixed at 0"),
    ] {
        sandbox.write(
            "known.csv",
            format!("source,target,verdict\nd,e,confirmed\n{row}\n"),
        );
        let arguments = format!("run {data} --verdicts known.csv --out out");
        refuses(&sandbox, &arguments, &["known.csv, line 3", reason]);
    }
}

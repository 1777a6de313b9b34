use crate::support::Sandbox;
use crate::{number, refused};

#[test]
fn each_row_is_the_analysis_of_its_value() {
    let sandbox = Sandbox::new();
    let flags = "example:karate --seed 1 --sweeps 300";
    sandbox
        .run(&format!("sweep {flags} --vary beta=1,1e4 --out sweep"))
        .success();
    sandbox
        .run(&format!("run {flags} --beta 1e4 --out alone"))
        .success();
    assert_eq!(
        sandbox.read("sweep/beta=1e4/edges.csv"),
        sandbox.read("alone/edges.csv")
    );

    let rows = sandbox.csv("sweep/sweep.csv");
    let values: Vec<f64> = rows.iter().map(|row| number(row, "beta")).collect();
    assert_eq!(values, [1.0, 1e4]);
    assert!(number(&rows[1], "p") < number(&rows[0], "p") / 10.0);
    let edges = sandbox.json("alone/summary.json")["stats"]["edges"]["mean"].as_f64();
    assert!((number(&rows[1], "edges") - edges.unwrap()).abs() < 1e-5);
    assert!(
        sandbox
            .read("sweep/sweep.svg")
            .contains("edges against beta")
    );
}

#[test]
fn a_bad_variation_is_refused_before_any_sampling() {
    let sandbox = Sandbox::new();
    for (flags, status, cause) in [
        ("--vary beta=1,-2", 1, "beta"),
        ("--vary beta=1,x", 2, "not a number"),
        ("--vary beta=1,1.0", 2, "twice"),
        ("--vary gamma=1", 2, "cannot be varied"),
        ("--vary beta=1 --beta 2", 2, "both set"),
    ] {
        refused(
            &sandbox,
            &format!("sweep example:karate {flags} --out sweep"),
            status,
            cause,
        );
    }
    assert!(!sandbox.path("sweep").exists());
}

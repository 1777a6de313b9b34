//! Whole pieces of work, as a user does them.

use crate::pty::{ESCAPE, LEFT, Pty, RIGHT};
use crate::support::Sandbox;

/// The posterior mean of p on the first screen: the figure under its label.
fn miss_rate(screen: &str) -> Option<f64> {
    let below = screen
        .lines()
        .skip_while(|line| !line.starts_with("│ p, missed"))
        .nth(1)?;
    below.split_whitespace().nth(1)?.parse().ok()
}

#[test]
fn a_changed_prior_moves_the_estimates_and_comes_back_with_the_session() {
    let sandbox = Sandbox::new();
    let mut pty = Pty::workbench(&sandbox, "example:karate --seed 1");
    pty.see("Traces")
        .see("Block matrix")
        .see("Likely missing edges")
        .see("β 6");
    pty.until("p near its posterior", |screen| {
        miss_rate(screen).filter(|&p| p > 0.01)
    });

    pty.press(RIGHT).press("\r100000\r").see("β 100000");
    pty.until("p near 0", |screen| {
        miss_rate(screen).filter(|&p| p < 0.001)
    });
    pty.press("5")
        .see("changed")
        .press("3")
        .see("defaults")
        .see("● α=3 β=100000");
    pty.press("skept.toml\r").see("Saved").press("q");
    assert_eq!(pty.exit_code(), 0);
    assert!(pty.is_restored());
    assert!(sandbox.read("kept.toml").contains("beta = 100000"));

    let mut pty = Pty::workbench(&sandbox, "kept.toml");
    assert!(miss_rate(&pty.text()).unwrap() < 0.001);
    pty.see("β 100000");
}

#[test]
fn a_triage_survives_a_hang_up_and_is_exported() {
    let sandbox = Sandbox::new();
    let mut pty = Pty::workbench(&sandbox, "example:football --seed 1");
    pty.press("2").press(RIGHT).see("spurious edges");
    pty.press("/navy, army\r").see("1 of 613 match");
    pty.press("cnseen on TV\r")
        .see("✓ confirmed")
        .see("* seen on TV");
    pty.press("/navy, notre\rx").see("✗ rejected");
    pty.press("/navy, rutgers\rxu")
        .see("is open")
        .press(ESCAPE)
        .see("of 611");
    assert_eq!(pty.hang_up().exit_code(), 0);

    let mut pty = Pty::shell(&sandbox, "exec \"$NETMEND\" example:football");
    pty.see("Resume?")
        .see("2 pairs marked")
        .press("\r")
        .see("? help");
    pty.press("2")
        .press(LEFT)
        .see("✓ confirmed")
        .see("✗ rejected");
    pty.press("eout\r").see("Exported to");
    let edges = sandbox.csv("out/edges.csv");
    let with_navy = |other: &str| {
        let joins = |a: &str, b: &str| (a, b) == ("Navy", other) || (b, a) == ("Navy", other);
        let row = edges
            .iter()
            .find(|row| joins(&row["source"], &row["target"]))
            .unwrap();
        (
            row["verdict"].as_str(),
            row["probability"].parse::<f64>().unwrap(),
        )
    };
    assert_eq!(with_navy("Army"), ("confirmed", 1.0));
    assert_eq!(with_navy("NotreDame"), ("rejected", 0.0));
    assert_eq!(with_navy("Rutgers").0, "");
    assert!(sandbox.read("out/verdicts.csv").contains("seen on TV"));
    assert!(sandbox.read("out/report.html").contains("Navy"));
}

#[test]
fn fifty_verdicts_typed_ahead_each_take_a_row() {
    let sandbox = Sandbox::new();
    let mut pty = Pty::workbench(&sandbox, "example:karate --seed 1");
    pty.press("2")
        .press(RIGHT)
        .press(&"c".repeat(50))
        .see("row 51 of 78");
    pty.press("7")
        .see("50 pairs marked, 50 of them with a verdict");
}

#[test]
fn a_verdict_that_the_data_rule_out_is_refused_with_the_reason() {
    let sandbox = Sandbox::new();
    let mut pty = Pty::workbench(&sandbox, "example:karate --fix-q 0");
    pty.press("2")
        .press(RIGHT)
        .press("x")
        .see("cannot be rejected")
        .see("q is fixed at 0");
    pty.see("row 1 of 78");
}

#[test]
fn tests_are_typed_imported_undone_and_outlive_a_hang_up() {
    let sandbox = Sandbox::new();
    sandbox
        .run("simulate example:karate --observers nodes --seed 1 --out survey.csv")
        .success();
    sandbox.write(
        "lab.csv",
        "source,target,result\n1,34,negative\n2,33,negative\n",
    );
    sandbox.write(
        "slip.csv",
        "source,target,result\n1,34,negative\n2,99,negative\n",
    );
    let mut pty = Pty::workbench(&sandbox, "survey.csv --errors observers --seed 1");
    pty.press("2")
        .see("Seen by")
        .press("+")
        .see("with 1 positive")
        .see("test +");
    pty.press("islip.csv\r").see("slip.csv, line 3");
    pty.press("ilab.csv\r")
        .see("Read 2 tests")
        .press("u")
        .see("the marks of 2 pairs");
    pty.press("ilab.csv\r")
        .see("Read 2 tests")
        .press("ilab.csv\r")
        .see("these tests already");
    pty.press("9")
        .see("1 of 34 observers")
        .see("Tests: 1 of 3 positive");
    pty.press("8").see("top 10").see("34 nodes ·");
    assert_eq!(pty.hang_up().exit_code(), 0);

    let mut pty = Pty::shell(&sandbox, "exec \"$NETMEND\" survey.csv --draws 3");
    pty.see("Resume?")
        .press("\r")
        .see("? help")
        .press("eout\r")
        .see("Exported to");
    assert_eq!(sandbox.csv("out/tests.csv").len(), 3);
    assert!(sandbox.path("out/draws/draw-0003.csv").exists());
}

//! From a question about two nodes to a tested batch.

use crate::pty::{ESCAPE, Pty};
use crate::support::{Sandbox, repo};

#[test]
fn a_pair_is_asked_for_a_node_is_visited_and_a_batch_is_tested() {
    let sandbox = Sandbox::new();
    let mut pty = Pty::workbench(&sandbox, "example:football --seed 1");
    pty.press("2")
        .see("are missing")
        .press("m20%\r")
        .see("20% are missing");
    pty.press("v")
        .see("Hiding a tenth of your edges")
        .press(ESCAPE)
        .see("row 1 of");

    pty.press("/nevy\r")
        .see("No node is called")
        .see("Nearest: Navy");
    pty.press("/navy, hawaii\r")
        .see("1 of")
        .see("for it:")
        .press("d")
        .see("deferred");
    pty.press("fnavi\r").see("Nearest: Navy").press("\x7fy\r");
    pty.see("Partners: 11")
        .see("Neighbourhood")
        .see("Army")
        .see("Mean, rank");
    pty.press(ESCAPE).see("Missing");

    // The search would narrow the batch.
    pty.press(ESCAPE).until("the whole list", |screen| {
        (!screen.contains("navy, hawaii")).then_some(())
    });
    pty.press("p10, 1\r")
        .see("Of these 10, expect")
        .press("w\r")
        .see("Wrote football-batch-1.csv")
        .see("pending");
    let batch = sandbox.read("football-batch-1.csv");
    sandbox.write(
        "football-batch-1.csv",
        batch
            .replacen(",,", ",positive,", 3)
            .replace(",,", ",negative,"),
    );
    pty.press("i")
        .see("Import tests")
        .press("\r")
        .see("Read 10 tests")
        .see("test +");
    pty.press("v")
        .see("football-batch-1.csv: 3 of 10 candidates hit")
        .press(ESCAPE)
        .see("Of these 10");
    pty.press("eout\r").see("Exported to").press("q");
    assert_eq!(pty.exit_code(), 0);
    assert!(sandbox.read("out/asked.csv").contains("Hawaii"));
}

#[test]
fn a_newcomer_finds_hidden_games_with_one_key() {
    let sandbox = Sandbox::new();
    let mut pty = Pty::shell(&sandbox, "exec \"$NETMEND\"");
    pty.see("college football")
        .see("by the assumption alone")
        .see("L looks them up");
    pty.press("L").see("Look-up 1:").see("partly measured");
    pty.press("2").see("row 1 of").press("L").see("edge.");
    pty.press("eout\r").see("Exported to").press("q");
    assert_eq!(pty.exit_code(), 0);
    let season = std::fs::read_to_string(repo("assets/examples/football.csv")).unwrap();
    let tests = sandbox.csv("out/tests.csv");
    for test in &tests {
        let (a, b) = (&test["source"], &test["target"]);
        let was_played = |game| game == format!("{a},{b}") || game == format!("{b},{a}");
        assert_eq!(season.lines().any(was_played), test["result"] == "positive");
    }
    let hits = tests.iter().filter(|test| test["result"] == "positive");
    assert!(tests.len() == 21 && hits.count() > 10);
}

#[test]
fn other_data_have_nothing_to_look_up() {
    let sandbox = Sandbox::new();
    let mut pty = Pty::workbench(&sandbox, "example:football");
    pty.see("p picks a batch")
        .press("L")
        .see("has answers to look up");
}

#[test]
fn bare_netmend_offers_recent_work() {
    let sandbox = Sandbox::new();
    let mut pty = Pty::workbench(&sandbox, "example:karate");
    pty.press("2cskept.toml\r").see("Saved").press("q");
    assert_eq!(pty.exit_code(), 0);
    let mut pty = Pty::shell(&sandbox, "exec \"$NETMEND\"");
    pty.see("Recent work")
        .see("kept.toml: 1 marked")
        .press("1")
        .see("34 nodes");
}

#[test]
fn a_comparison_opens_on_its_answer_and_leads_to_a_node() {
    let sandbox = Sandbox::new();
    let mut pty = Pty::workbench(
        &sandbox,
        "compare example:football example:football-partial --sweeps 20",
    );
    pty.see("The errors can explain the difference")
        .see("B saw");
    pty.press("l")
        .see("pairs that differ")
        .press("\r")
        .see("Neighbourhood");
    pty.press("1")
        .see("Likely missing")
        .press("0l")
        .see("B less A");
}

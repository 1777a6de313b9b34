//! No work is lost, however the workbench ends.

use std::fs;

use crate::pty::{Pty, RIGHT};
use crate::support::{Sandbox, wait_until};

const KARATE: &str = "exec \"$NETMEND\" example:karate";

fn confirm_one(pty: &mut Pty) -> &mut Pty {
    pty.see("? help")
        .press("2")
        .press(RIGHT)
        .press("c")
        .see("✓ confirmed")
}

fn wait_for_verdict_on_disk(sandbox: &Sandbox) {
    wait_until("the verdict to reach the disk", || {
        let files = fs::read_dir(sandbox.path("state/netmend"))
            .unwrap()
            .flatten();
        let mut texts = files.filter_map(|file| fs::read_to_string(file.path()).ok());
        texts.any(|text| text.contains("confirmed"))
    });
}

fn is_offered_again(sandbox: &Sandbox) {
    Pty::shell(sandbox, KARATE).see("1 pair marked");
}

#[test]
fn a_signal_saves_and_restores_the_terminal() {
    for signal in ["TERM", "HUP", "INT"] {
        let sandbox = Sandbox::new();
        let mut pty = Pty::shell(&sandbox, KARATE);
        assert_eq!(confirm_one(&mut pty).signal(signal).exit_code(), 0);
        assert!(
            pty.is_restored() && pty.text().contains("Saved in"),
            "{signal}"
        );
        is_offered_again(&sandbox);
    }
}

#[test]
fn a_hang_up_is_noticed_without_its_signal() {
    let sandbox = Sandbox::new();
    // The signal goes to the shell, which ignores it and does not pass it on.
    let mut pty = Pty::shell(
        &sandbox,
        "trap '' HUP; \"$NETMEND\" example:karate; echo $? > status",
    );
    confirm_one(&mut pty)
        .press(" ")
        .see("paused")
        .hang_up()
        .exit_code();
    assert_eq!(sandbox.read("status"), "0\n");
    is_offered_again(&sandbox);
}

#[test]
fn a_verdict_survives_kill_9() {
    let sandbox = Sandbox::new();
    let mut pty = Pty::shell(&sandbox, KARATE);
    confirm_one(&mut pty);
    wait_for_verdict_on_disk(&sandbox);
    pty.signal("KILL").exit_code();
    is_offered_again(&sandbox);
}

#[test]
fn starting_afresh_leaves_the_earlier_work_on_offer() {
    let sandbox = Sandbox::new();
    confirm_one(&mut Pty::shell(&sandbox, KARATE))
        .press("q")
        .exit_code();
    let mut pty = Pty::shell(&sandbox, KARATE);
    pty.see("Resume?")
        .press("n")
        .see("? help")
        .press("7")
        .see("0 pairs marked");
    pty.press("q").exit_code();
    is_offered_again(&sandbox);
}

#[test]
fn a_second_workbench_on_one_session_is_refused() {
    let sandbox = Sandbox::new();
    let mut first = Pty::workbench(&sandbox, "example:karate");
    first.press("sone.toml\r").see("Saved");
    let mut second = Pty::shell(&sandbox, "exec \"$NETMEND\" one.toml");
    assert_eq!(second.exit_code(), 1);
    assert!(second.is_restored() && second.text().contains("has this session open"));
}

#[test]
fn a_failed_save_keeps_the_workbench_open_for_another_try() {
    let sandbox = Sandbox::new();
    fs::create_dir(sandbox.path("gone")).unwrap();
    let mut pty = Pty::shell(&sandbox, KARATE);
    confirm_one(&mut pty)
        .press("sgone/work.toml\r")
        .see("Saved");
    fs::remove_dir_all(sandbox.path("gone")).unwrap();
    sandbox.write("gone", "now a file");
    pty.press("q")
        .see("S saves elsewhere")
        .press("Swork.toml\r")
        .see("Saved");
    assert_eq!(pty.press("q").exit_code(), 0);
    assert!(sandbox.read("work.toml").contains("confirmed"));
}

#[test]
fn a_stalled_link_does_not_keep_a_signal_from_saving() {
    let sandbox = Sandbox::new();
    let mut pty = Pty::shell(&sandbox, KARATE);

    pty.see("? help").stall().press("2").press(RIGHT).press("c");
    wait_for_verdict_on_disk(&sandbox);
    assert_eq!(pty.signal("TERM").exit_code_unread(), 0);
    is_offered_again(&sandbox);
}

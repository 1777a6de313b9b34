//! No work is lost, however the workbench ends.

use std::fs;

use crate::pty::{LEFT, Pty, RIGHT};
use crate::support::{Sandbox, released, wait_until};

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
        let is_draft = |file: &fs::DirEntry| {
            file.file_name()
                .to_string_lossy()
                .ends_with(".netmend-draft")
        };
        let mut texts = files
            .filter(|file| !is_draft(file))
            .filter_map(|file| fs::read_to_string(file.path()).ok());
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
fn a_verdict_says_that_the_folder_is_gone_and_survives_kill_9() {
    let sandbox = Sandbox::new();
    fs::create_dir(sandbox.path("gone")).unwrap();
    let mut pty = Pty::workbench(&sandbox, "example:karate");
    pty.press("sgone/work.toml\r").see("Saved");
    fs::remove_dir_all(sandbox.path("gone")).unwrap();
    confirm_one(&mut pty).see("Not saved; save elsewhere");
    wait_for_verdict_on_disk(&sandbox);
    pty.signal("KILL").exit_code();
    is_offered_again(&sandbox);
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

#[test]
fn alt_and_arrow_keys_edit_a_note() {
    let sandbox = Sandbox::new();
    let mut pty = Pty::workbench(&sandbox, "example:karate");
    pty.press("2n").see("Note on");
    // Alt-b, Alt-Left in its two spellings, Alt-f, a key with no use, and an arrow.
    pty.press("one two three\x1bbc\x1b[1;3D\x1b\x1b[Dx\x1bf\x1bz")
        .press(LEFT)
        .press("-\r");
    pty.press("swork.toml\r").see("Saved");
    let saved = sandbox.read("work.toml");
    assert!(
        saved.contains("note = \"one xtwo- cthree\"") && !saved.contains("verdict ="),
        "{}",
        &saved[..400]
    );
}

#[test]
fn an_export_that_fails_as_the_user_quits_is_reported() {
    let sandbox = Sandbox::new();
    sandbox.write("file", "in the way");
    let mut pty = Pty::workbench(&sandbox, "example:karate");
    assert_eq!(pty.press("efile/out\rq").exit_code(), 1);
    assert!(pty.text().contains("Saved in") && pty.text().contains("Not exported"));
}

#[test]
fn a_hang_up_keeps_the_verdicts_that_a_named_session_cannot_take() {
    let sandbox = Sandbox::new();
    fs::create_dir(sandbox.path("disk")).unwrap();
    let mut pty = Pty::workbench(&sandbox, "example:karate");
    pty.press("sdisk/work.toml\r").see("Saved");
    // Neither the file nor its journal takes any more.
    fs::rename(sandbox.path("disk"), sandbox.path("away")).unwrap();
    fs::remove_file(sandbox.path("away/work.toml.journal")).unwrap();
    confirm_one(&mut pty).hang_up().exit_code();
    fs::rename(sandbox.path("away"), sandbox.path("disk")).unwrap();
    let mut pty = Pty::shell(&sandbox, "exec \"$NETMEND\" disk/work.toml");
    assert_eq!(
        pty.see("1 pair marked")
            .press("\r")
            .see("? help")
            .press("q")
            .exit_code(),
        0
    );
    assert!(sandbox.read("disk/work.toml").contains("confirmed"));
}

#[test]
fn an_autosave_of_the_first_release_is_offered_with_its_journal() {
    let sandbox = Sandbox::new();
    fs::create_dir_all(sandbox.path("state/netmend")).unwrap();
    for ending in ["toml", "toml.journal"] {
        let saved = fs::read(released(&format!("format-1/killed/session.{ending}"))).unwrap();
        sandbox.write(&format!("state/netmend/d87da159498664e5-1.{ending}"), saved);
    }
    Pty::shell(&sandbox, "exec \"$NETMEND\" example:karate-twice").see("5 pairs marked");
}

#[test]
fn an_autosave_of_a_survey_in_format_2_is_offered_with_its_journal() {
    let sandbox = Sandbox::new();
    fs::create_dir_all(sandbox.path("state/netmend")).unwrap();
    for (kept, place) in [
        ("survey.csv", "survey.csv"),
        ("session.toml", "state/netmend/9665b16a58f922a6-1.toml"),
        (
            "killed.journal",
            "state/netmend/9665b16a58f922a6-1.toml.journal",
        ),
    ] {
        let saved = fs::read(released(&format!("format-2/observed/{kept}"))).unwrap();
        sandbox.write(place, saved);
    }
    Pty::shell(&sandbox, "exec \"$NETMEND\" survey.csv").see("8 pairs marked");
}

#[test]
fn opening_a_session_that_has_tests_keeps_its_draws() {
    let sandbox = Sandbox::new();
    sandbox.write("tests.csv", "source,target,result\n1,34,yes\n2,33,no\n");
    sandbox
        .run("run example:karate --tests tests.csv --seed 1 --sweeps 2000 --out out")
        .success();
    let mut pty = Pty::workbench(&sandbox, "out/session.toml");
    pty.see("should give").press("5").see("Trace of");
    assert!(!pty.text().contains("changed"));
    pty.press("q");
    assert_eq!(pty.exit_code(), 0);
    sandbox.run("export out/session.toml --out again").success();
    let chain = &sandbox.json("again/summary.json")["chains"][0];
    // A fresh start would count all 2,000 earlier sweeps as warm-up.
    assert!(
        chain["warm_up_rows"].as_u64() < Some(2000) || chain["sweeps"].as_u64() > Some(4000),
        "{chain}"
    );
}

//! The terminal's traps.

use crate::pty::{Pty, RIGHT};
use crate::support::Sandbox;

#[test]
fn without_a_terminal_the_message_points_at_run() {
    let failed = Sandbox::new().run("example:karate").code(1).stdout("");
    assert!(String::from_utf8_lossy(&failed.get_output().stderr).contains("netmend run"));
}

#[test]
fn piped_data_leave_the_keyboard_working_and_names_stay_text() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "e.csv",
        "source,target\na\x1b[2J,b\u{202e}c\nb\u{202e}c,d\nd,e\nd,d\n",
    );
    let mut pty = Pty::shell(&sandbox, "cat e.csv | \"$NETMEND\" -");
    pty.see(" warning")
        .press("7")
        .see("How the file was read")
        .see("4 nodes, 3 pairs");
    pty.press("2")
        .press(RIGHT)
        .see(r"a\u{1b}[2J")
        .see(r"b\u{202e}c");
    // Escape and the next key may arrive together.
    pty.press("\x1by").see("clipboard");
    assert!(pty.has_sent("\x1b]52;c;") && !pty.has_sent("\u{202e}") && !pty.has_sent("a\x1b[2J"));
    assert_eq!(pty.press("q").exit_code(), 0);
    assert!(pty.is_restored());
}

#[test]
fn reading_can_be_cancelled() {
    let sandbox = Sandbox::new();
    let mut pty = Pty::shell(&sandbox, "mkfifo slow; exec \"$NETMEND\" slow");
    assert_eq!(pty.see("Reading").press("q").exit_code(), 0);
    assert!(pty.is_restored());
}

#[test]
fn bad_files_are_reported_on_a_restored_terminal() {
    let sandbox = Sandbox::new();
    sandbox.write("bad.csv", "source,target,n,x\na,b,1,1\nb,c,1,5\n");
    sandbox.write("bad.toml", "\naccent = 'sky'");
    for (arguments, message) in [
        ("bad.csv", "line 3"),
        ("--theme bad.toml", "line 2: \"sky\""),
    ] {
        let mut pty = Pty::shell(&sandbox, &format!("exec \"$NETMEND\" {arguments}"));
        assert_eq!(pty.see(message).exit_code(), 1);
        assert!(pty.is_restored());
    }
}

#[test]
fn any_size_and_the_mouse_work() {
    let sandbox = Sandbox::new();
    let mut pty = Pty::workbench(&sandbox, "example:karate");
    let screen = pty.screen();
    assert!(screen.alternate_screen() && screen.bracketed_paste());
    assert_eq!(
        screen.mouse_protocol_mode(),
        vt100::MouseProtocolMode::PressRelease
    );
    pty.resize(1, 1).resize(70, 10).see("The terminal is 70×10");
    pty.resize(80, 24).see("Likely missing edges");
    pty.press("\x1b[<0;36;2M").see("[4 Blocks]");
}

#[test]
fn ctrl_z_returns_to_the_shell_and_fg_to_the_workbench() {
    let sandbox = Sandbox::new();
    let script = "set -m; \"$NETMEND\" example:karate; echo back in the shell; read line; fg";
    let mut pty = Pty::shell(&sandbox, script);
    pty.see("? help").press("\x1a").see("back in the shell");
    assert!(pty.is_restored());
    pty.press("\n")
        .see("Likely missing edges")
        .press("7")
        .see("How the file was read");
    assert_eq!(pty.press("q").exit_code(), 0);
}

#[test]
fn colours_and_glyphs_follow_the_environment() {
    let sandbox = Sandbox::new();
    let open = |environment: &str| {
        let home = environment.split('=').next().unwrap();
        let script = format!(
            "export XDG_STATE_HOME=\"$PWD/{home}\" {environment}; exec \"$NETMEND\" example:karate"
        );
        let mut pty = Pty::shell(&sandbox, &script);
        pty.see("? help");
        pty
    };
    assert!(open("COLORTERM=truecolor").has_sent("38;2;"));
    let plain = open("LC_ALL=C");
    assert!(plain.received.is_ascii() && plain.has_sent("38;5;") && !plain.has_sent("38;2;"));
    let colourless = open("NO_COLOR=1");
    assert!(!colourless.has_sent("38;5;") && colourless.screen().cell(1, 1).unwrap().inverse());
}

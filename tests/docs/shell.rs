//! Runs a script in a terminal, with stand-ins that keep it short.

use std::io::{Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use portable_pty::{CommandBuilder, PtySize, native_pty_system};

use crate::support::{BINARY, DEADLINE, Sandbox};

/// The real binary, with any limit on sampling replaced by a few sweeps.
const NETMEND: &str = r#"#!/usr/bin/env bash
case "${1-}" in run | sweep) limit=(--sweeps 20) ;; *) exec "$NETMEND" "$@" ;; esac
kept=()
while [ $# -gt 0 ]; do
    case "$1" in --sweeps | --seconds) shift ;; *) kept+=("$1") ;; esac
    shift
done
exec "$NETMEND" "${kept[@]}" "${limit[@]}"
"#;

/// `cargo run` starts the binary that is already built. Building and testing are what CI does.
const CARGO: &str = r#"#!/usr/bin/env bash
case "$1" in test | install | build | doc) exit ;; run) shift ;; *) exit 1 ;; esac
[ "${1-}" = --release ] && shift
[ "${1-}" = -- ] && shift
exec netmend "$@"
"#;

/// On failure, gives the last of what the terminal showed.
pub fn run(script: &str) -> Result<(), String> {
    let sandbox = Sandbox::new();
    let size = PtySize {
        rows: 50,
        cols: 160,
        ..PtySize::default()
    };
    let terminal = native_pty_system().openpty(size).unwrap();
    let mut shell = terminal
        .slave
        .spawn_command(bash(&sandbox, script))
        .unwrap();
    drop(terminal.slave);
    let output = forward(terminal.master.try_clone_reader().unwrap());
    let mut keys = terminal.master.take_writer().unwrap();
    let [rows, columns] = [size.rows, size.cols].map(|cells| cells.try_into().unwrap());
    let mut screen = vt100::Parser::new(rows, columns, 0);
    let started = Instant::now();
    while started.elapsed() < DEADLINE {
        match output.recv_timeout(Duration::from_millis(50)) {
            Ok(bytes) => screen.process(&bytes),
            // A workbench is left once it has drawn itself and fallen quiet.
            Err(RecvTimeoutError::Timeout) if is_open(screen.screen()) => {
                drop(keys.write_all(b"q"))
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) if shell.wait().unwrap().success() => return Ok(()),
            Err(RecvTimeoutError::Disconnected) => return Err(screen.screen().contents()),
        }
    }
    shell.kill().unwrap();
    Err(format!("it did not end:\n{}", screen.screen().contents()))
}

fn is_open(screen: &vt100::Screen) -> bool {
    screen.alternate_screen() && !screen.contents().contains("Reading")
}

fn bash(sandbox: &Sandbox, script: &str) -> CommandBuilder {
    for folder in ["bin", "work"] {
        fs::create_dir(sandbox.path(folder)).unwrap();
    }
    for (name, text) in [("bin/netmend", NETMEND), ("bin/cargo", CARGO)] {
        fs::set_permissions(sandbox.write(name, text), fs::Permissions::from_mode(0o755)).unwrap();
    }
    let mut command = CommandBuilder::new("bash");
    command.args(["-e", "-o", "pipefail", "-x", "-c", script]);
    command.cwd(sandbox.path("work"));
    for (name, value) in sandbox.environment() {
        command.env(name, value);
    }
    let path = env::var("PATH").unwrap_or_default();
    command.env("PATH", format!("{}:{path}", sandbox.path("bin").display()));
    command.env("HOME", sandbox.root());
    command.env("NETMEND", BINARY);
    command.env("TERM", "xterm-256color");
    command
}

fn forward(mut terminal: Box<dyn Read + Send>) -> mpsc::Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut buffer = [0; 4096];
        while let Ok(count @ 1..) = terminal.read(&mut buffer) {
            if sender.send(buffer[..count].to_vec()).is_err() {
                return;
            }
        }
    });
    receiver
}

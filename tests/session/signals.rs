//! Runs that are stopped from outside, run twice, or run out of room.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use crate::support::{BINARY, Sandbox};
use crate::{refuses, sandbox};

/// A run with no end in sight, which is killed if its test fails.
struct LongRun(Child);

impl LongRun {
    /// Returns once the log shows that it samples.
    fn start(sandbox: &Sandbox) -> Self {
        Self::start_with(sandbox.program(BINARY))
    }

    fn start_with(mut command: Command) -> Self {
        command.args("run example:karate --chains 1 --seconds 120 --out out".split(' '));
        let mut run = Self(
            command
                .stdout(Stdio::null())
                .stderr(Stdio::piped())
                .spawn()
                .unwrap(),
        );
        let log = BufReader::new(run.0.stderr.take().unwrap());
        // Standard error is a closed pipe from here on, which the run must also survive.
        assert!(log.lines().any(|line| line.unwrap().contains("sweeps,")));
        run
    }

    fn stop(mut self, sandbox: &Sandbox, signal: &str) -> Option<i32> {
        self.send(sandbox, signal);
        self.0.wait().unwrap().code()
    }

    fn send(&self, sandbox: &Sandbox, signal: &str) {
        let kill = format!("kill -{signal} {}", self.0.id());
        assert!(
            sandbox
                .program("sh")
                .args(["-c", &kill])
                .status()
                .unwrap()
                .success()
        );
    }
}

impl Drop for LongRun {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[test]
fn ctrl_c_keeps_the_results() {
    let sandbox = sandbox();
    assert_eq!(LongRun::start(&sandbox).stop(&sandbox, "INT"), Some(0));
    let summary = sandbox.json("out/summary.json");
    assert!(summary["stats"]["edges"]["mean"].as_f64() > Some(0.0));
    assert!(summary["seconds"].as_f64() < Some(120.0));
    sandbox
        .run("run out/session.toml --sweeps 5 --out out")
        .success();
}

#[test]
fn a_hang_up_keeps_the_results_though_the_output_is_redirected() {
    let sandbox = sandbox();
    let mut command = sandbox.program("env");
    // The tests themselves may run under nohup.
    command.args(["--default-signal=HUP", BINARY]);
    assert_eq!(LongRun::start_with(command).stop(&sandbox, "HUP"), Some(0));
    assert_eq!(sandbox.json("out/summary.json")["nodes"], 34);
}

#[test]
fn under_nohup_a_run_goes_on_after_a_hang_up() {
    let sandbox = sandbox();
    let mut command = sandbox.program("nohup");
    command.arg(BINARY);
    let mut run = LongRun::start_with(command);
    run.send(&sandbox, "HUP");
    std::thread::sleep(std::time::Duration::from_secs(3));
    assert!(run.0.try_wait().unwrap().is_none() && !sandbox.path("out/summary.json").exists());
}

#[test]
fn a_second_run_cannot_share_the_folder_and_sigterm_keeps_the_first() {
    let sandbox = sandbox();
    let first = LongRun::start(&sandbox);
    refuses(
        &sandbox,
        "run counts.csv --sweeps 5 --out out",
        &["another netmend"],
    );
    assert_eq!(first.stop(&sandbox, "TERM"), Some(0));
    assert_eq!(sandbox.json("out/summary.json")["nodes"], 34);
}

#[test]
fn a_write_that_runs_out_of_room_keeps_the_last_good_save() {
    let sandbox = sandbox();
    sandbox
        .run("run example:karate --sweeps 50 --out out")
        .success();
    let before = sandbox.read("out/session.toml");
    // A limit on file size makes a write fail part-way, as a full disk does.
    let script = r#"ulimit -f 2; exec "$0" run out/session.toml --sweeps 50 --out out"#;
    let output = sandbox
        .program("sh")
        .args(["-c", script, BINARY])
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write"));
    assert!(sandbox.read("out/session.toml") == before);
}

#[test]
fn a_file_over_the_size_limit_is_refused_unread() {
    let sandbox = sandbox();
    let file = std::fs::File::create(sandbox.path("huge.csv")).unwrap();
    file.set_len(3 << 30).unwrap();
    // Reading it would pass this limit on memory.
    let script = r#"ulimit -v 1000000; exec "$0" inspect huge.csv"#;
    let output = sandbox
        .program("sh")
        .args(["-c", script, BINARY])
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("larger than the limit"));
}

#[test]
fn results_are_replaced_in_a_container_that_cannot_name_their_group() {
    let sandbox = sandbox();
    let run = "run counts.csv --sweeps 5 --out out";
    sandbox.run(run).success();
    let in_container = |program| {
        let mut command = sandbox.program("unshare");
        command.args(["--map-root-user", program]);
        command
    };
    let is_possible = std::os::unix::fs::chown(sandbox.path("out/edges.csv"), None, Some(54_321))
        .is_ok()
        && in_container("true")
            .output()
            .is_ok_and(|output| output.status.success());
    if !is_possible {
        return crate::support::skipped("this needs root and user namespaces");
    }
    let output = in_container(BINARY).args(run.split(' ')).output().unwrap();
    assert!(output.status.success(), "{output:?}");
}

//! Helpers shared by the integration tests.

mod story;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process;
use std::thread::sleep;
use std::time::{Duration, Instant};

use tempfile::TempDir;

/// The binary under test.
pub const BINARY: &str = env!("CARGO_BIN_EXE_netmend");

/// Long enough for a loaded machine. A test that passes never waits it out.
pub const DEADLINE: Duration = Duration::from_secs(120);

/// One row of a CSV file, by column name.
pub type Row = BTreeMap<String, String>;

/// A path in the repository.
pub fn repo(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A path in the optional folder of outside data. A test that needs it is marked `#[ignore]`, so that it
/// never counts as passed without having run.
pub fn shared(path: &str) -> PathBuf {
    let found = repo("../shared").join(path);
    assert!(found.exists(), "{} is absent", found.display());
    found
}

pub fn skipped(reason: &str) {
    // The test harness would swallow `eprintln!` in a test that passes.
    let notice = format!("skipped: {reason}\n");
    std::io::Write::write_all(&mut std::io::stderr(), notice.as_bytes()).unwrap();
}

/// A file that a release wrote, which is never made again.
pub fn released(path: &str) -> PathBuf {
    repo("tests/released").join(path)
}

/// Polls until `ready` holds, and fails the test at the deadline.
pub fn wait_until(what: &str, mut ready: impl FnMut() -> bool) {
    let started = Instant::now();
    while !ready() {
        assert!(started.elapsed() < DEADLINE, "gave up waiting for {what}");
        sleep(Duration::from_millis(10));
    }
}

/// A temporary working folder, with state and configuration folders of its own.
pub struct Sandbox {
    folder: TempDir,
}

impl Default for Sandbox {
    fn default() -> Self {
        Self::new()
    }
}

/// So that the story is also checked for runs that were started in other ways.
impl Drop for Sandbox {
    fn drop(&mut self) {
        let folders = fs::read_dir(self.root()).into_iter().flatten().flatten();
        for folder in folders.filter(|_| !std::thread::panicking()) {
            story::assert_holds(&folder.path());
        }
    }
}

impl Sandbox {
    pub fn new() -> Self {
        let folder = TempDir::new().expect("a temporary folder");
        Self { folder }
    }

    pub fn root(&self) -> &Path {
        self.folder.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    /// The variables that keep the binary out of the user's own folders.
    pub fn environment(&self) -> [(&'static str, PathBuf); 2] {
        [
            ("XDG_STATE_HOME", self.path("state")),
            ("XDG_CONFIG_HOME", self.path("config")),
        ]
    }

    /// Any program, set to run in this folder.
    pub fn program(&self, program: &str) -> process::Command {
        let mut command = process::Command::new(program);
        command.current_dir(self.root()).envs(self.environment());
        for colour_setting in ["NO_COLOR", "COLORTERM", "CLICOLOR_FORCE"] {
            command.env_remove(colour_setting);
        }
        command
    }

    /// The binary, set to run in this folder.
    pub fn netmend(&self) -> assert_cmd::Command {
        let mut command = assert_cmd::Command::from_std(self.program(BINARY));
        command.timeout(DEADLINE);
        command
    }

    /// Runs the binary with arguments that are split at spaces. Any results must tell one story.
    pub fn run(&self, arguments: &str) -> assert_cmd::assert::Assert {
        let run = self.netmend().args(arguments.split_whitespace()).assert();
        let out = arguments
            .split_whitespace()
            .skip_while(|&word| word != "--out")
            .nth(1);
        if let Some(out) = out.filter(|_| run.get_output().status.success()) {
            story::assert_holds(&self.path(out));
        }
        run
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::write(&path, content).unwrap_or_else(|error| panic!("{name}: {error}"));
        path
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn json(&self, name: &str) -> serde_json::Value {
        serde_json::from_str(&self.read(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn csv(&self, name: &str) -> Vec<Row> {
        csv::Reader::from_reader(self.read(name).as_bytes())
            .deserialize()
            .collect::<Result<_, _>>()
            .unwrap_or_else(|error| panic!("{name}: {error}"))
    }
}

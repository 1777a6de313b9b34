//! A short way to say what a file should be read as.

use serde_json::Value;

use crate::support::Sandbox;

pub struct Reading {
    pub report: Value,
    /// Such as `a-b` for a plain edge, `a>b` for an arc, `a-b:2/3` for x of n, `a-b:0.5` for q, `a-b*3` for a count.
    pub pairs: Vec<String>,
}

/// Reads `content` from a file whose name says nothing.
pub fn read(content: impl AsRef<[u8]>, flags: &str) -> Reading {
    let sandbox = Sandbox::new();
    sandbox.write("data", content);
    inspect(&sandbox, &format!("data {flags}"))
}

pub fn inspect(sandbox: &Sandbox, arguments: &str) -> Reading {
    let output = |form: &str| {
        let run = sandbox
            .run(&format!("inspect {arguments} {form}"))
            .success();
        run.get_output().stdout.clone()
    };
    let report: Value = serde_json::from_slice(&output("--json")).unwrap();
    let describe = |row: csv::Result<csv::StringRecord>| {
        let row = row.unwrap();
        let cells: Vec<&str> = row.iter().collect();
        let ends = if report["directed"] == true {
            format!("{}>{}", cells[0], cells[1])
        } else {
            format!("{}-{}", cells[0].min(cells[1]), cells[0].max(cells[1]))
        };
        match cells[2..] {
            ["1", "1"] => ends,
            ["0", _, _] => format!("{ends}:0/0"),
            [_, _, count] => format!("{ends}*{count}"),
            [n, x] => format!("{ends}:{x}/{n}"),
            _ => format!("{ends}:{}", cells[2]),
        }
    };
    let mut pairs: Vec<_> = csv::Reader::from_reader(&output("--pairs")[..])
        .records()
        .map(describe)
        .collect();
    pairs.sort();
    Reading { report, pairs }
}

impl Reading {
    /// The pairs in alphabetical order, with a space between them.
    #[track_caller]
    pub fn is(self, format: &str, nodes: u64, pairs: &str) -> Self {
        let found = (
            self.report["format"].as_str(),
            self.report["nodes"].as_u64(),
            self.pairs.join(" "),
        );
        assert_eq!(
            found,
            (Some(format), Some(nodes), pairs.into()),
            "{:#}",
            self.report
        );
        self
    }

    #[track_caller]
    pub fn warns(self, words: &str) -> Self {
        self.has("warnings", words)
    }

    #[track_caller]
    pub fn notes(self, words: &str) -> Self {
        self.has("notes", words)
    }

    #[track_caller]
    pub fn without_warnings(self) -> Self {
        assert_eq!(self.report["warnings"], Value::Array(Vec::new()));
        self
    }

    #[track_caller]
    fn has(self, list: &str, words: &str) -> Self {
        let mut lines = self.report[list].as_array().unwrap().iter();
        assert!(
            lines.any(|line| line.as_str().unwrap().contains(words)),
            "no {words:?} in {list}: {:#}",
            self.report
        );
        self
    }
}

/// Checks for exit status 1, and a message with all of `words`.
#[track_caller]
pub fn refuses(content: impl AsRef<[u8]>, flags: &str, words: &[&str]) {
    let sandbox = Sandbox::new();
    sandbox.write("data", content);
    fails(&sandbox, &format!("inspect data {flags}"), words);
}

#[track_caller]
pub fn fails(sandbox: &Sandbox, arguments: &str, words: &[&str]) {
    let run = sandbox.run(arguments);
    let output = run.get_output();
    let said = String::from_utf8_lossy(&[&output.stderr[..], &output.stdout].concat()).into_owned();
    assert_eq!(output.status.code(), Some(1), "{said}");
    for word in words {
        assert!(said.contains(word), "no {word:?} in: {said}");
    }
}

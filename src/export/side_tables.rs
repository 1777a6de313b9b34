//! nodes.csv, observers.csv, asked.csv and tests.csv.

use std::path::Path;

use super::file::{WriteError, write_atomically};
use super::findings::Findings;
use super::result_tables::{self, OBSERVERS_HEADER, TESTS_HEADER, Table};
use super::side_files::{Signature, set_aside, write_keeping_lines};

const NODES: &str = "nodes.csv";
const OBSERVERS: &str = "observers.csv";
const ASKED: &str = "asked.csv";
const TESTS: &str = "tests.csv";
pub const TABLES: [(&str, Table); 4] = [
    (NODES, result_tables::nodes),
    (OBSERVERS, result_tables::observers),
    (ASKED, result_tables::asked),
    (TESTS, result_tables::tests),
];

pub fn write_all(
    folder: &Path,
    findings: &Findings,
    notes: &mut Vec<String>,
) -> Result<(), WriteError> {
    let mut write = |name: &str, table, endings: &[&str], applies: bool| {
        let (signature, path) = (Signature::of(endings), folder.join(name));
        if !applies {
            return signature.remove_stale(&path);
        }
        write_atomically(&signature.place(path, notes), |out| {
            result_tables::write(table, out, findings)
        })
    };
    let endings = ["closeness_top10", "completeness_high"];
    write(NODES, result_tables::nodes, &endings, true)?;
    let endings = [OBSERVERS_HEADER];
    let applies = !findings.results.reliabilities.observers.is_empty();
    write(OBSERVERS, result_tables::observers, &endings, applies)?;
    let endings = [
        "chance,near_twin",
        "near_twin,count",
        "negative_tests,learned_odds",
    ];
    let applies = !findings.asked.is_empty();
    write(ASKED, result_tables::asked, &endings, applies)?;

    let (signature, path) = (
        Signature::of(&[TESTS_HEADER, &format!("{TESTS_HEADER},role")]),
        folder.join(TESTS),
    );
    if findings.marks.values().all(|mark| mark.tests.is_empty()) {
        return signature
            .earlier(&path)
            .try_for_each(|path| set_aside(&path, notes));
    }
    write_keeping_lines(
        &signature.place(path, notes),
        |out| result_tables::write(result_tables::tests, out, findings),
        notes,
    )
}

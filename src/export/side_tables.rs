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
    let path =
        Signature::of(&["closeness_top10", "completeness_high"]).place(folder.join(NODES), notes);
    write_atomically(&path, |out| {
        result_tables::write(result_tables::nodes, out, findings)
    })?;
    let (signature, path) = (Signature::of(&[OBSERVERS_HEADER]), folder.join(OBSERVERS));
    if findings.results.reliabilities.observers.is_empty() {
        signature.remove_stale(&path)?;
    } else {
        write_atomically(&signature.place(path, notes), |out| {
            result_tables::write(result_tables::observers, out, findings)
        })?;
    }
    let (signature, path) = (
        Signature::of(&[
            "chance,near_twin",
            "near_twin,count",
            "negative_tests,learned_odds",
        ]),
        folder.join(ASKED),
    );
    if findings.asked.is_empty() {
        signature.remove_stale(&path)?;
    } else {
        write_atomically(&signature.place(path, notes), |out| {
            result_tables::write(result_tables::asked, out, findings)
        })?;
    }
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

//! Files of tests.

use super::list::{List, read_list};
use super::pair_finder::{PairFinder, key_in};
use super::section::Section;
use super::vocabulary::RESULTS;
use crate::data::{Choice, Measurements, Pair, Promise};
use crate::input::error::Result;
use crate::input::options::ReadOptions;
use crate::input::source::Source;
use crate::input::values::{number, plain};
use crate::text::{counted, quoted, unguarded};

/// How the header of netmend's own tests.csv begins.
const EXPORTED: [&str; 4] = ["source", "target", "result", "origin"];

#[derive(Clone, Debug)]
pub struct TestRow {
    pub pair: Pair,
    /// Whether each test of the row was positive. Empty if none is done yet.
    pub results: Vec<bool>,
    /// From the key of this row, or else of its table.
    pub batch: Option<u32>,
    /// Where the tests were first recorded, if the file says so.
    pub origin: Option<String>,
    /// From the column `role`, or else from the key.
    pub choice: Option<Choice>,
    /// From the columns that `pick` writes.
    pub promise: Option<Promise>,
}

/// Reads every result on every sheet. A file without any is refused.
pub fn read_tests(
    source: &Source,
    options: &ReadOptions,
    data: &Measurements,
) -> Result<List<TestRow>> {
    read_list(source, options, data, |sections, finder, remarks| {
        let (mut all, mut idle) = (Vec::new(), Vec::new());
        for section in sections {
            let rows = rows_of(section, finder, remarks)?;
            match rows.iter().map(|row| row.results.len()).sum::<usize>() {
                0 => idle.push(format!("There are no results in {}.", section.title())),
                count if sections.len() > 1 => remarks.push(format!(
                    "Read {} in {}.",
                    counted(count, "result"),
                    section.title()
                )),
                _ => {}
            }
            all.extend(rows);
        }
        if idle.len() == sections.len() {
            return Err(RESULTS.none_in(sections));
        }
        remarks.extend(idle);
        Ok(all)
    })
}

fn rows_of(
    section: &Section,
    finder: &PairFinder,
    remarks: &mut Vec<String>,
) -> Result<Vec<TestRow>> {
    let columns = RESULTS.columns(section, remarks)?;
    let is_exported = (0..)
        .zip(EXPORTED)
        .all(|(column, name)| section.name(column) == name);
    let promised = section
        .column(&["chance"])
        .zip(section.column(&["hitchance"]));
    let role = section.column(&["role"]);
    let range = ["hitlow", "hithigh"].map(|name| section.column(&[name]));
    let mut batch = section.rows.iter().find_map(key_in).map(|key| key.batch);
    let mut rows = Vec::new();
    for row in section.entries(&columns, finder) {
        let results = (columns.iter())
            .filter_map(|&column| RESULTS.read(row.cell(column)).transpose())
            .collect::<std::result::Result<Vec<_>, _>>()
            .map_err(|fault| section.fault(row.line, &fault))?;
        let pair = match section.pair_in(row, finder) {
            Err(_) if results.is_empty() => continue,
            found => found?,
        };
        batch = key_in(row).map(|key| key.batch).or(batch);
        let share = |column| number(row.cell(column)).filter(|share| (0.0..=1.0).contains(share));
        let origin =
            Some(unguarded(row.cell(3))).filter(|origin| is_exported && !origin.is_empty());
        rows.push(TestRow {
            pair,
            results,
            batch,
            origin: origin.map(Into::into),
            choice: match role.map(|column| plain(row.cell(column))).as_deref() {
                Some("known") => Some(Choice::Known),
                Some("candidate" | "control") => Some(Choice::Picked),
                _ => batch.map(|_| Choice::Picked),
            },
            promise: promised.and_then(|(chance, hit)| {
                Some(Promise {
                    chance: share(chance)?,
                    hit_chance: share(hit)?,
                    hit_range: range
                        .map(|column| column.and_then(share).or(share(hit)).unwrap_or_default()),
                })
            }),
        });
    }
    check_meaning_of_nd(section, &columns, &rows)?;
    let mut not_done = (columns.iter().flat_map(|&column| section.cells(column)))
        .filter(|cell| RESULTS.read(cell) == Ok(None));
    if let Some(first) = not_done.next() {
        remarks.push(format!(
            "Took {} such as {} for a test that was not done.",
            counted(1 + not_done.count(), "cell"),
            quoted(first)
        ));
    }
    Ok(rows)
}

/// Beside negatives, ND is "not done". In their place it may be "not detected".
fn check_meaning_of_nd(section: &Section, columns: &[usize], rows: &[TestRow]) -> Result<()> {
    let mut results = rows.iter().flat_map(|row| &row.results).peekable();
    let are_all_positive = results.peek().is_some() && results.all(|&is_positive| is_positive);
    let is_nd = |cell: &str| plain(cell) == "nd";
    let first =
        (section.rows.iter()).find(|row| columns.iter().any(|&column| is_nd(row.cell(column))));
    match first.filter(|_| are_all_positive) {
        Some(row) => Err(section.fault(
            row.line,
            "no result is negative, so ND could mean \"not detected\" or \"not done\"; write one of those in its place",
        )),
        None => Ok(()),
    }
}

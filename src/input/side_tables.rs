//! Tables beside the network: verdicts, tests, groups, and netmend's own results.

use std::collections::btree_map::{BTreeMap, Entry};
use std::path::Path;

use super::columns::{find_usual, is_node_word};
use super::content::Text;
use super::error::{ReadError, Result};
use super::options::ReadOptions;
use super::report::Remarks;
use super::source::Source;
use super::table::{Header, Record, Table};
use super::values::{amount, is_na, number, plain};
use crate::data::{Measurements, NodeFinder, NotFound, Pair, Promise, Test, Verdict};
use crate::text::quoted;

/// One row of a verdict file. Each pair has at most one.
#[derive(Clone, Debug, PartialEq)]
pub struct VerdictRow {
    pub line: usize,
    pub pair: Pair,
    /// Absent on a row that is deferred or only has a note.
    pub verdict: Option<Verdict>,
    pub deferred: bool,
    pub note: String,
}

pub struct TestRow {
    pub pair: Pair,
    pub test: Test,
    /// From the columns that `pick` writes.
    pub promise: Option<Promise>,
}

fn with_table<T>(path: &Path, read: impl FnOnce(&Table) -> Result<T>) -> Result<T> {
    let source = Source::open(path)?;
    let options = ReadOptions::default();
    let text = Text::of(&source, &options, &mut Remarks::default());
    text.and_then(|text| read(&text.table(&options)?))
        .map_err(|error| error.in_file(&source.name))
}

/// Reads `source,target,verdict` and an optional `note`. Rows that say nothing are passed over.
pub fn read_verdicts(path: &Path, data: &Measurements) -> Result<Vec<VerdictRow>> {
    with_table(path, |table| {
        let options = ReadOptions::default();
        let header = Header::find(table, &options);
        let ends = header.ends(table, &options)?;
        let (verdict, note) = match header.line {
            None => (2, Some(3)),
            Some(line) => (
                find_usual(&header.names, &["verdict"], &ends)?
                    .ok_or_else(|| no_column("verdict", line))?,
                find_usual(&header.names, &["note", "notes", "comment"], &ends)?,
            ),
        };
        let finder = NodeFinder::new(data);
        let mut rows = BTreeMap::new();
        table.each_row(header.first_line(table), &mut Remarks::default(), |row| {
            let note = note.map_or("", |column| row.name(column));
            if row.cell(verdict).is_empty() && note.is_empty() && row.cells.len() > verdict {
                return Ok(());
            }
            let pair = pair_in(row, ends, &finder, data)?;
            let (verdict, deferred) = verdict_in(row, verdict)?;
            keep(
                VerdictRow {
                    line: row.line,
                    pair,
                    verdict,
                    deferred,
                    note: note.into(),
                },
                &mut rows,
                data,
            )
        })?;
        Ok(rows.into_values().collect())
    })
}

/// Reads `source,target,result`, a row for each test. Rows without a result are passed over.
///
/// A test comes from this file, unless a column `origin` says where it was first recorded.
pub fn read_tests(path: &Path, data: &Measurements) -> Result<Vec<TestRow>> {
    let own = path.canonicalize().unwrap_or_else(|_| path.into());
    let own = own.to_string_lossy();
    with_table(path, |table| {
        let options = ReadOptions::default();
        let header = Header::find(table, &options);
        let ends = header.ends(table, &options)?;
        let result = match header.line {
            None => 2,
            Some(line) => find_usual(&header.names, &["result", "outcome", "test"], &ends)?
                .ok_or_else(|| no_column("result", line))?,
        };
        let is_exported = header.names == ["source", "target", "result", "origin"];
        let promised = find_usual(&header.names, &["chance"], &ends)?.zip(find_usual(
            &header.names,
            &["hitchance"],
            &ends,
        )?);
        let (finder, mut tests) = (NodeFinder::new(data), Vec::new());
        table.each_row(header.first_line(table), &mut Remarks::default(), |row| {
            if let Some(is_positive) = result_in(row, result)? {
                let origin = Some(row.name(3))
                    .filter(|origin| is_exported && !origin.is_empty())
                    .unwrap_or(&own);
                let share =
                    |column| number(row.cell(column)).filter(|share| (0.0..=1.0).contains(share));
                tests.push(TestRow {
                    pair: pair_in(row, ends, &finder, data)?,
                    test: Test {
                        is_positive,
                        origin: origin.into(),
                    },
                    promise: promised.and_then(|(chance, hit)| {
                        Some(Promise {
                            chance: share(chance)?,
                            hit_chance: share(hit)?,
                        })
                    }),
                });
            }
            Ok(())
        })?;
        Ok(tests)
    })
}

/// Reads `source,target`.
pub fn read_pairs(path: &Path, data: &Measurements) -> Result<Vec<Pair>> {
    with_table(path, |table| {
        let options = ReadOptions::default();
        let header = Header::find(table, &options);
        let (ends, finder, mut pairs) = (
            header.ends(table, &options)?,
            NodeFinder::new(data),
            Vec::new(),
        );
        table.each_row(header.first_line(table), &mut Remarks::default(), |row| {
            pair_in(row, ends, &finder, data).map(|pair| pairs.push(pair))
        })?;
        Ok(pairs)
    })
}

/// Whether the test was positive, if it was done.
fn result_in(row: &Record, column: usize) -> Result<Option<bool>> {
    let cell = row.name(column).trim();
    match (cell.to_lowercase().as_str(), amount(cell)) {
        ("positive" | "pos" | "+", _) | (_, Some(1.0)) => Ok(Some(true)),
        ("negative" | "neg" | "-", _) | (_, Some(0.0)) => Ok(Some(false)),
        _ if cell.is_empty() || is_na(cell) => Ok(None),
        _ => Err(ReadError::at(
            row.line,
            format!(
                "{} is not a result; write positive or negative, in a row for each test, or leave it empty",
                quoted(cell)
            ),
        )),
    }
}

/// The possible pair that a row names.
fn pair_in(
    row: &Record,
    ends: [usize; 2],
    finder: &NodeFinder,
    data: &Measurements,
) -> Result<Pair> {
    let [source, target] = ends.map(|column| {
        let name = quoted(row.name(column));
        finder.find(row.name(column)).map_err(|fault| match fault {
            NotFound::Unknown => {
                format!("the network has no node {name}; correct the name, or add it with --nodes")
            }
            NotFound::Shared => {
                format!("more than one node has the label {name}; write the id instead")
            }
        })
    });
    let pair = source.and_then(|source| Ok(data.pair(source, target?)));
    let possible = pair.and_then(|pair| match data.is_possible(pair) {
        true => Ok(pair),
        false => Err(format!("the pair {} is a loop or joins two nodes of one kind, so it cannot be an edge; remove the row", data.describe(pair))),
    });
    possible.map_err(|fault| ReadError::at(row.line, fault))
}

/// The verdict, and whether it is deferred.
fn verdict_in(row: &Record, column: usize) -> Result<(Option<Verdict>, bool)> {
    match plain(row.cell(column)).as_str() {
        "confirmed" | "confirm" => Ok((Some(Verdict::Confirmed), false)),
        "rejected" | "reject" => Ok((Some(Verdict::Rejected), false)),
        "deferred" | "defer" => Ok((None, true)),
        _ if row.cells.get(column).is_some_and(|cell| cell.is_empty()) => Ok((None, false)),
        _ => Err(ReadError::at(
            row.line,
            format!(
                "{} is not a verdict; write confirmed, rejected or deferred",
                quoted(row.cell(column))
            ),
        )),
    }
}

fn keep(row: VerdictRow, rows: &mut BTreeMap<Pair, VerdictRow>, data: &Measurements) -> Result<()> {
    let fault = |what: String| {
        Err(ReadError::at(
            row.line,
            format!("the pair {} {what}", data.describe(row.pair)),
        ))
    };
    match rows.entry(row.pair) {
        Entry::Vacant(slot) => drop(slot.insert(row)),
        Entry::Occupied(mut slot) => {
            let first = slot.get_mut();
            if (first.verdict, first.deferred) != (row.verdict, row.deferred) {
                return fault(format!(
                    "has another verdict on line {}; keep one",
                    first.line
                ));
            }
            if first.note.is_empty() {
                first.note = row.note;
            } else if !row.note.is_empty() && row.note != first.note {
                first.note += &format!("; {}", row.note);
            }
        }
    }
    Ok(())
}

fn no_column(name: &str, line: usize) -> ReadError {
    ReadError::at(
        line,
        format!("the header has no column {}; add it", quoted(name)),
    )
}

/// Calls `each` with the cells of every row under the named columns of a table with a header.
/// An `Err` from it is reported with the file and line.
pub fn read_columns<const N: usize>(
    path: &Path,
    names: [&str; N],
    mut each: impl FnMut([&str; N]) -> std::result::Result<(), String>,
) -> Result<()> {
    with_table(path, |table| {
        let header = table
            .sample
            .rows
            .first()
            .ok_or_else(|| ReadError::new("the file is empty"))?;
        let mut columns = [0; N];
        for (column, name) in columns.iter_mut().zip(names) {
            *column = (header
                .cells
                .iter()
                .position(|cell| plain(cell) == plain(name)))
            .ok_or_else(|| no_column(name, header.line))?;
        }
        table.each_row(header.line + 1, &mut Remarks::default(), |row| {
            each(columns.map(|column| row.name(column)))
                .map_err(|fault| ReadError::at(row.line, fault))
        })
    })
}

/// Reads each node's name and group: the columns `node` and `group`, or else the first two.
pub fn read_groups(path: &Path) -> Result<Vec<(String, String)>> {
    const GROUP_NAMES: [&str; 6] = ["group", "community", "block", "cluster", "class", "module"];
    with_table(path, |table| {
        let first = table
            .sample
            .rows
            .first()
            .ok_or_else(|| ReadError::new("the file is empty"))?;
        let node = first.cells.iter().position(|cell| is_node_word(cell));
        let group = first
            .cells
            .iter()
            .position(|cell| GROUP_NAMES.contains(&plain(cell).as_str()));
        let first_line = first.line + usize::from(node.or(group).is_some());
        let node = node.unwrap_or(usize::from(group == Some(0)));
        let group = group.unwrap_or(usize::from(node == 0));
        let mut groups = Vec::new();
        table.each_row(first_line, &mut Remarks::default(), |row| {
            if row.cell(node).is_empty() || row.cell(group).is_empty() {
                return Err(ReadError::at(
                    row.line,
                    format!("{} should have a node and its group", quoted(row.text)),
                ));
            }
            groups.push((row.name(node).into(), row.name(group).into()));
            Ok(())
        })?;
        Ok(groups)
    })
}

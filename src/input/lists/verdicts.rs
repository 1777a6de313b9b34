//! Files of verdicts and notes.

use std::collections::BTreeMap;

use super::list::{List, read_list};
use super::pair_finder::PairFinder;
use super::section::Section;
use super::vocabulary::VERDICTS;
use crate::data::{Measurements, Pair, Status};
use crate::input::error::Result;
use crate::input::options::ReadOptions;
use crate::input::source::Source;
use crate::input::values::is_number;
use crate::text::unguarded;

/// All that a file says of one pair.
#[derive(Clone, Debug, PartialEq)]
pub struct VerdictRow {
    pub line: usize,
    pub pair: Pair,
    /// Absent if the pair only has a note.
    pub status: Option<Status>,
    pub note: String,
}

/// Reads the verdicts and notes on every sheet. A file without any is refused, unless it is as
/// netmend wrote it for a session that has none.
pub fn read_verdicts(
    source: &Source,
    options: &ReadOptions,
    data: &Measurements,
) -> Result<List<VerdictRow>> {
    read_list(source, options, data, |sections, finder, remarks| {
        let mut by_pair = BTreeMap::<Pair, VerdictRow>::new();
        for section in sections {
            for row in rows_of(section, finder, remarks)? {
                let (line, pair) = (row.line, row.pair);
                let first = by_pair.entry(pair).or_insert_with(|| row.clone());
                if !first.absorb(row) {
                    let (pair, earlier) = (data.describe(pair), first.line);
                    let fault =
                        format!("the pair {pair} has another verdict on line {earlier}; keep one");
                    return Err(section.fault(line, &fault));
                }
            }
        }
        match by_pair.is_empty() && !matches!(sections, [only] if is_untouched(only)) {
            true => Err(VERDICTS.none_in(sections)),
            false => Ok(by_pair.into_values().collect()),
        }
    })
}

/// Whether it is a bare verdicts.csv, or an edges.csv with nothing but names and numbers.
fn is_untouched(section: &Section) -> bool {
    let has = |name| section.column(&[name]).is_some();
    let is_netmends = |column: usize| {
        section.is_end(column)
            || section.name(column) == "near_twin"
            || section.cells(column).all(is_number)
    };
    let is_ranking = has("probability") && has("score") && (0..section.width()).all(is_netmends);
    has("verdict") && (section.rows.is_empty() || is_ranking)
}

/// One for each cell with a verdict, and for each row that only has a note.
fn rows_of(
    section: &Section,
    finder: &PairFinder,
    remarks: &mut Vec<String>,
) -> Result<Vec<VerdictRow>> {
    let columns = VERDICTS.columns(section, remarks)?;
    let Some(&last) = columns.last() else {
        remarks.push(format!("There are no verdicts in {}.", section.title()));
        return Ok(Vec::new());
    };
    let note = match section.header {
        Some(_) => section.column(&["note", "notes", "comment", "comments"]),
        None => Some(last + 1),
    };
    let mut rows = Vec::new();
    for row in section.entries(&columns, finder) {
        let fault = |fault: String| section.fault(row.line, &fault);
        let is_last = section
            .rows
            .last()
            .is_some_and(|last| last.line == row.line);
        if is_last && row.cells.len() <= columns[0] {
            // The file may be cut short.
            return Err(fault(VERDICTS.refusal_of("")));
        }
        let note = note.map_or("", |column| unguarded(row.cell(column)));
        for &column in &columns {
            let status = VERDICTS.read(row.cell(column)).map_err(fault)?;
            if status.is_some() || !note.is_empty() {
                rows.push(VerdictRow {
                    line: row.line,
                    pair: section.pair_in(row, finder)?,
                    status,
                    note: note.into(),
                });
            }
        }
    }
    Ok(rows)
}

impl VerdictRow {
    /// Returns false if the two have different verdicts.
    fn absorb(&mut self, other: Self) -> bool {
        if self.note.is_empty() {
            self.note = other.note;
        } else if !self.note.contains(&other.note) {
            self.note += &format!("; {}", other.note);
        }
        self.status = self.status.or(other.status);
        other.status.is_none() || other.status == self.status
    }
}

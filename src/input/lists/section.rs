//! Finds the tables on each sheet: their headers, and the two columns with the names.

use super::pair_finder::{PairFinder, key_in};
use super::sheets::{Row, Sheet};
use super::vocabulary::{Clarity, RESULTS, VERDICTS, is_bookkeeping};
use crate::data::Pair;
use crate::input::error::{ReadError, Result};
use crate::input::values::{is_total, plain};
use crate::input::vocabulary::find_ends;
use crate::text::{is_formula, quoted, unguarded};

/// The rows under one header. Files that were pasted together have several.
pub struct Section {
    sheet: Option<String>,
    pub header: Option<Row>,
    pub rows: Vec<Row>,
    /// Absent if no two columns hold names.
    pub ends: Option<[usize; 2]>,
    /// Whether an apostrophe before a formula is netmend's guard, and not a part of the name.
    is_guarded: bool,
}

impl Section {
    /// Leaves out protocols and the like, which name no pair and hold no table of answers.
    pub fn all_in(sheets: Vec<Sheet>, finder: &PairFinder, remarks: &mut Vec<String>) -> Vec<Self> {
        let mut all: Vec<_> = sheets
            .into_iter()
            .flat_map(|sheet| Self::on(sheet, finder))
            .collect();
        let names_pairs = |section: &Self| section.rows.iter().any(|row| finder.names_pair(row));
        if all.iter().any(names_pairs) {
            all.retain(|section| {
                let has_answers = section
                    .rows
                    .iter()
                    .flat_map(Row::filled)
                    .any(is_worded_answer);
                let is_kept =
                    names_pairs(section) || (has_answers && section.named_ends().is_some());
                if !is_kept && has_answers {
                    remarks.push(format!(
                        "Passed over {}, which names no pair of the network.",
                        section.title()
                    ));
                }
                is_kept
            });
        }
        all
    }

    fn on(sheet: Sheet, finder: &PairFinder) -> Vec<Self> {
        let mut parts = vec![(None, Vec::new())];
        let mut has_begun = false;
        for row in sheet.rows {
            if is_header(&row, finder) && !(row.is_comment && has_begun) {
                parts.push((Some(row), Vec::new()));
            } else if !row.is_comment {
                has_begun |= finder.names_pair(&row);
                parts.last_mut().expect("there is a first").1.push(row);
            }
        }
        let is_alone = parts.len() == 1;
        let (header, top) = &mut parts[0];
        // A header in the user's own words is the last row of words above the first pair.
        let first_pair = top.iter().position(|row| finder.names_pair(row));
        let is_wordy = |row: &Row| {
            row.filled().count() >= 2 && finder.nodes_in(row) == 0 && !has_plain_answer(row)
        };
        if let Some(at) = first_pair.and_then(|first| top[..first].iter().rposition(is_wordy)) {
            *header = top.drain(..=at).next_back();
        }
        if first_pair.is_none() && !is_alone && !top.iter().any(has_plain_answer) {
            parts.remove(0);
        }
        (parts.into_iter())
            .map(|(header, rows)| Self::new(sheet.name.clone(), header, rows, finder))
            .collect()
    }

    fn new(
        sheet: Option<String>,
        header: Option<Row>,
        rows: Vec<Row>,
        finder: &PairFinder,
    ) -> Self {
        let mut section = Self {
            sheet,
            header,
            rows,
            ends: None,
            is_guarded: true,
        };
        let nodes_under = |column| {
            section
                .cells(column)
                .filter(|cell| finder.is_node(cell))
                .count()
        };
        let holds_names = |&column: &usize| {
            // Nodes may be numbers, as those of rows and plates are.
            let name = section.name(column);
            let is_other = section.header.is_some() && (name.is_empty() || is_bookkeeping(name));
            !is_other && 2 * nodes_under(column) >= section.cells(column).count().max(1)
        };
        let mut by_content = (0..section.width()).filter(holds_names);
        let by_content = by_content.next().zip(by_content.next()).map(Into::into);
        let by_place = (section.header.is_none() && section.width() >= 2).then_some([0, 1]);
        let named = section.named_ends();
        section.ends = (named.filter(|ends| ends.iter().any(|&end| nodes_under(end) > 0)))
            .or(by_content)
            .or(named)
            .or(by_place);
        let has_bare_formula = (section.ends.into_iter().flatten())
            .flat_map(|end| section.cells(end))
            .any(|name| is_formula(name) && !name.starts_with('\''));
        section.is_guarded = !has_bare_formula;
        section
    }

    fn named_ends(&self) -> Option<[usize; 2]> {
        find_ends(&self.header.as_ref()?.cells)
    }

    pub fn width(&self) -> usize {
        let widths = self
            .header
            .iter()
            .chain(&self.rows)
            .map(|row| row.cells.len());
        widths.max().unwrap_or(0)
    }

    /// Empty if the column has none.
    pub fn name(&self, column: usize) -> &str {
        self.header
            .as_ref()
            .map_or("", |header| header.cell(column))
    }

    /// The first column that has one of these plain names.
    pub fn column(&self, names: &[&str]) -> Option<usize> {
        (0..self.width()).find(|&column| {
            !self.is_end(column) && names.contains(&plain(self.name(column)).as_str())
        })
    }

    pub fn is_end(&self, column: usize) -> bool {
        self.ends.is_some_and(|ends| ends.contains(&column))
    }

    /// The filled cells of a column.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows
            .iter()
            .map(move |row| row.cell(column))
            .filter(|cell| !cell.is_empty())
    }

    /// A column, for a message.
    pub fn describe(&self, column: usize) -> String {
        match self.name(column) {
            "" => format!("column {}", column + 1),
            name => format!("the column {}", quoted(name)),
        }
    }

    /// The section, for a message.
    pub fn title(&self) -> String {
        let first = self.header.iter().chain(&self.rows).next();
        match &self.sheet {
            Some(name) => format!("the sheet {}", quoted(name)),
            None => format!("the table from line {}", first.map_or(1, |row| row.line)),
        }
    }

    pub fn fault(&self, line: usize, message: &str) -> ReadError {
        match &self.sheet {
            Some(name) => ReadError::at(line, format!("on the sheet {}, {message}", quoted(name))),
            None => ReadError::at(line, message),
        }
    }

    pub fn header_fault(&self, message: &str) -> ReadError {
        self.fault(
            self.header.as_ref().map_or(0, |header| header.line),
            message,
        )
    }

    /// Refuses a second table beside the first, whose answers would go to the wrong pairs.
    pub fn check_alone(&self) -> Result<()> {
        let Some(ends) = self.named_ends() else {
            return Ok(());
        };
        let is_repeated = |end: usize| {
            (0..self.width())
                .any(|other| other != end && plain(self.name(other)) == plain(self.name(end)))
        };
        match ends.into_iter().all(is_repeated) {
            true => {
                Err(self.header_fault("two tables stand side by side; put one below the other"))
            }
            false => Ok(()),
        }
    }

    /// The rows but for titles, sums and signatures. `answers` are the columns that hold them.
    pub fn entries(&self, answers: &[usize], finder: &PairFinder) -> impl Iterator<Item = &Row> {
        (self.rows.iter()).filter(move |row| !self.is_aside(row, answers, finder))
    }

    fn is_aside(&self, row: &Row, answers: &[usize], finder: &PairFinder) -> bool {
        let ends = self.ends.unwrap_or([0, 1]).map(|end| row.cell(end));
        let is_sum = ends.into_iter().any(is_total);
        let has_answer = has_plain_answer(row)
            || answers
                .iter()
                .any(|&column| is_worded_answer(row.cell(column)));
        key_in(row).is_none()
            && !ends.iter().any(|name| finder.is_node(name))
            && (is_sum || (ends.contains(&"") && !has_answer))
    }

    pub fn pair_in(&self, row: &Row, finder: &PairFinder) -> Result<Pair> {
        let name = |end| {
            let (cell, bare) = (row.cell(end), unguarded(row.cell(end)));
            match finder.knows(cell) && !(self.is_guarded && finder.knows(bare)) {
                true => cell,
                false => bare,
            }
        };
        let found = match (self.ends, key_in(row)) {
            (None, None) => Err("two columns must hold the names of the network's nodes; name them source and target".into()),
            (ends, key) => finder.find(ends.map_or([""; 2], |ends| ends.map(name)), key),
        };
        found.map_err(|fault| self.fault(row.line, &fault))
    }
}

fn is_worded_answer(cell: &str) -> bool {
    RESULTS.clarity(cell).max(VERDICTS.clarity(cell)) > Some(Clarity::Sign)
}

fn has_plain_answer(row: &Row) -> bool {
    row.filled()
        .any(|cell| RESULTS.is_plain(cell) || VERDICTS.is_plain(cell))
}

fn is_header(row: &Row, finder: &PairFinder) -> bool {
    let heads_ends = find_ends(&row.cells).is_some_and(|ends| {
        let names = ends.map(|end| row.cell(end));
        names == ["source", "target"] || !names.iter().any(|name| finder.is_node(name))
    });
    let heads_answers = |cell: &str| {
        (RESULTS.is_heading(cell) || VERDICTS.is_heading(cell)) && !finder.is_node(cell)
    };
    let has_value = has_plain_answer(row) || key_in(row).is_some();
    !has_value && (heads_ends || row.filled().skip(1).any(heads_answers))
}

//! The labels and entries of a table whose rows and columns both stand for something.

use itertools::{Itertools, iproduct};

use crate::data::limits::MAX_PAIRS;
use crate::input::columns::{choice_of, find_chosen, find_several};
use crate::input::error::{ReadError, Result, check_limit};
use crate::input::options::ReadOptions;
use crate::input::question::Choice;
use crate::input::report::Remarks;
use crate::input::table::{Header, Labels, Record, Table, filled_width};
use crate::input::values::{TICKS, entry, is_total, number, whole};
use crate::text::{quoted, unguarded};

/// Each side by its position.
pub const SIDES: [&str; 2] = ["row", "column"];

/// A row or a column.
pub struct Line {
    pub label: String,
    /// Where the file has the label.
    pub line: usize,
    /// Among all rows of data, or all columns.
    at: usize,
}

pub struct Crosstab<'a> {
    table: &'a Table<'a>,
    pub header: &'a Header,
    options: &'a ReadOptions,
    /// The one that names the rows.
    pub label_column: Option<usize>,
    /// The rows and the columns that hold entries.
    pub sides: [Vec<Line>; 2],
    all_rows: Vec<String>,
    /// The side whose nodes have efforts, and those.
    pub efforts: (usize, Vec<String>),
    /// The first row that lacks cells.
    short_line: Option<usize>,
    /// Unless there is a number other than 0, a tick stands for 1.
    has_numbers: bool,
}

impl<'a> Crosstab<'a> {
    pub fn open(
        table: &'a Table<'a>,
        header: &'a Header,
        labels: &Labels,
        options: &'a ReadOptions,
        remarks: &mut Remarks,
    ) -> Result<Self> {
        let effort_in =
            |names: &[String]| find_chosen(names, options.columns.effort.as_deref(), "").ok()?;
        let (effort_column, mut effort_row) = (effort_in(&header.names), Record::default());
        let (mut rows, mut shapes, mut efforts) = (Vec::<String>::new(), Vec::new(), Vec::new());
        let passed = header.each_row(table, labels.column.as_slice(), |row, _| {
            let number = || (rows.len() + 1).to_string();
            rows.push(labels.column.map_or_else(number, |at| row.name(at).into()));
            shapes.push((row.line, row.width(), row.cells.len()));
            efforts.extend(effort_column.map(|at| row.cell(at).to_owned()));
            if effort_column.is_none() && effort_in(&rows[rows.len() - 1..]).is_some() {
                effort_row = row.clone();
            }
            Ok(())
        })?;
        remarks.append(passed, "");
        let widest = shapes.iter().map(|shape| shape.1).max().unwrap_or(0);
        let width = header.line.map_or(widest, |_| filled_width(&header.names));
        let width = width.max(labels.column.map_or(0, |at| at + 1));
        if let Some(&(line, cells, _)) = shapes.iter().find(|shape| shape.1 > width) {
            let separator = table.separator();
            let fault = format!(
                "the row has {cells} cells, but the header allows {width}; put labels that hold {separator} in quotes"
            );
            return Err(ReadError::at(line, fault));
        }
        let all_rows = rows;
        check_limit(all_rows.len().saturating_mul(width), MAX_PAIRS, "cells", 0)?;
        let ignored = find_several(&all_rows, options.ignored_rows.as_deref(), "--ignore-rows")?;
        let row = |(at, label): (usize, String)| Line {
            label,
            line: shapes[at].0,
            at,
        };
        let mut rows = all_rows.iter().cloned().enumerate().map(row).collect_vec();
        rows.retain(|own| {
            !ignored.contains(&own.at)
                && own.line != effort_row.line
                && !options.is_no_name(&own.label)
        });
        let column = |(number, at): (usize, usize)| {
            let label = header
                .line
                .map_or(number.to_string(), |_| unguarded(&header.names[at]).into());
            Line {
                label,
                line: header.line.unwrap_or(0),
                at,
            }
        };
        let mut columns = (1..).zip(labels.entries(width)).map(column).collect_vec();
        for own in columns.extract_if(.., |own| is_total(&own.label)) {
            remarks.warn(format!(
                "Left out the column {} as totals.",
                quoted(&own.label)
            ));
        }
        columns.retain(|own| Some(own.at) != effort_column && !options.is_no_name(&own.label));
        let is_kept = |row: &&Record| rows.binary_search_by_key(&row.line, |own| own.line).is_ok();
        let has_number = |row: &Record| {
            columns
                .iter()
                .any(|own| number(row.cell(own.at)) > Some(0.0))
        };
        Ok(Self {
            table,
            header,
            options,
            label_column: labels.column,
            efforts: match effort_column {
                Some(_) => (0, rows.iter().map(|own| efforts[own.at].clone()).collect()),
                None => (
                    1,
                    columns
                        .iter()
                        .map(|own| effort_row.cell(own.at).into())
                        .collect(),
                ),
            },
            short_line: shapes.iter().find(|own| own.2 < width).map(|own| own.0),
            has_numbers: header.body(table).filter(is_kept).any(has_number),
            sides: [rows, columns],
            all_rows,
        })
    }

    pub fn check_lengths(&self) -> Result<()> {
        let fault = |line| ReadError::cut_short(line, "the row has fewer cells than the others");
        self.short_line.map(fault).map_or(Ok(()), Err)
    }

    pub fn labels(&self) -> [Vec<String>; 2] {
        (self.sides.each_ref()).map(|side| side.iter().map(|own| own.label.clone()).collect())
    }

    /// The option that leaves out these rows or columns.
    pub fn without(&self, side: usize, places: &[usize]) -> Choice {
        let (options, places) = (
            self.options,
            places.iter().map(|&at| self.sides[side][at].at),
        );
        if side == 1 {
            return options.ignoring(&places.map(|at| self.header.choice(at)).join(","));
        }
        let earlier = options.ignored_rows.iter().cloned();
        Choice::IgnoredRows(
            earlier
                .chain(places.map(|at| choice_of(&self.all_rows, at)))
                .join(","),
        )
    }

    /// Visits each cell with its row and column, and its line.
    pub fn each_cell(
        &self,
        mut visit: impl FnMut([usize; 2], &str, usize) -> Result<()>,
    ) -> Result<()> {
        let ([rows, columns], names) = (&self.sides, self.label_column.as_slice());
        let in_row = |record: &Record, _: &mut Remarks| {
            let row = rows.binary_search_by_key(&record.line, |own| own.line).ok();
            iproduct!(row, columns.iter().enumerate()).try_for_each(|(row, (column, own))| {
                visit([row, column], record.cell(own.at).trim(), record.line)
            })
        };
        self.header.each_row(self.table, names, in_row).map(drop)
    }

    /// Of a cell that is not empty.
    pub fn value(&self, cell: &str, line: usize) -> Result<f64> {
        match self.options.asks_for_counts() {
            _ if !self.has_numbers && TICKS.contains(&cell) => Ok(1.0),
            true => whole(cell).map_err(|fault| ReadError::at(line, fault)),
            false => entry(cell, line),
        }
    }
}

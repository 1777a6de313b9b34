//! The pairs that a list or a matrix has entries for.

use std::collections::BTreeSet;

use itertools::Itertools;

use crate::data::{Measurements, NodeFinder, NodeId};
use crate::input::error::{ReadError, Result};
use crate::input::report::{Remarks, some_of};
use crate::input::table::{Record, Table};
use crate::input::values::{amount, is_gap, is_total};
use crate::input::vocabulary::find_ends;
use crate::text::counted;

enum Layout {
    /// The columns of the two ends, and those of the values.
    List([usize; 2], Vec<usize>),
    /// The first column names the rows, and these name the columns after it.
    Matrix(Vec<String>),
}

pub struct Entries<'a> {
    table: &'a Table<'a>,
    finder: NodeFinder<'a>,
    layout: Layout,
    first_line: usize,
    /// Of the values of one entry. A name is empty where the file has none.
    pub names: Vec<String>,
}

impl<'a> Entries<'a> {
    /// Takes the layout under which the sample names the most pairs of nodes.
    pub fn find(table: &'a Table<'a>, data: &'a Measurements) -> Result<Self> {
        let (finder, rows) = (NodeFinder::new(data), &table.sample.rows);
        let node = |row: &Record, column: usize| finder.find(row.name(column)).ok();
        let known = |row: &Record| {
            (0..row.width())
                .filter_map(|column| node(row, column))
                .unique()
                .count()
        };
        let usual = rows
            .iter()
            .map(Record::width)
            .sorted()
            .nth(rows.len() / 2)
            .unwrap_or(0);
        let titles = rows
            .iter()
            .take_while(|row| row.width() < usual.saturating_sub(1).max(2) && known(row) < 2);
        let Some((first, below)) = rows[titles.count()..].split_first() else {
            return Err(ReadError::new(
                "the file has no table; give a list of pairs, or a matrix with names",
            ));
        };
        let width = below
            .iter()
            .map(Record::width)
            .fold(first.width(), usize::max);
        let name = |column: usize| first.name(column).to_owned();

        // R and pandas write row numbers under no name.
        let is_used = |column: &usize| !first.cell(*column).is_empty() || known(first) >= 2;
        let matches = |column: usize| rows.iter().filter_map(|row| node(row, column)).count();
        let columns: Vec<_> = (0..width).filter(is_used).collect();
        let counts: Vec<_> = columns
            .iter()
            .take(usual.min(50))
            .map(|&column| (column, matches(column)))
            .collect();
        let most = counts.iter().map(|own| own.1).max().unwrap_or(0);
        let named = counts
            .iter()
            .filter(|own| own.1 > 0 && 4 * own.1 >= most)
            .map(|own| own.0)
            .next_array();
        let ends = find_ends(&first.cells).or(named).unwrap_or([0, 1]);
        let in_list = rows
            .iter()
            .filter_map(|row| node(row, ends[0]).zip(node(row, ends[1])))
            .unique()
            .count();

        // R leaves out the corner.
        let has_corner = first.cells.len() >= width;
        let in_matrix = known(first) * below.iter().filter_map(|row| node(row, 0)).unique().count();
        let (layout, names, has_header) =
            if in_matrix > in_list && !(has_corner && node(first, 0).is_some()) {
                let labels = (usize::from(has_corner)..first.width()).map(name).collect();
                (Layout::Matrix(labels), vec![String::new()], true)
            } else {
                let values: Vec<_> = columns
                    .into_iter()
                    .filter(|column| !ends.contains(column))
                    .collect();
                let has_header = ends.iter().all(|&end| node(first, end).is_none())
                    && (values.is_empty()
                        || values
                            .iter()
                            .any(|&column| amount(first.cell(column)).is_none()));
                let title = |&column: &usize| match values.len() {
                    _ if has_header => name(column),
                    1 => String::new(),
                    _ => format!("column {}", column + 1),
                };
                let names = values.iter().map(title).collect();
                (Layout::List(ends, values), names, has_header)
            };
        Ok(Self {
            table,
            finder,
            layout,
            first_line: first.line + usize::from(has_header),
            names,
        })
    }

    /// Visits the entries whose two names are nodes, each with its row and the columns of its values. Refuses a file
    /// that has none, and warns of the other names.
    pub fn each(
        &self,
        remarks: &mut Remarks,
        mut visit: impl FnMut([NodeId; 2], &Record, &[usize]) -> Result<()>,
    ) -> Result<()> {
        let (mut unknown, mut has_any) = (BTreeSet::new(), false);
        let mut node = |name: &str| {
            let found = self.finder.find(name).ok();
            if found.is_none() && !is_gap(name) && !is_total(name) && !unknown.contains(name) {
                unknown.insert(name.to_owned());
            }
            found
        };
        let targets: Vec<_> = match &self.layout {
            Layout::Matrix(labels) => labels.iter().map(|name| node(name)).collect(),
            Layout::List(..) => Vec::new(),
        };
        let mut found = |source: Option<NodeId>, target, row: &Record, columns: &[usize]| {
            source.zip(target).map_or(Ok(()), |ends| {
                has_any = true;
                visit(ends.into(), row, columns)
            })
        };
        let passed = self
            .table
            .each_row(self.first_line, |row, _| match &self.layout {
                Layout::List([source, target], values) => found(
                    node(row.name(*source)),
                    node(row.name(*target)),
                    row,
                    values,
                ),
                Layout::Matrix(labels) if row.width() > labels.len() + 1 => Err(ReadError::at(
                    row.line,
                    format!(
                        "the row has {} entries, but the header names {}; correct one of the two",
                        row.width() - 1,
                        counted(labels.len(), "column")
                    ),
                )),
                Layout::Matrix(_) => {
                    let source = node(row.name(0));
                    (1..)
                        .zip(&targets)
                        .try_for_each(|(column, &target)| found(source, target, row, &[column]))
                }
            })?;
        remarks.append(passed, "");
        let unknown = Vec::from_iter(unknown);
        if !has_any {
            return Err(ReadError::new(format!(
                "no entry is of two nodes of the network, and the file names {}; give a list of pairs, or a matrix with a name on each row and column, and use the names of the data",
                if unknown.is_empty() {
                    "no others".into()
                } else {
                    some_of(&unknown)
                }
            )));
        } else if !unknown.is_empty() {
            remarks.warn(format!(
                "Left out {} that the network lacks: {}. Check their spelling, or add them with --nodes.",
                counted(unknown.len(), "name"),
                some_of(&unknown)
            ));
        }
        Ok(())
    }
}

/// A file's name without its endings, for a column that has no name.
pub fn stem(file: &str) -> &str {
    let file = file.trim_end_matches(".gz");
    file.rsplit_once('.').map_or(file, |parts| parts.0)
}

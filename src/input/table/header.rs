//! The names of a table's columns, and its rows of data as those give them.

use rustc_hash::FxHashSet;

use super::Table;
use super::records::Record;
use crate::input::columns::{choice_of, find_several};
use crate::input::error::Result;
use crate::input::options::ReadOptions;
use crate::input::report::Remarks;
use crate::input::values::{is_gap, is_na, is_total, ungrouped};
use crate::text::quoted;

#[derive(Clone, Default)]
pub struct Header {
    /// One for each column. Without a header they are made up.
    pub names: Vec<String>,
    /// The line with the names, if there is one.
    pub line: Option<usize>,
    /// The line at which the data start.
    pub first_line: usize,
    /// Whether a row with more cells than there are names is a fault.
    pub is_complete: bool,
    /// Whether the line has no cell over the labels of the rows, as R writes it.
    pub lacks_corner: bool,
    /// Two columns that hold one name, as a genus and an epithet do. The second stands for both.
    pub parts: Vec<[usize; 2]>,
}

impl Header {
    /// How to name a column in a flag.
    pub fn choice(&self, column: usize) -> String {
        match self.line {
            Some(_) if column < self.names.len() => choice_of(&self.names, column),
            _ => (column + 1).to_string(),
        }
    }

    /// The rows of the sample that hold data.
    pub fn body<'a>(&self, table: &'a Table) -> impl Iterator<Item = &'a Record<'a>> + Clone {
        let first_line = self.first_line;
        (table.sample.rows.iter()).filter(move |row| row.line >= first_line)
    }

    /// Visits all rows but totals, with whole names in the columns `names`, and plain digits in the others.
    pub fn each_row<'a>(
        &self,
        table: &Table<'a>,
        names: &[usize],
        mut visit: impl FnMut(&Record<'a>, &mut Remarks) -> Result<()>,
    ) -> Result<Remarks> {
        let joined = Vec::from_iter(self.parts.iter().filter(|own| names.contains(&own[1])));
        let mut remarks = table.each_row(self.first_line, |row, remarks| {
            let is_named = |&at: &usize| !row.cell(at).is_empty();
            let has_pair = names.len() > 1 && names.iter().all(is_named);
            if !has_pair && row.filled().next().is_some_and(is_total) {
                remarks.tally("Passed over {} as totals.", row.line);
                return Ok(());
            }
            for at in 0..row.cells.len() {
                let digits = || ungrouped(row.cell(at), table.thousands?);
                if joined.iter().any(|parts| parts[1] == at) {
                    row.cells[at] = self.name_in(row, at).into();
                } else if let Some(digits) = digits().filter(|_| !names.contains(&at)) {
                    remarks.tally("Read a number with a thousands mark in {}.", row.line);
                    row.cells[at] = digits.into();
                }
            }
            visit(row, remarks)
        })?;
        for [first, last] in joined
            .iter()
            .map(|own| own.map(|at| quoted(&self.names[at])))
        {
            remarks.note(format!("{first} and {last} make one name."));
        }
        Ok(remarks)
    }

    /// What a column of names holds in this row. A species that was not told apart has only its genus.
    pub(super) fn name_in(&self, row: &Record, column: usize) -> String {
        match (
            self.parts.iter().find(|own| own[1] == column),
            row.name(column),
        ) {
            (Some(parts), last) if is_na(last) => row.name(parts[0]).into(),
            (Some(parts), last) => format!("{} {last}", row.name(parts[0])).trim().into(),
            (None, name) => name.into(),
        }
    }

    pub fn share_names(&self, table: &Table, ends: [usize; 2]) -> bool {
        let names = |end| FxHashSet::from_iter(self.body(table).map(|row| self.name_in(row, end)));
        (names(ends[0]).intersection(&names(ends[1]))).any(|name| !is_gap(name))
    }

    pub fn is_first_part(&self, column: usize) -> bool {
        self.parts.iter().any(|parts| parts[0] == column)
    }

    /// Empty without a header, and where a program made it up.
    pub fn name(&self, column: usize) -> &str {
        let name = self.line.and(self.names.get(column));
        (name.filter(|_| !self.is_nameless(column))).map_or("", String::as_str)
    }

    /// R and pandas make up a name for a column that has none.
    pub fn is_nameless(&self, column: usize) -> bool {
        let is_made_up =
            |name: &String| ["", "X", "X.1", "...1", "Unnamed: 0"].contains(&name.as_str());
        let has_role = |name: &String| ["N", "n", "Y"].contains(&name.as_str());
        let leads = self.names.iter().take(column + 1).all(is_made_up)
            && self.names.len() > 2
            && !self.names.iter().any(has_role);
        self.line.is_some() && (leads || self.names.get(column).is_none_or(String::is_empty))
    }

    /// The columns that the options give for each end, and those that they leave out.
    pub fn chosen(&self, options: &ReadOptions) -> Result<([Vec<usize>; 2], Vec<usize>)> {
        let (names, columns) = (&self.names, &options.columns);
        let source = find_several(names, columns.source.as_deref(), "--source-column")?;
        let target = find_several(names, columns.target.as_deref(), "--target-column")?;
        Ok(([source, target], columns.ignored_in(names)?))
    }
}

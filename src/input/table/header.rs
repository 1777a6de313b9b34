//! Finds the header of a list of pairs, and the two columns with the names.

use std::borrow::Cow;

use super::records::{Record, Separator, split};
use super::{MAX_TITLE_ROWS, Table};
use crate::input::columns::{
    SUCCESSES, TIMES, TRIALS, WAVES, choice_of, find_chosen, find_ends, is_node_word,
};
use crate::input::error::{ReadError, Result};
use crate::input::exports::LAST_HEADER_ROW;
use crate::input::meaning::WEIGHT;
use crate::input::options::ReadOptions;
use crate::input::values::{amount, is_number, plain};
use crate::text::quoted;

pub struct Header {
    /// One for each column. Without a header they are made up.
    pub names: Vec<String>,
    /// The line with the names, if there is one.
    pub line: Option<usize>,
    /// Whether a row with more cells than there are names is a fault.
    pub is_complete: bool,
    /// How many rows of the sample are titles.
    pub titles: usize,
}

impl Header {
    /// A header that has usual names for the two ends, or the names that the user gave.
    pub fn by_names(table: &Table, options: &ReadOptions) -> Option<Self> {
        if options.header == Some(false) {
            return None;
        }
        let chosen = [&options.columns.source, &options.columns.target]
            .map(|choice| choice.as_deref().filter(|name| !is_number(name)));
        let ends = |cells: &[Cow<str>]| match chosen {
            [Some(source), Some(target)] => {
                let at = |name| cells.iter().position(|cell| plain(cell) == plain(name));
                Some([at(source)?, at(target)?])
            }
            _ => find_ends(cells),
        };
        let rows = &table.sample.rows;
        if let Some(last) = rows
            .iter()
            .take(3)
            .find(|row| row.cell(0).starts_with(LAST_HEADER_ROW))
        {
            return Some(Self {
                line: Some(last.line),
                ..Self::in_row(table, 0)
            });
        }
        let in_row = rows
            .iter()
            .take(MAX_TITLE_ROWS)
            .enumerate()
            .find(|&(index, row)| {
                ends(&row.cells).is_some_and(|ends| {
                    names_columns(
                        row,
                        ends,
                        &rows[..index],
                        &rows[index + 1..],
                        table.separator(),
                    )
                })
            });
        if let Some((index, _)) = in_row {
            return Some(Self::in_row(table, index));
        }
        let width = table.sample.usual_width();
        table.sample.comments.iter().rev().find_map(|comment| {
            let remark = comment.remark();
            [table.separator(), Separator::Blanks]
                .into_iter()
                .find_map(|separator| {
                    let cells = split(remark, separator);
                    let fits =
                        |ends| cells.len() == width || (cells.len() < width && ends == [0, 1]);
                    ends(&cells).filter(|&ends| fits(ends))?;
                    Some(Self {
                        names: column_names(&cells, width),
                        line: Some(comment.line),
                        is_complete: cells.len() == width,
                        titles: 0,
                    })
                })
        })
    }

    /// Any header, or made-up names if the first row is already a pair.
    pub fn find(table: &Table, options: &ReadOptions) -> Self {
        if let Some(header) = Self::by_names(table, options) {
            return header;
        }
        let titles = table.title_rows();
        match &table.sample.rows[titles..] {
            [first, below @ ..]
                if options
                    .header
                    .unwrap_or_else(|| looks_like_header(first, below, options)) =>
            {
                Self::in_row(table, titles)
            }
            _ => Self {
                names: column_names(&[], table.sample.usual_width().max(2)),
                line: None,
                is_complete: false,
                titles,
            },
        }
    }

    fn in_row(table: &Table, index: usize) -> Self {
        let (row, below) = (&table.sample.rows[index], &table.sample.rows[index + 1..]);
        let mut names: Vec<String> = row.cells.iter().map(|name| name.to_string()).collect();
        if has_row_names(row, below) {
            names.insert(0, String::new());
        }
        Self {
            names,
            line: Some(row.line),
            is_complete: true,
            titles: index,
        }
    }

    /// How to name a column in a flag.
    pub fn choice(&self, column: usize) -> String {
        self.line.map_or_else(
            || (column + 1).to_string(),
            |_| choice_of(&self.names, column),
        )
    }

    /// The rows of the sample that are neither titles nor the header.
    pub fn body<'a>(&self, table: &'a Table) -> impl Iterator<Item = &'a Record<'a>> {
        let first_line = self.first_line(table);
        table
            .sample
            .rows
            .iter()
            .filter(move |row| row.line >= first_line)
    }

    /// The line at which the rows start.
    pub fn first_line(&self, table: &Table) -> usize {
        let first_row = table.sample.rows.get(self.titles).map_or(0, |row| row.line);
        self.line.map_or(first_row, |line| line + 1)
    }

    /// Those that their names point to.
    pub fn named_ends(&self) -> Option<[usize; 2]> {
        let at = |letter| self.names.iter().position(|name| name == letter);
        find_ends(&self.names).or_else(|| Some([at("i")?, at("j")?]))
    }

    pub fn ends_without(
        &self,
        unfit: &[usize],
        table: &Table,
        options: &ReadOptions,
    ) -> Result<[usize; 2]> {
        let source = find_chosen(
            &self.names,
            options.columns.source.as_deref(),
            "--source-column",
        )?;
        let target = find_chosen(
            &self.names,
            options.columns.target.as_deref(),
            "--target-column",
        )?;
        let usual = self.named_ends().into_iter().flatten();
        let is_blank = |column: usize| {
            table
                .sample
                .rows
                .iter()
                .all(|row| row.cell(column).is_empty())
        };
        let is_free = |&column: &usize| {
            let name = plain(&self.names[column]);
            let is_index =
                column == 0 && self.names.len() > 2 && (name.is_empty() || name == "unnamed0");
            let has_role = [
                &TRIALS[..],
                &SUCCESSES,
                &WAVES,
                &TIMES[..usize::from(column == 0) * TIMES.len()],
                &["q", "probability", "score"],
            ]
            .concat()
            .contains(&name.as_str());
            !is_index && !is_blank(column) && (!has_role || self.names.len() == 2)
        };
        let mut free = usual
            .chain((0..self.names.len()).filter(is_free))
            .filter(|&column| {
                ![source, target].contains(&Some(column)) && !unfit.contains(&column)
            });
        match (
            source.or_else(|| free.next()),
            target.or_else(|| free.next()),
        ) {
            (Some(source), Some(target)) if source != target => Ok([source, target]),
            _ => Err(ReadError::at(
                self.line.unwrap_or_else(|| self.first_line(table)),
                format!(
                    "two columns of node names are needed, such as source and target, but the table starts with {}; \
                     use --separator, or --source-column and --target-column",
                    quoted(
                        table
                            .sample
                            .rows
                            .get(self.titles)
                            .map_or("", |row| row.text)
                    )
                ),
            )),
        }
    }
}

/// Fills up the given names. By custom a third column is a weight.
fn column_names(given: &[Cow<str>], width: usize) -> Vec<String> {
    let name = |column: usize| match given.get(column) {
        Some(name) => name.to_string(),
        None if column == 2 => WEIGHT.into(),
        None => format!("column {}", column + 1),
    };
    (0..width).map(name).collect()
}

/// Tells a header from a pair of nodes named node1 and node2, and from a title with from and to.
fn names_columns(
    row: &Record,
    ends: [usize; 2],
    above: &[Record],
    below: &[Record],
    separator: Separator,
) -> bool {
    let names = ends.map(|column| row.cell(column));
    let stem = |name: &str| {
        name.trim_end_matches(|c: char| c.is_ascii_digit())
            .to_owned()
    };
    let is_alike = |cell: &str| {
        names.iter().any(|name| {
            cell == *name || (stem(name) != *name && stem(cell) != cell && stem(cell) == stem(name))
        })
    };
    let has_alike = |other: &Record| {
        other.cells != row.cells && ends.iter().any(|&column| is_alike(other.cell(column)))
    };
    let is_prose = separator == Separator::Blanks
        && !below.is_empty()
        && below.iter().all(|other| other.width() < row.width());
    let is_certain = above.is_empty() && names.map(plain) == ["source", "target"];
    let is_among_rows = above.len() > 2 && above.iter().all(|other| other.width() == row.width());
    let has_numbers = row.cells.iter().any(|cell| is_number(cell));
    is_certain
        || !(is_prose || is_among_rows || has_numbers || above.iter().chain(below).any(has_alike))
}

fn looks_like_header(first: &Record, below: &[Record], options: &ReadOptions) -> bool {
    let heads_numbers = |column: usize| {
        let cell = first.cell(column);
        !cell.is_empty()
            && amount(cell).is_none()
            && 2 * below
                .iter()
                .filter(|row| is_number(row.cell(column)))
                .count()
                > below.len()
    };
    let is_index = first.cell(0).is_empty()
        && first.width() > 2
        && below.iter().all(|row| is_number(row.cell(0)));
    let chosen = options.columns.all().any(|choice| {
        first
            .cells
            .iter()
            .any(|cell| !is_number(cell) && cell == choice)
    });
    let recurs = |cell: &str| {
        below
            .iter()
            .any(|row| row.cell(0) == cell || row.cell(1) == cell)
    };
    let is_wordy = (is_node_word(first.cell(0)) || is_node_word(first.cell(1)))
        && !recurs(first.cell(0))
        && !recurs(first.cell(1));
    let has_numbers = first.cells.iter().any(|cell| is_number(cell));
    is_index || chosen || (!has_numbers && (is_wordy || (0..first.width()).any(heads_numbers)))
}

/// R's write.table gives each row a name and the header no cell for it.
fn has_row_names(header: &Record, below: &[Record]) -> bool {
    let is_quoted = |row: &Record| header.text.starts_with('"') && row.text.starts_with('"');
    let is_counted = |index: usize, row: &Record| {
        row.cell(0).parse() == Ok(index + 1) && !is_number(row.cell(1))
    };
    let mut names = rustc_hash::FxHashSet::default();
    !below.is_empty()
        && below.iter().enumerate().all(|(index, row)| {
            row.width() == header.cells.len() + 1
                && names.insert(row.cell(0))
                && is_number(row.cell(0))
                && (is_quoted(row) || is_counted(index, row))
        })
}

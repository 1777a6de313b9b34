//! Tells a matrix from a list of pairs, and finds its labels.

use rustc_hash::FxHashSet;

use crate::input::columns::choice_of;
use crate::input::error::{ReadError, Result};
use crate::input::options::ReadOptions;
use crate::input::table::{Record, Table};
use crate::input::values::{amount, is_number, number};

#[derive(Clone, Copy)]
pub struct Layout {
    /// How many rows of the sample are titles.
    pub titles: usize,
    pub has_header: bool,
    pub has_row_labels: bool,
}

impl Layout {
    /// The likeliest layout of a table that is known to be a matrix.
    pub fn of(table: &Table, options: &ReadOptions) -> Self {
        let titles = table.title_rows();
        let Some((first, below)) = table.sample.rows[titles..].split_first() else {
            return Self {
                titles,
                has_header: false,
                has_row_labels: false,
            };
        };
        let is_text = |cell: &str| !cell.is_empty() && amount(cell).is_none();
        let width = widest(below);
        let lacks_corner = !below.is_empty()
            && below
                .iter()
                .all(|row| row.cells.len() == first.cells.len() + 1);
        let has_text_labels = below.iter().any(|row| is_text(row.cell(0)));
        let has_blank_corner = first.cell(0).is_empty()
            && first.cells.len() > 1
            && (1..first.width()).all(|column| !first.cell(column).is_empty())
            && are_distinct(first.cells.iter().map(|cell| &**cell));
        let is_counted = width > 2
            && first.width() > 2
            && (is_sequence(first.cells.iter().map(|cell| &**cell))
                || is_sequence((1..first.width()).map(|column| first.cell(column)))
                    && first.width() > 3);
        let has_header = options.header.unwrap_or(
            lacks_corner
                || has_blank_corner
                || first.cells.iter().skip(1).any(|cell| is_text(cell))
                || (is_text(first.cell(0)) && !has_text_labels)
                || is_counted,
        );
        // Numbers that never repeat are ids, unless the table is square with them as entries.
        let has_number_labels = are_distinct(below.iter().map(|row| row.cell(0)))
            && (below.len() != width || below.len() > 3);
        let has_row_labels = has_text_labels
            || (has_header && (lacks_corner || has_blank_corner || has_number_labels));
        Self {
            titles,
            has_header,
            has_row_labels,
        }
    }

    /// The layout, if the table is more like a matrix than a list of pairs with values.
    pub fn recognise(table: &Table, options: &ReadOptions) -> Option<Self> {
        let layout = Self::of(table, options);
        let (first, below) = table.sample.rows[layout.titles..].split_first()?;
        let body = &table.sample.rows[layout.titles + usize::from(layout.has_header)..];
        let start = usize::from(layout.has_row_labels);
        let columns = widest(body).max(first.width()).saturating_sub(start);
        // People cross out the diagonal with an x.
        let cells = || {
            body.iter().enumerate().flat_map(|(index, row)| {
                (start..row.cells.len())
                    .filter(move |&column| column != start + index)
                    .map(|column| row.cell(column))
            })
        };
        let (count, text) = (
            cells().count(),
            cells()
                .filter(|cell| !cell.is_empty() && amount(cell).is_none())
                .count(),
        );
        // A few bad cells should be reported as that.
        if body.len() < 2
            || columns < 2
            || text > usize::from(columns > 2) + count / 20
            || !cells().any(|cell| amount(cell).is_some())
        {
            return None;
        }
        let is_nothing =
            |cell: &str| amount(cell).is_none_or(|value| value == 0.0 || value.is_nan());
        let is_sparse = |span: std::ops::Range<usize>| {
            let cells = || {
                body.iter()
                    .flat_map(|row| span.clone().map(|column| row.cell(start + column)))
            };
            let nothing = cells().filter(|cell| is_nothing(cell)).count();
            3 * nothing >= cells().count()
        };
        let is_square = body.len() == columns || (!table.sample.is_whole && body.len() < columns);
        let has_blank_diagonal = is_square
            && body
                .iter()
                .enumerate()
                .all(|(index, row)| is_nothing(row.cell(start + index)));
        let starts_binary = body.iter().all(|row| {
            (start..start + 2)
                .all(|column| is_nothing(row.cell(column)) || amount(row.cell(column)) == Some(1.0))
        });
        // Ids fill the second column of a list, so a list cannot be sparse there.
        let has_matrix_values = columns >= 3
            && (has_blank_diagonal
                || (starts_binary && body.len() > 2)
                || (is_square && columns >= 5)
                || (columns >= 5
                    && is_sparse(1 - start..2 - start)
                    && is_sparse(0..columns.min(SPARSE_SPAN))));
        let labels = || body.iter().map(|row| row.cell(0));
        let is_matrix = match (layout.has_header, layout.has_row_labels) {
            (true, true) => {
                let heads: FxHashSet<&str> = first.cells.iter().map(|cell| &**cell).collect();
                let are_shared =
                    !is_number(first.cell(0)) && labels().all(|label| heads.contains(label));
                let has_no_corner =
                    first.cell(0).is_empty() || (widest(below) > first.cells.len() && columns > 2);
                let has_text_labels = labels().any(|label| !is_number(label))
                    && !first.cells.iter().any(|cell| is_number(cell));
                // pandas writes an index beside a list of pairs too.
                let is_indexed_list =
                    columns <= 3 && !are_shared && is_sequence(labels()) && !starts_binary;
                !is_indexed_list
                    && (are_shared
                        || has_no_corner
                        || has_matrix_values
                        || (has_text_labels && are_distinct(labels())))
            }
            (false, true) => has_matrix_values && are_distinct(labels()),
            (_, false) => has_matrix_values,
        };
        is_matrix.then_some(layout)
    }
}

/// Refuses a table with a column that repeats its header, as a matrix has, before it can be
/// misread as pairs of numbers.
pub fn refuse_broken_matrix(table: &Table) -> Result<()> {
    let [first, body @ ..] = &table.sample.rows[table.title_rows()..] else {
        return Ok(());
    };
    let heads: FxHashSet<&str> = first
        .cells
        .iter()
        .map(|cell| &**cell)
        .filter(|cell| !cell.is_empty() && !is_number(cell))
        .collect();
    let has_labels = |&column: &usize| {
        let cells = || body.iter().map(|row| row.cell(column));
        cells().all(|cell| heads.contains(cell)) && are_distinct(cells())
    };
    match (0..first.cells.len()).find(has_labels) {
        Some(column)
            if body.len() >= 3
                && body
                    .iter()
                    .all(|row| row.cells.iter().any(|cell| is_number(cell))) =>
        {
            let names: Vec<_> = first.cells.iter().map(ToString::to_string).collect();
            let is_text = |other: &usize| {
                *other != column && body.iter().all(|row| amount(row.cell(*other)).is_none())
            };
            let others: Vec<_> = (0..first.width())
                .filter(is_text)
                .map(|other| choice_of(&names, other))
                .collect();
            let remedy = match others.join(",") {
                list if list.is_empty() => {
                    "put them first and leave only numbers beside them".into()
                }
                list => format!(
                    "it may have only numbers beside them, so leave out {list} with --ignore-columns {list}"
                ),
            };
            Err(ReadError::at(
                first.line,
                format!(
                    "this looks like a matrix with its labels in column {}; {remedy}, or use --format edgelist",
                    column + 1
                ),
            ))
        }
        _ => Ok(()),
    }
}

/// Enough columns to see that a matrix is sparse.
const SPARSE_SPAN: usize = 1000;

fn widest(rows: &[Record]) -> usize {
    rows.iter().map(Record::width).max().unwrap_or(0)
}

fn are_distinct<'a>(mut cells: impl Iterator<Item = &'a str>) -> bool {
    let mut seen = FxHashSet::default();
    cells.all(|cell| cell.is_empty() || seen.insert(cell))
}

/// Whether the labels count up from 0 or 1, as default labels do.
pub fn is_sequence<'a>(labels: impl Iterator<Item = &'a str>) -> bool {
    let mut labels = labels.map(number);
    let first = labels
        .next()
        .flatten()
        .filter(|&first| first == 0.0 || first == 1.0);
    first.is_some_and(|first| {
        labels
            .zip(1..)
            .all(|(label, step)| label == Some(first + f64::from(step)))
    })
}

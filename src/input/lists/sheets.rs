//! Cuts a file into sheets of cells, with the separator that brings out the most names and answers.

use std::borrow::Cow;

use itertools::{Itertools, iproduct};

use super::pair_finder::PairFinder;
use super::row::Row;
use super::vocabulary::{RESULTS, VERDICTS};
use crate::input::content::Text;
use crate::input::error::Result;
use crate::input::lines::check_lengths;
use crate::input::options::ReadOptions;
use crate::input::report::Remarks;
use crate::input::source::Source;
use crate::input::table::{Record, Records, Separator, split, workbook};
use crate::input::vocabulary::find_ends;

const SAMPLE_ROWS: usize = 200;
const COMMA: Separator = Separator::Byte(b',');
const SEMICOLON: Separator = Separator::Byte(b';');
const TAB: Separator = Separator::Byte(b'\t');
const SEPARATORS: [Separator; 5] = [
    COMMA,
    SEMICOLON,
    TAB,
    Separator::Byte(b'|'),
    Separator::Blanks,
];

pub struct Sheet {
    /// Absent if the file is no workbook.
    pub name: Option<String>,
    pub rows: Vec<Row>,
}

/// A spreadsheet that expects another separator puts each whole row in its first cell. People then
/// type in the next, so that the first has to be cut again.
#[derive(Clone, Copy)]
struct Cut {
    between_cells: Separator,
    in_first_cell: Option<Separator>,
}

pub fn read(source: &Source, finder: &PairFinder) -> Result<Vec<Sheet>> {
    if workbook::is_zip(&source.bytes) {
        let sheet = |(name, text): (String, String)| {
            Ok(Sheet {
                name: Some(name),
                rows: rows_in(&text, &[COMMA], finder)?,
            })
        };
        return workbook::all_to_csv(&source.bytes)?
            .into_iter()
            .map(sheet)
            .collect();
    }
    let text = Text::of(source, &ReadOptions::default(), &mut Remarks::default())?;
    check_lengths(&text.content)?;
    let rows = rows_in(&text.content, &SEPARATORS, finder)?;
    Ok(vec![Sheet { name: None, rows }])
}

fn rows_in(text: &str, separators: &[Separator], finder: &PairFinder) -> Result<Vec<Row>> {
    let inner = [None, Some(COMMA), Some(SEMICOLON), Some(TAB)];
    let cuts = iproduct!(inner, separators).map(|(in_first_cell, &between_cells)| Cut {
        between_cells,
        in_first_cell,
    });
    let best = cuts.min_by_key(|cut| {
        let (sample, _) = cut.rows(text, SAMPLE_ROWS, finder);
        std::cmp::Reverse(sense_in(&sample, finder))
    });
    let (rows, end) = best
        .expect("there is a separator")
        .rows(text, usize::MAX, finder);
    end.map(|()| rows)
}

/// How many cells name a pair or head such a column, and then how many are answers.
fn sense_in(rows: &[Row], finder: &PairFinder) -> (usize, usize) {
    let names = |row: &Row| {
        finder.nodes_in(row).min(2)
            + usize::from(row.key().is_some())
            + 2 * usize::from(find_ends(&row.cells).is_some())
    };
    let is_answer = |cell: &&str| RESULTS.clarity(cell).or(VERDICTS.clarity(cell)).is_some();
    let answers = rows.iter().flat_map(Row::filled).filter(is_answer);
    (rows.iter().map(names).sum(), answers.count())
}

impl Cut {
    /// The rows up to any fault, and that fault.
    fn rows(self, text: &str, most: usize, finder: &PairFinder) -> (Vec<Row>, Result<()>) {
        let (mut records, mut record) =
            (Records::new(text, self.between_cells, 0), Record::default());
        let mut rows = Vec::new();
        let end = loop {
            match records.read(&mut record) {
                Ok(true) if rows.len() < most => rows.push(Row {
                    line: record.line,
                    cells: owned(&record.cells),
                    is_comment: record.is_comment,
                }),
                end => break end.map(drop),
            }
        };
        if let Some(separator) = self.in_first_cell {
            cut_first_cells(&mut rows, separator);
        }
        for row in rows.iter_mut().filter(|row| row.is_comment) {
            // A spreadsheet drops the quotes around a name such as #tag, and makes #NAME? of others.
            row.is_comment = !finder.is_node(row.cell(0)) && !row.cell(0).ends_with(['?', '!']);
            if row.is_comment
                && ["#", "%", "//"].contains(&row.cell(0))
                && self.between_cells == Separator::Blanks
            {
                row.cells.remove(0);
            }
        }
        (rows, end)
    }
}

fn owned(cells: &[Cow<str>]) -> Vec<String> {
    cells.iter().map(ToString::to_string).collect()
}

/// The cells that were typed beside the first stay in line with each other.
fn cut_first_cells(rows: &mut [Row], separator: Separator) {
    let parts: Vec<_> = rows
        .iter()
        .map(|row| owned(&split(row.cell(0), separator)))
        .collect();
    let mut widths: Vec<_> = parts.iter().map(Vec::len).collect();
    widths.sort_unstable();
    let usual = widths
        .get(widths.len() / 2)
        .map_or(1, |&width| width.max(1));
    for (row, mut cells) in rows.iter_mut().zip(parts) {
        // The spreadsheet has taken the quotes from a first name that holds the separator.
        if cells.len() > usual {
            let name = cells.drain(..=cells.len() - usual).join(", ");
            cells.insert(0, name);
        }
        cells.resize(usual, String::new());
        row.cells.splice(..1, cells);
    }
}

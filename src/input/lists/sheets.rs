//! Cuts a file into sheets of cells, with the separator that brings out the most names and answers.

use std::borrow::Cow;

use itertools::{Itertools, iproduct};

use super::pair_finder::{PairFinder, key_in};
use super::vocabulary::{RESULTS, VERDICTS};
use crate::input::content::Text;
use crate::input::error::Result;
use crate::input::options::ReadOptions;
use crate::input::report::Remarks;
use crate::input::source::Source;
use crate::input::table::{Record, Records, Separator, split, workbook};
use crate::input::vocabulary::find_ends;

const SAMPLE_ROWS: usize = 200;

pub type Row = Record<'static>;

pub struct Sheet {
    /// Absent if the file is no workbook.
    pub name: Option<String>,
    pub rows: Vec<Row>,
}

pub fn read(source: &Source, options: &ReadOptions, finder: &PairFinder) -> Result<Vec<Sheet>> {
    let texts = match workbook::is_zip(&source.bytes) {
        true => (workbook::all_to_csv(&source.bytes)?.into_iter())
            .map(|(name, csv)| {
                (
                    Some(name),
                    Text {
                        content: csv.into(),
                        is_sheet: true,
                    },
                )
            })
            .collect(),
        false => vec![(None, Text::of(source, options, &mut Remarks::default())?)],
    };
    let sheet = |(name, text): (_, Text)| {
        let inner =
            [None, Some(b','), Some(b';'), Some(b'\t')].map(|byte| byte.map(Separator::Byte));
        let cuts = iproduct!(inner, text.separators(options)?);
        let sense =
            |&cut: &_| sense_in(&rows_in(&text.content, cut, SAMPLE_ROWS, finder).0, finder);
        let best = cuts
            .min_by_key(|cut| std::cmp::Reverse(sense(cut)))
            .expect("there is a separator");
        let (rows, end) = rows_in(&text.content, best, usize::MAX, finder);
        end.map(|()| Sheet { name, rows })
    };
    texts.into_iter().map(sheet).collect()
}

/// How many cells name a pair or head such a column, and then how many are answers.
fn sense_in(rows: &[Row], finder: &PairFinder) -> (usize, usize) {
    let names = |row: &Row| {
        finder.nodes_in(row).min(2)
            + usize::from(key_in(row).is_some())
            + 2 * usize::from(find_ends(&row.cells).is_some())
    };
    let is_answer = |cell: &&str| RESULTS.clarity(cell).or(VERDICTS.clarity(cell)).is_some();
    let answers = rows.iter().flat_map(Row::filled).filter(is_answer);
    (rows.iter().map(names).sum(), answers.count())
}

/// The rows up to any fault, and that fault. The `cut` has the separator within the first cell, and that of the cells.
fn rows_in(
    text: &str,
    cut: (Option<Separator>, Separator),
    most: usize,
    finder: &PairFinder,
) -> (Vec<Row>, Result<()>) {
    let (mut records, mut record, mut rows) =
        (Records::new(text, cut.1, 0), Record::default(), Vec::new());
    let end = loop {
        match records.read(&mut record) {
            Ok(true) if rows.len() < most => rows.push(Row {
                cells: owned(&record.cells),
                text: "",
                line: record.line,
                is_comment: record.is_comment,
            }),
            end => break end.map(drop),
        }
    };
    cut.0.inspect(|&inner| cut_first_cells(&mut rows, inner));
    for row in rows.iter_mut().filter(|row| row.is_comment) {
        // A spreadsheet drops the quotes around a name such as #tag, and makes #NAME? of others.
        row.is_comment = !finder.is_node(row.cell(0)) && !row.cell(0).ends_with(['?', '!']);
        if row.is_comment && ["#", "%", "//"].contains(&row.cell(0)) && cut.1 == Separator::Blanks {
            row.cells.remove(0);
        }
    }
    (rows, end)
}

fn owned(cells: &[Cow<str>]) -> Vec<Cow<'static, str>> {
    cells.iter().map(|cell| cell.to_string().into()).collect()
}

/// A spreadsheet that expects another separator puts each whole row in its first cell. People then type in the next,
/// and those cells must stay in line with each other.
fn cut_first_cells(rows: &mut [Row], separator: Separator) {
    let parts = Vec::from_iter(rows.iter().map(|row| owned(&split(row.cell(0), separator))));
    let mut widths = parts.iter().map(Vec::len).sorted();
    let usual = widths.nth(parts.len() / 2).unwrap_or(1).max(1);
    for (row, mut cells) in rows.iter_mut().zip(parts) {
        // The spreadsheet has taken the quotes from a first name that holds the separator.
        if cells.len() > usual {
            let name = cells.drain(..=cells.len() - usual).join(", ");
            cells.insert(0, name.into());
        }
        cells.resize(usual, "".into());
        row.cells.splice(..1, cells);
    }
}

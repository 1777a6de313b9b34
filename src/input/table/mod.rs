//! Rows of cells, from delimited text or a workbook, and how they hold a network.
//!
//! A *reading* is one whole account of a table: its separator, where it starts, whether it has a
//! header, and its shape. `readings` lists them all and adds up the points that `frame`, `pairs`
//! and `grid` give each, or `names` for a list of nodes. A point is roughly a factor of e in the odds. No part is settled first, so
//! a kind of file that is misread needs a word in the vocabulary or a better clue, not a rule.

mod ends;
mod frame;
mod grid;
mod header;
pub mod names;
mod pairs;
mod profile;
mod readings;
mod records;
mod shape;
pub mod workbook;

pub use header::Header;
pub use profile::{are_numbered, is_sequence};
pub use readings::Readings;
pub use records::{Record, Records, Separator, filled_width, split};
pub use shape::{Labels, Shape};

use super::error::{ReadError, Result};
use super::lines::{check_lengths, split_line};
use super::options::ReadOptions;
use super::report::Remarks;
use super::values::{is_number, ungrouped};

/// A sample has the top of a table up to one of these limits, and about as much from the rest.
const TOP_ROWS: usize = 1000;
const TOP_BYTES: usize = 1 << 18;

/// Sorted files look different at the top, so a sample reaches to the end.
#[derive(Default)]
pub struct Sample<'a> {
    pub rows: Vec<Record<'a>>,
    /// How many of `rows` follow one another from the top.
    top: usize,
    /// About how many rows were left out.
    left_out: usize,
    /// The comments above the first row.
    pub comments: Vec<Record<'a>>,
    /// Whether a quote that does not close cut the top short.
    has_fault: bool,
    /// Whether names start with `#`, as hashtags do, so that only `# ` starts a comment.
    has_tags: bool,
}

impl<'a> Sample<'a> {
    /// Stops at a fault, which the full reading reports.
    fn take(records: &Records<'a>, has_tags: bool) -> Self {
        let mut sample = Self {
            has_tags,
            ..Self::default()
        };
        let (mut rest, mut record, mut bytes) = (records.clone(), Record::default(), 0);
        while sample.rows.len() < TOP_ROWS && (bytes < TOP_BYTES || sample.rows.len() < 5) {
            match rest.read(&mut record) {
                Ok(true) if !has_tags && is_tag(record.cell(1)) && !is_spaced_comment(&record) => {
                    return Self::take(records, true);
                }
                Ok(true) if !sample.is_comment(&record) => {
                    bytes += record.text.len() + 1;
                    sample.rows.push(record.clone());
                }
                Ok(true) if sample.rows.is_empty() && sample.comments.len() < TOP_ROWS => {
                    sample.comments.push(record.clone())
                }
                Ok(true) => {}
                end => {
                    (sample.top, sample.has_fault) = (sample.rows.len(), end.is_err());
                    return sample;
                }
            }
        }
        sample.top = sample.rows.len();
        let beyond = rest.bytes_left().saturating_sub(2 * bytes);
        while sample.rows.len() < 4 * sample.top {
            sample.left_out += rest.skip(beyond / sample.top) * sample.top;
            match rest.read(&mut record) {
                Ok(true) if sample.is_comment(&record) => {}
                Ok(true) => sample.rows.push(record.clone()),
                _ => break,
            }
        }
        sample.left_out /= bytes;
        sample
    }

    fn is_comment(&self, record: &Record) -> bool {
        record.is_comment && !(self.has_tags && is_tag(record.cell(0)) && record.width() >= 2)
    }
}

fn is_tag(cell: &str) -> bool {
    cell.strip_prefix('#')
        .is_some_and(|tag| tag.starts_with(char::is_alphanumeric))
}

/// A comment that reads as prose, and so is not a row that happens to start with a marker.
fn is_spaced_comment(record: &Record) -> bool {
    record.is_comment && !record.text[1..].starts_with(char::is_alphanumeric)
}

pub struct Table<'a> {
    records: Records<'a>,
    pub sample: Sample<'a>,
    /// What sets off thousands, unless the table has it in decimals too.
    thousands: Option<char>,
}

impl<'a> Table<'a> {
    /// Those that the text may have. A first line `sep=;` gives one, as the options do.
    pub fn separators(text: &str, options: &ReadOptions) -> Result<Vec<Separator>> {
        check_lengths(text)?;
        Ok(match options.separator.or(separator_hint(text)) {
            Some(' ') => vec![Separator::Blanks],
            Some(c) if c.is_ascii() && !matches!(c, '"' | '\n' | '\r') => {
                vec![Separator::Byte(c as u8)]
            }
            Some(c) => {
                return Err(ReadError::new(format!(
                    "{c:?} cannot separate cells; use an ASCII character such as , or ;"
                )));
            }
            None => (b"\t;,|".iter())
                .filter(|&&byte| text.contains(char::from(byte)))
                .map(|&byte| Separator::Byte(byte))
                .chain([Separator::Blanks])
                .collect(),
        })
    }

    pub fn new(text: &'a str, separator: Separator, options: &ReadOptions) -> Self {
        let hint = usize::from(separator_hint(text).is_some());
        let skip = options.skip_lines.unwrap_or(0).max(hint);
        let mut records = Records::new(text, separator, skip).keeping_names_apart();
        // Codes that are numbers may be names too.
        let words = options.na_codes.iter().filter(|code| !is_number(code));
        records.na_codes = words.map(|code| code.trim().to_owned()).collect();
        let sample = Sample::take(&records, false);
        // Where semicolons part the cells, a comma is the decimal mark.
        let mark = if separator == Separator::Byte(b';') {
            '.'
        } else {
            ','
        };
        let is_decimal =
            |cell: &str| cell.contains(mark) && is_number(cell) && ungrouped(cell, mark).is_none();
        let has_decimals =
            (sample.rows.iter().flat_map(|row| &row.cells)).any(|cell| is_decimal(cell));
        Self {
            records,
            sample,
            thousands: (!has_decimals).then_some(mark),
        }
    }

    pub fn separator(&self) -> Separator {
        self.records.separator
    }

    /// Visits every row from a line on. The remarks it gives back tell of comments that look like rows.
    pub fn each_row(
        &self,
        from_line: usize,
        mut visit: impl FnMut(&mut Record<'a>, &mut Remarks) -> Result<()>,
    ) -> Result<Remarks> {
        const COMMENTS: &str = "Passed over {} as comments, though shaped like a row. If a name starts with # or %, put it in quotes.";
        let (mut records, mut record) = (self.records.clone(), Record::default());
        let (usual, mut remarks) = (
            self.sample.rows.last().map_or(0, Record::width),
            Remarks::default(),
        );
        while records.read(&mut record)? {
            if record.line < from_line {
            } else if !self.sample.is_comment(&record) {
                visit(&mut record, &mut remarks)?;
            } else if record.width() == usual && !is_spaced_comment(&record) {
                remarks.tally(COMMENTS, record.line);
            }
        }
        Ok(remarks)
    }
}

fn separator_hint(text: &str) -> Option<char> {
    let first = split_line(text).0.trim_matches('"');
    first.strip_prefix("sep=")?.chars().next()
}

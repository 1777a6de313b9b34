//! Rows of cells, from delimited text or a workbook.

mod ends;
mod header;
mod profile;
mod records;
mod separator;
pub mod workbook;

use std::collections::BTreeMap;

pub use ends::choose_ends;
pub use header::Header;
pub use profile::Profile;
pub use records::{Record, Records, Separator, split};

use super::error::{ReadError, Result};
use super::lines::{check_lengths, split_line};
use super::options::ReadOptions;
use super::report::Remarks;
use super::values::is_number;
use crate::text::{counted, quoted};

/// Guesses about the layout rest on this many rows, or on fewer if they are long.
const SAMPLE_ROWS: usize = 200;
const SAMPLE_BYTES: usize = 1 << 20;
const MAX_TITLE_ROWS: usize = 30;

/// The top of a table.
#[derive(Default)]
pub struct Sample<'a> {
    pub rows: Vec<Record<'a>>,
    /// The comments above the first row.
    pub comments: Vec<Record<'a>>,
    /// Whether `rows` is the whole table.
    pub is_whole: bool,
    /// Whether a quote that does not close ended the sample.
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
        while sample.rows.len() < SAMPLE_ROWS && (bytes < SAMPLE_BYTES || sample.rows.len() < 5) {
            match rest.read(&mut record) {
                Ok(true) if !has_tags && is_tag(record.cell(1)) && !is_spaced_comment(&record) => {
                    return Self::take(records, true);
                }
                Ok(true) if !sample.is_comment(&record) => {
                    bytes += record.text.len();
                    sample.rows.push(record.clone());
                }
                Ok(true) if sample.rows.is_empty() && sample.comments.len() < SAMPLE_ROWS => {
                    sample.comments.push(record.clone())
                }
                Ok(true) => {}
                end => {
                    (sample.is_whole, sample.has_fault) = (end.is_ok(), end.is_err());
                    break;
                }
            }
        }
        sample
    }

    fn is_comment(&self, record: &Record) -> bool {
        record.is_comment && !(self.has_tags && is_tag(record.cell(0)) && record.width() >= 2)
    }

    pub fn usual_width(&self) -> usize {
        most_common(self.rows.iter().map(Record::width)).map_or(0, |(width, _)| width)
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

/// The value and its count. The larger value wins a tie.
fn most_common(values: impl Iterator<Item = usize>) -> Option<(usize, usize)> {
    let mut counts = BTreeMap::new();
    for value in values {
        *counts.entry(value).or_insert(0) += 1;
    }
    counts.into_iter().max_by_key(|&(_, count)| count)
}

pub struct Table<'a> {
    records: Records<'a>,
    pub sample: Sample<'a>,
}

impl<'a> Table<'a> {
    /// Finds the separator, unless the options or a first line `sep=;` give it.
    pub fn open(text: &'a str, options: &ReadOptions) -> Result<Self> {
        check_lengths(text)?;
        let hint = split_line(text)
            .0
            .trim_matches('"')
            .strip_prefix("sep=")
            .and_then(|rest| rest.chars().next());
        let skip = options.skip_lines.max(usize::from(hint.is_some()));
        let separator = match options.separator.or(hint) {
            Some(' ') => Separator::Blanks,
            Some(c) if c.is_ascii() && !matches!(c, '"' | '\n' | '\r') => Separator::Byte(c as u8),
            Some(c) => {
                return Err(ReadError::new(format!(
                    "{c:?} cannot separate cells; use an ASCII character such as , or ;"
                )));
            }
            None => separator::detect(|separator| {
                Sample::take(&Records::new(text, separator, skip), false)
            }),
        };
        Ok(Self::split_at(text, separator, skip))
    }

    pub fn split_at(text: &'a str, separator: Separator, skip: usize) -> Self {
        let records = Records::new(text, separator, skip).keeping_names_apart();
        Self {
            sample: Sample::take(&records, false),
            records,
        }
    }

    /// With the codes of NA that are words. Those that are numbers may be names too.
    pub fn decoding(mut self, options: &ReadOptions) -> Self {
        let words = options.na_codes.iter().filter(|code| !is_number(code));
        self.records.edits.codes = words.map(|code| code.trim().to_owned()).collect();
        self.sample = Sample::take(&self.records, false);
        self
    }

    pub fn without_ignored(&self, options: &ReadOptions) -> Result<Self> {
        let mut records = self.records.clone();
        if let [first, below @ ..] = &self.sample.rows[self.title_rows()..] {
            let is_short = below
                .iter()
                .all(|row| row.cells.len() == first.cells.len() + 1);
            let names: Vec<_> = is_short
                .then(String::new)
                .into_iter()
                .chain(first.cells.iter().map(ToString::to_string))
                .collect();
            records.edits.short_line = is_short.then_some(first.line);
            records.edits.ignored = options.columns.ignored_in(&names)?;
            records.edits.ignored.sort_unstable_by(|a, b| b.cmp(a));
        }
        Ok(Self {
            sample: Sample::take(&records, false),
            records,
        })
    }

    pub fn separator(&self) -> Separator {
        self.records.separator
    }

    pub fn describe_separator(&self) -> String {
        separator::describe(self.separator())
    }

    /// How many rows at the top are titles or export details, judged by their shape.
    pub fn title_rows(&self) -> usize {
        let rows = &self.sample.rows;
        let usual = self.sample.usual_width();
        let is_title = |&(index, row): &(usize, &Record)| {
            let below = &rows[index + 1..];
            let recurs = |cell: &str| {
                !cell.is_empty()
                    && below
                        .iter()
                        .any(|other| other.cell(0) == cell || other.cell(1) == cell)
            };
            let is_data = recurs(row.cell(0))
                || recurs(row.cell(1))
                || (is_number(row.cell(0)) && is_number(row.cell(1)));
            let is_set_off = below.first().is_some_and(|next| next.line > row.line + 1);
            match row.width() {
                _ if usual < 2 || below.is_empty() => false,
                1 => !is_data || is_number(row.cell(0)),
                _ if is_data => false,
                // R leaves out the corner of a matrix.
                width if width + 1 == usual => is_set_off && usual == 3,
                width => width < usual || (width > usual && self.separator() == Separator::Blanks),
            }
        };
        rows.iter()
            .enumerate()
            .take(MAX_TITLE_ROWS)
            .take_while(is_title)
            .count()
    }

    pub fn warn_of_titles(&self, titles: usize, remarks: &mut Remarks) {
        if let Some(first) = self.sample.rows[..titles].first() {
            remarks.warn(format!(
                "Passed over {} above the table, from {} on line {}. --skip-lines says where the table starts.",
                counted(titles, "title row"),
                quoted(first.text),
                first.line
            ));
        }
    }

    /// Visits every row from a line on, and warns of comments that look like rows.
    pub fn each_row(
        &self,
        from_line: usize,
        remarks: &mut Remarks,
        mut visit: impl FnMut(&Record<'a>) -> Result<()>,
    ) -> Result<()> {
        let (mut records, mut record) = (self.records.clone(), Record::default());
        let usual = self.sample.usual_width();
        let (mut doubtful, mut first) = (0, 0);
        while records.read(&mut record)? {
            if record.line < from_line {
                continue;
            }
            if !self.sample.is_comment(&record) {
                visit(&record)?;
            } else if record.width() == usual && !is_spaced_comment(&record) {
                first = if doubtful == 0 { record.line } else { first };
                doubtful += 1;
            }
        }
        if doubtful > 0 {
            remarks.warn(format!(
                "Passed over {} shaped like a row (first on line {first}). If a name starts with # or %, put it in quotes.",
                counted(doubtful, "comment")
            ));
        }
        Ok(())
    }
}

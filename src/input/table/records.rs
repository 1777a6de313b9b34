//! Splits text into rows of cells.
//!
//! The csv crate does not split at runs of spaces, keep comments, or tell quoted cells from padded.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fmt;

use crate::input::error::{ReadError, Result};
use crate::input::lines::{is_padding, line_ends, split_line};
use crate::input::values::is_na;
use crate::text::{is_formula, may_hold_guard, quoted, unguarded};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    /// An ASCII character.
    Byte(u8),
    /// Any run of spaces and tabs.
    Blanks,
    /// Each line is one cell.
    None,
}

impl fmt::Display for Separator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::COMMA => write!(f, "commas"),
            Self::Byte(b'\t') => write!(f, "tabs"),
            Self::Byte(b';') => write!(f, "semicolons"),
            Self::Byte(byte) => write!(f, "\"{}\"", char::from(byte)),
            Self::Blanks | Self::None => write!(f, "spaces"),
        }
    }
}

impl Separator {
    pub const COMMA: Self = Self::Byte(b',');

    fn ends_cell(self, byte: u8) -> bool {
        matches!(byte, b'\n' | b'\r')
            || match self {
                Self::Byte(separator) => byte == separator,
                Self::Blanks => matches!(byte, b' ' | b'\t'),
                Self::None => false,
            }
    }

    /// Passes the spaces before or after a cell.
    fn skip_padding(self, text: &str) -> &str {
        text.trim_start_matches(|c| {
            is_padding(c)
                && !matches!(c, '\n' | '\r')
                && !(c.is_ascii() && self == Self::Byte(c as u8))
        })
    }
}

#[derive(Clone, Debug, Default)]
pub struct Record<'a> {
    pub line: usize,
    /// The first line of the row, as written.
    pub text: &'a str,
    pub cells: Vec<Cow<'a, str>>,
    /// Whether the line starts with `#`, `%` or `//`.
    pub is_comment: bool,
}

impl Record<'_> {
    /// Empty beyond the end of the row.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    /// A cell as the user's own text.
    pub fn name(&self, column: usize) -> &str {
        unguarded(self.cell(column))
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        (self.cells.iter().map(|cell| &**cell)).filter(|cell| !cell.is_empty())
    }

    /// The number of cells, without empty ones at the end.
    pub fn width(&self) -> usize {
        filled_width(&self.cells)
    }

    /// The words of a comment, without its marker.
    pub fn remark(&self) -> &str {
        self.text.trim_start_matches(['#', '%', '/']).trim()
    }
}

#[derive(Clone)]
pub struct Records<'a> {
    rest: &'a str,
    line: usize,
    pub separator: Separator,
    /// Words to read as NA.
    pub na_codes: Vec<String>,
    /// Whether an apostrophe before a formula is part of the name, and not netmend's guard.
    keeps_apostrophes: bool,
}

impl<'a> Records<'a> {
    /// Starts after `skip` lines.
    pub fn new(mut text: &'a str, separator: Separator, skip: usize) -> Self {
        let mut line = 1;
        while line <= skip && !text.is_empty() {
            text = split_line(text).1;
            line += 1;
        }
        Self {
            rest: text,
            line,
            separator,
            na_codes: Vec::new(),
            keeps_apostrophes: false,
        }
    }

    /// netmend guards every formula, so a file with both `=1` and `'=1` has two names of its own.
    pub fn keeping_names_apart(mut self) -> Self {
        if !may_hold_guard(self.rest) {
            return self;
        }
        let (mut rest, mut record) = (self.clone(), Record::default());
        let mut formulas = BTreeSet::new();
        while rest.read(&mut record).unwrap_or(false) {
            formulas.extend(
                record
                    .cells
                    .drain(..)
                    .filter(|cell| is_formula(cell) && !is_na(cell)),
            );
        }
        self.keeps_apostrophes = (formulas.iter())
            .any(|cell| !cell.starts_with('\'') && formulas.contains(&*format!("'{cell}")));
        self
    }

    pub fn bytes_left(&self) -> usize {
        self.rest.len()
    }

    /// Passes the whole lines that start within so many bytes, uncounted, and returns their length.
    pub fn skip(&mut self, bytes: usize) -> usize {
        let before = self.rest.len();
        if bytes > 0 {
            let end = (bytes..before).find(|&at| self.rest.is_char_boundary(at));
            self.rest = split_line(&self.rest[end.unwrap_or(before)..]).1;
        }
        before - self.rest.len()
    }

    /// Reads the next row that holds anything into `record`, or returns false.
    pub fn read(&mut self, record: &mut Record<'a>) -> Result<bool> {
        while !self.rest.is_empty() {
            let (line, after) = split_line(self.rest);
            record.line = self.line;
            record.text = line.trim_matches(is_padding);
            let start = self.separator.skip_padding(line);
            record.is_comment = start.starts_with(['#', '%']) || start.starts_with("//");
            record.cells.clear();
            if record.is_comment {
                // A quote in a comment does not have to close.
                record.cells = split(line, self.separator);
                self.rest = after;
            } else {
                self.read_cells(&mut record.cells)?;
                for cell in record.cells.iter_mut().filter(|_| self.keeps_apostrophes) {
                    if unguarded(cell).len() < cell.len() {
                        *cell = format!("'{cell}").into();
                    }
                }
                for code in &self.na_codes {
                    let coded = record.cells.iter_mut().filter(|cell| *cell == code);
                    coded.for_each(|cell| *cell = "NA".into());
                }
            }
            self.line += 1;
            if record.width() > 0 && !is_ruler(record.text) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn read_cells(&mut self, cells: &mut Vec<Cow<'a, str>>) -> Result<()> {
        loop {
            self.rest = self.separator.skip_padding(self.rest);
            let may_end = self.separator == Separator::Blanks && cells.len() >= 2;
            if may_end && (self.rest.starts_with('{') || self.rest.starts_with("# ")) {
                // networkx writes a dictionary after a pair, and people write a remark.
                let tail = split_line(self.rest).0;
                self.rest = &self.rest[tail.len()..];
                cells.extend(tail.starts_with('{').then_some(tail.trim_end().into()));
            } else if self.separator != Separator::Blanks || !self.is_at_line_end() {
                cells.push(self.read_cell()?);
            }
            if self.is_at_line_end() {
                self.rest = split_line(self.rest).1;
                return Ok(());
            }
            if self.separator != Separator::Blanks {
                self.rest = &self.rest[1..];
            }
        }
    }

    fn is_at_line_end(&self) -> bool {
        matches!(self.rest.as_bytes().first(), None | Some(b'\n' | b'\r'))
    }

    fn read_cell(&mut self) -> Result<Cow<'a, str>> {
        if let Some(inside) = self.rest.strip_prefix('"') {
            // R's write.table puts a backslash before a quote, where CSV doubles it.
            if let Some(cell) = self
                .read_quoted(inside, "\"\"")
                .or_else(|| self.read_quoted(inside, "\\\""))
            {
                return Ok(cell);
            }
            if !inside
                .bytes()
                .take_while(|byte| !matches!(byte, b'\n' | b'\r'))
                .any(|byte| byte == b'"')
            {
                let message = format!(
                    "the quote before {} is never closed; close it, or check that the file is not cut short",
                    quoted(split_line(inside).0)
                );
                return Err(ReadError::at(self.line, message));
            }
        }
        let end = self
            .rest
            .bytes()
            .position(|byte| self.separator.ends_cell(byte));
        let (cell, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = rest;
        Ok(Cow::Borrowed(cell.trim_end_matches(is_padding)))
    }

    /// The cell, if its closing quote is at its end. `escape` is how it writes a quote.
    fn read_quoted(&mut self, inside: &'a str, escape: &str) -> Option<Cow<'a, str>> {
        let bytes = inside.as_bytes();
        let mut end = 0;
        loop {
            end += bytes[end..]
                .iter()
                .position(|&byte| byte == b'"' || byte == escape.as_bytes()[0])?;
            match bytes[end] {
                _ if bytes[end..].starts_with(escape.as_bytes()) => end += 2,
                b'"' => break,
                _ => end += 1,
            }
        }
        let (cell, mut rest) = (&inside[..end], &inside[end + 1..]);
        if self.separator != Separator::Blanks {
            rest = self.separator.skip_padding(rest);
        }
        if !rest
            .bytes()
            .next()
            .is_none_or(|byte| self.separator.ends_cell(byte))
        {
            return None;
        }
        self.rest = rest;
        self.line += line_ends(cell.as_bytes());
        Some(if cell.contains(escape) {
            cell.replace(escape, "\"").into()
        } else {
            cell.into()
        })
    }
}

pub fn filled_width(cells: &[impl AsRef<str>]) -> usize {
    let last = cells.iter().rposition(|cell| !cell.as_ref().is_empty());
    last.map_or(0, |last| last + 1)
}

/// The cells of one line, up to any quote that does not close.
pub fn split(line: &str, separator: Separator) -> Vec<Cow<'_, str>> {
    let mut cells = Vec::new();
    Records::new(line, separator, 0).read_cells(&mut cells).ok();
    cells
}

/// A rule under a header, or the fence around a pasted table.
fn is_ruler(line: &str) -> bool {
    let is_stroke = |c| matches!(c, '-' | '=' | '+' | ':' | '|' | ' ');
    line.starts_with("```")
        || (line.chars().all(is_stroke) && (line.contains("---") || line.contains("===")))
}

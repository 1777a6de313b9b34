//! Where a table may start, and what may name its columns.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::Table;
use super::header::Header;
use super::profile::{Profile, ratio};
use super::records::{Record, Separator, split};
use crate::input::columns::find_several;
use crate::input::exports::LAST_HEADER_ROW;
use crate::input::meaning::{RELATION, WEIGHT};
use crate::input::options::ReadOptions;
use crate::input::values::{amount, is_date, is_number};
use crate::input::vocabulary::{cue, find_ends, is_node_word, parts_of_names};

const MOST_TITLE_ROWS: usize = 30;
/// No reading makes up for titles that cost more.
const HOPELESS: f64 = -20.0;

/// The points, if a clue is there.
pub fn when(clue: bool, points: f64) -> f64 {
    if clue { points } else { 0.0 }
}

/// A table from one row on. Its columns are judged without that row, which may be a header.
pub struct Body<'a> {
    pub table: &'a Table<'a>,
    /// How many rows of the sample are titles.
    pub titles: usize,
    pub first: &'a Record<'a>,
    pub below: Vec<&'a Record<'a>>,
    pub columns: Vec<Profile<'a>>,
    /// The usual number of cells.
    pub width: usize,
    /// For the separator and the titles.
    points: f64,
}

impl<'a> Body<'a> {
    /// From the top, and from each row that breaks with the one above it.
    pub fn all(table: &'a Table<'a>, options: &ReadOptions) -> Vec<Self> {
        let rows = &table.sample.rows[..table.sample.top];
        let gap = |row: usize| {
            rows.get(row + 1)
                .map_or(1, |next| next.line - rows[row].line)
        };
        let filled = |row: &Record| row.filled().count();
        let (mut bodies, mut points) = (Vec::new(), when(table.sample.has_fault, -4.0));
        let most = options.skip_lines.map_or(MOST_TITLE_ROWS, |_| 0);
        for (start, row) in rows.iter().enumerate().take(most + 1) {
            let is_break = start == 0
                || filled(&rows[start - 1]) != filled(row)
                || gap(start - 1) > gap(start)
                || (!row.cells.iter().any(|cell| is_number(cell))
                    && (find_ends(&row.cells).is_some() || is_node_word(row.cell(0))));
            if is_break && points > HOPELESS && (start == 0 || start + 1 < rows.len()) {
                bodies.push(Self::new(table, start, points));
            }
            let later = &rows[start + 1..];
            let is_full = later
                .last()
                .is_some_and(|last| 3 * filled(row) >= 2 * filled(last));
            points -= when(start == 0, 1.25) + 0.25;
            points -= when(is_full && filled(row) > 1, 2.0) + when(is_data(row, later), 6.0);
        }
        bodies
    }

    fn new(table: &'a Table<'a>, titles: usize, points: f64) -> Self {
        let (first, rest) = (&table.sample.rows[titles], &table.sample.rows[titles + 1..]);
        let end_of_header = (rest.iter().take(2)).position(is_last_of_header);
        // Files that were joined together repeat their header.
        let is_repeat = |row: &Record| row.cells == first.cells && amount(row.cell(1)).is_none();
        let rest = rest.iter().skip(end_of_header.map_or(0, |row| row + 1));
        let below: Vec<_> = rest.filter(|row| !is_repeat(row)).collect();
        let widest = (below.iter().map(|row| row.width())).fold(first.width(), usize::max);
        let mut widths = BTreeMap::new();
        for row in below.iter().chain([&first]) {
            *widths.entry(row.cells.len().min(widest)).or_insert(0) += 1;
        }
        let separator = table.separator();
        let mixes_blanks = |row: &&&Record| {
            row.text.contains('\t')
                && row.text.contains(' ')
                && !row.cells.iter().take(2).all(|cell| is_number(cell))
        };
        let mixed = ratio(
            below.iter().chain([&first]).filter(mixes_blanks).count(),
            below.len() + 1,
        );
        Self {
            table,
            titles,
            first,
            columns: (0..widest.max(2))
                .map(|column| Profile::of(column, first, &below, separator))
                .collect(),
            width: (widths.into_iter().max_by_key(|&(_, rows)| rows)).map_or(0, |usual| usual.0),
            points: points
                - when(
                    separator == Separator::Blanks && mixed > 0.0,
                    2.5 + 4.0 * mixed,
                ),
            below,
        }
    }

    /// Whether a column has single words, as epithets are, and not whole names or codes.
    fn has_words(&self, column: usize) -> bool {
        let is_letter = |c: char| c.is_lowercase() || "-.'".contains(c);
        let is_word = |row: &&&Record| row.cell(column).chars().skip(1).all(is_letter);
        2 * self.below.iter().filter(is_word).count() > self.below.len()
    }

    /// No header, the first row, that row without its corner, and a comment above it.
    pub fn frames(&'a self, options: &'a ReadOptions) -> impl Iterator<Item = Frame<'a>> {
        let (first, sample) = (self.first, &self.table.sample);
        let without = Header {
            names: filled_up(&[], self.width.max(2)),
            first_line: first.line,
            ..Header::default()
        };
        let mut top = sample.rows[self.titles..].iter().take(3);
        let last = top.find(|row| is_last_of_header(row)).unwrap_or(first);
        let in_row = Header {
            names: first.cells.iter().map(ToString::to_string).collect(),
            line: Some(first.line),
            first_line: last.line + 1,
            is_complete: true,
            ..Header::default()
        };
        let is_longer = |row: &&Record| row.cells.len() == first.cells.len() + 1;
        let shifted = (self.below.first().is_some_and(is_longer)).then(|| Header {
            names: [&[String::new()], &in_row.names[..]].concat(),
            lacks_corner: true,
            ..in_row.clone()
        });
        let in_comment = sample.comments.iter().rev().find_map(|comment| {
            let is_last = comment.line + 1 == first.line;
            let separators = [self.table.separator(), Separator::Blanks];
            let cells = separators.into_iter().find_map(|separator| {
                let cells = split(comment.remark(), separator);
                let (is_full, ends) = (cells.len() == self.width, find_ends(&cells));
                let is_cut_alike = is_last && separator != Separator::Blanks;
                let is_short = cells.len() < self.width && ends == Some([0, 1]);
                (is_short || (is_full && (ends.is_some() || is_cut_alike))).then_some(cells)
            })?;
            Some(Header {
                names: filled_up(&cells, self.width),
                line: Some(comment.line),
                is_complete: cells.len() == self.width,
                ..without.clone()
            })
        });
        [Some(without), Some(in_row), shifted, in_comment]
            .into_iter()
            .flatten()
            .filter(|header| options.header != Some(header.line.is_none()))
            .map(|header| Frame::new(self, header, options))
    }
}

/// Whether a row has two numbers, or a name that the rows below have too.
fn is_data(row: &Record, below: &[Record]) -> bool {
    let recurs = |cell: &str| {
        let has_it = |other: &Record| other.cell(0) == cell || other.cell(1) == cell;
        !cell.is_empty() && !is_number(cell) && below.iter().any(has_it)
    };
    let start = [row.cell(0), row.cell(1)];
    start.into_iter().all(is_number) || start.into_iter().any(recurs)
}

fn is_last_of_header(row: &Record) -> bool {
    row.cell(0).starts_with(LAST_HEADER_ROW)
}

/// By custom a third column without a name is a weight.
fn filled_up(given: &[Cow<str>], width: usize) -> Vec<String> {
    let name = |column: usize| match given.get(column) {
        Some(name) => name.to_string(),
        None if column == 2 => WEIGHT.into(),
        None => format!("column {}", column + 1),
    };
    (0..width).map(name).collect()
}

/// A body with one account of its first row.
pub struct Frame<'a> {
    pub body: &'a Body<'a>,
    pub header: Header,
    /// Whether the first row of the body is the header.
    pub is_headed: bool,
    /// Whether the user said if there is one.
    pub is_told: bool,
    /// Whether that row has a word that headers have.
    pub has_usual_name: bool,
    pub chosen: [Option<usize>; 2],
    pub ignored: Vec<usize>,
    /// What every shape in this frame starts with.
    pub points: f64,
}

impl<'a> Frame<'a> {
    fn new(body: &'a Body<'a>, mut header: Header, options: &ReadOptions) -> Self {
        let is_headed = header.line == Some(body.first.line);
        let is_unknown = |choice: String| {
            ![WEIGHT, RELATION].contains(&&*choice)
                && find_several(&header.names, Some(&choice), "").is_err()
        };
        // A title that spaces split has more words than any row.
        let is_prose = body.table.separator() == Separator::Blanks
            && body
                .below
                .iter()
                .all(|row| row.width() < body.first.width());
        let is_out_of_place = |(column, own): &(usize, &Profile)| {
            let cell = body.first.cell(*column);
            let is_word = amount(cell).is_none() && !is_date(cell) && cell != "x";
            match cell {
                "" => *column == 0 && own.filled > 0 && own.filled == own.rows,
                _ => is_word && own.is_numeric(),
            }
        };
        let misfits = body.columns.iter().enumerate().filter(is_out_of_place);
        let is_odd = body.first.cells.len() < body.width || body.first.width() > body.width;
        let as_data = 6.0 * misfits.count().min(2) as f64
            + when(is_odd, 2.0)
            + when(
                is_odd && !is_data(body.first, &body.table.sample.rows[body.titles + 1..]),
                3.0,
            );
        let is_mistaken = options.columns.all().any(is_unknown);
        let (chosen, ignored) = header.chosen(options).unwrap_or_default();
        let told = chosen
            .iter()
            .flat_map(|own| own.windows(2))
            .map(|own| [own[0], own[1]]);
        let is_free = |parts: &[usize; 2]| {
            !ignored.contains(&parts[0]) && !chosen.concat().contains(&parts[0])
        };
        let mut named = parts_of_names(&header.names);
        named.retain(|own| header.names.len() > 2 && is_free(own) && body.has_words(own[1]));
        header.parts = told.chain(named).collect();
        let chosen = chosen.map(|columns| columns.last().copied());
        let is_usual = |name: &String| name.len() > 1 && cue(name).is_some();
        Self {
            is_told: options.header.is_some(),
            has_usual_name: is_headed && header.names.iter().any(is_usual),
            points: body.points
                - when(!is_headed, as_data)
                - when(is_headed && body.below.is_empty(), 4.0)
                - when(
                    is_headed
                        && is_prose
                        && !body.below.is_empty()
                        && !header.lacks_corner
                        && body.width < 4,
                    7.0,
                )
                - when(header.line.is_some(), 0.5)
                - when(is_mistaken, 30.0),
            body,
            header,
            is_headed,
            chosen,
            ignored,
        }
    }

    /// The rows of the sample that hold data.
    pub fn rows(&self) -> impl Iterator<Item = &'a Record<'a>> + Clone {
        let first = Some(self.body.first).filter(|_| !self.is_headed);
        first.into_iter().chain(self.body.below.iter().copied())
    }

    pub fn share_of_rows(&self, test: impl Fn(&Record) -> bool) -> f64 {
        let all = self.body.below.len() + usize::from(!self.is_headed);
        ratio(self.rows().filter(|row| test(row)).count(), all)
    }

    /// What the separators that are left in cells cost. They matter less outside the names.
    pub fn residue(&self, names: &[usize]) -> f64 {
        let (mut inside, mut outside) = (0.0_f64, 0.0_f64);
        for (column, own) in self.body.columns.iter().enumerate() {
            match names.contains(&column) {
                true => inside = inside.max(own.residue),
                false => outside = outside.max(own.residue),
            }
        }
        inside.min(14.0) + (outside / 2.0).min(5.0)
    }
}

//! Matrix Market, in coordinate and array form.

use super::entries::{Entries, Shape};
use crate::data::limits::MAX_PAIRS;
use crate::input::draft::Draft;
use crate::input::error::{ReadError, Result};
use crate::input::lines::lines;
use crate::input::meaning::Meaning;
use crate::input::nodes::Side;
use crate::input::options::ReadOptions;
use crate::input::values::{entry, node_count, position};
use crate::text::quoted;

pub fn is_banner(line: &str) -> bool {
    let name = line.trim_start_matches('%').trim_start().get(..12);
    line.starts_with('%') && name.is_some_and(|name| name.eq_ignore_ascii_case("MatrixMarket"))
}

struct Banner {
    is_array: bool,
    is_symmetric: bool,
    /// A skew-symmetric array leaves out the diagonal.
    is_skew: bool,
    /// Numbers to an entry: none in a pattern, two if complex. Unknown without a banner.
    numbers: Option<usize>,
}

impl Banner {
    fn of(text: &str) -> Self {
        let line = lines(text)
            .next()
            .map(|(_, line)| line)
            .filter(|line| is_banner(line))
            .unwrap_or("")
            .to_lowercase();
        let numbers = [("pattern", 0), ("complex", 2), ("real", 1), ("integer", 1)]
            .into_iter()
            .find(|(field, _)| line.contains(field));
        Self {
            is_array: line.contains("array"),
            is_symmetric: line.contains("symmetric") || line.contains("hermitian"),
            is_skew: line.contains("skew"),
            numbers: numbers.map(|(_, numbers)| numbers),
        }
    }

    /// The places of an array's entries, column by column.
    fn places(&self, [rows, columns]: [usize; 2]) -> impl Iterator<Item = [usize; 2]> {
        (0..columns).flat_map(move |column| {
            let first = if self.is_symmetric {
                column + usize::from(self.is_skew)
            } else {
                0
            };
            (first..rows).map(move |row| [row, column])
        })
    }

    fn value(&self, words: &[&str], line: usize) -> Result<f64> {
        match (self.numbers, words) {
            (Some(2), [real, imaginary]) => Ok(entry(real, line)?.hypot(entry(imaginary, line)?)),
            (None | Some(0), []) => Ok(1.0),
            (None | Some(0 | 1), [value, ..]) => entry(value, line),
            _ => Err(ReadError::at(
                line,
                "the entry lacks its value; the file may be cut short, or its banner should say pattern",
            )),
        }
    }
}

pub fn read(text: &str, draft: &mut Draft, options: &ReadOptions) -> Result<()> {
    let banner = Banner::of(text);
    let mut body = lines(text).filter(|(_, line)| !line.starts_with('%'));
    let fault = || ReadError::cut_short(0, "there is no size line");
    let (size_line, sizes) = body.next().ok_or_else(fault)?;
    let (size, promised) = read_size(&banner, sizes, size_line)?;
    let found = body.clone().count();
    if found != promised {
        let cause = if found < promised {
            "the file is cut short"
        } else {
            "correct the size line"
        };
        return Err(ReadError::at(
            size_line,
            format!("the size line promises {promised} entries, but {found} follow; {cause}"),
        ));
    }
    let two_mode = !banner.is_symmetric && options.two_mode.unwrap_or(size[0] != size[1]);
    let rows = draft
        .nodes
        .numbered(size[0], two_mode.then_some(Side::Left))?;
    let columns = draft
        .nodes
        .numbered(size[1], two_mode.then_some(Side::Right))?;
    let mut entries = Entries::new(Shape::of(two_mode, banner.is_symmetric), options);
    let (mut places, mut words) = (banner.places(size), Vec::new());
    for (line, text) in body {
        words.clear();
        words.extend(text.split_whitespace());
        let ([row, column], value) = match words[..] {
            _ if banner.is_array => (places.next().unwrap_or_default(), &words[..]),
            [row, column, ..] => (
                [
                    position(row, size[0], line)?,
                    position(column, size[1], line)?,
                ],
                &words[2..],
            ),
            _ => return Err(ReadError::cut_short(line, "the entry has no column")),
        };
        entries.add(
            [rows[row], columns[column]],
            banner.value(value, line)?,
            line,
        );
    }
    let mut meaning = Meaning::of_weights(options)?;
    entries.finish(&mut meaning, draft)?;
    meaning.finish(draft)
}

/// Rows and columns, and the number of entries.
fn read_size(banner: &Banner, text: &str, line: usize) -> Result<([usize; 2], usize)> {
    let fault = |what: &str| {
        ReadError::at(
            line,
            format!("the size line {} {what}; correct it", quoted(text)),
        )
    };
    let words: Vec<&str> = text.split_whitespace().take(4).collect();
    if words.len() != 3 - usize::from(banner.is_array) {
        return Err(fault(if banner.is_array {
            "should have rows and columns"
        } else {
            "should have rows, columns and entries"
        }));
    }
    let (rows, columns) = (node_count(words[0], line)?, node_count(words[1], line)?);
    if banner.is_symmetric && rows != columns {
        return Err(fault("is not square, as a symmetric matrix must be"));
    }
    let entries = match (banner.is_array, banner.is_symmetric) {
        (false, _) => words[2].parse().ok(),
        (true, false) => rows.checked_mul(columns),
        (true, true) => rows
            .checked_mul(rows + 1)
            .map(|twice| twice / 2 - usize::from(banner.is_skew) * rows),
    };
    let entries = entries.filter(|&entries| entries <= MAX_PAIRS);
    Ok((
        [rows, columns],
        entries.ok_or_else(|| fault(&format!("should promise 0 to {MAX_PAIRS} entries")))?,
    ))
}

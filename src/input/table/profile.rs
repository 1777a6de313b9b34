//! What the cells of one column have in common.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};

use super::records::{Record, Separator};
use crate::input::values::{TICKS, amount, is_date, is_gap, is_number, number};

/// Of the rows below the first, which may be a header. Each count is of cells.
#[derive(Default)]
pub struct Profile<'a> {
    /// How often each cell occurs. The first row's is there too, perhaps with a count of 0.
    values: FxHashMap<&'a str, usize>,
    forms: FxHashMap<u64, usize>,
    pub rows: usize,
    pub filled: usize,
    pub distinct: usize,
    pub words: usize,
    pub fractions: usize,
    pub dates: usize,
    pub zeros: usize,
    pub ones: usize,
    has_fallen: bool,
    /// What the separators that are left inside a cell cost, on average.
    pub residue: f64,
}

impl<'a> Profile<'a> {
    pub fn of(column: usize, first: &'a Record, below: &[&'a Record], by: Separator) -> Self {
        let mut own = Self {
            rows: below.len(),
            residue: residue(first.cell(column), by),
            ..Self::default()
        };
        for cell in below.iter().map(|row| row.cell(column)) {
            if !is_gap(cell) {
                *own.values.entry(cell).or_default() += 1;
            }
        }
        for (&cell, &count) in &own.values {
            own.filled += count;
            own.residue += count as f64 * residue(cell, by);
            *own.forms.entry(form(cell)).or_default() += count;
            match amount(cell) {
                Some(0.0) => own.zeros += count,
                Some(1.0) => own.ones += count,
                Some(value) if value.fract() != 0.0 => own.fractions += count,
                Some(_) => {}
                None if is_date(cell) => own.dates += count,
                None => own.words += count,
            }
        }
        own.distinct = own.values.len();
        let ticks = TICKS.iter().map(|tick| own.count(tick)).sum();
        if own.words == ticks && own.filled == ticks + own.zeros {
            (own.words, own.ones) = (0, ticks);
        }
        own.residue /= (below.len() + 1) as f64;
        let numbers = below.iter().filter_map(|row| number(row.cell(column)));
        own.has_fallen = own.is_text() || !numbers.is_sorted();
        own.values.entry(first.cell(column)).or_default();
        own.values.remove("");
        own
    }

    /// A count as a share of the cells that hold something.
    pub fn share(&self, count: usize) -> f64 {
        ratio(count, self.filled)
    }

    pub fn count(&self, cell: &str) -> usize {
        self.values.get(cell).copied().unwrap_or(0)
    }

    pub fn is_text(&self) -> bool {
        2 * self.words > self.filled
    }

    /// Whether a word would be out of place.
    pub fn is_numeric(&self) -> bool {
        self.filled > 0 && 4 * self.words <= self.filled
    }

    pub fn is_binary(&self) -> bool {
        self.zeros + self.ones == self.filled
    }

    /// Numbers that never fall, as times and row numbers are.
    pub fn is_clock(&self) -> bool {
        self.is_numeric() && !self.has_fallen && self.distinct > 2
    }

    /// Whole numbers that never repeat, as ids in a column of their own do.
    pub fn has_unique_numbers(&self) -> bool {
        self.is_numeric() && self.fractions == 0 && self.rows > 1 && self.distinct == self.rows
    }

    /// Whether other cells are written as this one is, with capitals, digits and signs in that order.
    pub fn has_form_of(&self, cell: &str) -> bool {
        self.forms.contains_key(&form(cell))
    }

    /// The chance that one more cell has a form not yet seen, by Good and Turing's estimate.
    pub fn chance_of_new_form(&self) -> f64 {
        let once = self.forms.values().filter(|&&count| count == 1).count();
        (once + 1) as f64 / (self.filled + 1) as f64
    }

    /// The same for a name, which two columns draw from one stock.
    pub fn chance_of_new_name(&self, other: &Self) -> f64 {
        let once = |a: &Self, b: &Self| {
            let is_single = |(cell, count): &(&&str, &usize)| **count == 1 && b.count(cell) == 0;
            a.values.iter().filter(is_single).count()
        };
        (once(self, other) + once(other, self) + 1) as f64 / (self.filled + other.filled + 1) as f64
    }

    /// How many different cells both columns have, and how many either has.
    pub fn overlap(&self, other: &Self) -> (usize, usize) {
        let cells = self.values.keys();
        let shared = cells.filter(|cell| other.values.contains_key(*cell));
        let shared = shared.count();
        (shared, self.values.len() + other.values.len() - shared)
    }

    /// From 0 to 1: how far the cells of two columns are written alike.
    pub fn likeness(&self, other: &Self) -> f64 {
        let common = |(form, &count): (&u64, &usize)| {
            let others = other.forms.get(form).copied().unwrap_or(0);
            (count * other.filled).min(others * self.filled)
        };
        ratio(
            self.forms.iter().map(common).sum(),
            self.filled * other.filled,
        )
    }
}

/// 0 where there is nothing to count.
pub fn ratio(count: usize, all: usize) -> f64 {
    count as f64 / all.max(1) as f64
}

/// Whole numbers differ by their length, and text by its first runs of like characters.
fn form(cell: &str) -> u64 {
    let class = |c: char| match c {
        _ if c.is_numeric() => '9',
        _ if c.is_uppercase() => 'A',
        _ if c.is_alphabetic() => 'a',
        _ => c,
    };
    let (mut hasher, mut last) = (FxHasher::default(), None);
    (cell.chars().map(class))
        .filter(|&class| last.replace(class) != Some(class))
        .take(4)
        .for_each(|class| class.hash(&mut hasher));
    if cell.bytes().all(|byte| byte.is_ascii_digit()) {
        cell.len().hash(&mut hasher);
    }
    hasher.finish()
}

/// Names seldom hold a separator or half of a pair of quotes, so those speak for another split.
fn residue(cell: &str, by: Separator) -> f64 {
    const COSTS: [(u8, f64); 5] = [
        (b'\t', 14.0),
        (b';', 9.0),
        (b',', 4.0),
        (b'|', 2.0),
        (b' ', 0.5),
    ];
    let is_dictionary = cell.starts_with('{') && cell.ends_with('}');
    if is_dictionary || (is_number(cell) && cell.ends_with(|c: char| c.is_ascii_digit())) {
        return 0.0;
    }
    let is_torn = cell.matches('"').count() % 2 == 1
        || cell.contains("\" \"")
        || cell.contains('{') != cell.contains('}');
    let is_run_together = cell.contains(' ') && cell.split_whitespace().all(is_number);
    let is_left = |byte: u8| by != Separator::Byte(byte) && cell.as_bytes().contains(&byte);
    let left = COSTS.iter().filter(|cost| is_left(cost.0));
    left.map(|cost| cost.1).sum::<f64>()
        + 10.0 * f64::from(is_torn)
        + 5.0 * f64::from(is_run_together)
}

/// Whether the labels count up from 0 or 1, as default labels do.
pub fn is_sequence<'a>(labels: impl Iterator<Item = &'a str>) -> bool {
    let mut labels = labels.map(number);
    let first = labels.next().flatten();
    let first = first.filter(|&first| first == 0.0 || first == 1.0);
    first.is_some_and(|first| {
        (labels.zip(1..)).all(|(label, step)| label == Some(first + f64::from(step)))
    })
}

/// The same for one word before each number, as in V1 or flock 1.
pub fn are_numbered(labels: &[String]) -> bool {
    let stem = (labels.first()).map_or("", |first| first.trim_end_matches(char::is_numeric));
    is_sequence(
        labels
            .iter()
            .map(|own| own.strip_prefix(stem).unwrap_or("")),
    )
}

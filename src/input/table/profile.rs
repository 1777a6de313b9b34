//! What the cells of one column have in common, over the whole table and in bounded memory.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use crate::input::values::{amount, is_na, number};

/// The cells with the smallest hashes are a fair sample of the different ones, and the same in every column.
const KEPT: usize = 512;

#[derive(Clone, Default)]
pub struct Profile {
    hashes: BTreeSet<u64>,
    cells: usize,
    numbers: usize,
    fractions: usize,
    dates: usize,
    zeros: usize,
    ones: usize,
    last: Option<f64>,
    has_fallen: bool,
}

impl Profile {
    pub fn add(&mut self, cell: &str) {
        if cell.is_empty() || is_na(cell) {
            return;
        }
        let hash = BuildHasherDefault::<DefaultHasher>::default().hash_one(cell);
        if hash < self.bound() && self.hashes.insert(hash) && self.hashes.len() > KEPT {
            self.hashes.pop_last();
        }
        self.cells += 1;
        match number(cell) {
            Some(value) => {
                self.numbers += 1;
                self.fractions += usize::from(value.fract() != 0.0);
                self.has_fallen |= self.last.replace(value).is_some_and(|last| value < last);
            }
            None => self.dates += usize::from(is_date(cell)),
        }
        if self.zeros + self.ones + 1 == self.cells {
            self.zeros += usize::from(amount(cell) == Some(0.0));
            self.ones += usize::from(amount(cell) == Some(1.0));
        }
    }

    fn bound(&self) -> u64 {
        self.hashes
            .last()
            .copied()
            .filter(|_| self.hashes.len() >= KEPT)
            .unwrap_or(u64::MAX)
    }

    fn is_all(&self, count: usize) -> bool {
        count > 0 && count == self.cells
    }

    pub fn is_text(&self) -> bool {
        2 * (self.numbers + self.dates + self.zeros + self.ones) < self.cells
    }

    pub fn is_fractional(&self) -> bool {
        self.is_all(self.numbers) && 2 * self.fractions > self.cells
    }

    /// Dates, or numbers that never fall, as times and row numbers are.
    pub fn is_clock(&self) -> bool {
        let is_most = |count: usize| 4 * count > 3 * self.cells;
        is_most(self.dates) || (is_most(self.numbers) && !self.has_fallen)
    }

    pub fn is_constant(&self) -> bool {
        self.hashes.len() < 2
    }

    pub fn is_yes_and_no(&self) -> bool {
        self.is_all(self.zeros + self.ones) && self.zeros.min(self.ones) > 0
    }

    /// About how many different cells both columns have, and their share of those that either has.
    pub fn overlap(&self, other: &Self) -> (f64, f64) {
        let bound = self.bound().min(other.bound());
        let [own, others] = [self, other].map(|profile| profile.hashes.range(..=bound));
        let shared = own
            .clone()
            .filter(|hash| other.hashes.contains(hash))
            .count() as f64;
        let either = (own.count() + others.count()) as f64 - shared;
        (
            shared * u64::MAX as f64 / bound as f64,
            shared / either.max(1.0),
        )
    }
}

fn is_date(cell: &str) -> bool {
    let is_part = |c: char| c.is_ascii_digit() || "-/:.+ TZ".contains(c);
    cell.chars().all(is_part) && (cell.contains(':') || cell.matches(['-', '/', '.']).count() >= 2)
}

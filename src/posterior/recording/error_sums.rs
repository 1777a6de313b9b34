//! What each observer, and the tests, got wrong over the states of one epoch.

use crate::model::{ErrorCounts, PerRate, Rate};

/// Wrong results, right ones, the rate, and its square.
pub type RateSums = [f64; 4];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ErrorSums {
    pub states: u64,
    /// One for each observer, and last one for the tests. Empty if there are neither.
    pub rows: Vec<PerRate<RateSums>>,
}

impl ErrorSums {
    pub fn add(&mut self, counts: &[PerRate<ErrorCounts>]) {
        let terms = |own: ErrorCounts| {
            let [mean, variance] = own.moments();
            [own.wrong, own.right, mean, variance + mean * mean]
        };
        let row = |own: &PerRate<ErrorCounts>| PerRate::from_fn(|rate| terms(own[rate]));
        self.states += u64::from(!counts.is_empty());
        self.add_rows(counts.iter().map(row), 1.0);
    }

    /// The weight is that of the rows. The states are only counted.
    pub fn absorb(&mut self, other: &Self, weight: f64) {
        self.states += other.states;
        self.add_rows(other.rows.iter().copied(), weight);
    }

    fn add_rows(&mut self, rows: impl ExactSizeIterator<Item = PerRate<RateSums>>, weight: f64) {
        self.rows
            .resize(self.rows.len().max(rows.len()), PerRate::default());
        for (sums, more) in self.rows.iter_mut().zip(rows) {
            for rate in Rate::BOTH {
                sums[rate] = std::array::from_fn(|at| sums[rate][at] + weight * more[rate][at]);
            }
        }
    }

    /// Whether loaded sums could have come from data with so many observers.
    pub fn is_sound(&self, observers: usize) -> bool {
        let mut sums = self.rows.iter().flat_map(|row| row.p.iter().chain(&row.q));
        self.rows.len() == if self.states == 0 { 0 } else { observers + 1 }
            && sums.all(|sum| (0.0..1e100).contains(sum))
    }
}

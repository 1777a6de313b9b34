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
        self.states += u64::from(!counts.is_empty());
        self.rows.resize(counts.len(), PerRate::default());
        for (sums, counts) in self.rows.iter_mut().zip(counts) {
            for rate in Rate::BOTH {
                let (ErrorCounts { wrong, right, .. }, [mean, variance]) =
                    (counts[rate], counts[rate].moments());
                let terms = [wrong, right, mean, variance + mean * mean];
                sums[rate]
                    .iter_mut()
                    .zip(terms)
                    .for_each(|(sum, term)| *sum += term);
            }
        }
    }

    pub fn absorb(&mut self, other: &Self) {
        self.states += other.states;
        self.rows
            .resize(self.rows.len().max(other.rows.len()), PerRate::default());
        for (sums, more) in self.rows.iter_mut().zip(&other.rows) {
            for rate in Rate::BOTH {
                sums[rate]
                    .iter_mut()
                    .zip(more[rate])
                    .for_each(|(sum, term)| *sum += term);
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

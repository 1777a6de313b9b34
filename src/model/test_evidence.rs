//! What the follow-up tests say about the errors, worked out apart from the chains.

use super::errors::{PerRate, Rate};
use crate::number::log_odds;

/// The log-odds of the shares at which a likelihood is kept.
pub const SHARE_GRID: [f64; 29] = {
    let (mut grid, mut point) = ([0.0; 29], 0);
    while point < grid.len() {
        grid[point] = 0.5 * point as f64 - 10.0;
        point += 1;
    }
    grid
};

#[derive(Clone, Debug, PartialEq)]
pub struct TestEvidence {
    /// Of the tests, at each missing share and at each false share of [`SHARE_GRID`].
    pub ln_likelihoods: PerRate<[f64; SHARE_GRID.len()]>,
    /// How often a test misses an edge, and how often it finds a non-edge.
    pub test_rates: PerRate<f64>,
}

impl TestEvidence {
    pub fn ln_likelihood(&self, shares: PerRate<f64>) -> f64 {
        let last = SHARE_GRID.len() - 1;
        let of = |rate: Rate| {
            let place = ((log_odds(shares[rate]) - SHARE_GRID[0])
                / (SHARE_GRID[1] - SHARE_GRID[0]))
                .clamp(0.0, last as f64);
            let [below, above] = [place.floor(), place.ceil()]
                .map(|point| self.ln_likelihoods[rate][point as usize]);
            below + place.fract() * (above - below)
        };
        of(Rate::P) + of(Rate::Q)
    }

    /// Whether the tests bear on this share at all.
    pub fn bears_on(&self, rate: Rate) -> bool {
        self.ln_likelihoods[rate]
            .windows(2)
            .any(|two| (two[0] - two[1]).abs() > 1e-6)
    }

    pub fn is_sound(&self) -> bool {
        Rate::BOTH.into_iter().all(|rate| {
            self.ln_likelihoods[rate].iter().all(|ln| ln.is_finite())
                && self.test_rates[rate] > 0.0
                && self.test_rates[rate] < 1.0
        })
    }
}

//! The odds of an edge from a row of signals: the trees and the trend, joined.
//!
//! Trees find the fine patterns among hidden edges. Edges that are really missing keep to those less closely, and a
//! smooth trend in the plainest signals ranks some of them better.

use serde::{Deserialize, Serialize};

use super::trees::Forest;
use super::trend::{Profile, Trend};

/// The trend's part in the log-odds.
const TREND_WEIGHT: f32 = 0.35;

#[derive(Clone, Serialize, Deserialize)]
pub struct Predictor {
    pub forest: Forest,
    pub trend: Trend,
}

impl Predictor {
    /// The log-odds of a row, and its profile.
    pub fn apply(&self, row: &[f32]) -> (f32, Profile) {
        let (trees, (trend, profile)) = (self.forest.log_odds(row), self.trend.apply(row));
        (trees + TREND_WEIGHT * (trend - trees), profile)
    }

    /// What each signal adds to the log-odds of a row.
    pub fn shares(&self, row: &[f32]) -> Vec<f32> {
        let mut shares = self.forest.shares(row);
        shares.iter_mut().for_each(|own| *own *= 1.0 - TREND_WEIGHT);
        for (signal, share) in self.trend.shares(row) {
            shares[signal] += TREND_WEIGHT * share;
        }
        shares
    }

    /// Whether a loaded one gives every row of this width a finite value.
    pub fn is_sound(&self, width: usize) -> bool {
        self.forest.is_sound(width) && self.trend.is_sound(width)
    }
}

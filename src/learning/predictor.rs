//! The odds of an edge from a row of signals: the trees and the trend, joined.
//!
//! Trees find the fine patterns among hidden edges. Edges that are really missing keep to those less closely, and a
//! smooth trend in the plainest signals ranks some of them better.

use serde::{Deserialize, Serialize};

use super::trees::Forest;
use super::trend::{Profile, Trend};

#[derive(Clone, Serialize, Deserialize)]
pub struct Predictor {
    pub forest: Forest,
    pub trend: Trend,
    /// The trend's part in the log-odds.
    pub trend_weight: f32,
}

impl Predictor {
    /// The log-odds of a row, and its profile.
    pub fn apply(&self, row: &[f32]) -> (f32, Profile) {
        let (trees, (trend, profile)) = (self.forest.log_odds(row), self.trend.apply(row));
        (trees + self.trend_weight * (trend - trees), profile)
    }

    /// The log-odds of a row. `credit` gets the place of a signal and something that it adds, again and again.
    pub fn credit(&self, row: &[f32], mut credit: impl FnMut(usize, f32)) -> f32 {
        let weight = self.trend_weight;
        let trees = self
            .forest
            .credit(row, |place, share| credit(place, (1.0 - weight) * share));
        let trend = self
            .trend
            .credit(row, |place, share| credit(place, weight * share));
        trees + weight * (trend - trees)
    }

    /// Whether a loaded one gives every row of this width a finite value.
    pub fn is_sound(&self, width: usize) -> bool {
        (0.0..=1.0).contains(&self.trend_weight)
            && self.forest.is_sound(width)
            && self.trend.is_sound(width)
    }
}

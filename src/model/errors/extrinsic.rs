//! Each pair comes with its own probability Q_ij.

use super::Census;
use crate::data::Evidence;

#[derive(Clone)]
pub struct Extrinsic {
    /// Q̄ / (1 − Q̄).
    mean_odds: f64,
    ln_likelihood: f64,
}

fn score(census: &Census) -> f64 {
    match census.evidence {
        Evidence::Score(q) => q,
        Evidence::Counts { n, x } => f64::from(x) / f64::from(n.max(1)),
    }
}

impl Extrinsic {
    pub(super) fn new(classes: &[Census]) -> Self {
        let pairs: f64 = classes.iter().map(|census| census.pairs as f64).sum();
        let mean = classes
            .iter()
            .map(|census| census.pairs as f64 * score(census))
            .sum::<f64>()
            / pairs;
        // Where every score is 0, or every score is 1, each pair is settled and the mean cancels.
        let mean = mean.clamp(f64::MIN_POSITIVE, 1.0 - f64::EPSILON);
        let mut model = Self {
            mean_odds: mean / (1.0 - mean),
            ln_likelihood: 0.0,
        };
        for census in classes {
            let q = score(census);
            let without_edge = if q < 1.0 {
                (1.0 - q) / (1.0 - mean)
            } else {
                1.0 / mean
            };
            model.ln_likelihood += census.pairs as f64 * without_edge.ln();
            model.toggle(census, census.edges as i64);
        }
        model
    }

    #[inline]
    pub(super) fn odds(&self, census: &Census) -> f64 {
        let q = score(census);
        q / ((1.0 - q) * self.mean_odds)
    }

    pub(super) fn toggle(&mut self, census: &Census, change: i64) {
        // A score of 0 or 1 allows one state only, which `new` has counted.
        let ln_odds = self.odds(census).ln();
        if ln_odds.is_finite() {
            self.ln_likelihood += change as f64 * ln_odds;
        }
    }

    pub(super) fn ln_likelihood(&self) -> f64 {
        self.ln_likelihood
    }
}

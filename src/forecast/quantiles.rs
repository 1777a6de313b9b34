//! The law of a share, as a rising function of a standard normal score.

use std::f64::consts::SQRT_2;

use statrs::function::erf::erfc;

use crate::diagnostics::{BetaMixture, quantile, sorted};
use crate::number::log_odds;
use crate::tempering::normal_score;

const KNOTS: usize = 32;
/// A belief may be wrong by orders of magnitude, so the tails grow heavy beyond this score.
pub const HEAVY_TAILS: f64 = 3.0;
/// Stands for a share of 0.
const LOWEST_LOG_ODDS: f64 = -300.0;

pub fn share_below(score: f64) -> f64 {
    erfc(-score / SQRT_2) / 2.0
}

#[derive(Clone, Copy, Debug)]
pub struct Quantiles {
    /// Scores, each with the log-odds of the share there.
    knots: [(f64, f64); KNOTS],
    /// Whether it lacks the heavy tails.
    is_firm: bool,
}

impl Quantiles {
    fn new(is_firm: bool, knot: impl Fn(f64) -> (f64, f64)) -> Self {
        let knots = std::array::from_fn(|number| knot((number as f64 + 0.5) / KNOTS as f64));
        let with_odds = |(score, share): (f64, f64)| {
            (score, log_odds(share.min(1.0 - 1e-12)).max(LOWEST_LOG_ODDS))
        };
        Self {
            knots: knots.map(with_odds),
            is_firm,
        }
    }

    pub fn of(shares: impl Iterator<Item = f64>, is_firm: bool) -> Self {
        let shares = sorted(shares.collect());
        // Each value stands for the middle of its part of the mass.
        let count = shares.len() as f64;
        let place = |mass: f64| ((mass * count - 0.5) / (count - 1.0).max(1.0)).clamp(0.0, 1.0);
        Self::new(is_firm, |mass| {
            (normal_score(mass), quantile(&shares, place(mass)))
        })
    }

    pub fn beta([a, b]: [f64; 2], is_firm: bool) -> Self {
        const WIDEST_SCORE: f64 = 6.0;
        let law = BetaMixture::new(vec![(a, b)]);
        Self::new(is_firm, |along| {
            let score = WIDEST_SCORE * (2.0 * along - 1.0);
            (score, law.quantile(share_below(score)))
        })
    }

    pub fn log_odds(&self, score: f64) -> f64 {
        let next = self
            .knots
            .partition_point(|knot| knot.0 < score)
            .clamp(1, KNOTS - 1);
        let (below, above) = (self.knots[next - 1], self.knots[next]);
        let own = below.1 + (score - below.0) * (above.1 - below.1) / (above.0 - below.0);
        let tail = (score.abs() - HEAVY_TAILS).max(0.0).powi(2) * f64::from(!self.is_firm);
        (own + tail.copysign(score)).max(LOWEST_LOG_ODDS)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::logistic;

    #[test]
    fn a_beta_law_keeps_its_quantiles_and_a_fixed_share_never_moves() {
        // scipy.stats.beta(4, 8)
        for (mass, share) in [(0.025, 0.1093), (0.5, 0.3238), (0.975, 0.6097)] {
            let found = logistic(Quantiles::beta([4.0, 8.0], true).log_odds(normal_score(mass)));
            assert!((found - share).abs() < 1e-3, "{found}");
        }
        let [loose, firm] = [false, true]
            .map(|is_firm| logistic(Quantiles::of([0.25].into_iter(), is_firm).log_odds(6.0)));
        assert!(loose > 0.9 && (firm - 0.25).abs() < 1e-12);
    }
}

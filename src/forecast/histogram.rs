//! Many pairs as weights on a grid of their log-odds, so that a sum over them costs little.

use crate::number::log_odds;

const STEP: f64 = 0.2;
const FURTHEST: f64 = 90.0;
pub const KNOTS: usize = (2.0 * FURTHEST / STEP) as usize + 2;

/// The knot below these log-odds, and the share of the way to the next.
pub fn place(log_odds: f32) -> (usize, f64) {
    let place = (f64::from(log_odds).clamp(-FURTHEST, FURTHEST) + FURTHEST) / STEP;
    (place as usize, place.fract())
}

pub fn log_odds_at(knot: usize) -> f64 {
    STEP * knot as f64 - FURTHEST
}

/// The knots that have any weight.
pub struct Histogram(pub Vec<(usize, f64)>);

impl Histogram {
    /// From (log-odds, weight). Pairs that the data settle are left out.
    pub fn new(pairs: impl Iterator<Item = (f32, f32)>) -> Self {
        let mut weights = [0.0; KNOTS];
        for (log_odds, weight) in pairs.filter(|pair| pair.0.is_finite()) {
            let (knot, along) = place(log_odds);
            weights[knot] += (1.0 - along) * f64::from(weight);
            weights[knot + 1] += along * f64::from(weight);
        }
        Self(
            weights
                .into_iter()
                .enumerate()
                .filter(|knot| knot.1 > 0.0)
                .collect(),
        )
    }

    /// The intercept at which the chances logistic(intercept + slope × log-odds) add up to `total`, or nearly to
    /// the number of pairs if that is less.
    pub fn intercept(&self, slope: f64, total: f64) -> f64 {
        let against: Vec<_> = (self.0.iter())
            .map(|&(knot, weight)| (weight, (-slope * log_odds_at(knot)).exp()))
            .collect();
        let pairs: f64 = against.iter().map(|knot| knot.0).sum();
        let wanted = log_odds((total / pairs).clamp(1e-150, 0.999));
        let mean_odds = against
            .iter()
            .map(|(weight, odds)| weight / odds)
            .sum::<f64>()
            / pairs;
        // The chances are concave in the odds, so this start is never too high.
        let (mut low, mut high) = (wanted - mean_odds.ln(), 2.0 * FURTHEST * slope);
        let mut intercept = low;
        for _ in 0..60 {
            let (scale, mut sum, mut variance) = ((-intercept).exp(), 0.0, 0.0);
            for (weight, odds) in &against {
                let chance = 1.0 / (1.0 + scale * odds);
                sum += weight * chance;
                variance += weight * chance * (1.0 - chance);
            }
            let gap = wanted - log_odds(sum / pairs);
            if gap.abs() < 1e-4 || gap.is_nan() {
                break;
            }
            *(if gap > 0.0 { &mut low } else { &mut high }) = intercept;
            let newton = intercept + gap * sum * (1.0 - sum / pairs) / variance;
            intercept = if low < newton && newton < high {
                newton
            } else {
                (low + high) / 2.0
            };
        }
        if intercept.is_nan() { 0.0 } else { intercept }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::logistic;

    #[test]
    fn the_chances_add_up_to_any_total_that_fits() {
        let pairs = [
            (-70.0, 1e9),
            (-12.3, 1e6),
            (-4.1, 300.0),
            (2.7, 5.0),
            (f32::NEG_INFINITY, 1e3),
        ];
        let histogram = Histogram::new(pairs.into_iter());
        for (slope, total) in [
            (1.0, 1e-9),
            (0.3, 4.0),
            (1.4, 200.0),
            (0.8, 5e5),
            (0.8, 2e8),
        ] {
            let intercept = histogram.intercept(slope, total);
            let chance = |(own, weight): (f32, f32)| {
                f64::from(weight) * logistic(intercept + slope * f64::from(own))
            };
            let sum: f64 = pairs.map(chance).iter().sum();
            assert!((sum / total - 1.0).abs() < 0.01, "{sum} for {total}");
        }
    }
}

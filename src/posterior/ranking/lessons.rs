//! Corrects the chances by how the pairs that were checked came out.

use crate::diagnostics::{evenly, mean};
use crate::number::logistic;

/// Prior standard deviations: of a shift of the log-odds, and of the logarithm of their slope.
const SHIFT_DOUBT: f64 = 1.0;
const SLOPE_DOUBT: f64 = 0.4;
/// Now and then the missing share is wrong by orders of magnitude: how often, and that deviation.
const BLUNDER: (f64, f64) = (0.01, 6.0);
const MOST_CHECKS: usize = 2_000;
/// The slope holds so far below the lowest pair that was checked, where the next batch will be.
const MARGIN: f64 = 1.0;

#[derive(Clone, Copy)]
pub struct Check {
    /// Before its own result is known.
    pub log_odds: f64,
    /// Of that result on an edge and on a non-edge, up to a factor.
    pub likelihoods: [f64; 2],
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Lesson {
    shift: f64,
    ln_slope: f64,
    centre: f64,
    lowest: f64,
}

impl Lesson {
    /// The posterior mean of the shift and the slope, on a grid.
    pub fn from(checks: &[Check]) -> Self {
        let checks: Vec<_> = evenly(checks, MOST_CHECKS).collect();
        let log_odds: Vec<_> = checks.iter().map(|check| check.log_odds).collect();
        let Some(lowest) = log_odds.iter().copied().reduce(f64::min) else {
            return Self::default();
        };
        let none = Self {
            centre: mean(&log_odds),
            lowest: lowest - MARGIN,
            ..Self::default()
        };
        let grid = (-70..=140).flat_map(|shift| {
            (-8..=4).map(move |slope| (0.1 * f64::from(shift), 0.2 * f64::from(slope)))
        });
        let weighed = grid.map(|(shift, ln_slope)| {
            let lesson = Self {
                shift,
                ln_slope,
                ..none
            };
            let ln_likelihood = |check: &&Check| {
                let chance = logistic(lesson.apply(check.log_odds)).clamp(1e-12, 1.0 - 1e-12);
                (chance * check.likelihoods[0] + (1.0 - chance) * check.likelihoods[1]).ln()
            };
            let bell = |value: f64, doubt: f64| (-(value / doubt).powi(2) / 2.0).exp() / doubt;
            let of_shift = bell(shift, SHIFT_DOUBT) + BLUNDER.0 * bell(shift, BLUNDER.1);
            let ln_prior = (of_shift * bell(ln_slope, SLOPE_DOUBT)).ln();
            (
                lesson,
                ln_prior + checks.iter().map(ln_likelihood).sum::<f64>(),
            )
        });
        let weighed: Vec<_> = weighed.collect();
        let best = weighed.iter().map(|each| each.1).fold(f64::MIN, f64::max);
        let sum = |of: fn(&Self) -> f64| {
            weighed
                .iter()
                .map(|(lesson, ln)| of(lesson) * (ln - best).exp())
                .sum::<f64>()
        };
        Self {
            shift: sum(|each| each.shift) / sum(|_| 1.0),
            ln_slope: sum(|each| each.ln_slope) / sum(|_| 1.0),
            ..none
        }
    }

    pub fn apply(self, log_odds: f64) -> f64 {
        log_odds + self.shift + self.ln_slope.exp_m1() * (log_odds.max(self.lowest) - self.centre)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn many_checks_set_the_chance_and_a_few_only_nudge_it() {
        let chance_after = |hits: usize, misses: usize| {
            let check = |likelihoods| Check {
                log_odds: 0.0,
                likelihoods,
            };
            logistic(
                Lesson::from(
                    &[
                        vec![check([1.0, 0.0]); hits],
                        vec![check([0.0, 1.0]); misses],
                    ]
                    .concat(),
                )
                .apply(0.0),
            )
        };
        assert_eq!(chance_after(0, 0), 0.5);
        assert!((0.3..0.45).contains(&chance_after(0, 2)));
        assert!((chance_after(40, 160) - 0.2).abs() < 0.01);
    }
}

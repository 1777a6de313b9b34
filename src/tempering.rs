//! Points of equal weight from a posterior whose prior is standard normal, by sequential Monte Carlo (Del Moral,
//! Doucet and Jasra, J. R. Stat. Soc. B 68, 411). The same likelihood always gives the same points.

use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;

use statrs::function::erf::erfc_inv;

pub const POINTS: usize = 1_000;
/// The likelihood comes in by steps that each leave this share of the points effective.
const KEPT: f64 = 0.5;
const MOST_STEPS: usize = 60;
const MOVES: usize = 3;
/// A move goes so far along the difference between two other points.
const STRIDE: f64 = 0.6;
/// A leap draws one unknown so many times wider than its prior.
const LEAP: f64 = 4.0;
/// A lattice with these steps covers the cube evenly.
const LATTICE: [usize; 8] = [1, 297, 209, 73, 681, 257, 329, 713];

pub fn normal_score(share: f64) -> f64 {
    -std::f64::consts::SQRT_2 * erfc_inv(2.0 * share)
}

/// Evenly spread scores, for the point with this number.
pub fn lattice_score(point: usize, axis: usize) -> f64 {
    normal_score((((point * LATTICE[axis] + 113 * axis) % POINTS) as f64 + 0.5) / POINTS as f64)
}

pub fn prior_points<const N: usize>() -> Vec<[f64; N]> {
    (0..POINTS)
        .map(|point| std::array::from_fn(|axis| lattice_score(point, axis)))
        .collect()
}

pub fn posterior_points<const N: usize>(ln_likelihood: impl Fn(&[f64; N]) -> f64) -> Vec<[f64; N]> {
    let mut points: Vec<_> = prior_points()
        .into_iter()
        .map(|point| (point, ln_likelihood(&point)))
        .collect();
    let (mut random, mut power) = (Xoshiro256PlusPlus::seed_from_u64(0), 0.0);
    for steps in 1.. {
        let weights =
            |step: f64| normalised(&Vec::from_iter(points.iter().map(|point| step * point.1)));
        let is_gentle = |step| {
            weights(step).iter().map(|own| own * own).sum::<f64>() * KEPT < 1.0 / POINTS as f64
        };
        let mut step = 1.0 - power;
        while steps < MOST_STEPS && !is_gentle(step) {
            step *= 0.7;
        }
        let is_last = step == 1.0 - power;
        points = resampled(&points, &weights(step));
        power += step;
        // The prior's own points are spread more evenly than any move would leave them.
        for _ in 0..MOVES * usize::from(steps > 1 || !is_last) {
            let others = points.clone();
            for (point, height) in &mut points {
                let [a, b] = [(); 2].map(|()| others[random.random_range(0..POINTS)].0);
                let next: [f64; N] =
                    std::array::from_fn(|axis| point[axis] + STRIDE * (a[axis] - b[axis]));
                let squares: f64 = (0..N)
                    .map(|axis| point[axis].powi(2) - next[axis].powi(2))
                    .sum();
                let there = ln_likelihood(&next);
                if random.random::<f64>().ln() < squares / 2.0 + power * (there - *height) {
                    (*point, *height) = (next, there);
                }
            }
        }
        // Rival explanations of a surprise lie far out on different axes, and no stride leads between them.
        for (point, height) in points.iter_mut().filter(|each| is_far(&each.0)) {
            for _ in 0..MOVES {
                let mut next: [f64; N] = std::array::from_fn(|_| random.sample(StandardNormal));
                next[random.random_range(0..N)] *= LEAP;
                let there = ln_likelihood(&next);
                let gain =
                    ln_leap_density(point) - ln_leap_density(&next) + power * (there - *height);
                if is_far(&next) && random.random::<f64>().ln() < gain {
                    (*point, *height) = (next, there);
                }
            }
        }
        if is_last {
            break;
        }
    }
    points.into_iter().map(|point| point.0).collect()
}

fn is_far(point: &[f64]) -> bool {
    point.iter().any(|score| score.abs() > LEAP)
}

/// Of the points that a leap proposes, over that of the prior, up to a constant.
fn ln_leap_density(point: &[f64]) -> f64 {
    let over_prior = |score: &f64| (score * score * (1.0 - LEAP.powi(-2)) / 2.0).exp();
    point.iter().map(over_prior).sum::<f64>().ln()
}

/// Systematically, which keeps their order.
fn resampled<T: Copy>(points: &[T], weights: &[f64]) -> Vec<T> {
    let (mut chosen, mut below) = (Vec::with_capacity(POINTS), 0.0);
    for (point, weight) in points.iter().zip(weights) {
        below += weight;
        chosen.resize(
            ((below * POINTS as f64).round() as usize).clamp(chosen.len(), POINTS),
            *point,
        );
    }
    chosen
}

pub fn normalised(ln_weights: &[f64]) -> Vec<f64> {
    let top = ln_weights.iter().copied().fold(f64::MIN, f64::max);
    let weights: Vec<_> = ln_weights.iter().map(|ln| (ln - top).exp()).collect();
    let total: f64 = weights.iter().sum();
    weights.iter().map(|weight| weight / total).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostics::{mean, variance};

    /// Either of two unknowns may explain a surprise. The likelihood rises towards the wrong one alone.
    #[test]
    fn the_likelier_of_two_distant_explanations_is_found() {
        let points = posterior_points(
            |&[a, b, _]: &[f64; 3]| {
                if a > 6.0 { 0.0 } else { -(b - 14.0).powi(2) }
            },
        );
        let found = points.iter().filter(|point| point[0] > 6.0).count();
        assert!(found > POINTS * 9 / 10, "{found}");
    }

    /// The sum of two unknowns is measured, so the posterior is normal, and its moments are known.
    #[test]
    fn a_normal_posterior_is_found_however_narrow_or_far() {
        for (measured, noise) in [(1.0, 3.0), (2.0, 0.3), (7.0, 0.01_f64)] {
            let points = posterior_points(|&[a, b, _]: &[f64; 3]| {
                -((a + b - measured) / noise).powi(2) / 2.0
            });
            let gain = 1.0 / (2.0 + noise * noise);
            let cases = [
                ([1.0, 0.0, 0.0], gain * measured, 1.0 - gain),
                ([1.0, 1.0, 0.0], 2.0 * gain * measured, 2.0 - 4.0 * gain),
                ([0.0, 0.0, 1.0], 0.0, 1.0),
            ];
            for ([a, b, c], centre, exact) in cases {
                let value = |point: &[f64; 3]| a * point[0] + b * point[1] + c * point[2];
                let values: Vec<_> = points.iter().map(value).collect();
                assert!(
                    (mean(&values) - centre).abs() < 0.25 * exact.sqrt(),
                    "{measured}: {}",
                    mean(&values)
                );
                assert!(
                    (variance(&values) / exact).ln().abs() < 0.3,
                    "{measured}: {}",
                    variance(&values)
                );
            }
        }
    }
}

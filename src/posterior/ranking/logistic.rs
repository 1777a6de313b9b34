//! Weighted logistic regression, by Newton's method.

use crate::number::logistic;

/// Keeps the fit finite when a feature never varies, or separates the classes.
const RIDGE: f64 = 1.0;

/// One case, which stands for `weight` like it.
pub struct Example<const N: usize> {
    pub features: [f64; N],
    pub is_positive: bool,
    pub weight: f64,
}

/// A fitted model: its coefficients, and its log-loss with the penalty.
pub struct Logistic<const N: usize> {
    coefficients: [f64; N],
    pub loss: f64,
}

impl<const N: usize> Logistic<N> {
    /// Fits the first `free` coefficients. All are drawn toward `start`, and the rest stay there.
    pub fn fit(examples: &[Example<N>], start: [f64; N], free: usize) -> Self {
        let mut best = Self::at(start, examples, start);
        for _ in 0..30 {
            let step = best.newton_step(examples, start, free);
            let shortened = |halvings: i32| {
                let moved = std::array::from_fn(|index| {
                    best.coefficients[index] + step[index] * 0.5_f64.powi(halvings)
                });
                Self::at(moved, examples, start)
            };
            let Some(better) = (0..12).map(shortened).find(|moved| moved.loss <= best.loss) else {
                break;
            };
            let gain = best.loss - better.loss;
            best = better;
            if gain <= 1e-5 * best.loss {
                break;
            }
        }
        best
    }

    pub fn log_odds(&self, features: &[f64; N]) -> f64 {
        self.coefficients
            .iter()
            .zip(features)
            .map(|(coefficient, feature)| coefficient * feature)
            .sum()
    }

    fn at(coefficients: [f64; N], examples: &[Example<N>], start: [f64; N]) -> Self {
        let mut model = Self {
            coefficients,
            loss: 0.0,
        };
        for example in examples {
            let against =
                model.log_odds(&example.features) * if example.is_positive { -1.0 } else { 1.0 };
            model.loss += example.weight * (against.max(0.0) + (-against.abs()).exp().ln_1p());
        }
        model.loss += (0..N)
            .map(|index| RIDGE / 2.0 * (coefficients[index] - start[index]).powi(2))
            .sum::<f64>();
        model
    }

    fn newton_step(&self, examples: &[Example<N>], start: [f64; N], free: usize) -> [f64; N] {
        let (mut slope, mut curvature) = ([0.0; N], [[0.0; N]; N]);
        for index in 0..free {
            slope[index] = RIDGE * (start[index] - self.coefficients[index]);
            curvature[index][index] = RIDGE;
        }
        for Example {
            features,
            is_positive,
            weight,
        } in examples
        {
            let chance = logistic(self.log_odds(features));
            for row in 0..free {
                slope[row] += weight * (f64::from(*is_positive) - chance) * features[row];
                let scale = weight * chance * (1.0 - chance) * features[row];
                curvature[row]
                    .iter_mut()
                    .zip(features)
                    .for_each(|(entry, feature)| *entry += scale * feature);
            }
        }
        solve(curvature, slope, free)
    }
}

/// Gauss–Jordan elimination on the leading `size` rows, which need no pivots as they are positive
/// definite.
fn solve<const N: usize>(mut matrix: [[f64; N]; N], mut right: [f64; N], size: usize) -> [f64; N] {
    for pivot in 0..size {
        let (pivot_row, pivot_right) = (matrix[pivot], right[pivot]);
        for row in (0..size).filter(|&row| row != pivot) {
            let factor = matrix[row][pivot] / pivot_row[pivot];
            matrix[row]
                .iter_mut()
                .zip(pivot_row)
                .for_each(|(entry, above)| *entry -= factor * above);
            right[row] -= factor * pivot_right;
        }
    }
    std::array::from_fn(|index| {
        if index < size {
            right[index] / matrix[index][index]
        } else {
            0.0
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn recovers_the_coefficients_behind_exact_frequencies() {
        let examples: Vec<_> = (-6..=6)
            .flat_map(|step| {
                let x = f64::from(step) / 2.0;
                let chance = 1.0 / (1.0 + (3.0 - 2.0 * x).exp());
                [(true, chance), (false, 1.0 - chance)].map(|(is_positive, share)| Example {
                    features: [1.0, x, 0.0],
                    is_positive,
                    weight: 1e6 * share,
                })
            })
            .collect();
        let [intercept, slope, unused] = Logistic::fit(&examples, [0.0; 3], 3).coefficients;
        assert!((intercept + 3.0).abs() < 1e-3 && (slope - 2.0).abs() < 1e-3);
        assert_eq!(unused, 0.0);
    }
}

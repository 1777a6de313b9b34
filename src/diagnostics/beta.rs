//! Equal mixtures of Beta laws, with arguments up to 10¹⁵ and beyond.

use statrs::function::{beta::beta_reg, gamma::gamma_lr};

use super::{evenly, mean};
use crate::number::logistic;

/// Quantiles and densities use this many laws, spread evenly over the means.
const COMPONENTS: usize = 120;

pub fn ln_beta(a: f64, b: f64) -> f64 {
    libm::lgamma(a) + libm::lgamma(b) - libm::lgamma(a + b)
}

/// The posterior of a rate whose law is Beta given each draw.
pub struct BetaMixture {
    components: Vec<(f64, f64)>,
    pub mean: f64,
    pub sd: f64,
}

impl BetaMixture {
    /// Needs at least one law, with positive finite arguments.
    pub fn new(mut laws: Vec<(f64, f64)>) -> Self {
        let centre = |&(a, b): &(f64, f64)| a / (a + b);
        laws.sort_unstable_by(|first, second| centre(first).total_cmp(&centre(second)));
        let overall = mean(&laws.iter().map(centre).collect::<Vec<_>>());
        let square = |law: &(f64, f64)| {
            let own = centre(law);
            own * (1.0 - own) / (law.0 + law.1 + 1.0) + (own - overall).powi(2)
        };
        Self {
            mean: overall,
            sd: mean(&laws.iter().map(square).collect::<Vec<_>>()).sqrt(),
            components: evenly(&laws, COMPONENTS).copied().collect(),
        }
    }

    fn cdf(&self, x: f64) -> f64 {
        self.components
            .iter()
            .map(|&(a, b)| cdf(a, b, x))
            .sum::<f64>()
            / self.components.len() as f64
    }

    /// Bisects on the log-odds, so tiny rates keep their digits.
    pub fn quantile(&self, share: f64) -> f64 {
        let (mut low, mut high) = (-200.0, 37.0);
        for _ in 0..30 {
            let middle = (low + high) / 2.0;
            if self.cdf(logistic(middle)) < share {
                low = middle;
            } else {
                high = middle;
            }
        }
        logistic((low + high) / 2.0)
    }

    /// (centre, density) of equal bins that hold nearly all the mass.
    pub fn density(&self, bins: usize) -> Vec<(f64, f64)> {
        let start = (self.mean - 4.0 * self.sd).max(0.0);
        let width = ((self.mean + 5.0 * self.sd).min(1.0) - start) / bins as f64;
        if width <= 0.0 {
            return Vec::new();
        }
        let below: Vec<_> = (0..=bins)
            .map(|bin| self.cdf(start + bin as f64 * width))
            .collect();
        (0..bins)
            .map(|bin| {
                (
                    start + (bin as f64 + 0.5) * width,
                    (below[bin + 1] - below[bin]).max(0.0) / width,
                )
            })
            .collect()
    }
}

/// The continued fraction fails to converge, or loses its digits, for large arguments; the normal
/// and Gamma limits take over there.
fn cdf(a: f64, b: f64, x: f64) -> f64 {
    if x <= 0.0 || x >= 1.0 {
        x.clamp(0.0, 1.0)
    } else if a > b {
        1.0 - cdf(b, a, 1.0 - x)
    } else if a > 2000.0 {
        // Paulson's cube root transform of the F ratio.
        let root = (x * b / ((1.0 - x) * a)).cbrt();
        let (u, v) = (1.0 / (9.0 * a), 1.0 / (9.0 * b));
        let z = ((1.0 - v) * root - (1.0 - u)) / (v * root * root + u).sqrt();
        libm::erfc(-z / std::f64::consts::SQRT_2) / 2.0
    } else if b > 1e6 {
        gamma_lr(a, (-(b + (a - 1.0) / 2.0) * (-x).ln_1p()).min(1e300))
    } else {
        beta_reg(a, b, x)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_close(value: f64, expected: f64) {
        assert!(
            (value / expected - 1.0).abs() < 1e-4,
            "{value} against {expected}"
        );
    }

    #[test]
    fn quantiles_match_the_closed_form_for_tiny_rates() {
        for b in [1.0, 30.0, 1e6, 1e8, 1e10, 1e15] {
            for share in [0.025_f64, 0.5, 0.975] {
                assert_close(
                    BetaMixture::new(vec![(1.0, b)]).quantile(share),
                    -((-share).ln_1p() / b).exp_m1(),
                );
            }
        }
    }

    #[test]
    fn quantiles_match_scipy() {
        // scipy.stats.beta.ppf([0.025, 0.975], a, b)
        for (a, b, low, high) in [
            (0.5, 6.0, 8.5313347e-05, 3.5323113e-01),
            (50.0, 10000000.0, 3.7110804e-06, 6.4780230e-06),
            (1900.0, 900000.0, 2.0130883e-03, 2.2023306e-03),
            (2500.0, 4000.0, 3.7282325e-01, 3.9647478e-01),
            (300000.0, 1000000000000.0, 2.9892734e-07, 3.0107437e-07),
            (700.0, 3.0, 9.8974665e-01, 9.9911783e-01),
        ] {
            let law = BetaMixture::new(vec![(a, b)]);
            assert_close(law.quantile(0.025), low);
            assert_close(law.quantile(0.975), high);
        }
    }

    #[test]
    fn a_mixture_is_wider_than_its_parts() {
        // Beta(1, 2) and Beta(2, 1) average to the uniform law.
        let uniform = BetaMixture::new(vec![(1.0, 2.0), (2.0, 1.0)]);
        assert_close(uniform.mean, 0.5);
        assert_close(uniform.sd, (1.0_f64 / 12.0).sqrt());
        assert_close(uniform.quantile(0.025), 0.025);
        uniform
            .density(10)
            .into_iter()
            .for_each(|(_, density)| assert_close(density, 1.0));
    }
}

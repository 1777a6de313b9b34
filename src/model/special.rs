//! Logarithms of factorials and of ratios of Gamma functions.

use std::sync::LazyLock;

const TABLE_LEN: usize = 1 << 17;
const HALF_LN_TAU: f64 = 0.918_938_533_204_672_7;
/// From here on, Stirling's series is exact to rounding.
const STIRLING_FROM: f64 = 32.0;

static TABLE: LazyLock<Box<[f64; TABLE_LEN]>> = LazyLock::new(|| {
    let values: Box<[f64]> = (0..TABLE_LEN).map(|n| ln_gamma(n as f64 + 1.0)).collect();
    values.try_into().expect("the range has the table's length")
});

/// A handle on the shared table of ln n!, which spares hot loops the check that it was built.
#[derive(Clone, Copy)]
pub struct Factorials(&'static [f64; TABLE_LEN]);

impl Factorials {
    pub fn new() -> Self {
        Self(&TABLE)
    }

    #[inline(always)]
    pub fn ln(self, n: impl Into<u64>) -> f64 {
        let n = n.into();
        if n < TABLE_LEN as u64 {
            self.0[n as usize]
        } else {
            beyond_table(n)
        }
    }

    pub fn ln_binomial(self, n: u64, k: u64) -> f64 {
        self.ln(n) - self.ln(k) - self.ln(n - k)
    }

    /// The ways to put `count` edges in `slots` pairs. Without slots it gives 0, which cancels in
    /// differences that pass through an emptied group.
    #[inline(always)]
    pub fn ln_multiset(self, slots: u64, count: u32) -> f64 {
        if slots == 0 {
            return 0.0;
        }
        self.ln(slots - 1 + u64::from(count)) - self.ln(slots - 1) - self.ln(count)
    }
}

#[cold]
fn beyond_table(n: u64) -> f64 {
    ln_gamma(n as f64 + 1.0)
}

fn stirling_tail(x: f64) -> f64 {
    let inverse_square = 1.0 / (x * x);
    (1.0 / 12.0
        - inverse_square
            * (1.0 / 360.0 - inverse_square * (1.0 / 1260.0 - inverse_square / 1680.0)))
        / x
}

pub fn ln_gamma(x: f64) -> f64 {
    if x < STIRLING_FROM {
        libm::lgamma(x)
    } else {
        (x - 0.5) * x.ln() - x + HALF_LN_TAU + stirling_tail(x)
    }
}

/// ln Γ(x + steps) − ln Γ(x), which keeps its digits where x is huge.
pub fn ln_rising(x: f64, steps: f64) -> f64 {
    if steps == 0.0 {
        0.0
    } else if x < STIRLING_FROM {
        ln_gamma(x + steps) - ln_gamma(x)
    } else {
        let end = x + steps;
        (x - 0.5) * (steps / x).ln_1p() + steps * (end.ln() - 1.0) + stirling_tail(end)
            - stirling_tail(x)
    }
}

/// ln B(a + more_a, b + more_b) − ln B(a, b).
pub fn ln_beta_ratio(a: f64, b: f64, more_a: f64, more_b: f64) -> f64 {
    if more_a > more_b {
        return ln_beta_ratio(b, a, more_b, more_a);
    }
    // Grouped so that the larger increment, 10¹² on a large network, is never a number of steps.
    ln_rising(a, more_a) + ln_rising(b, a) - ln_rising(b + more_b, a + more_a)
}

/// B(a + more_a, b + more_b) / B(a, b).
#[inline]
pub fn beta_ratio(a: f64, b: f64, more_a: u32, more_b: u32) -> f64 {
    let (mut ratio, mut total) = (1.0, a + b);
    for (start, steps) in [(a, more_a), (b, more_b)] {
        for step in 0..steps {
            ratio *= (start + f64::from(step)) / total;
            total += 1.0;
        }
    }
    ratio
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn factorials_step_by_ln_n_across_every_seam() {
        let factorials = Factorials::new();
        for n in (1..100).chain(TABLE_LEN as u64 - 3..TABLE_LEN as u64 + 3) {
            assert!(
                (factorials.ln(n) - factorials.ln(n - 1) - (n as f64).ln()).abs() < 1e-9,
                "{n}"
            );
        }
    }

    #[test]
    fn beta_ratios_keep_their_digits_at_a_trillion() {
        for (a, b) in [(0.5, 3.0), (40.0, 7.0), (12.0, 3e12), (2e6, 5e12)] {
            for (more_a, more_b) in [(1, 0), (0, 1), (3, 5), (6, 2)] {
                let direct = beta_ratio(a, b, more_a, more_b).ln();
                let by_gamma = ln_rising(a, more_a.into()) + ln_rising(b, more_b.into())
                    - ln_rising(a + b, (more_a + more_b).into());
                assert!((direct - by_gamma).abs() < 1e-11, "{a} {b}");
            }
        }
        // B(1, 1 + n) / B(1, 1) = 1 / (1 + n)
        assert!((ln_beta_ratio(1.0, 1.0, 0.0, 3e12) + (1.0 + 3e12_f64).ln()).abs() < 1e-11);
        assert!(
            (ln_beta_ratio(2.5, 4.0, 3.0, 5.0) - beta_ratio(2.5, 4.0, 3, 5).ln()).abs() < 1e-12
        );
    }
}

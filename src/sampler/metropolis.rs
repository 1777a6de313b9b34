//! The Metropolis–Hastings test. Every proposal ratio passes through here.

use super::random::Random;
use crate::model::Dice;

#[cfg(test)]
thread_local! {
    /// Lets each move's test show that it notices a missing proposal ratio.
    pub static OMIT_PROPOSAL_RATIOS: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

/// The chance of proposing the way back, over that of the move itself.
#[inline]
pub fn proposal_ratio(back_over_forth: f64) -> f64 {
    #[cfg(test)]
    if OMIT_PROPOSAL_RATIOS.get() {
        return 1.0;
    }
    back_over_forth
}

/// Whether `value` < e^`exponent`. Cheap bounds settle nearly every case.
#[inline(always)]
pub fn is_below_exp(value: f64, exponent: f64) -> bool {
    // The cubic Taylor polynomial never exceeds the exponential.
    let at_most = |x: f64| 1.0 + x * (1.0 + x * (0.5 + x * (1.0 / 6.0)));
    if value * at_most(-exponent) >= 1.0 {
        return false;
    }
    value < at_most(exponent) || value < exponent.exp()
}

#[inline]
pub fn accepts(random: &mut Random, ln_change: f64, back_over_forth: f64) -> bool {
    is_below_exp(random.unit() / proposal_ratio(back_over_forth), ln_change)
}

/// The same, for a proposal ratio that only a logarithm can hold.
#[inline]
pub fn accepts_ln(ln_uniform: f64, ln_change: f64, ln_back_over_forth: f64) -> bool {
    #[cfg(test)]
    if OMIT_PROPOSAL_RATIOS.get() {
        return ln_uniform < ln_change;
    }
    ln_uniform < ln_change + ln_back_over_forth
}

impl Dice for Random {
    fn unit(&mut self) -> f64 {
        self.unit()
    }

    fn below(&mut self, bound: usize) -> usize {
        self.below(bound)
    }

    fn beta(&mut self, a: f64, b: f64) -> f64 {
        self.beta(a, b)
    }

    fn accepts(&mut self, ln_change: f64, back_over_forth: f64) -> bool {
        accepts(self, ln_change, back_over_forth)
    }
}

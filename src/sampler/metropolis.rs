//! The Metropolis–Hastings test. Every proposal ratio passes through here.

use super::random::Random;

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

#[inline]
pub fn accepts(random: &mut Random, ln_change: f64, back_over_forth: f64) -> bool {
    random.chance(ln_change.exp() * proposal_ratio(back_over_forth))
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

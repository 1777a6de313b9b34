//! How a chain goes up and down through the quantiles of the held rates.
//!
//! So a single chain carries the whole spread of the belief, and the edges follow within a few
//! sweeps. The tour slows down as the chain ages, and that lag vanishes.

use crate::model::PerRate;

/// The first round takes 70 sweeps, and one at the age of 10,000 takes 260.
const HEAD_START: f64 = 200.0;
const SLOWNESS: f64 = 8.0;
/// Not a whole number of rounds of q in any number of rounds of p, so that all their pairs are met.
const PACE_OF_Q: f64 = 1.618_033_988_749_895;

/// Each is uniform on 0 to 1 over time. Chains whose phases differ by ½ mirror each other.
pub fn quantiles(phase: f64, sweeps: u64) -> PerRate<f64> {
    let rounds = (sweeps as f64 + HEAD_START).powf(2.0 / 3.0) / SLOWNESS;
    let height = |rounds: f64| (2.0 * (phase + rounds).fract() - 1.0).abs();
    PerRate {
        p: height(rounds),
        q: height(PACE_OF_Q * rounds),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pair_of_quantiles_gets_its_share_of_the_time() {
        let mut counts = [[0.0_f64; 4]; 4];
        for sweep in 0..100_000 {
            let PerRate { p, q } = quantiles(0.3, sweep);
            counts[(3.999_999 * p) as usize][(3.999_999 * q) as usize] += 16e-5;
        }
        assert!(
            counts
                .as_flattened()
                .iter()
                .all(|share| (share - 1.0).abs() < 0.04),
            "{counts:?}"
        );
    }
}

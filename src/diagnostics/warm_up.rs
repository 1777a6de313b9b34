//! Finds where a series stops drifting.

use super::{mean, variance};

/// A later cut must shrink the squared error to this share, so that chance alone rarely moves it.
const MARGIN: f64 = 0.8;
const BLOCKS: usize = 64;

/// Of the ascending positions in `cuts`, which one leaves the mean with the least error? This is
/// White's marginal standard error rule on block means. Returns an index into `cuts`.
pub fn best_cut(values: &[f64], cuts: &[usize]) -> usize {
    let block = (values.len() / BLOCKS).max(1);
    let mut best = (0, f64::INFINITY);
    for (index, &cut) in cuts.iter().enumerate() {
        let means: Vec<_> = values[cut..].chunks_exact(block).map(mean).collect();
        let error = variance(&means) / means.len() as f64;
        if means.len() >= 4 && error < MARGIN * best.1 {
            best = (index, error);
        }
    }
    best.0
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn cuts_a_transient_and_keeps_a_steady_series() {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        let mut values: Vec<f64> = (0..1500).map(|_| rng.random()).collect();
        let cuts = [0, 100, 300, 700];
        assert_eq!(best_cut(&values, &cuts), 0);
        values[..250].iter_mut().for_each(|value| *value += 1.0);
        assert_eq!(best_cut(&values, &cuts), 2);
    }
}

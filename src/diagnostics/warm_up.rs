//! Finds where a series stops drifting.

use super::{mean, quantile, sorted, variance};

/// A later cut must shrink the squared error to this share, so that chance alone rarely moves it.
const MARGIN: f64 = 0.8;
const BLOCKS: usize = 64;

/// Of the ascending positions in `cuts`, which one leaves the mean with the least error? This is
/// White's marginal standard error rule on block means. Returns an index into `cuts`.
pub fn best_cut(values: &[f64], cuts: &[usize]) -> usize {
    let block = (values.len() / BLOCKS).max(1);
    let block_means = |cut: usize| {
        values[cut..]
            .chunks_exact(block)
            .map(mean)
            .collect::<Vec<_>>()
    };
    let arrival = block * arrival(&block_means(0));
    let mut best = (0, f64::INFINITY);
    for (index, &cut) in cuts.iter().enumerate() {
        let means = block_means(cut);
        let error = variance(&means) / means.len() as f64;
        if means.len() >= 4 && error < MARGIN * best.1 {
            best = (index, error);
        }
        // What strays after the arrival is a visit to a rare mode, and belongs in the estimates.
        if cut >= arrival {
            break;
        }
    }
    best.0
}

/// Where a series first stays for two steps among the usual values of its second half.
fn arrival(means: &[f64]) -> usize {
    if means.is_empty() {
        return 0;
    }
    let late = sorted(means[means.len() / 2..].to_vec());
    let usual = quantile(&late, 0.05)..=quantile(&late, 0.95);
    means
        .windows(2)
        .position(|two| two.iter().all(|mean| usual.contains(mean)))
        .unwrap_or(means.len())
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    fn cut_with_a_bump(bump: std::ops::Range<usize>) -> usize {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        let mut values: Vec<f64> = (0..1500).map(|_| rng.random()).collect();
        values[bump].iter_mut().for_each(|value| *value += 1.0);
        best_cut(&values, &[0, 100, 300, 700])
    }

    #[test]
    fn cuts_a_transient_and_keeps_a_steady_series() {
        assert_eq!(cut_with_a_bump(0..0), 0);
        assert_eq!(cut_with_a_bump(0..250), 2);
    }

    #[test]
    fn keeps_a_later_excursion() {
        assert_eq!(cut_with_a_bump(400..500), 0);
    }
}

//! Rank-normalised split R-hat and effective sample sizes, after Vehtari, Gelman, Simpson,
//! Carpenter and Bürkner, Bayesian Analysis 16, 667 (2021).

use realfft::RealFftPlanner;

use super::{mean, quantile, sorted, variance};
use crate::tempering::normal_score;

/// The checks on one quantity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Diagnostics {
    /// Infinite if each chain is constant at a value of its own.
    pub rhat: f64,
    pub bulk_ess: f64,
    pub tail_ess: f64,
    /// The effective sample size for the error of the mean.
    pub mean_ess: f64,
}

impl Diagnostics {
    /// The chains must be of one length. Gives nothing for under four draws each, or a constant.
    pub fn of(chains: &[Vec<f64>]) -> Option<Self> {
        let half = chains.first()?.len() / 2;
        let halves: Vec<f64> = chains
            .iter()
            .flat_map(|chain| [&chain[..half], &chain[chain.len() - half..]])
            .flatten()
            .copied()
            .collect();
        if half < 2 || is_constant(&halves) {
            return None;
        }
        let map = |change: &dyn Fn(f64) -> f64| {
            halves
                .iter()
                .map(|&value| change(value))
                .collect::<Vec<_>>()
        };
        let scores = normal_scores(&halves);
        let median = quantile(&sorted(halves.clone()), 0.5);
        let folded = normal_scores(&map(&|value| (value - median).abs()));
        let all = sorted(chains.concat());
        let mut planner = RealFftPlanner::new();
        let [low, high] = [0.05, 0.95].map(|share| {
            let cut = quantile(&all, share);
            ess(&map(&|value| f64::from(value <= cut)), half, &mut planner)
        });
        Some(Self {
            rhat: rhat(&scores, half).max(rhat(&folded, half)),
            bulk_ess: ess(&scores, half, &mut planner),
            tail_ess: low.min(high),
            mean_ess: ess(&halves, half, &mut planner),
        })
    }
}

fn is_constant(values: &[f64]) -> bool {
    values.iter().all(|&value| value == values[0])
}

/// Replaces each value by the normal quantile of its rank. Ties share their mean rank.
fn normal_scores(values: &[f64]) -> Vec<f64> {
    let mut order: Vec<(f64, usize)> = values.iter().copied().zip(0..).collect();
    order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut scores = vec![0.0; values.len()];
    let mut below = 0;
    for ties in order.chunk_by(|a, b| a.0 == b.0) {
        let rank = below as f64 + (ties.len() + 1) as f64 / 2.0;
        let share = (rank - 0.375) / (values.len() as f64 + 0.25);
        let score = normal_score(share);
        ties.iter().for_each(|&(_, index)| scores[index] = score);
        below += ties.len();
    }
    scores
}

/// The mean variance within chains, and the estimate of the whole variance.
fn variances(values: &[f64], length: usize) -> (f64, f64) {
    let means: Vec<_> = values.chunks(length).map(mean).collect();
    let own = |chain| {
        if is_constant(chain) {
            0.0
        } else {
            variance(chain)
        }
    };
    let within = mean(&values.chunks(length).map(own).collect::<Vec<_>>());
    (
        within,
        within * (1.0 - 1.0 / length as f64) + variance(&means),
    )
}

fn rhat(values: &[f64], length: usize) -> f64 {
    if is_constant(values) {
        return 0.0;
    }
    let (within, whole) = variances(values, length);
    (whole / within).sqrt()
}

/// Sums autocorrelations by Geyer's initial monotone sequence.
fn ess(values: &[f64], length: usize, planner: &mut RealFftPlanner<f64>) -> f64 {
    let count = values.len() as f64;
    if is_constant(values) {
        return count;
    }
    let (within, whole) = variances(values, length);
    let covariance = autocovariance(values, length, planner);
    let correlation = |lag: usize| {
        if lag == 0 {
            1.0
        } else {
            1.0 - (within - covariance[lag]) / whole
        }
    };
    let two_lags = |lag| correlation(lag) + correlation(lag + 1);
    let (mut lag, mut sum, mut ceiling) = (0, 0.0, f64::INFINITY);
    while lag + 4 < length && two_lags(lag) > 0.0 {
        ceiling = ceiling.min(two_lags(lag));
        sum += ceiling;
        lag += 2;
    }
    let last = if two_lags(lag) >= 0.0 {
        correlation(lag)
    } else {
        correlation(lag).max(0.0)
    };
    count / (2.0 * sum - 1.0 + last).max(1.0 / count.log10())
}

/// The mean over chains, at each lag.
fn autocovariance(values: &[f64], length: usize, planner: &mut RealFftPlanner<f64>) -> Vec<f64> {
    let padded = (2 * length).next_power_of_two();
    let (forward, inverse) = (
        planner.plan_fft_forward(padded),
        planner.plan_fft_inverse(padded),
    );
    let (mut signal, mut spectrum, mut power) = (
        forward.make_input_vec(),
        forward.make_output_vec(),
        forward.make_output_vec(),
    );
    for chain in values.chunks(length) {
        let centre = mean(chain);
        signal.clear();
        signal.extend(chain.iter().map(|value| value - centre));
        signal.resize(padded, 0.0);
        forward
            .process(&mut signal, &mut spectrum)
            .expect("the plan made the buffers");
        power
            .iter_mut()
            .zip(&spectrum)
            .for_each(|(sum, term)| sum.re += term.norm_sqr());
    }
    inverse
        .process(&mut power, &mut signal)
        .expect("the spectrum is real");
    let scale = padded as f64 * values.len() as f64;
    signal[..length].iter().map(|sum| sum / scale).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(serde::Deserialize)]
    struct Case {
        name: String,
        chains: Vec<Vec<f64>>,
        expected: [f64; 4],
    }

    #[test]
    fn agrees_with_arviz() {
        let cases: Vec<Case> =
            serde_json::from_str(include_str!("../../tests/posterior/arviz.json")).unwrap();
        assert!(cases.len() >= 8);
        for case in cases {
            let ours = Diagnostics::of(&case.chains).unwrap();
            let ours = [ours.rhat, ours.bulk_ess, ours.tail_ess, ours.mean_ess];
            for (value, expected) in ours.into_iter().zip(case.expected) {
                assert!(
                    (value / expected - 1.0).abs() < 1e-8,
                    "{}: {ours:?} against {:?}",
                    case.name,
                    case.expected
                );
            }
        }
    }

    #[test]
    fn constants_and_stubs_have_no_diagnostics() {
        assert_eq!(Diagnostics::of(&[vec![2.0; 50], vec![2.0; 50]]), None);
        assert_eq!(Diagnostics::of(&[vec![1.0, 2.0, 3.0]]), None);
    }

    #[test]
    fn chains_stuck_apart_never_pass() {
        let stuck = Diagnostics::of(&[vec![2.0; 50], vec![3.0; 50]]).unwrap();
        assert_eq!(stuck.rhat, f64::INFINITY);
    }
}

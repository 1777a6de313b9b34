//! How far independent sets of chains agree on the edge probabilities.

use super::average::{Averager, unit_variance};
use super::retained::{RetainedSet, chains_of};
use crate::sampler::Target;

/// Two halves of the chains that differ by more than this on a pair's probability dispute it.
pub const DISPUTE: f64 = 0.1;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Agreement {
    /// Between the two halves, on one pair.
    pub widest_gap: f64,
    pub disputed: usize,
    pub pairs: usize,
    /// A pair's squared error as the sets show it, typically, over its `unit_variance`.
    pub dispersion: f64,
}

impl Agreement {
    /// Among thousands of pairs a few are disputed by chance, long after the rest have settled.
    pub fn is_broad(&self) -> bool {
        self.disputed <= (self.pairs / 500).min(10)
    }

    /// Absent with one set.
    pub fn new(target: &Target, sets: &[RetainedSet]) -> Option<Self> {
        if sets.len() < 2 {
            return None;
        }
        let mut averager = Averager::new(target, sets);
        let (weights, chains) = (averager.weights(), chains_of(sets).count());
        let (mut found, mut seen_variance, mut unit_variances) = (Self::default(), 0.0, 0.0);
        averager.visit(|_, _, average, by_set| {
            let [even, odd] = [0, 1].map(|first| {
                let half = weights.iter().zip(by_set).skip(first).step_by(2);
                half.clone()
                    .map(|(weight, value)| weight * value)
                    .sum::<f64>()
                    / half.map(|each| each.0).sum::<f64>()
            });
            found.widest_gap = found.widest_gap.max((even - odd).abs());
            found.disputed += usize::from((even - odd).abs() > DISPUTE);
            found.pairs += 1;
            seen_variance += average.variance_among_sets;
            unit_variances += unit_variance(average.surprise, chains);
        });
        Some(Self {
            dispersion: seen_variance / unit_variances.max(f64::MIN_POSITIVE),
            ..found
        })
    }
}

//! Measures of agreement with the truth, on plain values.

use std::collections::BTreeMap;

use serde::Serialize;

const CALIBRATION_BINS: usize = 10;

/// One less the share of edges that only one of the two networks has.
pub fn similarity(shared: usize, one: usize, other: usize) -> f64 {
    if one + other == 0 {
        return 1.0;
    }
    2.0 * shared as f64 / (one + other) as f64
}

/// KL(truth ‖ estimate) in nats, between two histograms of the degrees of `nodes` nodes. Every
/// degree from 0 to `nodes` − 1 gets one more node in both, so that it is finite.
pub fn degree_divergence(truth: &[f64], estimate: &[f64], nodes: usize) -> f64 {
    let share = |counts: &[f64], degree: usize| {
        (counts.get(degree).unwrap_or(&0.0) + 1.0) / (2 * nodes) as f64
    };
    (0..truth.len().max(estimate.len()))
        .map(|degree| (share(truth, degree), share(estimate, degree)))
        .map(|(true_share, estimated)| true_share * (true_share / estimated).ln())
        .sum()
}

/// The share of hits among the `k` items of highest value. A tie across the cut counts as its
/// average, and places that the list cannot fill count as misses.
pub fn precision(mut items: Vec<(f64, bool)>, k: usize) -> Option<f64> {
    items.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    let (mut places, mut hits) = (k, 0.0);
    for tied in items.chunk_by(|a, b| a.0 == b.0) {
        let taken = places.min(tied.len());
        hits += (taken * tied.iter().filter(|item| item.1).count()) as f64 / tied.len() as f64;
        places -= taken;
    }
    (k > 0).then(|| hits / k as f64)
}

/// The pairs with a probability from `low` up to `high`.
#[derive(Debug, PartialEq, Serialize)]
pub struct CalibrationBin {
    pub low: f64,
    pub high: f64,
    pub pairs: usize,
    pub mean_probability: Option<f64>,
    pub true_share: Option<f64>,
}

/// Sets each tenth of the probabilities beside the share of its pairs that are true edges.
pub fn calibration(pairs: impl Iterator<Item = (f64, bool)>) -> Vec<CalibrationBin> {
    let mut sums = [(0, 0.0, 0.0); CALIBRATION_BINS];
    for (probability, is_edge) in pairs {
        let bin = ((probability * CALIBRATION_BINS as f64) as usize).min(CALIBRATION_BINS - 1);
        let (pairs, expected, edges) = sums[bin];
        sums[bin] = (
            pairs + 1,
            expected + probability,
            edges + f64::from(is_edge),
        );
    }
    let bin = |(index, (pairs, expected, edges)): (usize, (usize, f64, f64))| CalibrationBin {
        low: index as f64 / CALIBRATION_BINS as f64,
        high: (index + 1) as f64 / CALIBRATION_BINS as f64,
        pairs,
        mean_probability: (pairs > 0).then(|| expected / pairs as f64),
        true_share: (pairs > 0).then(|| edges / pairs as f64),
    };
    sums.into_iter().enumerate().map(bin).collect()
}

/// The mutual information of two labellings over the mean of their entropies; 1 if both are constant.
pub fn normalised_mutual_information<A: Ord, B: Ord>(labels: &[(A, B)]) -> f64 {
    let apart =
        entropy(labels.iter().map(|both| &both.0)) + entropy(labels.iter().map(|both| &both.1));
    if apart == 0.0 {
        return 1.0;
    }
    (2.0 * (apart - entropy(labels.iter())) / apart).clamp(0.0, 1.0)
}

fn entropy(labels: impl ExactSizeIterator<Item: Ord>) -> f64 {
    let total = labels.len() as f64;
    let mut counts = BTreeMap::new();
    labels.for_each(|label| *counts.entry(label).or_insert(0.0) += 1.0);
    let term = |count: &f64| -count / total * (count / total).ln();
    counts.values().map(term).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn precision_averages_ties_and_counts_empty_places_as_misses() {
        let items = vec![(0.5, false), (0.9, true), (0.5, true), (0.1, true)];
        assert_eq!(precision(items.clone(), 2), Some(0.75));
        assert_eq!(precision(items.clone(), 6), Some(0.5));
        assert_eq!(precision(items, 0), None);
    }

    #[test]
    fn mutual_information_ignores_the_names_of_groups() {
        let nmi = |ours: [u8; 4]| {
            let labels: Vec<_> = ours.into_iter().zip("aabb".chars()).collect();
            normalised_mutual_information(&labels)
        };
        assert_eq!(nmi([7, 7, 3, 3]), 1.0);
        assert_eq!(nmi([0, 1, 0, 1]), 0.0);
        assert_eq!(nmi([0, 0, 0, 0]), 0.0);
        // One bit is shared, between entropies of two bits and one.
        assert!((nmi([0, 1, 2, 3]) - 2.0 / 3.0).abs() < 1e-12);
    }

    #[test]
    fn degree_divergence_smooths_both_sides() {
        // Smoothed, the two are (1, 3)/4 and (3, 1)/4.
        let divergence = degree_divergence(&[0.0, 2.0], &[2.0], 2);
        assert!((divergence - 0.5 * 3f64.ln()).abs() < 1e-12);
    }
}

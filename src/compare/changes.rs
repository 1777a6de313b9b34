//! Each pair's chance of really differing.
//!
//! Change gathers at nodes. Each changes a share of its pairs, and how many nodes have each share is learned from all
//! of them. A pair is judged by what the other pairs of its two nodes say, as in belief propagation.

use super::matching::Row;

const SHARES: [f64; 5] = [0.0, 0.02, 0.15, 0.5, 0.9];
/// How many nodes are believed to have each at first, and the weight of that belief in nodes.
const AT_FIRST: [f64; 5] = [0.95, 0.03, 0.01, 0.005, 0.005];
const WEIGHT: f64 = 5.0;
const ROUNDS: usize = 24;

type ByShare = [f64; SHARES.len()];

fn normalised(weights: ByShare) -> ByShare {
    let total: f64 = weights.iter().sum();
    weights.map(|weight| (weight / total).max(1e-200))
}

fn by_either(own: f64, other: f64) -> f64 {
    1.0 - (1.0 - own) * (1.0 - other)
}

/// `factors` has for each row how much likelier what was seen is if the pair differs.
pub fn chances(rows: &[Row], factors: &[f64], nodes: usize) -> Vec<f64> {
    let ends = |row: &Row| [row.pairs[0].source, row.pairs[0].target].map(|end| end as usize);
    let likelihoods =
        |factor: f64, other: f64| SHARES.map(|own| 1.0 + by_either(own, other) * (factor - 1.0));
    // For each row, the mean share of each end by its other pairs.
    let (mut shares, mut usual) = (vec![[0.0_f64; 2]; rows.len()], AT_FIRST);
    for _ in 0..ROUNDS {
        let mut beliefs = vec![None; nodes];
        for ((row, &factor), shares) in rows.iter().zip(factors).zip(&shares) {
            for (end, node) in ends(row).into_iter().enumerate() {
                let (before, own): (ByShare, _) = (
                    beliefs[node].unwrap_or(usual),
                    likelihoods(factor, shares[1 - end]),
                );
                beliefs[node] = Some(normalised(std::array::from_fn(|at| before[at] * own[at])));
            }
        }
        for ((row, &factor), shares) in rows.iter().zip(factors).zip(&mut shares) {
            let without = |end: usize| {
                let (all, own) = (
                    beliefs[ends(row)[end]].unwrap_or(usual),
                    likelihoods(factor, shares[1 - end]),
                );
                let weights = normalised(std::array::from_fn(|at| all[at] / own[at]));
                weights
                    .iter()
                    .zip(SHARES)
                    .map(|(weight, share)| weight * share)
                    .sum()
            };
            // Half a step, or two nodes could pass the blame back and forth.
            *shares = [0, 1].map(|end| shares[end].midpoint(without(end)));
        }
        usual = normalised(std::array::from_fn(|at| {
            WEIGHT * AT_FIRST[at] + beliefs.iter().flatten().map(|own| own[at]).sum::<f64>()
        }));
    }
    let chance = |(&[own, other], factor): (&[f64; 2], &f64)| {
        let prior = by_either(own, other);
        prior * factor / (prior * factor + 1.0 - prior)
    };
    shares.iter().zip(factors).map(chance).collect()
}

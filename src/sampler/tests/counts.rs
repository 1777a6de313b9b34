//! Chains under the error model of counts.

use std::sync::Arc;

use super::edges::{assert_kept, assert_refresh_keeps, multiplicities, step_each};
use crate::data::{Counts, Evidence, Measurements, Pair};
use crate::model::{ModelSettings, PerRate, Prior};
use crate::sampler::latent::Latent;
use crate::sampler::{Chain, Start, Target};

/// The pairs are in order.
fn counted(efforts: &[f64], pairs: &[(u32, u32, u32)], prior: Prior) -> Target {
    let listed = pairs.iter().map(|&(a, b, count)| {
        let x = count.min(1);
        (Pair::new(a, b, false), Evidence::Trials { n: 1, x })
    });
    let names = (0..efforts.len()).map(|node| node.to_string()).collect();
    let mut data = Measurements::new(
        names,
        false,
        listed.collect(),
        Evidence::Trials { n: 1, x: 0 },
    );
    let seen = pairs.iter().map(|pair| pair.2).collect();
    data.counts = Some(Counts::new(seen, Vec::new(), efforts.to_vec()));
    data.check().unwrap();
    let model = ModelSettings {
        prior,
        false_share: Some(0.3),
        ..ModelSettings::for_data(&data)
    };
    Target::new(
        &Arc::new(data),
        model,
        Default::default(),
        Default::default(),
    )
}

#[test]
fn moves_keep_the_target() {
    let listed = [(0, 1, 4), (0, 2, 0), (1, 2, 1), (2, 3, 0)];
    let target = counted(&[2.0, 1.0, 0.0, 0.0], &listed, Prior::Nested);
    let free = [(0, 2), (1, 2), (2, 3)];
    assert_kept(
        &target,
        &[(0, 1, 2), (0, 3, 1)],
        &free,
        0,
        |latent, random| step_each(latent, random, &free),
    );
    assert_refresh_keeps(&counted(&[1.0; 2], &[(0, 1, 1)], Prior::Nested));
}

#[test]
fn a_whole_chain_gives_the_enumerated_posterior() {
    const PAIRS: [(u32, u32); 6] = [(0, 1), (0, 2), (1, 2), (0, 0), (1, 1), (2, 2)];
    const SWEEPS: u32 = 200_000;
    let target = counted(&[3.0, 0.2, 0.1], &[(0, 1, 1)], Prior::Cm);
    let mut priors = [0.0; 8];
    for counts in multiplicities(PAIRS.len(), 0, 20) {
        let edges = PAIRS
            .iter()
            .zip(&counts)
            .map(|(&(i, j), &count)| (i, j, count));
        let network: usize = (0..3)
            .map(|pair| usize::from(counts[pair] > 0) << pair)
            .sum();
        priors[network] += Latent::new(&target, edges, &[]).blocks.ln_prior().exp();
    }
    let law = target.count_law().unwrap();
    let (level, support) = law.listed[0];
    let odds =
        [level, law.level([0, 2]), law.level([1, 2])].map(|at| law.relative_odds[usize::from(at)]);
    assert!(odds[2] > 2.0 * odds[1], "{odds:?}");

    let (held, mut exact) = (target.held_rates().unwrap().values(), [0.0; 8]);
    for PerRate { p, q } in held.iter().map(|each| each.rates) {
        let missed = odds.map(|own| 1.0 / (1.0 + (1.0 - p) / (p * own)));
        let on_edge = [(1.0 - missed[0]) * f64::from(support), missed[1], missed[2]];
        let on_non_edge = [q, 1.0 - q, 1.0 - q];
        let weights: [f64; 8] = std::array::from_fn(|network| {
            let factors = (0..3).map(|pair| [on_non_edge, on_edge][network >> pair & 1][pair]);
            priors[network] * factors.product::<f64>()
        });
        let total = weights.iter().sum::<f64>() * held.len() as f64;
        (exact.iter_mut().zip(weights)).for_each(|(sum, weight)| *sum += weight / total);
    }

    let start = Start::dispersed(&target.data, 1, 0, 0);
    let mut chain = Chain::start(&target, start, &mut |_| true).unwrap();
    let mut found = [0.0; 8];
    for _ in 0..SWEEPS {
        chain.sweep();
        let bit = |edge: Pair| 1 << (edge.source + edge.target - 1);
        found[chain.edges().map(bit).sum::<usize>()] += 1.0 / f64::from(SWEEPS);
    }
    let mut both = found.iter().zip(exact);
    assert!(
        both.all(|(found, exact)| (found - exact).abs() < 0.006),
        "{found:?} for {exact:?}"
    );
}

//! Chains under the error model of counts.

use std::sync::Arc;

use super::edges::{assert_kept, assert_refresh_keeps, step_each};
use super::held::assert_averages_exact_posteriors;
use crate::data::{Counts, Evidence, Measurements, Pair};
use crate::model::{ModelSettings, PerRate, Prior};
use crate::sampler::Target;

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
    let target = counted(&[3.0, 0.2, 0.1], &[(0, 1, 1)], Prior::Cm);
    let law = target.count_law().unwrap();
    let (level, support) = law.listed[0];
    let odds =
        [level, law.level([0, 2]), law.level([1, 2])].map(|at| law.relative_odds[usize::from(at)]);
    assert!(odds[2] > 2.0 * odds[1], "{odds:?}");

    assert_averages_exact_posteriors(&target, |PerRate { p, q }| {
        let missed = odds.map(|own| 1.0 / (1.0 + (1.0 - p) / (p * own)));
        let on_edge = [(1.0 - missed[0]) * f64::from(support), missed[1], missed[2]];
        [[q, 1.0 - q, 1.0 - q], on_edge]
    });
}

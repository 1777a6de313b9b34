//! Chains whose rates come from the belief and the repeats.

use super::edges::{LISTED, assert_refresh_keeps, assert_steps_keep, multiplicities};
use super::observers::observed;
use super::target;
use crate::data::Pair;
use crate::diagnostics::{mean, variance};
use crate::input::Coverage;
use crate::model::{ErrorModel, ModelSettings, PerRate, Prior};
use crate::sampler::latent::Latent;
use crate::sampler::{Chain, Random, Start, Target};

#[test]
fn moves_at_held_rates_keep_the_target() {
    let held = target(4, false, &LISTED, ModelSettings::default());
    assert_steps_keep(&held, |_, _| {});
    assert_refresh_keeps(&target(2, false, &[(0, 1, 2, 1)], ModelSettings::default()));
}

/// For three nodes under `cm`. `likelihoods` gives those of the pairs 0-1, 0-2 and 1-2, as non-edges and as edges.
pub fn assert_gives_exact_posterior(
    target: &Target,
    likelihoods: impl Fn(PerRate<f64>) -> [[f64; 3]; 2],
) {
    const PAIRS: [(u32, u32); 6] = [(0, 1), (0, 2), (1, 2), (0, 0), (1, 1), (2, 2)];
    const SWEEPS: u32 = 200_000;
    let mut priors = [0.0; 8];
    for counts in multiplicities(PAIRS.len(), 0, 20) {
        let edges = PAIRS
            .iter()
            .zip(&counts)
            .map(|(&(i, j), &count)| (i, j, count));
        let network: usize = (0..3)
            .map(|pair| usize::from(counts[pair] > 0) << pair)
            .sum();
        priors[network] += Latent::new(target, edges, &[]).blocks.ln_prior().exp();
    }
    let of_pairs = likelihoods(target.held_rates().unwrap().centre().rates);
    let weights: [f64; 8] = std::array::from_fn(|network| {
        let factors = (0..3).map(|pair| of_pairs[network >> pair & 1][pair]);
        priors[network] * factors.product::<f64>()
    });
    let exact = weights.map(|weight| weight / weights.iter().sum::<f64>());

    let place = |edge: Pair| {
        PAIRS
            .iter()
            .position(|&pair| pair == (edge.source, edge.target))
    };
    for pairs_in_a_step in [usize::MAX, 1] {
        let start = Start::dispersed(&target.data, 1, 0, 0);
        let chain = Chain::start(target, start, &mut |_| true).unwrap();
        let (mut chain, mut found) = (chain.in_steps_of(pairs_in_a_step), [0.0; 8]);
        for _ in 0..SWEEPS {
            chain.sweep();
            let network: usize = chain.edges().map(|edge| 1 << place(edge).unwrap()).sum();
            found[network] += 1.0 / f64::from(SWEEPS);
        }
        assert!(
            found
                .iter()
                .zip(exact)
                .all(|(found, exact)| (found - exact).abs() < 0.006),
            "{found:?} for {exact:?}"
        );
    }
}

#[test]
fn a_whole_chain_gives_the_exact_posterior_at_the_held_rates() {
    let model = ModelSettings {
        prior: Prior::Cm,
        false_share: Some(0.3),
        ..ModelSettings::default()
    };
    let target = target(3, false, &[(0, 1, 2, 1)], model);
    assert_gives_exact_posterior(&target, |PerRate { p, q }| {
        [[q * (1.0 - q), 1.0 - q, 1.0 - q], [p * (1.0 - p), p, p]]
    });
}

#[test]
fn with_one_measurement_a_chain_keeps_to_the_observed_network() {
    let model = ModelSettings {
        prior: Prior::Cm,
        ..ModelSettings::default()
    };
    let once = target(3, false, &[(0, 1, 1, 1)], model);
    assert_gives_exact_posterior(&once, |_| [[0.0, 1.0, 1.0], [1.0, 0.0, 0.0]]);
}

/// Without edges nothing bears on p, so its mean over pairs or observers must follow the belief.
#[test]
fn with_repeats_throughout_the_belief_is_the_prior_of_the_mean_rate() {
    for errors in [ErrorModel::Heterogeneous, ErrorModel::Observers] {
        let model = ModelSettings {
            errors,
            alpha: Some(3.0),
            beta: Some(12.0),
            ..ModelSettings::default()
        };
        let target = observed(4, "010 011 012 121 030", Coverage::All, model);
        assert!(target.samples_rates());
        let (mut state, mut random) = (
            Latent::new(&target, [].into_iter(), &[]).errors,
            Random::new(1, 0),
        );
        let draw = |_| {
            state.move_parameters(&mut random);
            state.rates().unwrap().p.mean()
        };
        let means: Vec<f64> = (0..40_000).map(draw).collect();
        let (centre, sd) = (mean(&means), variance(&means).sqrt());
        assert!(
            (centre - 0.2).abs() < 0.01 && (sd - 0.1).abs() < 0.01,
            "{errors:?}: {centre} ± {sd}"
        );
    }
}

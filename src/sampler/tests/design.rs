//! Respondents and forbidden pairs, against sums over every pair and every network.

use std::sync::Arc;

use super::held::assert_gives_exact_posterior;
use super::target;
use crate::data::{Evidence, Measurements, Pair};
use crate::input::{Coverage, ReadOptions, from_rows};
use crate::model::{ErrorModel, ModelSettings, PerRate, Prior, ln_gamma};
use crate::sampler::Target;
use crate::sampler::latent::Latent;

fn changed(target: Target, change: impl FnOnce(&mut Measurements)) -> Target {
    let mut data = Measurements::clone(&target.data);
    change(&mut data);
    data.check().unwrap();
    Target::new(
        &Arc::new(data),
        target.model,
        Default::default(),
        Default::default(),
    )
}

#[test]
fn a_whole_chain_gives_the_exact_posterior_beside_a_pair_that_was_not_asked_or_is_forbidden() {
    let model = ModelSettings {
        prior: Prior::Cm,
        false_share: Some(0.3),
        ..ModelSettings::default()
    };
    let twice = || target(3, false, &[(0, 1, 2, 1)], model.clone());
    let asked = changed(twice(), |data| data.design.asked = vec![true, false, false]);
    assert_gives_exact_posterior(&asked, |PerRate { p, q }| {
        [[q * (1.0 - q), 1.0 - q, 1.0], [p * (1.0 - p), p, 1.0]]
    });
    let banned = changed(twice(), |data| {
        data.forbid(vec![Pair::new(1, 2, false)]).unwrap()
    });
    assert_gives_exact_posterior(&banned, |PerRate { p, q }| {
        [[q * (1.0 - q), 1.0 - q, 1.0], [p * (1.0 - p), p, 0.0]]
    });
}

/// a and b name their own ties, c does not answer, and a teacher reports on everyone. c cannot name b.
#[test]
fn the_likelihood_of_own_ties_is_that_of_each_observer_on_each_network() {
    const REPORTS: [(u32, u32, usize); 6] = [
        (0, 1, 0),
        (0, 2, 0),
        (1, 0, 1),
        (0, 1, 2),
        (1, 2, 2),
        (2, 0, 2),
    ];
    const ARCS: [(u32, u32); 5] = [(0, 1), (0, 2), (1, 0), (1, 2), (2, 0)];
    let (names, seen) = (["a", "b", "c"], Evidence::Trials { n: 1, x: 1 });
    let rows = REPORTS.map(|(i, j, by)| {
        (
            names[i as usize],
            names[j as usize],
            Some(["a", "b", "teacher"][by]),
            seen,
        )
    });
    let options = ReadOptions {
        directed: Some(true),
        coverage: Some(Coverage::Sources),
        ..ReadOptions::default()
    };
    let mut data = from_rows(names, rows, &options).unwrap().data;
    data.forbid(vec![Pair::new(2, 1, true)]).unwrap();
    let ln_beta = |[a, b]: [f64; 2]| ln_gamma(a) + ln_gamma(b) - ln_gamma(a + b);
    for errors in [ErrorModel::Uniform, ErrorModel::Observers] {
        let [alpha, beta, mu, nu] = [1.0, 2.0, 1.0, 3.0].map(Some);
        let model = ModelSettings {
            errors,
            alpha,
            beta,
            mu,
            nu,
            ..ModelSettings::paper()
        };
        let target = Target::new(
            &Arc::new(data.clone()),
            model,
            Default::default(),
            Default::default(),
        );
        for network in 0..1 << ARCS.len() {
            let has = |at: usize| network >> at & 1 == 1;
            // For each observer, the wrong and the right results on edges and on non-edges.
            let mut counts = [[[0.0; 2]; 2]; 3];
            for (at, (i, j), by) in (0..3).flat_map(|by| {
                ARCS.into_iter()
                    .enumerate()
                    .map(move |(at, arc)| (at, arc, by))
            }) {
                let (own, is_seen) = (
                    by * usize::from(errors == ErrorModel::Observers),
                    REPORTS.contains(&(i, j, by)),
                );
                counts[own][usize::from(!has(at))][usize::from(is_seen == has(at))] +=
                    f64::from(by == 2 || by == i as usize);
            }
            let term = |([wrong, right], [a, b]): ([f64; 2], [f64; 2])| {
                ln_beta([a + wrong, b + right]) - ln_beta([a, b])
            };
            let exact: f64 = (counts
                .into_iter()
                .flat_map(|own| own.into_iter().zip([[1.0, 2.0], [1.0, 3.0]])))
            .map(term)
            .sum();
            let edges = (0..ARCS.len())
                .filter(|&at| has(at))
                .map(|at| (ARCS[at].0, ARCS[at].1, 1));
            let found = Latent::new(&target, edges, &[]).errors.ln_likelihood();
            assert!(
                (found - exact).abs() < 1e-9,
                "{errors:?} on {network}: {found} for {exact}"
            );
        }
    }
}

//! A whole chain: its bookkeeping, its saved state and its response to the user.

use std::collections::BTreeSet;

use super::{paper, target};
use crate::data::{Pair, Verdict};
use crate::model::{DirectedDegrees, ErrorModel, ModelSettings, Prior};
use crate::sampler::random::Random;
use crate::sampler::{Chain, Start, Target};

/// Four cliques of eight in a ring, and two isolated nodes.
fn cliques(directed: bool, model: ModelSettings) -> Target {
    let within = (0..32).flat_map(|i| (i + 1..(i / 8 + 1) * 8).map(move |j| (i, j, 1, 1)));
    let between = (0..4).map(|clique| (clique * 8, (clique * 8 + 9) % 32, 1, 1));
    target(
        34,
        directed,
        &within.chain(between).collect::<Vec<_>>(),
        model,
    )
}

fn run(target: &Target, index: usize, sweeps: usize) -> Chain {
    let mut chain = Chain::start(
        target,
        Start::dispersed(&target.data, 7, index as u32, 0),
        &mut |_| true,
    )
    .unwrap();
    (0..sweeps).for_each(|_| chain.sweep());
    chain
}

fn assert_same_as_recount(chain: &Chain, target: &Target) {
    let (kept, recounted) = (
        chain.draw(),
        Chain::restore(target, &chain.state()).unwrap().draw(),
    );
    assert!(
        (kept.log_posterior - recounted.log_posterior).abs() < 1e-7,
        "{kept:?} against {recounted:?}"
    );
    assert_eq!(
        (kept.edges, kept.similarity, kept.rates),
        (recounted.edges, recounted.similarity, recounted.rates)
    );
    assert_eq!(kept.edges, chain.edges().count() as u64);
}

#[test]
fn the_running_totals_survive_sweeps_and_changes_of_model() {
    for directed in [false, true] {
        let mut target = cliques(directed, ModelSettings::paper());
        let mut chain = run(&target, 1, 0);
        let priors = [
            Prior::Nested,
            Prior::Sbm,
            Prior::NestedSbm,
            Prior::Er,
            Prior::Dcsbm,
            Prior::Cm,
            Prior::Nested,
        ];
        for (turn, prior) in priors.into_iter().enumerate() {
            target.model.prior = prior;
            target.model.errors = if turn % 3 == 1 {
                ErrorModel::Heterogeneous
            } else {
                ErrorModel::Uniform
            };
            target.model.directed_degrees = if turn > 3 {
                DirectedDegrees::Joint
            } else {
                DirectedDegrees::Separate
            };
            chain = Chain::restore(&target, &chain.state()).unwrap();
            (0..200).for_each(|_| chain.sweep());
            assert_same_as_recount(&chain, &target);
        }
    }
}

#[test]
fn between_the_steps_of_a_sweep_a_chain_can_be_saved_and_take_verdicts() {
    let mut target = cliques(false, ModelSettings::paper());
    let (mut chain, mut steps) = (run(&target, 1, 0).in_steps_of(40), 0);
    let pair = Pair::new(0, 31, false);
    while chain.sweeps() < 40 {
        chain.step();
        steps += 1;
        let verdict = [Verdict::Confirmed, Verdict::Rejected][steps % 2];
        target.verdicts.insert(pair, verdict);
        chain.set_verdict(pair, Some(verdict));
        let restored = Chain::restore(&target, &chain.state()).unwrap();
        assert!(restored.state() == chain.state());
        assert_eq!(chain.edges().any(|edge| edge == pair), steps % 2 == 0);
        assert_eq!(chain.draw().edges, chain.edges().count() as u64);
    }
    assert_same_as_recount(&chain, &target);
    assert!(steps > 5 * 40, "{steps}");
}

#[test]
fn the_fit_finds_plain_groups() {
    let groups = &run(&cliques(false, ModelSettings::paper()), 0, 0).hierarchy()[0];
    for node in 0..32 {
        assert_eq!(groups[node], node as u32 / 8, "{groups:?}");
    }
}

#[test]
fn the_fit_finds_a_faint_division_and_invents_none() {
    const NODES: usize = 3000;
    // At mean degree 10, the threshold is a share of 0.32 of the edges drawn within the halves.
    for (share_within, expected_groups) in [(0.5, 2), (0.0, 1)] {
        let mut random = Random::new(3, 0);
        let mut draw = || {
            let (i, j) = (random.below(NODES) as u32, random.below(NODES) as u32);
            let j = if random.chance(share_within) {
                j & !1 | i & 1
            } else {
                j
            };
            (i.min(j), i.max(j), 1, 1)
        };
        let edges: BTreeSet<_> = (0..5 * NODES)
            .map(|_| draw())
            .filter(|edge| edge.0 != edge.1)
            .collect();
        let chain = run(
            &target(NODES, false, &Vec::from_iter(edges), ModelSettings::paper()),
            0,
            0,
        );
        assert_eq!(
            chain.draw().effective_groups.round(),
            f64::from(expected_groups)
        );
        let groups = &chain.hierarchy()[0];
        let matching = (0..NODES)
            .filter(|&node| groups[node] as usize == node % 2)
            .count();
        assert!(
            expected_groups == 1 || matching.max(NODES - matching) > NODES * 3 / 4,
            "{matching}"
        );
    }
}

#[test]
fn a_cancelled_fit_gives_no_chain() {
    let target = cliques(false, ModelSettings::paper());
    let start = Start::dispersed(&target.data, 1, 0, 0);
    assert!(Chain::start(&target, start, &mut |_| false).is_none());
}

#[test]
fn chains_repeat_for_one_seed_and_differ_by_index() {
    let target = cliques(false, ModelSettings::paper());
    assert_eq!(run(&target, 0, 50).state(), run(&target, 0, 50).state());
    assert_ne!(run(&target, 0, 50).draw(), run(&target, 8, 50).draw());
}

#[test]
fn a_restored_state_is_saved_unchanged_and_other_data_refuse_it() {
    let target = cliques(true, paper(Prior::Nested, ErrorModel::Heterogeneous));
    let state = run(&target, 1, 40).state();
    assert_eq!(Chain::restore(&target, &state).unwrap().state(), state);
    let other = super::target(3, true, &[(0, 1, 1, 1)], ModelSettings::paper());
    assert_eq!(
        Chain::restore(&other, &state).err().unwrap(),
        "a chain's edges do not fit the data"
    );
}

#[test]
fn verdicts_hold_in_every_state_until_they_are_withdrawn() {
    let mut target = cliques(false, ModelSettings::paper());
    let mut chain = run(&target, 0, 30);
    let (within, across) = (Pair::new(1, 2, false), Pair::new(3, 20, false));
    for (pair, verdict) in [(within, Verdict::Rejected), (across, Verdict::Confirmed)] {
        chain.set_verdict(pair, Some(verdict));
        target.verdicts.insert(pair, verdict);
    }
    for _ in 0..100 {
        assert!(
            chain.edges().any(|pair| pair == across) && !chain.edges().any(|pair| pair == within)
        );
        assert_eq!(
            [within, across].map(|pair| chain.odds(pair).probability()),
            [0.0, 1.0]
        );
        chain.sweep();
    }
    assert_same_as_recount(&chain, &target);
    [within, across]
        .into_iter()
        .for_each(|pair| chain.set_verdict(pair, None));
    assert!(chain.odds(within).probability() > 0.9 && chain.odds(across).probability() < 0.5);
}

#[test]
fn rates_fixed_at_zero_put_the_chain_back_on_the_observed_network() {
    let mut target = cliques(false, ModelSettings::paper());
    let mut chain = run(&target, 1, 10);
    assert!(chain.draw().similarity < 1.0);
    (target.model.fix_p, target.model.fix_q) = (Some(0.0), Some(0.0));
    chain = Chain::restore(&target, &chain.state()).unwrap();
    for _ in 0..30 {
        assert!(chain.draw().similarity == 1.0 && chain.draw().log_posterior.is_finite());
        chain.sweep();
    }
}

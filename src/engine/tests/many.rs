//! Many chains on few threads.

use super::*;
use crate::data::Verdict;
use crate::engine::roster::Roster;
use crate::posterior::{Pool, Reuse, Stage};

fn chosen() -> Options {
    with_chains(None, endless())
}

fn middling() -> Target {
    believed(planted(30, 10))
}

#[test]
fn the_number_of_threads_changes_nothing_even_after_a_change_of_model() {
    let [one, three] = [1, 3].map(|threads| {
        let options = Options {
            chains: Some(5),
            threads: Some(threads),
            draws: 5,
            ..sweeps(150)
        };
        let mut target = small();
        let first = run(&target, options.clone());
        target.model.beta = Some(30.0);
        let second = resume(&target, first.checkpoint.clone(), options);
        [first, second]
    });
    for (one, three) in one.iter().zip(&three) {
        assert_same(&one.results, &three.results);
        assert_eq!(one.results.convergence, three.results.convergence);
        assert_eq!(one.draws, three.draws);
        assert_eq!(one.results.traces.len(), 5);
    }
}

#[test]
fn spare_threads_average_the_same_odds() {
    let [one, three] = [1, 3].map(|threads| {
        let options = Options {
            chains: Some(1),
            threads: Some(threads),
            ..sweeps(60)
        };
        run(&middling(), options).results
    });
    assert_same(&one, &three);
}

#[test]
fn only_a_run_without_a_count_of_sweeps_gets_more_chains() {
    let chains = |options| Roster::new(&middling().data, &[], &options).new_sets;
    assert_eq!(chains(with_chains(None, sweeps(100))), 2);
    assert_eq!(chains(with_chains(3, endless())), 3);
    assert_eq!(chains(chosen()), 4);
}

#[test]
fn the_chains_of_a_live_run_all_obey_a_verdict_and_go_on_after_a_save() {
    let mut target = middling();
    let engine = Engine::start(target.clone(), chosen());
    let early = wait_for_results(&engine, |results| {
        results.traces.len() == 4 && results.sweeps() > 400
    });
    let pair = early.probabilities.top_missing(1)[0];
    target.verdicts.insert(pair, Verdict::Confirmed);
    engine.set_target(target.clone());
    // A set that has yet to hear of the verdict is saved, but is left out of the results.
    wait_for_results(&engine, |results| {
        !results.target.verdicts.is_empty()
            && !results.catching_up
            && results.convergence.waiting == 0
    });
    let first = engine.finish().unwrap();
    let confirmed = first.results.probabilities.get(pair).unwrap();
    assert_eq!((confirmed.probability, confirmed.error), (1.0, 0.0));
    assert!((28..=32).contains(&first.results.groups.levels[0].groups.len()));
    assert_same(&first.results, &pooled(&first.checkpoint, &target));

    let options = with_chains(None, sweeps(200));
    let resumed = resume(&target, first.checkpoint.clone(), options);
    let added = resumed.results.sweeps() - first.results.sweeps();
    assert!((400..=408).contains(&added), "{added} sweeps");
    assert_eq!(resumed.results.traces.len(), first.results.traces.len());

    let mut fewer = resumed.checkpoint;
    fewer.keep(3);
    assert_eq!(pooled(&fewer, &target).traces.len(), 3);
}

#[test]
fn a_chain_far_from_the_others_counts_and_is_gross_disagreement() {
    let mut target = planted(6, 10);
    let good = run(&target, sweeps(300));
    let free = target.model.clone();
    // Without groups and with most edges missed, a chain sits far from the others.
    (target.model.prior, target.model.fix_p) = (crate::model::Prior::Er, Some(0.7));
    target.model.fix_q = Some(0.0);
    let stuck = run(&target, with_chains(1, sweeps(300)));
    target.model = free;
    let sets = good.checkpoint.sets.iter().chain(&stuck.checkpoint.sets);
    let results = Pool::new(&target, sets.map(|set| &set.record)).posterior(Reuse::Nothing);
    let [pooled, alone] = [&results, &*good.results].map(edges_in);
    assert!(pooled.mean > alone.mean + alone.sd);
    assert_eq!(results.convergence.stage, Stage::ChainsDisagree);
    assert_eq!(results.traces.len(), 3);
}

#[test]
fn chains_from_another_model_give_a_first_impression_and_start_afresh() {
    let mut target = small();
    let checkpoint = run(&target, sweeps(2000)).checkpoint;
    target.model.beta = Some(2.0);
    let outcome = resume(&target, checkpoint, sweeps(1));
    assert!(
        outcome
            .checkpoint
            .sets
            .iter()
            .all(|set| set.record.is_carried)
    );
    assert_eq!(outcome.results.convergence.stage, Stage::WarmingUp);
    let later = resume(&target, outcome.checkpoint, sweeps(100));
    assert!(
        later
            .checkpoint
            .sets
            .iter()
            .all(|set| set.record.is_warm() && set.states[0].sweeps == 100)
    );
}

#[test]
fn a_warm_up_claims_no_precision() {
    let results = run(&small(), sweeps(10)).results;
    assert!(
        results
            .probabilities
            .pairs
            .iter()
            .all(|row| row.error > 0.01)
    );
}

//! Commands, limits and failures.

use std::time::Instant;

use crossbeam_channel::RecvTimeoutError;

use super::*;
use crate::data::Verdict;
use crate::engine::EngineError;
use crate::posterior::{Quantity, Stage, Warning};

#[test]
fn snapshots_checkpoints_and_pauses_leave_the_results_alone() {
    let target = planted(20, 10);
    let quiet = run(
        &target,
        Options {
            draws: 4,
            ..sweeps(300)
        },
    );
    let engine = Engine::start(
        target,
        Options {
            live: true,
            draws: 4,
            ..sweeps(300)
        },
    );
    for paused in [true, false].repeat(10) {
        engine.set_paused(paused);
        engine.checkpoint().recv().unwrap();
        engine.snapshots().recv_timeout(DEADLINE).unwrap();
    }
    engine.set_paused(false);
    let watched = complete(engine);
    assert_same(&quiet.results, &watched.results);
    assert_eq!(quiet.draws, watched.draws);
}

#[test]
fn a_paused_run_goes_quiet_and_can_go_on() {
    let engine = Engine::start(small(), endless());
    wait_for_results(&engine, |results| results.traces.len() == 2);
    engine.set_paused(true);
    let paused = wait_for(&engine, |snapshot| snapshot.phase == Phase::Paused);
    // One more snapshot may have been on its way.
    let next = || {
        engine
            .snapshots()
            .recv_timeout(Duration::from_millis(500))
            .err()
    };
    assert_eq!(next().or_else(next), Some(RecvTimeoutError::Timeout));
    let checkpoint = engine.checkpoint().recv().unwrap().unwrap();
    assert_eq!(
        checkpoint
            .sets
            .iter()
            .map(|set| set.record.sweeps)
            .sum::<u64>(),
        paused.sweeps
    );
    engine.set_paused(false);
    wait_for(&engine, |snapshot| snapshot.sweeps > paused.sweeps);
}

#[test]
fn a_verdict_keeps_the_old_ranking_until_the_new_one_is_ready() {
    let engine = Engine::start(small(), endless());
    wait_for_results(&engine, |results| results.probabilities.states > 100);
    engine.set_paused(true);
    let before = wait_for(&engine, |snapshot| snapshot.phase == Phase::Paused)
        .results
        .unwrap();
    let burst = before.probabilities.top_missing(10);
    let mut target = small();
    for &pair in &burst {
        target.verdicts.insert(pair, Verdict::Confirmed);
        engine.set_target(target.clone());
    }
    let during = wait_for_results(&engine, |results| {
        results.target.verdicts.len() == burst.len()
    });
    assert!(during.catching_up && during.probabilities == before.probabilities);

    engine.set_paused(false);
    let after = wait_for_results(&engine, |results| !results.catching_up);
    assert!(
        burst
            .iter()
            .all(|&pair| after.probabilities.get(pair).unwrap().probability == 1.0)
    );
    assert!(
        after
            .traces
            .iter()
            .all(|trace| trace.changes.len() == 1 && trace.kept_from >= trace.changes[0])
    );
}

#[test]
fn no_estimate_mixes_two_models() {
    let engine = Engine::start(small(), endless());
    wait_for_results(&engine, |results| {
        results.traces.len() == 2 && results.sweeps() > 1000
    });
    let mut target = small();
    target.model.fix_p = Some(0.0);
    engine.set_target(target);
    let results = engine.finish().unwrap().results;
    assert_eq!(results.estimate(Quantity::P).unwrap().posterior.high, 0.0);
    assert_eq!(results.probabilities.expected_missing, 0.0);
    assert!(
        results.traces[0].points(Quantity::P)[0].1 > 0.0,
        "the trace keeps the earlier model"
    );
}

#[test]
fn without_a_budget_a_run_ends_when_its_checks_pass() {
    let mut target = small();
    target.model.beta = Some(100.0);
    let results = run(
        &target,
        Options {
            limit: Limit::Checks,
            ..sweeps(0)
        },
    )
    .results;
    assert!(results.convergence.passed(), "{:?}", results.convergence);
    let edges = edges_in(&results);
    assert!(edges.rhat.unwrap() < 1.01 && edges.ess.unwrap() >= 400.0);
}

#[test]
fn a_deadline_in_the_past_still_gives_flagged_results() {
    let limit = Limit::Budget {
        sweeps: None,
        deadline: Some(Instant::now()),
    };
    let results = run(
        &small(),
        Options {
            limit,
            chains: Some(5),
            ..sweeps(0)
        },
    )
    .results;
    assert!(
        results.convergence.stage == Stage::WarmingUp && results.warnings[0] == Warning::Unstable
    );
    assert!(
        results
            .probabilities
            .pairs
            .iter()
            .all(|row| row.error.is_finite() && row.probability.is_finite())
    );
}

#[test]
fn a_start_up_can_be_cancelled() {
    let engine = Engine::start(
        small(),
        Options {
            paused: true,
            ..endless()
        },
    );
    assert_eq!(engine.checkpoint().recv().unwrap(), None);
    assert_eq!(engine.finish().unwrap_err(), EngineError::Cancelled);
}

#[test]
fn a_panic_on_a_chain_becomes_an_error() {
    let statistics: Vec<crate::engine::DrawStatistic> = vec![Arc::new(|_| panic!("out of luck"))];
    let engine = Engine::start(
        small(),
        Options {
            statistics,
            ..endless()
        },
    );
    let error = EngineError::Panicked("out of luck".into());
    wait_for(&engine, |snapshot| {
        snapshot.phase == Phase::Failed(error.clone())
    });
    assert_eq!(engine.finish().unwrap_err(), error);
}

#[test]
fn pairs_that_come_late_are_followed_and_no_estimate_is_lost() {
    let target = planted(30, 10);
    let engine = Engine::start(
        target,
        Options {
            live: true,
            ..sweeps(120)
        },
    );
    let before = wait_for(&engine, |snapshot| snapshot.phase == Phase::Finished)
        .results
        .unwrap();
    let mut far = (150..300).map(|node| Pair::new(0, node, false));
    let far = far
        .find(|&pair| before.probabilities.get(pair).is_none())
        .unwrap();
    engine.candidates()(vec![far]);
    let after = engine.finish().unwrap();
    assert!((1e-9..0.01).contains(&after.results.probabilities.get(far).unwrap().probability));
    assert_eq!(
        (after.results.sweeps(), after.results.probabilities.states),
        (240, before.probabilities.states)
    );
    after.checkpoint.check(&before.target.data).unwrap();
}

//! Saving, resuming and merging.

use super::*;
use crate::data::Verdict;
use crate::engine::EngineError;

#[test]
fn saved_chains_give_the_same_results_and_go_on() {
    let target = small();
    let first = run(&target, sweeps(500));
    let loaded = first.checkpoint;
    assert_same(&first.results, &pooled(&loaded, &target));

    let resumed = resume(&target, loaded, with_chains(3, sweeps(300))).results;
    assert_eq!(
        resumed
            .traces
            .iter()
            .map(|trace| trace.sweeps)
            .collect::<Vec<_>>(),
        [800, 800, 300]
    );
    assert!(resumed.traces[0].changes.is_empty() && resumed.traces[0].kept_from < 500);
}

#[test]
fn resuming_under_a_new_verdict_begins_a_new_posterior() {
    let mut target = small();
    let checkpoint = run(&target, sweeps(200)).checkpoint;
    let pair = target.data.listed[0].0;
    target.verdicts.insert(pair, Verdict::Rejected);
    assert!(pooled(&checkpoint, &target).target.verdicts.is_empty());
    let results = resume(&target, checkpoint, sweeps(50)).results;
    assert_eq!(results.probabilities.get(pair).unwrap().probability, 0.0);
    assert_eq!(results.traces[0].changes, [201]);
}

#[test]
fn other_data_are_refused() {
    let checkpoint = run(&small(), sweeps(10)).checkpoint;
    let error = checkpoint.posterior(&planted(2, 10).data, &[]).unwrap_err();
    assert!(matches!(error, EngineError::BadCheckpoint(_)));
}

#[test]
fn a_checkpoint_stops_growing() {
    let target = planted(2, 3);
    let options = |count| with_chains(1, sweeps(count));
    let [short, long] = [40_000, 160_000].map(|count| run(&target, options(count)));
    let size = |outcome: &Outcome| {
        let record = &outcome.checkpoint.sets[0].record;
        let stored = record
            .epochs
            .iter()
            .map(|epoch| epoch.means.len() + epoch.hierarchies.len());
        (record.tracks[0].rows.items.len()
            + record.tracks[0].shapes.items.len()
            + stored.sum::<usize>()) as f64
    };
    assert!(size(&long) < 1.1 * size(&short));
    assert!((10_000..=20_000).contains(&long.results.traces[0].rows.len()));
}

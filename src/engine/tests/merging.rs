//! Runs that were made apart, pooled whole or folded.

use super::{edges_in, planted, pooled, resume, run, small, sweeps, with_chains};
use crate::engine::merger::MOST_SETS;
use crate::engine::{Checkpoint, EngineError, Merger, Options};
use crate::model::Prior;
use crate::posterior::Stage;
use crate::sampler::Target;

fn part(target: &Target, seed: u64, length: u64) -> Checkpoint {
    run(
        target,
        Options {
            seed,

            ..sweeps(length)
        },
    )
    .checkpoint
}

fn merge(target: &Target, parts: &[Checkpoint]) -> Result<Checkpoint, EngineError> {
    let mut merger = Merger::default();
    parts
        .iter()
        .try_for_each(|part| merger.add(part.clone(), &target.data))?;
    Ok(merger.finish().unwrap())
}

#[test]
fn merging_needs_one_posterior_and_different_seeds() {
    let mut target = small();
    let parts = [1, 2].map(|seed| part(&target, seed, 100 * seed));
    let merged = merge(&target, &parts).unwrap();
    assert_eq!(pooled(&merged, &target).sweeps(), 600);
    assert_eq!(
        merge(&target, &[merged, parts[0].clone()]),
        Err(EngineError::RepeatedSeed(1))
    );
    target.model.beta = Some(9.0);
    let other = part(&target, 3, 10);
    assert_eq!(
        merge(&target, &[parts[0].clone(), other]),
        Err(EngineError::DifferentPosteriors)
    );
}

#[test]
fn folded_runs_give_what_whole_ones_would_and_can_go_on() {
    // The second is too large for all its pairs to be followed.
    for target in [small(), planted(25, 8)] {
        let parts: Vec<_> = (1..=24)
            .map(|seed| part(&target, seed, 100 + 10 * seed))
            .collect();
        let whole = Checkpoint {
            sets: parts.iter().flat_map(|part| part.sets.clone()).collect(),
            ..parts[0].clone()
        };
        let folded = merge(&target, &parts).unwrap();
        assert_eq!((folded.sets.len(), folded.chain_count()), (MOST_SETS, 48));

        let [exact, found] = [&whole, &folded].map(|saved| pooled(saved, &target));
        let edges = [&exact, &found].map(edges_in);
        assert!(
            (edges[0].mean - edges[1].mean).abs() < 0.05 * edges[0].sd,
            "{edges:?}"
        );
        let mut errors = [0.0; 2];
        let top = exact.probabilities.top_missing(100);
        for row in exact
            .probabilities
            .pairs
            .iter()
            .filter(|row| row.evidence.is_observed() || top.contains(&row.pair))
        {
            let other = found.probabilities.get(row.pair).unwrap();
            assert!(
                (row.probability - other.probability).abs() <= f64::from(row.error) + 1e-6,
                "{row:?} {other:?}"
            );
            errors = [errors[0] + row.error, errors[1] + other.error];
        }
        assert!((0.7..1.4).contains(&(errors[1] / errors[0])), "{errors:?}");

        assert_eq!(
            merge(&target, &[folded.clone(), parts[20].clone()]),
            Err(EngineError::RepeatedSeed(21))
        );
        let later = resume(&target, folded, with_chains(None, sweeps(2_000)));
        assert!(later.results.sweeps() > found.sweeps());
        later.checkpoint.check(&target.data).unwrap();
    }
}

#[test]
fn folding_hides_no_disagreement() {
    let (target, mut other) = (small(), small());
    (other.model.prior, other.model.fix_p, other.model.fix_q) = (Prior::Er, Some(0.5), Some(0.0));
    // Each run has one chain that sits elsewhere, as one from a high p may.
    let divided = |seed| {
        let mut own = part(&target, seed, 100);
        own.sets[1] = part(&other, seed, 100).sets.remove(1);
        own
    };
    let merged = merge(&target, &(1..=16).map(divided).collect::<Vec<_>>()).unwrap();
    assert_eq!(merged.sets.len(), MOST_SETS);
    let results = pooled(&merged, &target);
    assert!(edges_in(&results).rhat > Some(1.5));
    assert_eq!(results.convergence.stage, Stage::ChainsDisagree);
}

#[test]
fn a_short_part_costs_the_long_ones_nothing() {
    let target = small();
    let parts =
        [(1, 6_000), (2, 6_000), (3, 60), (4, 5)].map(|(seed, length)| part(&target, seed, length));
    let [long, all] =
        [&parts[..2], &parts[..]].map(|parts| pooled(&merge(&target, parts).unwrap(), &target));
    let [before, after] = [&long, &all].map(|results| edges_in(results).ess);
    assert_eq!(before, after);
    assert_ne!(all.convergence.stage, Stage::WarmingUp);
}

//! Runs that were made apart, pooled whole or folded.

use super::{complete, planted, run, small, sweeps};
use crate::engine::merger::MOST_SETS;
use crate::engine::{Checkpoint, Engine, EngineError, Merger, Options};
use crate::posterior::{Briefing, Quantity};
use crate::sampler::Target;

fn part(target: &Target, briefing: &Briefing, seed: u64, length: u64) -> Checkpoint {
    run(
        target,
        Options {
            seed,
            briefing: Some(briefing.clone()),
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
    let briefing = Briefing::new(&target.data);
    let parts = [1, 2].map(|seed| part(&target, &briefing, seed, 100 * seed));
    let merged = merge(&target, &parts).unwrap();
    assert_eq!(merged.results(&briefing).unwrap().sweeps(), 600);
    assert_eq!(
        merge(&target, &[merged, parts[0].clone()]),
        Err(EngineError::RepeatedSeed(1))
    );
    target.model.beta = Some(9.0);
    let other = part(&target, &briefing, 3, 10);
    assert_eq!(
        merge(&target, &[parts[0].clone(), other]),
        Err(EngineError::DifferentPosteriors)
    );
}

#[test]
fn folded_runs_give_what_whole_ones_would_and_can_go_on() {
    // The second is too large for all its pairs to be followed.
    for target in [small(), planted(25, 8, false, false)] {
        let briefing = Briefing::new(&target.data);
        let parts: Vec<_> = (1..=24)
            .map(|seed| part(&target, &briefing, seed, 100 + 10 * seed))
            .collect();
        let whole = Checkpoint {
            sets: parts.iter().flat_map(|part| part.sets.clone()).collect(),
            ..parts[0].clone()
        };
        let folded = merge(&target, &parts).unwrap();
        assert_eq!((folded.sets.len(), folded.chain_count()), (MOST_SETS, 48));

        let [exact, found] = [&whole, &folded].map(|saved| saved.results(&briefing).unwrap());
        let edges =
            [&exact, &found].map(|results| results.estimate(Quantity::Edges).unwrap().posterior);
        assert!(
            (edges[0].mean - edges[1].mean).abs() < 0.05 * edges[0].sd,
            "{edges:?}"
        );
        let mut errors = [0.0; 2];
        for row in exact
            .ranking
            .rows(&exact.ranking.likeliest)
            .take(target.data.listed.len() + 100)
        {
            let other = found.ranking.get(row.pair).unwrap();
            assert!(
                (row.probability - other.probability).abs() <= row.error + 1e-6,
                "{row:?} {other:?}"
            );
            errors = [errors[0] + row.error, errors[1] + other.error];
        }
        assert!((0.7..1.4).contains(&(errors[1] / errors[0])), "{errors:?}");

        assert_eq!(
            merge(&target, &[folded.clone(), parts[20].clone()]),
            Err(EngineError::RepeatedSeed(21))
        );
        let engine = Engine::resume(
            target.clone(),
            folded,
            Options {
                chains: None,
                ..sweeps(2_000)
            },
        )
        .unwrap();
        let later = complete(engine);
        assert!(later.results.sweeps() > found.sweeps());
        later.checkpoint.check(&target.data).unwrap();
    }
}

//! What the results say about planted networks.

use super::*;

use crate::diagnostics::{mean, variance};
use crate::model::ErrorModel;
use crate::posterior::{Quantity, Warning};

#[test]
fn stated_errors_match_the_scatter_between_seeds() {
    let target = planted(2, 6);
    let runs: Vec<_> = (0..12)
        .map(|seed| {
            run(
                &target,
                Options {
                    seed,
                    ..sweeps(3000)
                },
            )
            .results
        })
        .collect();
    let (mut actual, mut stated) = (0.0, 0.0);
    for index in 0..runs[0].probabilities.pairs.len() {
        let rows = runs
            .iter()
            .map(|results| results.probabilities.pairs[index]);
        actual += variance(&rows.clone().map(|row| row.probability).collect::<Vec<_>>());
        stated += mean(
            &rows
                .map(|row| f64::from(row.error).powi(2))
                .collect::<Vec<_>>(),
        );
    }
    let ratio = (stated / actual).sqrt();
    assert!(
        (0.7..2.0).contains(&ratio),
        "stated errors are {ratio} times the scatter"
    );
}

#[test]
fn planted_groups_are_found_and_their_blocks_add_up() {
    let results = run(&small(), sweeps(1000)).results;
    let level = &results.groups.levels[0];
    assert_eq!(level.groups.len(), 3);
    assert!(level.groups.iter().all(|group| {
        group
            .members
            .iter()
            .all(|node| node / 10 == group.members[0] / 10)
    }));
    assert!(mean(&results.groups.probability) > 0.8);
    let edges = edges_in(&results);
    let in_blocks: f64 = level.cells.iter().map(|cell| cell.edges).sum();
    let in_degrees: f64 = results
        .degrees
        .nodes
        .iter()
        .map(|node| node.mean / 2.0)
        .sum();
    assert!(
        (in_blocks - edges.mean).abs() < edges.sd && (in_degrees - edges.mean).abs() < edges.sd
    );
    assert!((results.degrees.posterior.iter().sum::<f64>() - 30.0).abs() < 1e-9);
    let inside = results.explain(Pair::new(0, 1, false));
    assert!(inside.block_density > 0.5 && inside.common_neighbours.iter().all(|&node| node < 10));
}

#[test]
fn draws_and_statistics_come_from_the_posterior() {
    let statistics: Vec<crate::engine::DrawStatistic> = vec![Arc::new(|edges| edges.len() as f64)];
    let outcome = run(
        &small(),
        Options {
            draws: 25,
            statistics,
            ..sweeps(2000)
        },
    );
    let edges = edges_in(&outcome.results);
    assert_eq!(outcome.draws.len(), 25);
    let drawn = mean(
        &outcome
            .draws
            .iter()
            .map(|edges| edges.len() as f64)
            .collect::<Vec<_>>(),
    );
    for estimate in [drawn, outcome.results.statistics[0].summary.unwrap().mean] {
        assert!((estimate - edges.mean).abs() < edges.sd);
    }
}

#[test]
fn the_predictive_check_tells_even_rates_from_uneven_ones() {
    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    for (chances, fits) in [([0.6, 0.6], true), ([0.25, 0.95], false)] {
        let mut data = Measurements::clone(&planted(4, 10).data);
        data.unlisted = Evidence::Trials { n: 12, x: 0 };
        for ((_, evidence), &chance) in data.listed.iter_mut().zip(chances.iter().cycle()) {
            *evidence = Evidence::Trials {
                n: 12,
                x: (0..12).map(|_| u32::from(rng.random_bool(chance))).sum(),
            };
        }
        let results = run(&target_of(data), sweeps(300)).results;
        let check = results.fit.predictive.as_ref().unwrap();
        assert_eq!(check.fits, fits, "{check:?}");
        assert!((check.bins.iter().map(|bin| bin.expected).sum::<f64>() - 780.0).abs() < 1e-6);
        assert_eq!(results.warnings.contains(&Warning::Misfit), !fits);
    }
}

#[test]
fn warnings_name_what_the_data_cannot_tell() {
    let mut target = planted(2, 3);
    target.model.errors = ErrorModel::Heterogeneous;
    let results = run(&target, sweeps(5000)).results;
    let has = |wanted: fn(&Warning) -> bool| results.warnings.iter().any(wanted);
    assert!(
        has(|each| matches!(each, Warning::InvertedRates { .. }))
            && has(|each| matches!(each, Warning::Vague { .. }))
            && has(|each| *each == Warning::NothingRepeated)
    );
}

#[test]
fn extrinsic_results_list_what_the_model_changes() {
    let mut data = Measurements::clone(&small().data);
    data.unlisted = Evidence::Probability(0.0);
    data.listed
        .iter_mut()
        .for_each(|listed| listed.1 = Evidence::Probability(0.95));
    let find = |inside| {
        data.listed
            .iter()
            .position(|(pair, _)| (pair.source / 10 == pair.target / 10) == inside)
            .unwrap()
    };
    let (inside, across) = (find(true), find(false));
    (data.listed[inside].1, data.listed[across].1) =
        (Evidence::Probability(0.45), Evidence::Probability(0.55));
    let expected = [inside, across].map(|index| data.listed[index].0);
    let results = run(&target_of(data), sweeps(500)).results;
    let changed = results
        .probabilities
        .pairs
        .iter()
        .filter(|row| (row.probability > 0.5) != row.evidence.is_observed());
    let changed: Vec<_> = changed.map(|row| row.pair).collect();
    assert!(
        expected.iter().all(|pair| changed.contains(pair)),
        "{changed:?}"
    );
    assert_eq!(results.fit.default_q.unwrap().q, 0.0);
    assert!(results.estimate(Quantity::P).is_none());
}

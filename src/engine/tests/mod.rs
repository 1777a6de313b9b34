//! The engine on real chains.

mod checkpoints;
mod control;
mod estimates;
mod many;
mod merging;

use std::sync::Arc;
use std::time::Duration;

use rand::{RngExt, SeedableRng};

use super::{Checkpoint, Engine, Limit, Options, Outcome, Phase, Snapshot};
use crate::data::{Evidence, Measurements, NodeId, Pair};
use crate::model::{ModelSettings, RatesFrom};
use crate::posterior::{Posterior, Quantity, Summary};
use crate::sampler::Target;

const DEADLINE: Duration = Duration::from_secs(120);

fn target_of(data: Measurements) -> Target {
    let model = ModelSettings {
        rates_from: RatesFrom::Structure,
        ..ModelSettings::for_data(&data)
    };
    Target::unmarked(data, model)
}

/// The same data, with the rates from the default belief.
fn believed(mut target: Target) -> Target {
    target.model.rates_from = RatesFrom::Repeats;
    target
}

/// Groups of `size` consecutive nodes, measured once.
fn planted(groups: NodeId, size: NodeId) -> Target {
    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(7);
    let nodes = groups * size;
    let possible = (0..nodes).flat_map(|a| (a + 1..nodes).map(move |b| (a, b)));
    let across = 0.5 / f64::from(nodes);
    let chance = |a, b| if a / size == b / size { 0.7 } else { across };
    let seen = possible.filter(|&(a, b)| rng.random_bool(chance(a, b)));
    target_of(Measurements::seen_once(nodes as usize, false, seen))
}

fn small() -> Target {
    planted(3, 10)
}

fn sweeps(count: u64) -> Options {
    Options {
        seed: 1,
        chains: Some(2),
        // Candidates for the networks that are too large for all pairs to be followed.
        asked: (0..5)
            .flat_map(|target| (0..target).map(move |source| Pair { source, target }))
            .collect(),
        limit: Limit::Budget {
            sweeps: Some(count),
            deadline: None,
        },
        ..Options::default()
    }
}

fn endless() -> Options {
    Options {
        limit: Limit::Budget {
            sweeps: None,
            deadline: None,
        },
        live: true,
        ..sweeps(0)
    }
}

fn with_chains(chains: impl Into<Option<usize>>, mut options: Options) -> Options {
    options.chains = chains.into();
    options
}

fn wait_for(engine: &Engine, wanted: impl Fn(&Snapshot) -> bool) -> Snapshot {
    let deadline = std::time::Instant::now() + DEADLINE;
    loop {
        let snapshot = engine
            .snapshots()
            .recv_deadline(deadline)
            .expect("the awaited snapshot");
        if wanted(&snapshot) {
            return snapshot;
        }
    }
}

fn wait_for_results(engine: &Engine, wanted: impl Fn(&Posterior) -> bool) -> Arc<Posterior> {
    wait_for(engine, |snapshot| {
        snapshot.results.as_deref().is_some_and(&wanted)
    })
    .results
    .unwrap()
}

fn complete(engine: Engine) -> Outcome {
    wait_for(&engine, |snapshot| {
        matches!(snapshot.phase, Phase::Finished | Phase::Failed(_))
    });
    engine.finish().unwrap()
}

fn run(target: &Target, options: Options) -> Outcome {
    complete(Engine::start(target.clone(), options))
}

fn resume(target: &Target, checkpoint: Checkpoint, options: Options) -> Outcome {
    complete(Engine::resume(target.clone(), checkpoint, options).unwrap())
}

/// Without sampling.
fn pooled(checkpoint: &Checkpoint, target: &Target) -> Posterior {
    checkpoint.posterior(&target.data, &[]).unwrap()
}

fn edges_in(results: &Posterior) -> Summary {
    results.estimate(Quantity::Edges).unwrap().posterior
}

fn assert_same(first: &Posterior, second: &Posterior) {
    assert_eq!(first.estimates, second.estimates);
    assert!(
        first.probabilities == second.probabilities
            && first.groups == second.groups
            && first.degrees == second.degrees
    );
    assert_eq!(first.warnings, second.warnings);
}

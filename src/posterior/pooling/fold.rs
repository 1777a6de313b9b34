//! Makes one record of two independent ones, with all their draws after warm-up in a single epoch.

use std::sync::Arc;

use super::average::{Average, Averager};
use super::retained::{RetainedChain, RetainedSet, epochs_of};

use crate::diagnostics::evenly;
use crate::posterior::recording::{
    Capacity, DegreeSums, Epoch, ErrorSums, PairMeans, Record, Track, Tracked,
};
use crate::sampler::Target;

/// Both must have estimates. The chains of the first come first, and it lends its random streams.
pub fn fold(target: &Target, records: [&Record; 2]) -> Record {
    let (sets, [first, second]) = (records.map(RetainedSet::of), records);
    let sweeps = sets[0].sweeps() + sets[1].sweeps();
    let capacity = Capacity::among(first.tracks.len() + second.tracks.len());
    let tracks = sets
        .iter()
        .flat_map(|set| set.chains().map(|chain| track(chain, capacity)));
    Record {
        seed: first.seed,
        index: first.index.max(second.index),
        starts: first.starts.max(second.starts),
        sweeps,
        seconds: first.seconds.max(second.seconds),
        settled: first.settled && second.settled,
        is_carried: first.is_carried || second.is_carried,
        epochs: vec![Arc::new(epoch(target, &sets, sweeps))],
        tracks: tracks.collect(),
    }
}

fn track(chain: RetainedChain, capacity: Capacity) -> Track {
    let mut track = chain.track.clone();
    (track.set, track.epoch_starts) = (Some(chain.set), vec![chain.first_sweep]);
    track.rows.shrink(capacity.rows);
    track.shapes.shrink(capacity.shapes);
    track
}

fn epoch(target: &Target, sets: &[RetainedSet; 2], sweeps: u64) -> Epoch {
    let filled = || epochs_of(sets).filter(|epoch| epoch.batches > 0);
    let batch_length = filled()
        .map(|epoch| epoch.batch_length)
        .max()
        .expect("the sets have estimates");
    let batches = filled()
        .map(|epoch| epoch.batches * epoch.batch_length)
        .sum::<u64>()
        / batch_length;
    let (mut degrees, mut errors) = (DegreeSums::default(), ErrorSums::default());
    for epoch in epochs_of(sets) {
        degrees.absorb(&epoch.degrees);
        errors.absorb(&epoch.errors, 1.0);
    }
    let (tracked, averages) = averages(target, sets);
    let means = |average: Average| PairMeans {
        surprise: average.surprise as f32,
        surprise_squared: (average.spread.powi(2) + average.surprise.powi(2)).min(1.0) as f32,
        scatter: (average.variance_of_a_sweep * (batches - 1) as f64 / batch_length as f64) as f32,
        prior: average.prior as f32,
    };
    Epoch {
        first_sweep: 1,
        length: (sweeps + 1).next_power_of_two(),
        batch_length,
        batches,
        states: filled().map(|epoch| epoch.states).sum(),
        tracked,
        means: averages.into_iter().map(means).collect(),
        degrees,
        hierarchies: fair_sample(sets, |epoch| &epoch.hierarchies),
        errors,
        departures: fair_sample(sets, |epoch| &epoch.departures),
    }
}

/// Of the listed pairs, and then of the candidates.
fn averages(target: &Target, sets: &[RetainedSet; 2]) -> (Tracked, Vec<Average>) {
    let (mut listed, mut unlisted, mut candidates) = (Vec::new(), Vec::new(), Vec::new());
    Averager::new(target, sets).visit(|pair, _, average, _| {
        if target.data.is_unlisted(pair) {
            candidates.push(pair);
            unlisted.push(average);
        } else {
            listed.push(average);
        }
    });
    let cutoffs = epochs_of(sets).map(|epoch| epoch.tracked.cutoff);
    let cutoff = cutoffs.fold(0.0, f32::max);
    (Tracked { candidates, cutoff }, [listed, unlisted].concat())
}

/// As many items as the richer set has, from each in proportion to its sweeps.
fn fair_sample<T: Clone>(sets: &[RetainedSet; 2], items: fn(&Epoch) -> &Vec<T>) -> Vec<T> {
    let own = sets.map(|set| Vec::from_iter(set.epochs.iter().flat_map(|epoch| items(epoch))));
    let room = own[0].len().max(own[1].len()) as f64;
    let sweeps = (sets[0].sweeps() + sets[1].sweeps()) as f64;
    let shares = sets.map(|set| (room * set.sweeps() as f64 / sweeps).round() as usize);
    own.iter()
        .zip(shares)
        .flat_map(|(items, share)| evenly(items, share))
        .map(|&item| item.clone())
        .collect()
}

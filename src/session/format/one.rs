//! The packed parts of format 1, which is only read.
//!
//! They are postcard, in which a field is known by its position alone. Never change these types;
//! change the conversions.

use std::sync::Arc;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::parts::Parts;
use super::readable::Model;
use crate::graph::Shape;
use crate::model::{ErrorModel, ParameterValues, PerRate, RateLaw};
use crate::{data, engine, posterior, sampler};

#[derive(Deserialize)]
struct Measurements {
    names: Vec<String>,
    directed: bool,
    listed: Vec<(Pair, Evidence)>,
    unlisted: Evidence,
    kinds: Option<Vec<bool>>,
}

#[derive(Deserialize)]
struct Pair(u32, u32);

#[derive(Deserialize)]
enum Evidence {
    Counts { n: u32, x: u32 },
    Probability(f64),
}

#[derive(Deserialize)]
struct Checkpoint {
    /// As TOML.
    model: String,
    verdicts: Vec<(Pair, Verdict)>,
    chains: Vec<(State, Record)>,
}

#[derive(Deserialize)]
enum Verdict {
    Confirmed,
    Rejected,
}

#[derive(Deserialize)]
struct State {
    listed: Vec<u32>,
    others: Vec<(u32, u32, u32)>,
    hierarchy: Vec<Vec<u32>>,
    hyperparameters: Option<[f64; 4]>,
    random: [u64; 4],
    sweeps: u64,
    starting_p: f64,
    starting_q: f64,
}

#[derive(Deserialize)]
struct Record {
    seed: u64,
    index: u32,
    sweeps: u64,
    seconds: f64,
    changes: Vec<u64>,
    rows: Thinned<TraceRow>,
    shapes: Thinned<ShapeRow>,
    settled: bool,
    epochs: Vec<Epoch>,
}

#[derive(Deserialize)]
struct Thinned<T> {
    items: Vec<(u64, T)>,
    since: u64,
    gap: u64,
}

#[derive(Deserialize)]
struct TraceRow {
    sweep: u64,
    seconds: f64,
    log_posterior: f64,
    edges: u64,
    similarity: f64,
    effective_groups: f64,
    p: Option<Rate>,
    q: Option<Rate>,
    hyperparameters: Option<[f64; 4]>,
}

#[derive(Deserialize)]
enum Rate {
    Beta(f64, f64),
    Point(f64),
}

#[derive(Deserialize)]
struct ShapeRow {
    sweep: u64,
    assortativity: Option<f64>,
    clustering: f64,
}

#[derive(Deserialize)]
struct Epoch {
    first_sweep: u64,
    length: u64,
    batch_length: u64,
    batches: u64,
    states: u64,
    candidates: Vec<Pair>,
    cutoff: f32,
    controls: Vec<Pair>,
    means: Vec<PairMeans>,
    networks: u64,
    degree_sums: Vec<(u64, u64)>,
    degree_counts: Vec<u64>,
    hierarchies: Vec<Vec<Vec<u32>>>,
}

#[derive(Deserialize)]
struct PairMeans {
    surprise: f32,
    surprise_squared: f32,
    scatter: f32,
    prior: f32,
}

fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, String> {
    postcard::from_bytes(bytes).map_err(|error| error.to_string())
}

pub fn read_data(parts: &Parts) -> Result<data::Measurements, String> {
    let saved: Measurements = parts.read("data", decode)?;
    let listed = saved.listed.into_iter();
    Ok(data::Measurements {
        side: data::Side::default(),
        names: saved.names,
        directed: saved.directed,
        listed: listed
            .map(|(ends, seen)| (pair(ends), evidence(seen)))
            .collect(),
        unlisted: evidence(saved.unlisted),
        kinds: saved.kinds,
        observers: None,
        counts: None,
        design: data::Design::default(),
        node_table: data::NodeTable::default(),
    })
}

pub fn read_chains(
    parts: &Parts,
    data: &data::Measurements,
) -> Result<Option<engine::Checkpoint>, String> {
    parts.read("chains", |bytes| {
        let Some(saved) = decode::<Option<Checkpoint>>(bytes)? else {
            return Ok(None);
        };
        let model: Model = toml::from_str(&saved.model).map_err(|_| "the settings are damaged")?;
        let verdict = |(ends, verdict)| match verdict {
            Verdict::Confirmed => (pair(ends), data::Verdict::Confirmed),
            Verdict::Rejected => (pair(ends), data::Verdict::Rejected),
        };
        let chain = |(saved, past)| {
            Ok(engine::SavedSet {
                states: vec![state(saved)?],
                record: record(past),
            })
        };
        let checkpoint = engine::Checkpoint {
            model: model.into(),
            verdicts: saved.verdicts.into_iter().map(verdict).collect(),
            tests: data::Tests::new(),

            sets: saved
                .chains
                .into_iter()
                .map(chain)
                .collect::<Result<_, String>>()?,
        };
        checkpoint.check(data).map(|()| Some(checkpoint))
    })
}

fn pair(Pair(source, target): Pair) -> data::Pair {
    data::Pair { source, target }
}

fn evidence(saved: Evidence) -> data::Evidence {
    match saved {
        Evidence::Counts { n, x } => data::Evidence::Trials { n, x },
        Evidence::Probability(q) => data::Evidence::Probability(q),
    }
}

fn parameters(saved: Option<[f64; 4]>) -> ParameterValues {
    let named = ["alpha", "beta", "mu", "nu"]
        .into_iter()
        .zip(saved.into_iter().flatten());
    named
        .filter_map(|(name, value)| Some((ErrorModel::parameter(name)?, value)))
        .collect()
}

fn state(saved: State) -> Result<sampler::ChainState, String> {
    Ok(sampler::ChainState {
        listed: saved.listed,
        others: saved.others,
        hierarchy: saved.hierarchy,
        parameters: parameters(saved.hyperparameters),
        random: sampler::Random::from_words(saved.random)?,
        sweeps: saved.sweeps,
        origin: sampler::Origin {
            rates: PerRate {
                p: saved.starting_p,
                q: saved.starting_q,
            },
            forced_splits: 0,
        },
    })
}

fn record(saved: Record) -> posterior::Record {
    let epochs: Vec<_> = saved.epochs.into_iter().map(epoch).map(Arc::new).collect();
    let track = posterior::Track {
        sweeps: saved.sweeps,
        changes: saved.changes,
        epoch_starts: epochs.iter().map(|epoch| epoch.first_sweep).collect(),
        rows: thinned(saved.rows, trace_row),
        shapes: thinned(saved.shapes, |row| posterior::ShapeRow {
            sweep: row.sweep,
            shape: Shape {
                assortativity: row.assortativity,
                clustering: row.clustering,
                ..Shape::default()
            },
        }),
        ..posterior::Track::default()
    };
    posterior::Record {
        seed: saved.seed,
        index: saved.index,
        starts: 1,
        sweeps: saved.sweeps,
        seconds: saved.seconds,
        settled: saved.settled,
        is_carried: false,
        epochs,
        tracks: vec![track],
    }
}

fn thinned<A, B>(saved: Thinned<A>, convert: fn(A) -> B) -> posterior::Thinned<B> {
    let items = saved.items.into_iter();
    posterior::Thinned {
        items: items.map(|(sweep, item)| (sweep, convert(item))).collect(),
        since: saved.since,
        gap: saved.gap,
    }
}

fn trace_row(saved: TraceRow) -> posterior::TraceRow {
    let law = |rate| match rate {
        Rate::Beta(a, b) => RateLaw::Beta(a, b),
        Rate::Point(value) => RateLaw::Point(value),
    };
    posterior::TraceRow {
        sweep: saved.sweep,
        seconds: saved.seconds,
        draw: sampler::Draw {
            log_posterior: saved.log_posterior,
            edges: saved.edges,
            similarity: saved.similarity,
            effective_groups: saved.effective_groups,
            rates: (saved.p.zip(saved.q)).map(|(p, q)| PerRate {
                p: law(p),
                q: law(q),
            }),
            parameters: parameters(saved.hyperparameters),
        },
    }
}

fn epoch(saved: Epoch) -> posterior::Epoch {
    let followed = saved.means.len().saturating_sub(saved.controls.len());
    let means = saved.means.into_iter().map(|means| posterior::PairMeans {
        surprise: means.surprise,
        surprise_squared: means.surprise_squared,
        scatter: means.scatter,
        prior: means.prior,
    });
    posterior::Epoch {
        first_sweep: saved.first_sweep,
        length: saved.length,
        batch_length: saved.batch_length,
        batches: saved.batches,
        states: saved.states,
        tracked: posterior::Tracked {
            candidates: saved.candidates.into_iter().map(pair).collect(),
            cutoff: saved.cutoff,
        },
        means: means.take(followed).collect(),
        degrees: posterior::DegreeSums {
            networks: saved.networks,
            nodes: saved.degree_sums,
            counts: saved.degree_counts,
        },
        hierarchies: saved.hierarchies,
        errors: posterior::ErrorSums::default(),
        departures: Vec::new(),
    }
}

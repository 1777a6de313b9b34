//! Made-up results, so that stored screens do not depend on the sampler's random path.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::data::{
    Attribute, Evidence, Measurements, NodeTable, Observer, Observers, Pair, Report, Verdicts,
};
use crate::forecast::{Knowledge, PairEstimate, Ranking, Results};
use crate::graph::{Graph, Shape};
use crate::learning::Learner;
use crate::model::{ErrorModel, Means, ModelSettings, PerRate, RateLaw};
use crate::posterior::{
    Agreement, Basis, Cell, Centralities, Convergence, DefaultQ, Degrees, Estimate, Fit, Group,
    Groups, Level, Mixing, NodeDegree, Posterior, Predictive, PredictiveBin, Probabilities,
    Quantity, RateEstimate, Reliabilities, Reliability, ShapeRow, Share, Stage, Summary, Trace,
    TraceRow, Warning,
};
use crate::sampler::{Draw, Target};

const TREES: [&str; 8] = [
    "Alder", "Birch", "Cedar", "Damson", "Elm", "Fir", "Gorse", "Hazel",
];
const PLACES: [&str; 6] = ["Hill", "Ford", "Moor", "Vale", "Wood", "Bay"];
use crate::number::logistic;

const GROUP_SIZE: u32 = 6;

/// A fixed number from 0 to 1 for each two whole numbers.
fn noise(a: u32, b: u32) -> f64 {
    let mut bits = (u64::from(a) << 32 | u64::from(b)).wrapping_add(0x9e37_79b9);
    for _ in 0..2 {
        bits = (bits ^ bits >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    }
    (bits >> 44) as f64 / f64::from(1 << 20)
}

pub fn results(errors: ErrorModel, groups: u32) -> Results {
    named(errors, groups, "")
}

/// With this before every name.
pub fn named(errors: ErrorModel, groups: u32, prefix: &str) -> Results {
    let rows = rows(errors, groups);
    let positive = rows.iter().filter(|row| row.evidence.is_positive());
    let name = |node: usize| match (TREES[node / 6 % 8], PLACES[node % 6], node / 48) {
        (tree, place, 0) => format!("{tree} {place}"),
        (tree, place, round) => format!("{tree} {place} {round}"),
    };
    let names = (0..(groups * GROUP_SIZE) as usize)
        .map(|node| format!("{prefix}{}", name(node)))
        .collect();
    let mut data = Measurements::new(
        names,
        false,
        positive.map(|row| (row.pair, row.evidence)).collect(),
        evidence(errors, 0, 0.0),
    );
    if errors == ErrorModel::Observers {
        describe(&mut data);
    }
    let data = Arc::new(data);
    let model = ModelSettings {
        errors,
        ..ModelSettings::default()
    };
    let traces = vec![trace(errors, 0), trace(errors, 1)];
    let traced = |quantity: &Quantity| !traces[0].points(*quantity).is_empty();
    let (target, learner) = (
        Target::new(&data, model, Verdicts::new(), Default::default()),
        Learner::new(&data),
    );
    if data.node_count() < 100 {
        learner.wait(1);
    }
    let posterior = Posterior {
        estimates: Quantity::all(&data, errors)
            .filter(traced)
            .map(estimate)
            .collect(),
        traces,
        statistics: Vec::new(),
        convergence: convergence(),
        groups: Arc::new(hierarchy(&data, &rows, groups)),
        centralities: Arc::new(centralities(&data, &rows)),
        reliabilities: Arc::new(reliabilities(&data)),
        degrees: Arc::new(degrees(&data)),
        fit: Arc::new(fit(errors, &data)),
        probabilities: Arc::new(Probabilities::default()),
        catching_up: false,
        warnings: vec![Warning::Vague {
            quantity: Quantity::P,
            low: 0.02,
            high: 0.55,
        }],
        target: target.clone(),
        shares: PerRate {
            p: share(0.08),
            q: share(0.05),
        },
    };
    let mut ranking = Ranking::of(rows);
    (ranking.is_learned, ranking.expected) = (true, PerRate { p: 12.4, q: 9.1 });
    (ranking.expected_outside, ranking.repeatability) = (0.8, 0.88);
    let known = Knowledge {
        target,
        marks: Default::default(),
        asked: Default::default(),
        learner,
    };
    Results::of(Arc::new(posterior), Arc::new(known), Arc::new(ranking))
}

fn share(mean: f64) -> Share {
    Share {
        mean,
        low: mean / 2.0,
        high: 1.5 * mean,
        basis: Basis::Measured,
    }
}

fn evidence(errors: ErrorModel, seen: u32, jitter: f64) -> Evidence {
    match errors {
        ErrorModel::Extrinsic => Evidence::Probability(f64::from(seen) * (0.2 + 0.13 * jitter)),
        _ => Evidence::Trials { n: 3, x: seen },
    }
}

fn rows(errors: ErrorModel, groups: u32) -> Vec<PairEstimate> {
    let nodes = groups * GROUP_SIZE;
    let pairs = (0..nodes).flat_map(|a| (a + 1..nodes.min(a + 40)).map(move |b| (a, b)));
    let row = |(a, b): (u32, u32)| {
        let (density, ceiling) = match (a / GROUP_SIZE, b / GROUP_SIZE) {
            (r, s) if r == s => (0.8, 0.6),
            (r, s) if r / 2 == s / 2 => (0.2, 0.1),
            _ => (0.02, 0.002),
        };
        let (draw, jitter) = (noise(a, b), noise(b, a));
        let seen = if draw < density {
            1 + (3.0 * jitter) as u32
        } else {
            0
        };
        let probability = match seen {
            0 => ceiling * jitter,
            _ => 1.0 - (1.0 - density) * draw / density / f64::from(seen * seen),
        };
        let score =
            (probability / (1.0 - probability)).ln() + f64::from(seen == 0) * noise(a + b, 7);
        (draw < 4.0 * density).then(|| PairEstimate {
            pair: Pair::new(a, b, false),
            evidence: evidence(errors, seen, jitter),
            probability,
            error: 0.002,
            score,
            is_kept: score > 0.0,
            hits: [0.6, 0.3, 0.9].map(|share| share * logistic(score) as f32),
            order: score as f32,
            of_groups: 0.0,
        })
    };
    pairs.filter_map(row).collect()
}

fn hierarchy(data: &Measurements, rows: &[PairEstimate], groups: u32) -> Groups {
    let nodes = groups * GROUP_SIZE;
    let level = |size: u32, has_parent: bool| {
        let mut cells = BTreeMap::new();
        for row in rows {
            *cells
                .entry((row.pair.source / size, row.pair.target / size))
                .or_insert(0.0) += row.probability;
        }
        let group = |id: u32| Group {
            id,
            members: (id * size..(id + 1) * size).collect(),
            parent: has_parent.then_some(id / 2),
            second_kind: None,
        };
        Level {
            groups: (0..nodes / size).map(group).collect(),
            group_of: (0..nodes).map(|node| node / size).collect(),
            cells: cells
                .into_iter()
                .map(|((row, column), edges)| Cell { row, column, edges })
                .collect(),
            directed: false,
        }
    };
    let probability = (0..nodes).map(|node| 1.0 - 0.2 * noise(node, node));
    Groups::of(
        data,
        vec![level(GROUP_SIZE, true), level(2 * GROUP_SIZE, false)],
        probability.collect(),
    )
}

/// Adds three observers and two attributes.
fn describe(data: &mut Measurements) {
    let members = ["spring count", "summer count", "aerial photos"].map(|name| Observer {
        name: name.into(),
        looks: 1,
        node: None,
    });
    let reports = data.listed.iter().flat_map(|&(pair, evidence)| {
        let Evidence::Trials { x, .. } = evidence else {
            unreachable!()
        };
        (0..x).map(move |observer| Report {
            pair,
            observer,
            n: 1,
            x: 1,
        })
    });
    data.observers =
        Some(Observers::new(members.into(), reports.collect(), data.node_count()).unwrap());
    let nodes = || 0..data.node_count();
    let soil = Attribute::new(
        "soil".into(),
        nodes().map(|node| ["chalk", "clay", "peat"][(node + 1) / 6 % 3]),
    );
    let slope = Attribute::new(
        "slope".into(),
        nodes().map(|node| ["flat", "steep"][node % 2]),
    );
    data.node_table = NodeTable::new(&data.names, Vec::new(), Vec::new(), vec![slope, soil]);
}

fn reliabilities(data: &Measurements) -> Reliabilities {
    let rate = |wrong: f64, right: f64| {
        let mean = wrong / (wrong + right);
        RateEstimate {
            mean,
            variance: mean * (1.0 - mean) / (wrong + right),
            wrong,
            right,
        }
    };
    let own = |(missed, invented)| {
        Reliability(PerRate {
            p: rate(missed, 160.0 - missed),
            q: rate(invented, 960.0 - invented),
        })
    };
    let all = [(22.0, 11.0), (62.0, 2.0), (110.0, 0.6)]
        .map(own)
        .into_iter()
        .filter(|_| data.observers.is_some());
    Reliabilities::of(all.collect(), None)
}

/// Worked out at once on a small network, so that no screen waits for them.
fn centralities(data: &Arc<Measurements>, rows: &[PairEstimate]) -> Centralities {
    let draw = |number: u32| {
        let departs = |row: &&PairEstimate| {
            (noise(row.pair.source * 64 + number, row.pair.target) < row.probability)
                != row.evidence.is_observed()
        };
        rows.iter().filter(departs).map(|row| row.pair).collect()
    };
    let found = Centralities::of_draws(data, &(0..20).map(draw).collect::<Vec<_>>());
    if data.node_count() < 100 {
        found.standings();
    }
    found
}

fn degrees(data: &Measurements) -> Degrees {
    let graph = Graph::new(data.node_count(), &data.observed().collect::<Vec<_>>());
    let counts = graph.degree_counts();
    let node = |node| {
        let observed = graph.degree(node);
        NodeDegree {
            observed,
            mean: f64::from(observed) + 0.3,
            sd: 0.5,
        }
    };
    let blurred = counts
        .iter()
        .zip([0.0].iter().chain(&counts))
        .map(|(own, lower)| 0.7 * own + 0.3 * lower);
    Degrees {
        nodes: graph.nodes().map(node).collect(),
        posterior: blurred.collect(),
        observed: counts,
        observed_graph: graph,
    }
}

fn position(quantity: Quantity) -> usize {
    let plain = Measurements::new(Vec::new(), false, Vec::new(), Evidence::Probability(0.0));
    ErrorModel::ALL
        .into_iter()
        .find_map(|errors| Quantity::all(&plain, errors).position(|each| each == quantity))
        .unwrap()
}

fn centre(quantity: Quantity) -> f64 {
    [
        -812.0, 161.0, 0.82, 7.7, 0.21, 0.012, 0.13, 0.52, 0.08, 0.44, 0.61, 2.1, 7.9, 1.2, 98.0,
    ][position(quantity)]
}

fn trace(errors: ErrorModel, chain: u32) -> Trace {
    let value = |quantity: Quantity, sweep: u32| {
        let wander = |steps: u32| noise(sweep / steps, 2 * position(quantity) as u32 + chain) - 0.5;
        let climb = 1.0 - 10.0 / f64::from(sweep + 12);
        centre(quantity) * (climb + 0.09 * wander(5) + 0.1 * wander(35))
    };
    let row = |sweep: u32| {
        let rates = PerRate::from_fn(|rate| RateLaw::Point(value(Quantity::Rate(rate), sweep)));
        let parameters = errors.definition().parameters.iter();
        let draw = Draw {
            log_posterior: value(Quantity::LogPosterior, sweep),
            edges: value(Quantity::Edges, sweep) as u64,
            similarity: value(Quantity::Similarity, sweep),
            effective_groups: value(Quantity::EffectiveGroups, sweep),
            rates: (errors != ErrorModel::Extrinsic).then_some(rates),
            parameters: parameters
                .map(|each| (each, value(Quantity::Parameter(each), sweep)))
                .collect(),
        };
        TraceRow {
            sweep: sweep.into(),
            seconds: 0.0,
            draw,
        }
    };
    let shape = |sweep: u32| ShapeRow {
        sweep: sweep.into(),
        shape: Shape {
            assortativity: Some(value(Quantity::Assortativity, sweep)),
            clustering: value(Quantity::Clustering, sweep),
            ..Shape::default()
        },
    };
    Trace {
        seed: 1,
        sweeps: 900,
        seconds: 3.0,
        kept_from: 330,
        changes: vec![150],
        rows: (0..900).step_by(5).map(row).collect(),
        shapes: (0..900).step_by(20).map(shape).collect(),
    }
}

fn estimate(quantity: Quantity) -> Estimate {
    use Quantity::{
        Assortativity, Clustering, Density, Edges, EffectiveGroups, Modularity, Similarity,
        Transitivity,
    };
    let (mean, sd) = (centre(quantity), 0.04 * centre(quantity).abs());
    let (rhat, ess, mixing) = match quantity {
        EffectiveGroups => (1.24, 31.0, Mixing::Disagree),
        Quantity::P => (1.008, 21.0, Mixing::TooFewDraws),
        _ => (1.003, 640.0, Mixing::Good),
    };
    let of_network = matches!(
        quantity,
        Edges | Similarity | Assortativity | Clustering | Density | Transitivity | Modularity
    );
    let bump = |step: i32| {
        (
            mean + f64::from(step) * sd / 5.0,
            f64::from(225 - step * step).powi(4),
        )
    };
    Estimate {
        quantity,
        posterior: Summary {
            mean,
            sd,
            low: mean - 2.0 * sd,
            high: mean + 2.0 * sd,
            error: Some(sd / 20.0),
            rhat: Some(rhat),
            ess: Some(ess),
            tail_ess: Some(ess),
            mixing,
        },
        observed: of_network.then_some(mean - 1.5 * sd),
        density: (-15..=15).map(bump).collect(),
    }
}

fn convergence() -> Convergence {
    let groups = estimate(Quantity::EffectiveGroups).posterior;
    Convergence {
        stage: Stage::ChainsDisagree,
        worst: Some((Quantity::EffectiveGroups, groups)),
        stage_of_groups: Stage::ChainsDisagree,
        worst_of_groups: Some((Quantity::EffectiveGroups, groups)),
        probabilities: Some(Agreement {
            widest_gap: 0.021,
            disputed: 0,
            pairs: 400,
            dispersion: 0.0,
        }),
        chains: 2,
        waiting: 0,
    }
}

fn fit(errors: ErrorModel, data: &Arc<Measurements>) -> Fit {
    let definition = errors.definition();
    let means = Means {
        observers: Vec::new(),
        rates: PerRate::from_fn(|rate| centre(Quantity::Rate(rate))),
        parameters: (definition.parameters.iter())
            .map(|each| (each, centre(Quantity::Parameter(each))))
            .collect(),
    };
    let fitted = (definition.fitted)(data, &means);
    if errors == ErrorModel::Extrinsic {
        let default = Some(DefaultQ {
            q: 0.0,
            unlisted_pairs: 980,
            listed_edges: 77.0,
            lowest_listed: 0.2,
        });
        return Fit {
            predictive: None,
            default_q: default,
            errors: fitted,
        };
    }
    let counts = [(980.0, 975.0), (52.0, 30.0), (45.0, 80.0), (51.0, 43.0)];
    let bin = |(x, (observed, expected))| PredictiveBin {
        low: x,
        high: x,
        observed,
        expected,
    };
    Fit {
        predictive: Some(Predictive {
            bins: (0..).zip(counts).map(bin).collect(),
            fits: false,
        }),
        default_q: None,
        errors: fitted,
    }
}

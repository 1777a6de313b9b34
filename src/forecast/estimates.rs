//! The law's summaries, in place of those of the chains' own states.

use std::hash::BuildHasher;

use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use super::law::Law;
use super::networks::Drawer;
use super::ranking::Ranking;
use crate::cores;
use crate::data::Pair;
use crate::diagnostics::{central, mean, variance};
use crate::graph::{Graph, Shape, toggled};
use crate::model::{PerRate, Rate, RateLaw};
use crate::posterior::{
    Basis, Centralities, DegreeSums, Degrees, DrawStatistic, Estimate, Groups, MEASURED, Mixing,
    Posterior, Quantity, Sample, ShapeRow, Share, Statistic, Summary, Trace, basis, has_moved,
};
use crate::sampler::Target;

/// The nodes and edges of all drawn networks together, and bounds on their number.
const BUDGET: usize = 8_000_000;
const DRAWS: [usize; 2] = [8, 256];
/// So many cases cost as much as one edge.
const CASES_AN_EDGE: usize = 4;
/// Fewer draws than this do not reach the ends of a 95% interval.
const FEWEST_FOR_QUANTILES: usize = 40;

/// All that needs whole networks.
#[derive(Debug)]
pub struct Drawn {
    shapes: Vec<Shape>,
    observed: Shape,
    statistics: Vec<Statistic>,
    degrees: Arc<Degrees>,
    centralities: Arc<Centralities>,
    groups: Arc<Groups>,
}

impl Drawn {
    pub fn new(
        law: &Law,
        ranking: &Ranking,
        chains: &Posterior,
        statistics: &[DrawStatistic],
        threads: usize,
    ) -> Self {
        let (data, groups) = (&chains.target.data, &chains.groups.levels[0].group_of);
        let size = data.node_count() + data.listed.len() + law.cases.len() / CASES_AN_EDGE;
        let count = (BUDGET / size).clamp(DRAWS[0], DRAWS[1]);
        let drawer = Drawer::new(law, count, chains.traces[0].seed);
        let measure = |numbers: &[usize]| {
            let mut degrees = DegreeSums::default();
            let each = numbers.iter().map(|&number| {
                let departures = drawer.departures(number);
                let edges = toggled(&drawer.observed, &departures);
                let graph = Graph::new(data.node_count(), &edges);
                degrees.add(&graph);
                let own: Vec<_> = statistics
                    .iter()
                    .map(|statistic| statistic(&edges))
                    .collect();
                (
                    Arc::<[Pair]>::from(departures),
                    Shape::of(data, edges.len(), &graph, groups),
                    own,
                )
            });
            (each.collect::<Vec<_>>(), degrees)
        };
        let (mut draws, mut degrees) = (Vec::new(), DegreeSums::default());
        let numbers = Vec::from_iter(0..count);
        for (own, sums) in cores::map(numbers.chunks(count.div_ceil(threads)), measure) {
            draws.extend(own);
            degrees.absorb(&sums);
        }
        let statistic = |index: usize| {
            let values: Vec<_> = draws.iter().map(|draw| draw.2[index]).collect();
            let finite = values.iter().copied().filter(|value| value.is_finite());
            Statistic {
                summary: of_networks(finite.collect()).map(|found| found.0),
                values,
            }
        };
        let chances = ranking.pairs.iter().map(|row| (row.pair, row.chance()));
        Self {
            shapes: draws.iter().map(|draw| draw.1).collect(),
            observed: Shape::of(data, drawer.observed.len(), &drawer.graph, groups),
            statistics: (0..statistics.len()).map(statistic).collect(),
            centralities: Arc::new(Centralities::of_draws(
                data,
                &Vec::from_iter(draws.iter().map(|draw| Arc::clone(&draw.0))),
            )),
            groups: Arc::new(Groups::clone(&chains.groups).filled(chances)),
            degrees: Arc::new(Degrees::new([(&degrees, 1.0)].into_iter(), drawer.graph)),
        }
    }
}

/// Of independent draws from the law.
fn direct(sample: &Sample) -> Summary {
    let summary = sample.summary();
    Summary {
        mixing: summary.mixing.min(Mixing::Direct),
        ..summary
    }
}

fn of_networks(values: Vec<f64>) -> Option<(Summary, Vec<(f64, f64)>)> {
    let is_few = values.len() < FEWEST_FOR_QUANTILES;
    let sample = Sample::of(values.clone(), vec![values], usize::MAX)?;
    let mut summary = direct(&sample);
    if is_few {
        summary.low = summary.low.min(summary.mean - 2.0 * summary.sd);
        summary.high = summary.high.max(summary.mean + 2.0 * summary.sd);
    }
    Some((summary, sample.density()))
}

/// `target` has the settings of the law. The diagnostics look at no more than `most` rows of a trace.
pub fn summarise(
    law: &Law,
    ranking: &Ranking,
    drawn: Option<&Drawn>,
    chains: &Posterior,
    target: &Target,
    most: usize,
) -> Posterior {
    let observed = target.data.observed().count() as f64;
    let mut all = Posterior {
        shares: shares(law, ranking, target, observed),
        ..chains.clone()
    };
    let is_direct = target.counts_edges_directly();
    for (chain, trace) in all.traces.iter_mut().enumerate() {
        draw_rows(trace, chain, law, is_direct.then_some(observed));
        let shapes = drawn
            .iter()
            .flat_map(|drawn| &drawn.shapes)
            .skip(chain)
            .step_by(chains.traces.len());
        let kept = trace.kept();
        let rows = kept
            .iter()
            .step_by((kept.len() / shapes.clone().count().max(1)).max(1));
        trace.shapes = rows
            .zip(shapes)
            .map(|(row, &shape)| ShapeRow {
                sweep: row.sweep,
                shape,
            })
            .collect();
    }
    let estimate = |quantity: Quantity| {
        let own = chains.estimate(quantity).cloned();
        let values: Vec<f64> = match quantity {
            Quantity::Edges => law
                .errors
                .iter()
                .map(|&errors| edges(errors, observed))
                .collect(),
            Quantity::Similarity => law
                .errors
                .iter()
                .map(|&errors| similarity(errors, observed))
                .collect(),
            Quantity::Rate(rate) if target.held_rates().is_some() => law
                .scenarios
                .iter()
                .filter_map(|each| Some(each.rates?[rate]))
                .collect(),
            _ if Quantity::SHAPES.contains(&quantity) => {
                let drawn = drawn?;
                let (posterior, density) = of_networks(
                    drawn
                        .shapes
                        .iter()
                        .filter_map(|shape| quantity.of_shape(shape))
                        .collect(),
                )?;
                return Some(Estimate {
                    quantity,
                    posterior,
                    observed: quantity.of_shape(&drawn.observed),
                    density,
                });
            }
            _ => return own,
        };
        let kept = |trace: &Trace| {
            Vec::from_iter(trace.kept().iter().filter_map(|row| row.value(quantity)))
        };
        let sample = Sample::of(values, all.traces.iter().map(kept).collect(), most)?;
        let mut posterior = match is_direct || matches!(quantity, Quantity::Rate(_)) {
            true => Summary {
                error: Some(0.0),
                ..direct(&sample)
            },
            false => sample.summary(),
        };
        if quantity == Quantity::Edges {
            posterior.mean = edges(ranking.expected, observed);
        }
        Some(Estimate {
            quantity,
            posterior,
            observed: own.and_then(|own| own.observed),
            density: sample.density(),
        })
    };
    all.estimates = Quantity::all(&target.data, chains.target.model.errors)
        .filter_map(estimate)
        .collect();
    if let Some(drawn) = drawn {
        (all.statistics, all.degrees) = (drawn.statistics.clone(), Arc::clone(&drawn.degrees));
        (all.centralities, all.groups) =
            (Arc::clone(&drawn.centralities), Arc::clone(&drawn.groups));
    }
    all
}

fn edges(errors: PerRate<f64>, observed: f64) -> f64 {
    observed - errors.q + errors.p
}

fn similarity(errors: PerRate<f64>, observed: f64) -> f64 {
    1.0 - (errors.p + errors.q) / (observed + edges(errors, observed)).max(1.0)
}

/// Each sweep takes a scenario of its own for the rates that the chain was told. With the `observed` edges, it
/// takes its numbers of edges too.
fn draw_rows(trace: &mut Trace, chain: usize, law: &Law, observed: Option<f64>) {
    for row in &mut trace.rows {
        let lot = FxBuildHasher
            .hash_one(FxBuildHasher.hash_one((trace.seed, chain, row.sweep)) ^ row.sweep.pow(2));
        let number = lot as usize % law.scenarios.len();
        if let Some(rates) = law.scenarios[number].rates {
            row.draw.rates = Some(PerRate::from_fn(|rate| RateLaw::Point(rates[rate])));
        }
        if let Some(observed) = observed {
            let errors = law.errors[number];
            (row.draw.edges, row.draw.similarity) =
                (edges(errors, observed) as u64, similarity(errors, observed));
        }
    }
}

fn shares(law: &Law, ranking: &Ranking, target: &Target, observed: f64) -> PerRate<Share> {
    PerRate::from_fn(|rate| {
        let share = |errors: &PerRate<f64>| match rate {
            Rate::P => errors.p / (observed - ranking.expected.q + errors.p).max(f64::MIN_POSITIVE),
            Rate::Q => errors.q / observed.max(1.0),
        };
        let ([_, low, high], before) = (
            central(law.errors.iter().map(share)),
            central(law.errors_before.iter().map(share)),
        );
        let (mean, at_first) = (
            share(&ranking.expected),
            mean(&Vec::from_iter(
                law.errors_before.iter().map(|errors| errors[rate]),
            )),
        );
        let is_moved = (ranking.expected[rate] - at_first).abs() > 0.05 * at_first + 1.0;
        let is_taught = (law.checks.iter())
            .any(|check| law.cases[check.case].side == rate && (check.teaches() || is_moved));
        let moments = |errors: &[PerRate<f64>]| {
            let shares = Vec::from_iter(errors.iter().map(share));
            [crate::diagnostics::mean(&shares), variance(&shares).sqrt()]
        };
        let (prior, posterior) = (moments(&law.errors_before), moments(&law.errors));
        let is_extended = rate == Rate::P
            && (target.exposure()).is_some_and(|own| own.lacking > 0.05 * ranking.expected.p);
        let is_stated = rate == Rate::P && target.model.missing_share.is_some();
        let basis = match basis(target, rate) {
            Basis::Given if is_stated && !is_taught => Basis::Assumed,
            Basis::Assumed | Basis::PartlyMeasured
                if high - low < MEASURED * (before[2] - before[1]) =>
            {
                Basis::Measured
            }
            Basis::Assumed if is_taught && has_moved(prior, posterior) => Basis::PartlyMeasured,
            Basis::Assumed | Basis::Fixed if is_extended => Basis::PartlyMeasured,
            basis => basis,
        };
        Share {
            mean,
            low: low.min(mean),
            high: high.max(mean),
            basis,
        }
    })
}

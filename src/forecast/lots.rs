//! Sorts the cases into lots. Each lot has a number of errors of its own in a scenario.

use rustc_hash::FxHashMap;

use super::case::{Case, Lot};
use super::homophily::Homophily;
use crate::data::Measurements;
use crate::model::{Answers, Exposure, Rate, ports_of};
use crate::number::logistic;
use crate::sampler::Target;

const ROUNDS: usize = 24;
/// Thin ports are alike if their degrees and their lacks differ by less than this in their logarithms.
const STEP: f64 = 0.25;

/// The cases have their learned odds already.
pub fn sort(cases: &mut [Case], target: &Target) {
    let (data, Some(held)) = (&target.data, target.held_rates()) else {
        return;
    };
    if let Some(dyads) = target.dyads() {
        for case in cases.iter_mut() {
            let answers = Answers::on(data, case.pair);
            case.lot = (dyads.0.iter().position(|class| class.0 == answers))
                .map_or(case.lot, Lot::of_dyads);
        }
        // That two people are tied is hardly in doubt here. The groups may only say which way.
        let seen: FxHashMap<_, _> = (cases.iter().filter(|case| case.side == Rate::Q))
            .map(|case| (case.pair, case.log_odds))
            .collect();
        for case in cases.iter_mut().filter(|case| case.side == Rate::Q) {
            let reverse = seen
                .get(&case.pair.reversed())
                .filter(|own| own.is_finite());
            case.log_odds =
                reverse.map_or(case.log_odds, |reverse| (case.log_odds - reverse) / 2.0);
        }
    }
    let (Some(exposure), missed) = (target.exposure(), held.centre().shares.p) else {
        return;
    };
    for case in cases.iter_mut().filter(|case| case.side == Rate::P) {
        if let Some(look) = exposure.short_look(data, case.pair) {
            (case.lot, case.log_odds) = (
                Lot::HARDLY_LOOKED_AT,
                case.learned + (1.0 - look * (1.0 - missed)).ln() as f32,
            );
        }
    }
    give_each_port_its_lack(cases, data, exposure, missed / (1.0 - missed));
}

/// The trees take a node with few edges for one that has few. They may choose its partners, but not how many.
fn give_each_port_its_lack(
    cases: &mut [Case],
    data: &Measurements,
    exposure: &Exposure,
    missing_odds: f64,
) {
    let (mut numbers, mut wanted) = (FxHashMap::default(), Vec::new());
    let sides = 1 + usize::from(data.directed);
    let class = |(at, port): (usize, &crate::model::Port)| {
        let lack = port.lacking + missing_odds * port.missable;
        let degree: f64 = exposure.ports[at - at % sides..][..sides]
            .iter()
            .map(|own| own.seen)
            .sum();
        let key = (
            at % sides,
            [lack, degree].map(|edges| (edges.ln_1p() / STEP) as u32),
        );
        let number = *port
            .is_thin
            .then(|| numbers.entry(key).or_insert(wanted.len()))?;
        wanted.resize(wanted.len().max(number + 1), 0.0);
        wanted[number] += lack;
        Some(number)
    };
    let classes: Vec<_> = exposure.ports.iter().enumerate().map(class).collect();
    let homophilies = Homophily::of_attributes(cases, data);
    let own = cases
        .iter_mut()
        .filter(|case| case.lot == Lot::HARDLY_LOOKED_AT);
    let (ends, mut own): (Vec<_>, Vec<_>) = own
        .map(|case| (ports_of(data, case.pair).map(|port| classes[port]), case))
        .unzip();
    for _ in 0..ROUNDS {
        homophilies.iter().for_each(|each| each.approach(&mut own));
        let mut sums = vec![[1e-9; 2]; wanted.len()];
        for (ends, case) in ends.iter().zip(&own) {
            let (chance, weight) = (logistic(case.log_odds.into()), f64::from(case.weight));
            for &class in ends.iter().flatten() {
                sums[class] = [
                    sums[class][0] + weight * chance,
                    sums[class][1] + weight * chance * (1.0 - chance),
                ];
            }
        }
        // Half a Newton step, since both ends of a pair take one.
        let step = |(&[sum, variance], wanted): (&[f64; 2], &f64)| {
            ((wanted / sum).ln() * (sum / variance).min(3.0) / 2.0).clamp(-1.0, 1.0) as f32
        };
        let steps: Vec<_> = sums.iter().zip(&wanted).map(step).collect();
        for (ends, case) in ends.iter().zip(&mut own) {
            // What the trees get wrong about new nodes, they get wrong only once about a pair of two.
            let are_new = data.side.is_new(case.pair.source) && data.side.is_new(case.pair.target);
            case.log_odds += ends
                .iter()
                .flatten()
                .map(|&class| steps[class])
                .sum::<f32>()
                / if are_new { 2.0 } else { 1.0 };
        }
    }
}

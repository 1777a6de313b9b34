//! What the tests say about single nodes and groups. One that was poorly measured goes on giving hits.

use rustc_hash::FxHashMap;

use super::calibration::{Calibration, Check, Prior, chance_after};
use super::grid::normalised;
use crate::data::Pair;
use crate::number::logistic;
use crate::posterior::Level;

/// The prior sd of a node's effect on the log-odds of its pairs.
pub const SPREAD_OF_A_NODE: f64 = 0.7;
/// The same for its effect on its pairs with one group.
const SPREAD_TOWARDS_A_GROUP: f64 = 1.0;
/// Factors on those spreads, each with its prior probability. The tests say which suits this network.
const SCALES: [(f64, f64); 4] = [(0.0, 0.1), (0.35, 0.1), (0.7, 0.2), (1.1, 0.6)];
const FOLDS: usize = 5;
const PASSES: usize = 15;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Cause {
    Node(u32),
    /// A node as the source or as the target. Without directions the two are one.
    End(u32, bool),
    TowardsGroup(u32, u32),
    Groups(u32, u32),
}

#[derive(Default)]
pub struct Effects(FxHashMap<Cause, f64>);

/// Each with its prior sd.
fn causes(Pair { source, target }: Pair, groups: &Level) -> [(Cause, f64); 7] {
    let [from, to] = [source, target].map(|node| groups.group_of[node as usize]);
    [
        (Cause::Node(source), SPREAD_OF_A_NODE),
        (Cause::Node(target), SPREAD_OF_A_NODE),
        (Cause::End(source, false), SPREAD_OF_A_NODE),
        (Cause::End(target, groups.directed), SPREAD_OF_A_NODE),
        (Cause::TowardsGroup(source, to), SPREAD_TOWARDS_A_GROUP),
        (Cause::TowardsGroup(target, from), SPREAD_TOWARDS_A_GROUP),
        (Cause::Groups(from.min(to), from.max(to)), SPREAD_OF_A_NODE),
    ]
}

/// A checked candidate: its log-odds without effects, and the likelihoods of its outcome.
#[derive(Clone, Copy)]
struct Outcome {
    pair: Pair,
    log_odds: f64,
    likelihoods: [f64; 2],
}

impl Effects {
    /// The scale is weighed by how well each fifth of the outcomes is foretold from the rest.
    pub fn new(checks: &[Check], calibration: &Calibration, groups: &Level) -> Self {
        let rates = calibration.rates();
        let outcome = |check: &Check| match check.prior {
            Prior::Candidate(untested) => Some(Outcome {
                pair: check.pair,
                log_odds: calibration.score(untested),
                likelihoods: check.likelihoods(rates).1,
            }),
            _ => None,
        };
        let outcomes: Vec<_> = checks.iter().filter_map(outcome).collect();
        let foretold = |scale: f64, fold: usize| {
            let part = |wanted: bool| {
                outcomes
                    .iter()
                    .enumerate()
                    .filter(move |(index, _)| (index % FOLDS == fold) == wanted)
                    .map(|each| *each.1)
            };
            let effects = Self::fit(part(false), scale, groups);
            let ln_chance = |Outcome {
                                 pair,
                                 log_odds,
                                 likelihoods: [edge, non_edge],
                             }| {
                let chance = logistic(log_odds + effects.on(pair, groups));
                (chance * edge + (1.0 - chance) * non_edge).max(1e-300).ln()
            };
            part(true).map(ln_chance).sum::<f64>()
        };
        let weights = normalised(&SCALES.map(|(scale, prior)| {
            prior.ln() + (0..FOLDS).map(|fold| foretold(scale, fold)).sum::<f64>()
        }));
        Self::fit(
            outcomes.iter().copied(),
            SCALES
                .iter()
                .zip(weights)
                .map(|((scale, _), weight)| scale * weight)
                .sum(),
            groups,
        )
    }

    /// The posterior mode, one effect at a time.
    fn fit(outcomes: impl Iterator<Item = Outcome>, scale: f64, groups: &Level) -> Self {
        if scale < 1e-3 {
            return Self::default();
        }
        let (mut rows, mut members) = (Vec::new(), Vec::new());
        for Outcome {
            pair,
            log_odds,
            likelihoods,
        } in outcomes
        {
            members.extend(
                causes(pair, groups).map(|(cause, spread)| (cause, scale * spread, rows.len())),
            );
            rows.push((log_odds, likelihoods));
        }
        members.sort_by_key(|member| member.0);
        let mut effects = FxHashMap::<Cause, f64>::default();
        for _ in 0..PASSES {
            for of_one in members.chunk_by(|a, b| a.0 == b.0) {
                let (effect, precision) = (
                    effects.entry(of_one[0].0).or_default(),
                    of_one[0].1.powi(-2),
                );
                let (mut slope, mut curvature) = (-precision * *effect, precision);
                for &(.., row) in of_one {
                    let chance = logistic(rows[row].0);
                    slope += chance_after(chance, rows[row].1) - chance;
                    curvature += chance * (1.0 - chance);
                }
                let step = (slope / curvature).clamp(-1.0, 1.0);
                *effect += step;
                of_one.iter().for_each(|&(.., row)| rows[row].0 += step);
            }
        }
        Self(effects)
    }

    pub fn on(&self, pair: Pair, groups: &Level) -> f64 {
        if self.0.is_empty() {
            return 0.0;
        }
        causes(pair, groups)
            .iter()
            .filter_map(|(cause, _)| self.0.get(cause))
            .sum()
    }
}

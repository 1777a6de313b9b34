//! What the tests say about single nodes, groups and kinds of pair. A node that was poorly measured goes on giving
//! hits, and so do pairs whose surroundings are like those of the hits.

use rustc_hash::FxHashMap;

use super::calibration::{Calibration, Check, Prior, chance_after, ln_mixed};
use super::grid::normalised;
use super::likeness::{WAVES, waves};
use crate::data::Pair;
use crate::learning::Profile;
use crate::number::logistic;
use crate::posterior::Level;

/// The prior sd of a node's effect on the log-odds of its pairs.
pub const SPREAD_OF_A_NODE: f64 = 0.7;
/// The same for its effect on its pairs with one group.
const SPREAD_TOWARDS_A_GROUP: f64 = 1.0;
/// The same for the effect of a pair's profile.
const SPREAD_OF_A_PROFILE: f64 = 1.0;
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
pub struct Effects {
    of_causes: FxHashMap<Cause, f64>,
    of_waves: [f64; WAVES],
}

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
    profile: Profile,
    log_odds: f64,
    likelihoods: [f64; 2],
}

/// One step of Newton's method on one effect. `members` are places among the outcomes, each with its part in it.
fn improve(
    effect: &mut f64,
    spread: f64,
    members: impl Iterator<Item = (usize, f64)> + Clone,
    outcomes: &mut [Outcome],
) {
    let precision = spread.powi(-2);
    let (mut slope, mut curvature) = (-precision * *effect, precision);
    for (place, part) in members.clone() {
        let chance = logistic(outcomes[place].log_odds);
        slope += part * (chance_after(chance, outcomes[place].likelihoods) - chance);
        curvature += part * part * chance * (1.0 - chance);
    }
    let step = (slope / curvature).clamp(-1.0, 1.0);
    *effect += step;
    members.for_each(|(place, part)| outcomes[place].log_odds += part * step);
}

impl Effects {
    /// The scale is weighed by how well each fifth of the outcomes is foretold from the rest.
    pub fn new(
        checks: &[Check],
        calibration: &Calibration,
        groups: &Level,
        profile: impl Fn(Pair) -> Option<Profile>,
    ) -> Self {
        let rates = calibration.rates();
        let outcome = |check: &Check| match check.prior {
            Prior::Candidate(untested) => Some(Outcome {
                pair: check.pair,
                profile: profile(check.pair)?,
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
            let ln_chance = |own: Outcome| {
                let chance = logistic(own.log_odds + effects.on(own.pair, own.profile, groups));
                ln_mixed(chance, (0.0, own.likelihoods))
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
        let mut outcomes: Vec<_> = outcomes.collect();
        let heights: Vec<_> = outcomes.iter().map(|own| waves(own.profile)).collect();
        let of_outcome = |(place, own): (usize, &Outcome)| {
            causes(own.pair, groups).map(|(cause, spread)| (cause, scale * spread, place))
        };
        let mut members: Vec<_> = outcomes.iter().enumerate().flat_map(of_outcome).collect();
        members.sort_by_key(|member| member.0);
        let mut effects = Self::default();
        for _ in 0..PASSES {
            for of_one in members.chunk_by(|a, b| a.0 == b.0) {
                let (cause, spread, _) = of_one[0];
                let effect = effects.of_causes.entry(cause).or_default();
                let parts = of_one.iter().map(|member| (member.2, 1.0));
                improve(effect, spread, parts, &mut outcomes);
            }
            for (wave, effect) in effects.of_waves.iter_mut().enumerate() {
                let parts = heights.iter().map(|own| own[wave].into()).enumerate();
                improve(effect, scale * SPREAD_OF_A_PROFILE, parts, &mut outcomes);
            }
        }
        effects
    }

    pub fn on(&self, pair: Pair, profile: Profile, groups: &Level) -> f64 {
        if self.of_causes.is_empty() {
            return 0.0;
        }
        let of_causes = causes(pair, groups).map(|(cause, _)| self.of_causes.get(&cause));
        let of_waves = waves(profile).into_iter().zip(self.of_waves);
        let of_waves = of_waves.map(|(height, effect)| f64::from(height) * effect);
        of_causes.into_iter().flatten().sum::<f64>() + of_waves.sum::<f64>()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pairs_like_the_hits_rise_and_pairs_like_the_misses_sink() {
        let groups = Level {
            groups: Vec::new(),
            group_of: (0..202).collect(),
            cells: Vec::new(),
            directed: false,
        };
        // No two pairs share a node or a group, so only their profiles can teach anything.
        let pair = |number: u32| Pair {
            source: 2 * number,
            target: 2 * number + 1,
        };
        let profile = |sds: f32| Profile::new([sds, 0.0, 0.0, -sds, 0.0, 0.0, 0.0, 0.0]);
        let outcome = |number: u32| {
            let sds = number as f32 / 33.0 - 1.5;
            Outcome {
                pair: pair(number),
                profile: profile(sds),
                log_odds: 0.0,
                likelihoods: if sds > 0.0 { [0.9, 0.1] } else { [0.1, 0.9] },
            }
        };
        let effects = Effects::fit((0..100).map(outcome), 1.0, &groups);
        let [like_misses, between, like_hits] =
            [-1.0, 0.0, 1.0].map(|sds| effects.on(pair(100), profile(sds), &groups));
        assert!(like_misses < -1.0 && between.abs() < 0.3 && like_hits > 1.0);
    }
}

//! What the tests say about single nodes, groups and kinds of pair. A node that was poorly measured goes on giving
//! hits, and so do pairs whose surroundings are like those of the hits.

use rustc_hash::FxHashMap;

use super::checks::{chance_after, ln_mixed};
use super::fourier::{FEATURES, features};
use crate::data::Pair;
use crate::learning::{PROFILED_PIECES, Profile};
use crate::number::logistic;
use crate::posterior::Level;
use crate::priors::EFFECT_SDS;
use crate::tempering::normalised;

/// Factors on the prior sds, each with its prior probability. The tests say which suits this network.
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
    of_features: [f64; FEATURES],
    /// For each sd of a piece of side evidence.
    of_pieces: [f64; PROFILED_PIECES],
}

/// Each with its prior sd.
fn causes(Pair { source, target }: Pair, groups: &Level) -> [(Cause, f64); 7] {
    let [from, to] = [source, target].map(|node| groups.group_of[node as usize]);
    [
        (Cause::Node(source), EFFECT_SDS[0]),
        (Cause::Node(target), EFFECT_SDS[0]),
        (Cause::End(source, false), EFFECT_SDS[0]),
        (Cause::End(target, groups.directed), EFFECT_SDS[0]),
        (Cause::TowardsGroup(source, to), EFFECT_SDS[1]),
        (Cause::TowardsGroup(target, from), EFFECT_SDS[1]),
        (Cause::Groups(from.min(to), from.max(to)), EFFECT_SDS[0]),
    ]
}

/// A checked candidate: its log-odds without effects, and the likelihoods of its outcome.
#[derive(Clone, Copy)]
pub struct Outcome {
    pub pair: Pair,
    pub profile: Profile,
    pub log_odds: f64,
    pub likelihoods: [f64; 2],
}

/// One step of Newton's method on one effect. `members` are places among the outcomes, each with its part in it.
fn improve(
    effect: &mut f64,
    sd: f64,
    members: impl Iterator<Item = (usize, f64)> + Clone,
    outcomes: &mut [Outcome],
) {
    let precision = sd.powi(-2);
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
    /// Also gives the effect on each outcome as the other folds foretell it. Those weigh the scale.
    pub fn new(outcomes: &[Outcome], groups: &Level) -> (Self, Vec<f64>) {
        let foretold = |scale: f64| {
            let without = |fold: usize| {
                let others = outcomes
                    .iter()
                    .enumerate()
                    .filter(|each| each.0 % FOLDS != fold);
                Self::fit(others.map(|each| *each.1), scale, groups)
            };
            let folds: [Self; FOLDS] = std::array::from_fn(without);
            let on = |(own, effects): (&Outcome, &Self)| effects.on(own.pair, own.profile, groups);
            outcomes
                .iter()
                .zip(folds.iter().cycle())
                .map(on)
                .collect::<Vec<_>>()
        };
        let ln_weight = |(scale, prior): (f64, f64)| {
            let ln_chance = |(own, effect): (&Outcome, f64)| {
                ln_mixed(logistic(own.log_odds + effect), own.likelihoods)
            };
            prior.ln()
                + outcomes
                    .iter()
                    .zip(foretold(scale))
                    .map(ln_chance)
                    .sum::<f64>()
        };
        let weights = normalised(&SCALES.map(ln_weight));
        let scale = SCALES
            .iter()
            .zip(weights)
            .map(|((scale, _), weight)| scale * weight)
            .sum();
        (
            Self::fit(outcomes.iter().copied(), scale, groups),
            foretold(scale),
        )
    }

    /// The posterior mode, one effect at a time.
    fn fit(outcomes: impl Iterator<Item = Outcome>, scale: f64, groups: &Level) -> Self {
        if scale < 1e-3 {
            return Self::default();
        }
        let mut outcomes: Vec<_> = outcomes.collect();
        let heights: Vec<_> = outcomes.iter().map(|own| features(own.profile)).collect();
        let sides: Vec<_> = outcomes.iter().map(|own| own.profile.of_pieces()).collect();
        let of_outcome = |(place, own): (usize, &Outcome)| {
            causes(own.pair, groups).map(|(cause, sd)| (cause, scale * sd, place))
        };
        let mut members: Vec<_> = outcomes.iter().enumerate().flat_map(of_outcome).collect();
        members.sort_by_key(|member| member.0);
        let mut effects = Self::default();
        for _ in 0..PASSES {
            for of_one in members.chunk_by(|a, b| a.0 == b.0) {
                let (cause, sd, _) = of_one[0];
                let effect = effects.of_causes.entry(cause).or_default();
                let parts = of_one.iter().map(|member| (member.2, 1.0));
                improve(effect, sd, parts, &mut outcomes);
            }
            for (feature, effect) in effects.of_features.iter_mut().enumerate() {
                let parts = heights.iter().map(|own| own[feature].into()).enumerate();
                improve(effect, scale * EFFECT_SDS[2], parts, &mut outcomes);
            }
            for (piece, effect) in effects.of_pieces.iter_mut().enumerate() {
                let parts = sides.iter().map(|own| f64::from(own[piece])).enumerate();
                improve(effect, scale * EFFECT_SDS[3], parts, &mut outcomes);
            }
        }
        effects
    }

    pub fn on(&self, pair: Pair, profile: Profile, groups: &Level) -> f64 {
        if self.of_causes.is_empty() {
            return 0.0;
        }
        let of_causes = causes(pair, groups).map(|(cause, _)| self.of_causes.get(&cause));
        let of_pieces = profile.of_pieces().into_iter().zip(self.of_pieces);
        let of_features = features(profile)
            .into_iter()
            .zip(self.of_features)
            .chain(of_pieces);
        let of_features = of_features.map(|(height, effect)| f64::from(height) * effect);
        of_causes.into_iter().flatten().sum::<f64>() + of_features.sum::<f64>()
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

//! Where the wrong edges lie: what the trees, the block model and its own measurements say of each pair.

use rustc_hash::FxHashMap;

use super::case::{Case, Lot};
use super::knowledge::Knowledge;
use super::lots;

use crate::data::{Evidence, Pair};
use crate::diagnostics::{quantile, sorted};
use crate::learning::{Learned, Parts, Paths, Profile, stand_ins};
use crate::model::Rate;
use crate::number::log_odds;
use crate::posterior::{PairProbability, Posterior, follows_all_pairs, quota};
use crate::priors::{BLOCK_WEIGHT, MOST_DOUBT, SLOPE, SLOPE_OF_NOISE};
use crate::sampler::Target;

/// A pair's own measurements count for no more than these log-odds, unless they settle it.
const STRONGEST: f64 = 60.0;
/// Each node keeps this many of its own best pairs, so that a search for it finds something.
const PER_NODE: usize = 2;
const MOST_NODES_SERVED: usize = 100_000;

/// The likeliest pairs by their paths, and the first few of each node.
pub fn pairs_to_follow(target: &Target, learned: &Learned) -> Vec<Pair> {
    let data = &target.data;
    if follows_all_pairs(data) {
        return Vec::new();
    }
    let per_node = if data.node_count() <= MOST_NODES_SERVED {
        PER_NODE
    } else {
        0
    };
    let (mut served, exposure) = (vec![0; data.node_count()], &target.tally().exposure);
    // The trees rank low the pairs that were hardly looked at, so those get room of their own.
    let mut room = [quota(data), quota(data) / 2];
    let is_wanted = |&pair: &Pair| {
        let is_short = (exposure.as_ref()).is_some_and(|own| own.short_look(data, pair).is_some());
        let (ends, room) = (
            [pair.source as usize, pair.target as usize],
            &mut room[usize::from(is_short)],
        );
        let is_wanted = *room > 0 || ends.iter().any(|&end| served[end] < per_node);
        *room = room.saturating_sub(1);
        ends.iter()
            .for_each(|&end| served[end] += usize::from(is_wanted));
        is_wanted
    };
    learned.candidates().filter(is_wanted).collect()
}

/// The mean and the sd of the slope.
pub fn slope_prior(target: &Target) -> [f64; 2] {
    if target.reveals_errors() {
        SLOPE_OF_NOISE
    } else {
        SLOPE
    }
}

/// One for each pair that the chains follow, in their order, and then those that stand for all others.
pub fn cases(posterior: &Posterior, known: &Knowledge) -> Vec<Case> {
    let (target, rows) = (&posterior.target, &posterior.probabilities.pairs);
    let (data, learned) = (&target.data, known.learner.if_ready());
    // Settings that have changed since may allow what the chains' ruled out.
    let is_current = target.model.samples_like(&known.target.model);
    let [slope, _] = slope_prior(target);
    let blank = |pair: Pair, evidence: Evidence| {
        let [edge, non_edge] = posterior.fit.errors.ln_likelihoods(Some(pair), evidence);
        let own = match edge - non_edge {
            own if own.is_infinite() && is_current => own,
            own if own.is_nan() => 0.0,
            own => own.clamp(-STRONGEST, STRONGEST),
        };
        Case {
            pair,
            side: if evidence.is_observed() {
                Rate::Q
            } else {
                Rate::P
            },
            lot: if evidence.is_observed() {
                Lot::SEEN
            } else {
                Lot::UNSEEN
            },
            // The slope of an unobserved pair is about its learned odds, and must not weaken its measurements.
            log_odds: if evidence.is_observed() {
                -own
            } else {
                own / slope
            } as f32,
            weight: 1.0,
            learned: 0.0,
            of_groups: 0.0,
            error: 0.0,
            profile: Profile::default(),
            parts: Parts::default(),
            is_measured: edge != 0.0,
        }
    };
    let mut cases: Vec<_> = rows
        .iter()
        .map(|row| blank(row.pair, row.evidence))
        .collect();
    let mut census = learned.map_or_else(|| stand_ins(data), |learned| learned.census.clone());
    if known.target.dyads().is_some() {
        // Each dyad with a report is drawn as a whole.
        census.retain(|each| !data.evidence(each.0.reversed()).is_observed());
        let reverses = data
            .observed()
            .map(Pair::reversed)
            .filter(|&pair| data.is_unlisted(pair));
        census.extend(reverses.map(|pair| (pair, 1.0)));
    }
    let is_outside =
        |&(pair, _): &(Pair, f32)| rows.binary_search_by_key(&pair, |row| row.pair).is_err();
    let outside = census.into_iter().filter(is_outside);
    cases.extend(outside.map(|(pair, weight)| Case {
        weight,
        ..blank(pair, data.evidence_if_unlisted(pair))
    }));

    add_doubt(&mut cases, posterior);
    add_structure(&mut cases, posterior, learned);
    cases
        .iter_mut()
        .for_each(|case| case.log_odds += case.learned);
    lots::sort(&mut cases, &known.target);
    cases
}

/// Adds what the groups say to each observed case.
fn add_doubt(cases: &mut [Case], posterior: &Posterior) {
    let (target, rows) = (&posterior.target, &posterior.probabilities.pairs);
    let is_noise = target.is_paper() || target.reveals_errors();
    let against = |(case, row): (&Case, &PairProbability)| {
        let without_own = log_odds(row.probability) + f64::from(case.log_odds);
        // The mean of the prior is exact only for a pair that the chains nearly always have.
        match is_noise && without_own.is_finite() && !target.tests.contains_key(&row.pair) {
            true => -without_own,
            false => f64::from(row.prior).max(1e-30).ln(),
        }
    };
    let is_seen = |case: &Case| case.side == Rate::Q;
    let seen = cases.iter().zip(rows).filter(|each| is_seen(each.0));
    let mut doubts: Vec<_> = seen.map(against).collect();
    if !is_noise && !doubts.is_empty() {
        let typical = quantile(&sorted(doubts.clone()), 0.5);
        for doubt in &mut doubts {
            *doubt = typical + MOST_DOUBT * ((*doubt - typical) / MOST_DOUBT).tanh();
        }
    }
    for (case, doubt) in cases.iter_mut().filter(|case| is_seen(case)).zip(doubts) {
        case.log_odds += doubt as f32;
    }
}

/// Fills in what was learned of each unobserved case.
fn add_structure(cases: &mut [Case], posterior: &Posterior, learned: Option<&Learned>) {
    let (data, rows) = (&posterior.target.data, &posterior.probabilities.pairs);
    let unseen: Vec<_> = (0..cases.len())
        .filter(|&at| cases[at].side == Rate::P)
        .collect();
    let if_seen =
        |row: &PairProbability| f64::from(row.prior) * (1.0 - posterior.shares.p.mean).max(1e-6);
    let by_blocks = |seen: f64| log_odds(seen.clamp(1e-15, 1.0 - 1e-6));
    let Some(learned) = learned.filter(|learned| learned.has_trees()) else {
        // The pairs that are not followed share evenly what the others leave, which is never quite nothing.
        let edges = data.observed().count() as f64;
        let followed: f64 = unseen
            .iter()
            .filter_map(|&at| rows.get(at))
            .map(if_seen)
            .sum();
        let rest = (edges - followed).max(0.05 * edges) / data.possible_pairs() as f64;
        for at in unseen {
            cases[at].learned = by_blocks(rows.get(at).map_or(rest, if_seen)) as f32;
            cases[at].error = rows.get(at).map_or(0.0, relative_error);
        }
        return;
    };
    let paths = learned.paths(unseen.iter().map(|&at| cases[at].pair));
    // The chains tell like pairs apart only by luck, so those share the mean of their priors.
    let key = |paths: &Paths| (paths.signature, paths.log_odds.to_bits());
    let mut classes = FxHashMap::<_, (f64, f64)>::default();
    for (row, paths) in unseen.iter().filter_map(|&at| rows.get(at)).zip(&paths) {
        let class = classes.entry(key(paths)).or_default();
        *class = (class.0 + if_seen(row), class.1 + 1.0);
    }
    for (at, paths) in unseen.into_iter().zip(&paths) {
        let case = &mut cases[at];
        // The groups know nothing of a new node.
        let has_groups = !data.side.has_new_end(case.pair);
        if let Some(&(sum, count)) = classes.get(&key(paths)).filter(|_| has_groups) {
            case.of_groups = BLOCK_WEIGHT as f32 * (by_blocks(sum / count) as f32 - paths.log_odds);
            case.error =
                (BLOCK_WEIGHT / count.sqrt()) as f32 * rows.get(at).map_or(0.0, relative_error);
        }
        case.learned = paths.log_odds + case.of_groups;
        case.profile = paths.profile;
        case.parts = paths
            .parts
            .times(1.0 - BLOCK_WEIGHT as f32 * f32::from(case.of_groups != 0.0));
    }
}

fn relative_error(row: &PairProbability) -> f32 {
    (row.error / row.probability as f32).min(1.0)
}

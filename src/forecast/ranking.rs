//! The chance of each pair, and the lists made from it.

use std::sync::Arc;

use rand::SeedableRng;
use rand_distr::{Distribution, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::calibration::{Calibration, Check};
use super::effects::Effects;
use super::knowledge::Knowledge;
use super::structure::{Structure, structure};
use super::untested::{Untested, believed, looked, of_observed};
use crate::data::{Evidence, Pair, Promise, TestCounts, Tests, Verdict};
use crate::model::{PerRate, RatesFrom, ln_likelihoods};
use crate::number::{log_odds, logistic};
use crate::posterior::{PairProbability, Posterior, Reliability, TOP, follows_all_pairs};

/// The score of a pair that the data settle. A verdict has twice that.
const CERTAIN: f64 = 50.0;

/// One row of edges.csv.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PairEstimate {
    pub pair: Pair,
    pub evidence: Evidence,
    /// What the block model says alone, and its Monte Carlo error.
    pub probability: f64,
    pub error: f32,
    /// The log-odds of the chance. It is finite.
    pub score: f64,
    /// Whether the mended network has it: by its chance, or for the paper's posterior by its probability.
    pub is_kept: bool,
    /// For an unobserved pair, its log-odds before the calibration, and the block model's part in them.
    pub uncalibrated: f32,
    pub of_groups: f32,
}

impl PairEstimate {
    /// That the pair is an edge, all things considered.
    pub fn chance(&self) -> f64 {
        if self.score <= -CERTAIN {
            0.0
        } else {
            logistic(self.score)
        }
    }

    /// Whether the mended network differs from the observed one here.
    pub fn is_changed(&self) -> bool {
        self.evidence.is_observed() != self.is_kept
    }
}

/// Every listed pair, every pair that is marked or asked for, and the candidates.
#[derive(Clone, Default)]
pub struct Ranking {
    /// Sorted by pair. The lists below hold positions in it, and include pairs with verdicts.
    pub pairs: Vec<PairEstimate>,
    /// All pairs, likeliest first.
    pub likeliest: Vec<u32>,
    /// Unobserved pairs, likeliest first.
    pub missing: Vec<u32>,
    /// Observed pairs, least likely first.
    pub spurious: Vec<u32>,
    /// The part of the posterior's missing edges that falls on pairs outside `pairs`.
    pub expected_outside: f64,
    /// The share of the top missing edges that another seed is expected to give.
    pub repeatability: f64,
    /// The error rates of the tests, if there are any.
    pub tests: Option<Reliability>,
    /// Absent while the trees are still learning, when nothing is promised.
    calibration: Option<Arc<Calibration>>,
}

impl Ranking {
    pub fn new(posterior: &Posterior, known: &Knowledge) -> Self {
        let (target, learned, pooled) = (
            &known.target,
            known.learner.if_ready(),
            &posterior.probabilities,
        );
        let unobserved: Vec<_> = pooled
            .pairs
            .iter()
            .filter(|row| !row.evidence.is_observed())
            .collect();
        let structure = structure(&unobserved, posterior, learned);
        let believed = believed(target, PerRate::from_fn(|rate| posterior.shares[rate].mean));
        let untested = untested(
            &unobserved,
            &structure,
            posterior,
            known,
            Untested::new(target, believed.p),
        );
        let place = |pair: Pair| unobserved.binary_search_by_key(&pair, |row| row.pair).ok();
        let checks = Check::all(target, &known.marks, believed.q, |pair| {
            Some(untested[place(pair)?])
        });
        let (calibration, groups) = (
            Calibration::new(target, believed, &checks),
            &posterior.groups.levels[0],
        );
        let effects = Effects::new(&checks, &calibration, groups, |pair| {
            Some(structure[place(pair)?].profile)
        });

        let is_paper = target.model.rates_from == RatesFrom::Structure;
        let is_wanted = |pair| {
            follows_all_pairs(&target.data)
                || known.marks.contains_key(&pair)
                || known.asked.contains(&pair)
                || !target.data.is_unlisted(pair)
        };
        let (mut pairs, mut next, mut outside) = (
            Vec::with_capacity(pooled.pairs.len()),
            0,
            pooled.expected_missing,
        );
        let (test_rates, mut contenders) = (calibration.rates(), Vec::new());
        for &PairProbability {
            pair,
            evidence,
            probability,
            error,
            ..
        } in &pooled.pairs
        {
            let mut row = PairEstimate {
                pair,
                evidence,
                probability,
                error,
                score: 0.0,
                is_kept: false,
                uncalibrated: 0.0,
                of_groups: 0.0,
            };
            if evidence.is_observed() {
                // Tests that the chains have yet to hear of count at once.
                let news = support(&target.tests, pair, test_rates)
                    - support(&pooled.tests, pair, test_rates);
                let rests_on_structure = !is_paper
                    && matches!(evidence, Evidence::Trials { n: 1, .. })
                    && !pooled.tests.contains_key(&pair);
                let own = if rests_on_structure {
                    of_observed(probability, believed.q)
                } else {
                    log_odds(probability)
                };
                row.score = own.clamp(-CERTAIN, CERTAIN) + news;
            } else {
                let (own, untested) = (structure[next], untested[next]);
                next += 1;
                if ((own.is_spare && !is_paper) || untested <= -CERTAIN) && !is_wanted(pair) {
                    continue;
                }
                outside -= probability;
                let uncalibrated = untested + effects.on(pair, own.profile, groups);
                (row.uncalibrated, row.of_groups) = (uncalibrated as f32, own.of_groups as f32);
                row.score = match checks.binary_search_by_key(&pair, |check| check.pair) {
                    _ if untested <= -CERTAIN => -CERTAIN,
                    Ok(check) => calibration.score_after(&checks[check], untested),
                    Err(_) => {
                        contenders.push((own.log_odds + uncalibrated - untested, own.error));
                        calibration.score(row.uncalibrated.into())
                    }
                };
            }
            if let Some(&verdict) = target.verdicts.get(&pair) {
                row.score = if verdict == Verdict::Confirmed {
                    2.0 * CERTAIN
                } else {
                    -2.0 * CERTAIN
                };
            }
            row.is_kept = if is_paper {
                probability > 0.5
            } else {
                row.score > 0.0
            };
            pairs.push(row);
        }
        let mut ranking = Self {
            expected_outside: if outside > 1e-6 { outside } else { 0.0 },
            repeatability: repeatability(contenders),
            ..Self::of(pairs)
        };
        let chance = |pair| ranking.get(pair).map_or(0.0, PairEstimate::chance);
        let measured = (!target.tests.is_empty()).then(|| calibration.reliability(&checks, chance));
        ranking.tests = posterior
            .reliabilities
            .tests
            .filter(|_| is_paper)
            .or(measured);
        ranking.calibration = learned.map(|_| Arc::new(calibration));
        ranking
    }

    /// Puts rows that are sorted by pair into the lists.
    pub fn of(pairs: Vec<PairEstimate>) -> Self {
        let likeliest = in_order(&pairs, |row| -row.score);
        let (mut spurious, missing): (Vec<u32>, _) = likeliest
            .iter()
            .partition(|&&index| pairs[index as usize].evidence.is_observed());
        spurious.reverse();
        Self {
            pairs,
            likeliest,
            missing,
            spurious,
            ..Self::default()
        }
    }

    /// The same, with the promises that the default belief makes.
    #[cfg(all(test, feature = "cli"))]
    pub fn promising(self, target: &crate::sampler::Target) -> Self {
        let calibration =
            Calibration::new(target, believed(target, PerRate { p: 0.3, q: 0.05 }), &[]);
        Self {
            calibration: Some(Arc::new(calibration)),
            ..self
        }
    }

    /// All pairs, nearest to ½ first.
    pub fn uncertain(&self) -> Vec<u32> {
        in_order(&self.pairs, |row| row.score.abs())
    }

    pub fn is_learned(&self) -> bool {
        self.calibration.is_some()
    }

    pub fn get(&self, pair: Pair) -> Option<&PairEstimate> {
        Some(
            &self.pairs[self
                .pairs
                .binary_search_by_key(&pair, |row| row.pair)
                .ok()?],
        )
    }

    /// The rows of one of the lists, as in `ranking.rows(&ranking.missing)`.
    pub fn rows<'a>(&'a self, list: &'a [u32]) -> impl ExactSizeIterator<Item = &'a PairEstimate> {
        list.iter().map(|&index| &self.pairs[index as usize])
    }

    /// The edges of the mended network, sorted by pair.
    pub fn mended(&self) -> impl Iterator<Item = &PairEstimate> {
        self.pairs.iter().filter(|row| row.is_kept)
    }

    /// For a pair without a test. Absent if it has no row, and until the trees have learned.
    pub fn promise(&self, pair: Pair) -> Option<Promise> {
        let (row, calibration) = (self.get(pair)?, self.calibration.as_ref()?);
        Some(match row.evidence.is_observed() {
            true => calibration.promise_of_control(row.chance()),
            false => calibration.promise(row.uncalibrated.into()),
        })
    }
}

impl std::fmt::Debug for Ranking {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "Ranking of {} pairs", self.pairs.len())
    }
}

fn in_order(pairs: &[PairEstimate], key: fn(&PairEstimate) -> f64) -> Vec<u32> {
    let mut keyed: Vec<(f64, u32)> = pairs.iter().map(key).zip(0..).collect();
    keyed.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    keyed.into_iter().map(|entry| entry.1).collect()
}

/// What a pair's tests add to its log-odds.
fn support(tests: &Tests, pair: Pair, rates: PerRate<f64>) -> f64 {
    let both = tests
        .get(&pair)
        .map(|&tests| ln_likelihoods(rates, TestCounts::evidence(tests)));
    both.map_or(0.0, |[edge, non_edge]| edge - non_edge)
}

/// Adds the belief and each pair's own measurements to the structure.
fn untested(
    rows: &[&PairProbability],
    structure: &[Structure],
    posterior: &Posterior,
    known: &Knowledge,
    belief: Untested,
) -> Vec<f64> {
    let support = |pair, evidence| {
        let [edge, non_edge] = posterior.fit.errors.ln_likelihoods(pair, evidence);
        edge - non_edge
    };
    let tally = known.target.tally();
    let usual = support(
        None,
        Evidence::Trials {
            n: tally.usual_trials() as u32,
            x: 0,
        },
    );
    let is_telling = tally.has_unseen() && usual.is_finite() && usual < 0.0;
    let stated = known.target.model.missing_share.map_or(0.0, |_| {
        belief.missing - log_odds(posterior.shares.p.mean.clamp(1e-6, 0.99))
    });
    let of = |(row, own): (&&PairProbability, &Structure)| match row.evidence {
        Evidence::Probability(_) => {
            (own.log_odds + stated + support(Some(row.pair), row.evidence)).max(-CERTAIN)
        }
        _ if is_telling => {
            belief.log_odds(own.log_odds, support(Some(row.pair), row.evidence) / usual)
        }
        evidence => belief.log_odds(own.log_odds, looked(&known.target, evidence)),
    };
    rows.iter().zip(structure).map(of).collect()
}

/// Compares the top of the list under two draws of the Monte Carlo errors. `contenders` are (log-odds, error).
fn repeatability(mut contenders: Vec<(f64, f64)>) -> f64 {
    const TRIALS: usize = 8;
    if contenders.len() <= TOP {
        return 1.0;
    }
    let kept = (20 * TOP).min(contenders.len() - 1);
    contenders.select_nth_unstable_by(kept, |a, b| b.0.total_cmp(&a.0));
    let top = |trial: usize| {
        let shaken = contenders[..=kept].iter().map(|&(value, error)| {
            // Seeded by the value, since pairs that are alike share their error.
            let noise: f64 = StandardNormal.sample(&mut Xoshiro256PlusPlus::seed_from_u64(
                value.to_bits() ^ trial as u64,
            ));
            value + error * noise
        });
        let mut ranked: Vec<(f64, usize)> = shaken.zip(0..).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked[..TOP]
            .iter()
            .map(|entry| entry.1)
            .collect::<Vec<_>>()
    };
    let shared = |trial: usize| {
        let (first, second) = (top(2 * trial), top(2 * trial + 1));
        first.iter().filter(|index| second.contains(index)).count()
    };
    (0..TRIALS).map(shared).sum::<usize>() as f64 / (TRIALS * TOP) as f64
}

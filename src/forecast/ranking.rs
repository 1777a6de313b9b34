//! The chance of each pair, and the lists made from it.

use std::collections::BTreeMap;

use rand::SeedableRng;
use rand_distr::{Distribution, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;
use rustc_hash::FxHashMap;

use super::case::Case;
use super::checks::Check;
use super::fairness::Taken;
use super::knowledge::Knowledge;
use super::law::{CERTAIN, Law, chance};
use crate::data::{Evidence, Pair, Promise, Verdict};
use crate::diagnostics::{mean, quantile, sorted, variance};
use crate::learning::TRUSTS;
use crate::model::{PerRate, Rate};
use crate::posterior::{Basis, Posterior, RateEstimate, Reliability, basis, follows_all_pairs};
use crate::priors::{BLOCK_WEIGHT, LUCK_OF_LEARNING};

/// The length of the list whose repeatability is stated.
pub const TOP: usize = 100;

/// One row of edges.csv.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PairEstimate {
    pub pair: Pair,
    pub evidence: Evidence,
    /// What the block model says alone, and its Monte Carlo error.
    pub probability: f64,
    pub error: f32,
    /// The log-odds of the chance. It is finite, and furthest from 0 with a verdict.
    pub score: f64,
    /// Whether the mended network has it: by its chance, or for the paper's posterior by its probability.
    pub is_kept: bool,
    /// That a first test is positive, and the range of that.
    pub hits: [f32; 3],
    /// The log-odds by which the law orders it, and for an unobserved pair the block model's part in them.
    pub order: f32,
    pub of_groups: f32,
}

impl PairEstimate {
    /// That the pair is an edge, all things considered.
    pub fn chance(&self) -> f64 {
        chance(self.score)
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
    /// The sums of the chances of being missing and false, and the part of the first that falls outside `pairs`.
    pub expected: PerRate<f64>,
    pub expected_outside: f64,
    /// How many pairs outside it have each whole number as their `order`.
    pub outside: BTreeMap<i32, f64>,
    /// The share of the top missing edges that another seed, with other names for the nodes, is expected to give.
    pub repeatability: f64,
    /// The error rates of the tests, if there are any.
    pub tests: Option<Reliability>,
    pub taken: Vec<Taken>,
    /// How far side evidence counts.
    pub trusts: [f64; TRUSTS],
    /// False while the trees are still learning, when nothing is promised.
    pub is_learned: bool,
    /// Whether the belief has far more edges missing than the gaps in the structure suggest.
    pub is_disputed: bool,
}

impl Ranking {
    pub fn new(law: &Law, posterior: &Posterior, known: &Knowledge) -> Self {
        let (data, pooled, is_paper) = (
            &known.target.data,
            &posterior.probabilities,
            posterior.target.is_paper(),
        );
        let is_wanted = |pair| {
            follows_all_pairs(data)
                || known.marks.contains_key(&pair)
                || known.asked.contains(&pair)
                || !data.is_unlisted(pair)
        };
        let (mut pairs, mut contenders) = (Vec::with_capacity(pooled.pairs.len()), Vec::new());
        let (mut expected, mut outside, mut census) = (PerRate::default(), 0.0, BTreeMap::new());
        for (at, case) in law.cases.iter().enumerate() {
            let (forecast, pair) = (law.forecast(at), case.pair);
            let errors = f64::from(case.weight) * chance(forecast.log_odds);
            expected[case.side] += errors;
            let Some(row) = pooled
                .pairs
                .get(at)
                .filter(|_| case.log_odds.is_finite() || is_wanted(pair))
            else {
                outside += errors;
                if case.log_odds.is_finite() {
                    *census.entry(case.log_odds.round() as i32).or_default() +=
                        f64::from(case.weight);
                }
                continue;
            };
            let score = match (known.target.verdicts.get(&pair), case.side) {
                (Some(Verdict::Confirmed), _) => 2.0 * CERTAIN,
                (Some(Verdict::Rejected), _) => -2.0 * CERTAIN,
                (None, Rate::P) => forecast.log_odds.max(-CERTAIN),
                (None, Rate::Q) => (-forecast.log_odds).min(CERTAIN),
            };
            contenders.extend((case.side == Rate::P && law.check_of(at).is_none()).then_some(case));
            pairs.push(PairEstimate {
                pair,
                evidence: row.evidence,
                probability: row.probability,
                error: row.error,
                score,
                is_kept: if is_paper {
                    row.probability > 0.5
                } else {
                    score > 0.0
                },
                hits: forecast.hits.map(|share| share as f32),
                order: case.log_odds,
                of_groups: case.of_groups,
            });
        }
        if is_paper {
            let unobserved = pairs.iter().filter(|row| !row.evidence.is_observed());
            expected = PerRate {
                p: pooled.expected_missing,
                q: pooled.expected_spurious,
            };
            outside = expected.p - unobserved.map(|row| row.probability).sum::<f64>();
        }
        let learned = known.learner.if_ready();
        let second_opinions = learned
            .iter()
            .flat_map(|learned| learned.second_opinions())
            .collect();
        let tests = (!known.target.tests.is_empty()).then(|| reliability(law));
        Self {
            expected,
            expected_outside: if outside > 1e-6 { outside } else { 0.0 },
            outside: census,
            repeatability: repeatability(contenders, &second_opinions),
            tests: posterior.reliabilities.tests.filter(|_| is_paper).or(tests),
            taken: law.taken.clone(),
            trusts: law.trusts,
            is_learned: learned.is_some(),
            is_disputed: learned.is_some()
                && basis(&known.target, Rate::P) == Basis::Assumed
                && known.target.exposure().is_none()
                && !law.checks.iter().any(Check::teaches)
                && is_disputed(law, data.observed().count() as f64),
            ..Self::of(pairs)
        }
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

    /// All pairs, nearest to ½ first.
    pub fn uncertain(&self) -> Vec<u32> {
        in_order(&self.pairs, |row| row.score.abs())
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
        let row = self.get(pair).filter(|_| self.is_learned)?;
        let [hit_chance, low, high] = row.hits.map(f64::from);
        Some(Promise {
            chance: row.chance(),
            hit_chance,
            hit_range: [low, high],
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

/// If edges went missing at random, there would be as many gaps that look like edges as the belief says.
fn is_disputed(law: &Law, observed: f64) -> bool {
    const FEWEST_EDGES: f64 = 10.0;
    let missing = sorted(law.errors.iter().map(|errors| errors.p).collect());
    let shift = (mean(&missing) / observed).ln();
    let unseen = law.cases.iter().filter(|case| case.side == Rate::P);
    let gaps: f64 = unseen
        .map(|case| f64::from(case.weight) * chance(f64::from(case.learned) + shift))
        .sum();
    gaps < quantile(&missing, 0.1) && gaps + FEWEST_EDGES < mean(&missing) / 2.0
}

/// How often a test misses an edge and finds a non-edge, with the tests behind that.
fn reliability(law: &Law) -> Reliability {
    Reliability(PerRate::from_fn(|rate| {
        let (mut wrong, mut right) = (0.0, 0.0);
        for check in &law.checks {
            let (error, tests) = (chance(law.forecast(check.case).log_odds), check.all.tests);
            // The tests of edges bear on p, and those of non-edges on q.
            let weight = if law.cases[check.case].side == rate {
                error
            } else {
                1.0 - error
            };
            let mut counts = [tests.negative, tests.positive].map(f64::from);
            counts.rotate_left(usize::from(rate == Rate::Q));
            (wrong, right) = (wrong + weight * counts[0], right + weight * counts[1]);
        }
        let values: Vec<_> = law
            .scenarios
            .iter()
            .map(|each| each.test_rates[rate])
            .collect();
        RateEstimate {
            mean: mean(&values),
            variance: variance(&values),
            wrong,
            right,
        }
    }))
}

/// Compares the top of the list with that of trees that were grown apart, each under a draw of the chains' errors.
fn repeatability(mut contenders: Vec<&Case>, second_opinions: &FxHashMap<Pair, f64>) -> f64 {
    const TRIALS: usize = 8;
    if contenders.len() <= TOP {
        return 1.0;
    }
    let kept = (20 * TOP).min(contenders.len() - 1);
    contenders.select_nth_unstable_by(kept, |a, b| b.log_odds.total_cmp(&a.log_odds));
    let top = |trial: usize| {
        let shaken = contenders[..=kept].iter().map(|case| {
            // Seeded by the value, since pairs that are alike share their error.
            let seed = u64::from(case.log_odds.to_bits()) << 8 | trial as u64;
            let noise: f64 = StandardNormal.sample(&mut Xoshiro256PlusPlus::seed_from_u64(seed));
            let other = second_opinions.get(&case.pair).filter(|_| trial % 2 == 1);
            f64::from(case.log_odds)
                + f64::from(case.error) * noise
                + LUCK_OF_LEARNING * (1.0 - BLOCK_WEIGHT) * other.unwrap_or(&0.0)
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

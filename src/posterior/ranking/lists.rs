//! The probability of each tracked pair, and the lists made from them.

use super::chance::Odds;
use super::mixture::{mix, model_log_odds};
use super::pair_estimate::PairEstimate;
use crate::data::{Evidence, Measurements, Pair, Promise, Verdicts};
use crate::model::PerRate;
use crate::posterior::pooling::{Average, Averager, Kept, chains_of, unit_variance};
use crate::posterior::recording::follows_all_pairs;

/// During warm-up, no pair counts as surer than this.
const LEAST_EARLY_DOUBT: f64 = 1e-3;

/// Every listed pair, every pair with a verdict, and the candidates.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ranking {
    /// Sorted by pair. The lists below hold positions in it, and include pairs with verdicts.
    pub pairs: Vec<PairEstimate>,
    /// All pairs, likeliest first.
    pub likeliest: Vec<u32>,
    /// Unobserved pairs, likeliest first.
    pub missing: Vec<u32>,
    pub missing_by_score: Vec<u32>,
    /// Observed pairs, least likely first.
    pub spurious: Vec<u32>,
    pub spurious_by_score: Vec<u32>,
    /// All pairs, nearest to ½ first.
    pub uncertain: Vec<u32>,
    /// Expected edges among all unobserved pairs.
    pub expected_missing: f64,
    /// The part of `expected_missing` that falls on pairs outside `pairs`.
    pub expected_outside: f64,
    /// Expected non-edges among the observed pairs.
    pub expected_spurious: f64,
    /// The share of the model's log-loss on known pairs that common neighbours remove, 0 to 1.
    pub neighbour_gain: f64,
    /// The share of missing edges that the chances assume.
    pub missing_share: f64,
    /// The tests' error rates that the chances assume.
    pub test_rates: PerRate<f64>,
    /// False while the chances still lack what the paths teach.
    pub is_learned: bool,
    /// How many states were averaged.
    pub states: u64,
}

impl Ranking {
    pub fn get(&self, pair: Pair) -> Option<&PairEstimate> {
        let index = self
            .pairs
            .binary_search_by_key(&pair, |row| row.pair)
            .ok()?;
        Some(&self.pairs[index])
    }

    /// The rows of one of the lists, as in `ranking.rows(&ranking.missing)`.
    pub fn rows<'a>(&'a self, list: &'a [u32]) -> impl ExactSizeIterator<Item = &'a PairEstimate> {
        list.iter().map(|&index| &self.pairs[index as usize])
    }

    /// The pairs with probability above ½, sorted by pair.
    pub fn reconstructed(&self) -> impl Iterator<Item = &PairEstimate> {
        self.pairs.iter().filter(|row| row.probability > 0.5)
    }

    /// The likeliest missing edges that have no verdict.
    pub fn top_missing(&self, verdicts: &Verdicts, count: usize) -> Vec<Pair> {
        let pairs = self.rows(&self.missing).map(|row| row.pair);
        pairs
            .filter(|pair| !verdicts.contains_key(pair))
            .take(count)
            .collect()
    }

    /// Absent for a pair that was observed, or that has no row.
    pub fn promise(&self, pair: Pair) -> Option<Promise> {
        let chance = self
            .get(pair)
            .filter(|row| !row.evidence.is_observed())?
            .chance();
        let PerRate { p, q } = self.test_rates;
        Some(Promise {
            chance,
            hit_chance: chance * (1.0 - p) + (1.0 - chance) * q,
        })
    }
}

/// The least error that a pair can claim. A few chains may agree on one pair by chance.
#[derive(Clone, Copy)]
pub enum ErrorFloor {
    /// Each chain is worth no more than one draw.
    WarmingUp,
    /// That of a typical pair of the same probability, given `Agreement::dispersion`.
    Typical(f64),
}

impl ErrorFloor {
    fn at(self, surprise: f64, chains: usize) -> f64 {
        let variance = match self {
            Self::WarmingUp => {
                let doubt = surprise.max(LEAST_EARLY_DOUBT);
                unit_variance(doubt, chains) / doubt
            }
            Self::Typical(dispersion) => dispersion * unit_variance(surprise, chains),
        };
        variance.sqrt()
    }
}

impl Ranking {
    pub fn new(sets: &[Kept], odds: &Odds, floor: ErrorFloor) -> Self {
        let Odds { target, errors, .. } = *odds;
        let data = &target.data;
        let mut averager = Averager::new(target, sets);
        let mut ranking = Self {
            states: averager.states(),
            test_rates: odds.test_rates,
            is_learned: odds.learned.is_some(),
            ..Self::default()
        };
        let (chains, mut model) = (chains_of(sets).count(), Vec::new());
        averager.visit(|pair, evidence, mut average, _| {
            let least = floor.at(average.surprise, chains);
            let is_open = || {
                !target.verdicts.contains_key(&pair)
                    && errors
                        .ln_likelihoods(Some(pair), evidence)
                        .iter()
                        .all(|ln| ln.is_finite())
            };
            if average.error < least && is_open() {
                average.error = least;
            }
            model.push(ranking.add(pair, evidence, average));
        });
        ranking.pairs.shrink_to_fit();
        let mut controls = Vec::new();
        for (index, &pair) in averager.controls().iter().enumerate() {
            if ranking.get(pair).is_none() {
                controls.push(pair);
                model.push(model_log_odds(averager.control(index).prior, false));
            }
        }
        ranking.neighbour_gain = mix(target, &mut ranking.pairs, &controls, &model);
        let may_be_edges =
            |(evidence, _): &(Evidence, u64)| errors.ln_likelihoods(None, *evidence)[0].is_finite();
        if !follows_all_pairs(data) && data.unlisted_census().iter().any(may_be_edges) {
            ranking.expected_outside =
                (unobserved_edges(data, sets) - ranking.expected_missing).max(0.0);
            ranking.expected_missing += ranking.expected_outside;
        }
        let edges =
            data.observed().count() as f64 - ranking.expected_spurious + ranking.expected_missing;
        ranking.missing_share = odds.apply(
            &mut ranking.pairs,
            ranking.expected_missing / edges.max(1.0),
        );
        ranking.sort();
        ranking
    }

    /// Returns the model's log-odds.
    fn add(&mut self, pair: Pair, evidence: Evidence, average: Average) -> f64 {
        let Average {
            surprise,
            error,
            spread,
            prior,
            ..
        } = average;
        let probability = if evidence.is_observed() {
            self.expected_spurious += surprise;
            1.0 - surprise
        } else {
            self.expected_missing += surprise;
            surprise
        };
        self.pairs.push(PairEstimate {
            pair,
            evidence,
            probability,
            error,
            spread,
            score: 0.0,
        });
        model_log_odds(prior, evidence.is_observed())
    }

    fn sort(&mut self) {
        let pairs = &self.pairs;
        let order = |key: fn(&PairEstimate) -> f64| {
            let mut keyed: Vec<(f64, u32)> = pairs.iter().map(key).zip(0..).collect();
            keyed.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            keyed.into_iter().map(|entry| entry.1).collect::<Vec<_>>()
        };
        let split = |falling: &[u32]| {
            let (mut observed, unobserved): (Vec<u32>, _) = falling
                .iter()
                .partition(|&&index| pairs[index as usize].evidence.is_observed());
            observed.reverse();
            (unobserved, observed)
        };
        self.likeliest = order(|row| -row.probability);
        self.uncertain = order(|row| (row.probability - 0.5).abs());
        (self.missing, self.spurious) = split(&self.likeliest);
        (self.missing_by_score, self.spurious_by_score) = split(&order(|row| -row.score));
    }
}

/// The mean number of edges outside the observed network, which follows from the similarity.
fn unobserved_edges(data: &Measurements, sets: &[Kept]) -> f64 {
    let observed = data.observed().count() as f64;
    let (mut sum, mut weight) = (0.0, 0.0);
    for chain in chains_of(sets) {
        let per_row = chain.sweeps() as f64 / chain.rows().len() as f64;
        for (_, row) in chain.rows() {
            let edges = row.draw.edges as f64;
            sum += per_row * (edges - row.draw.similarity * (edges + observed) / 2.0);
            weight += per_row;
        }
    }
    sum / weight
}

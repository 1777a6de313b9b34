//! The probability of each pair that the chains follow.

use super::average::{Averager, unit_variance};
use super::retained::{RetainedSet, chains_of};
use crate::data::{Evidence, Measurements, Pair};
use crate::model::Fitted;
use crate::posterior::recording::follows_all_pairs;
use crate::sampler::Target;

/// During warm-up, no pair counts as surer than this.
const LEAST_EARLY_DOUBT: f64 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PairProbability {
    pub pair: Pair,
    pub evidence: Evidence,
    pub probability: f64,
    /// The Monte Carlo error of `probability`.
    pub error: f32,
    /// As `PairMeans::prior`: what the block model says before the pair's own measurements and tests.
    pub prior: f32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Probabilities {
    /// Every listed pair, every pair with a verdict or a test, and the candidates, sorted by pair.
    pub pairs: Vec<PairProbability>,
    /// Expected edges among all unobserved pairs.
    pub expected_missing: f64,
    /// Expected non-edges among the observed pairs.
    pub expected_spurious: f64,
    /// How many states were averaged.
    pub states: u64,
}

/// The least error that a pair can claim, since a few chains may agree on it by chance. `dispersion` is
/// that of `Agreement`. Without one, each chain is worth no more than one draw.
fn least_error(surprise: f64, chains: usize, dispersion: Option<f64>) -> f64 {
    let doubt = surprise.max(LEAST_EARLY_DOUBT);
    dispersion
        .map_or(unit_variance(doubt, chains) / doubt, |typical| {
            typical * unit_variance(surprise, chains)
        })
        .sqrt()
}

impl Probabilities {
    pub fn new(
        target: &Target,
        sets: &[RetainedSet],
        errors: &dyn Fitted,
        dispersion: Option<f64>,
    ) -> Self {
        let (data, chains, mut averager) = (
            &target.data,
            chains_of(sets).count(),
            Averager::new(target, sets),
        );
        let mut all = Self {
            states: averager.states(),

            ..Self::default()
        };
        averager.visit(|pair, evidence, average, _| {
            let least = least_error(average.surprise, chains, dispersion);
            let is_open = || {
                !target.verdicts.contains_key(&pair)
                    && errors
                        .ln_likelihoods(Some(pair), evidence)
                        .iter()
                        .all(|ln| ln.is_finite())
            };
            let error = if average.error < least && is_open() {
                least
            } else {
                average.error
            };
            let probability = if evidence.is_observed() {
                all.expected_spurious += average.surprise;
                1.0 - average.surprise
            } else {
                all.expected_missing += average.surprise;
                average.surprise
            };
            all.pairs.push(PairProbability {
                pair,
                evidence,
                probability,
                error: error as f32,
                prior: average.prior as f32,
            });
        });
        all.pairs.shrink_to_fit();
        let may_be_edges =
            |(evidence, _): &(Evidence, u64)| errors.ln_likelihoods(None, *evidence)[0].is_finite();
        if !follows_all_pairs(data) && data.unlisted_census().iter().any(may_be_edges) {
            all.expected_missing = all.expected_missing.max(unobserved_edges(data, sets));
        }
        all
    }

    #[cfg(test)]
    pub fn get(&self, pair: Pair) -> Option<&PairProbability> {
        self.pairs.iter().find(|row| row.pair == pair)
    }

    /// The unobserved pairs, likeliest first.
    #[cfg(test)]
    pub fn top_missing(&self, count: usize) -> Vec<Pair> {
        let mut rows: Vec<_> = self
            .pairs
            .iter()
            .filter(|row| !row.evidence.is_observed())
            .collect();
        rows.sort_by(|a, b| b.probability.total_cmp(&a.probability));
        rows.into_iter().take(count).map(|row| row.pair).collect()
    }
}

/// The mean number of edges outside the observed network, which follows from the similarity.
fn unobserved_edges(data: &Measurements, sets: &[RetainedSet]) -> f64 {
    let observed = data.observed().count() as f64;
    let (mut sum, mut weight) = (0.0, 0.0);
    for chain in chains_of(sets) {
        let per_row = chain.sweeps() as f64 / chain.rows().len() as f64;
        for (_, row) in chain.rows() {
            sum += per_row * row.draw.errors(observed).p;
            weight += per_row;
        }
    }
    sum / weight
}

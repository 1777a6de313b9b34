//! How many edges are missing and false before any test: by the belief, the repeats and the counts, or else by
//! the chains.

use super::cases::Case;
use super::quantiles::{HEAVY_TAILS, Quantiles, normal_score};
use crate::diagnostics::{mean, variance};
use crate::model::{FAIRLY_SURE, PerRate, Rate, beta_about, highest_missing_share};
use crate::number::{log_odds, logistic};
use crate::posterior::{Posterior, Trace};
use crate::sampler::Target;

/// The chains' numbers stay above this share of their mean, as a 0 among a few states proves nothing.
const LEAST: f64 = 0.02;
const POINTS: usize = 500;

pub struct Totals {
    observed: f64,
    /// Of the true edges that are missing, and of the observed ones that are false.
    shares: PerRate<Quantiles>,
    /// Between the normal scores of those two.
    correlation: f64,
    /// On the odds of the missing share, so that the mean number of missing edges is that of the mean share.
    shift: f64,
    /// Absent where the chains sample the rates, or there are none.
    rates: Option<PerRate<Quantiles>>,
}

impl Totals {
    pub fn new(target: &Target, posterior: &Posterior, cases: &[Case]) -> Self {
        let (model, observed) = (&target.model, target.data.observed().count() as f64);
        let (sampled, held) = (of_chains(posterior, observed), target.held_rates());
        let values: Vec<PerRate<f64>> = match held {
            Some(held) => {
                let true_edges =
                    |shares: PerRate<f64>| observed * (1.0 - shares.q) / (1.0 - shares.p);
                // The rates say nothing of the pairs that were not measured, so the chains fill those in.
                let unmeasured =
                    unmeasured_part(posterior, cases) / true_edges(held.centre().shares).max(1.0);
                // Repeats leave open which of the pairs that were seldom seen are false, and there the groups have a say.
                let sampled_share = posterior.probabilities.expected_spurious / observed;
                let pull = Some(log_odds(sampled_share) - log_odds(held.centre().shares.q)).filter(
                    |pull| {
                        pull.is_finite()
                            && target.reveals_errors()
                            && target.model.samples_like(&posterior.target.model)
                    },
                );
                let with_those = |(shares, sampled): (PerRate<f64>, &PerRate<f64>)| PerRate {
                    p: (shares.p + unmeasured * sampled.p) / (1.0 + unmeasured * sampled.p),
                    q: logistic(log_odds(shares.q) + pull.unwrap_or(0.0)),
                };
                (held.values().iter().map(|each| each.shares))
                    .zip(sampled.iter().cycle())
                    .map(with_those)
                    .collect()
            }
            None => {
                let shares = |errors: &PerRate<f64>| PerRate {
                    p: errors.p / (errors.p + observed - errors.q).max(f64::MIN_POSITIVE),
                    q: errors.q / observed.max(1.0),
                };
                sampled.iter().map(shares).collect()
            }
        };
        let is_fixed = |rate| model.prior_on(rate).fixed.is_some();
        let mut shares = PerRate::from_fn(|rate| {
            Quantiles::of(values.iter().map(|each| each[rate]), is_fixed(rate))
        });
        let is_beside_the_chains = target.is_paper() || target.data.unlisted.is_probability();
        if let Some(stated) = model.missing_share.filter(|_| is_beside_the_chains) {
            shares.p = Quantiles::beta(beta_about(stated, FAIRLY_SURE), false);
        }
        let mut totals = Self {
            observed,
            shares,
            correlation: correlation(&values),
            shift: 0.0,
            rates: held.map(|held| {
                PerRate::from_fn(|rate| {
                    Quantiles::of(
                        held.values().iter().map(|each| each.rates[rate]),
                        is_fixed(rate),
                    )
                })
            }),
        };
        let points = (0..POINTS)
            .map(|point| totals.missing_odds(normal_score((point as f64 + 0.5) / POINTS as f64)));
        let (odds, shares): (Vec<_>, Vec<_>) =
            points.map(|odds| (odds, odds / (1.0 + odds))).unzip();
        totals.shift = log_odds(mean(&shares)) - mean(&odds).ln();
        totals
    }

    fn missing_odds(&self, score: f64) -> f64 {
        let highest = log_odds(highest_missing_share(self.observed));
        (self.shares.p.log_odds(score).min(highest) + self.shift).exp()
    }

    /// The missing and the false edges to expect at two independent normal scores, and the rates there.
    pub fn at(&self, mut scores: PerRate<f64>) -> (PerRate<f64>, Option<PerRate<f64>>) {
        // That the belief about one share is far off says nothing of the other.
        let shared = scores.p.clamp(-HEAVY_TAILS, HEAVY_TAILS);
        scores.q = self.correlation * shared + (1.0 - self.correlation.powi(2)).sqrt() * scores.q;
        let spurious = self.observed * logistic(self.shares.q.log_odds(scores.q));
        let errors = PerRate {
            p: (self.observed - spurious).max(1.0) * self.missing_odds(scores.p),
            q: spurious,
        };
        let rate = |law: &Quantiles, score| {
            Some(logistic(law.log_odds(score))).filter(|&rate| rate > 1e-100)
        };
        let rates = self
            .rates
            .map(|laws| PerRate::from_fn(|own| rate(&laws[own], scores[own]).unwrap_or(0.0)));
        (errors, rates)
    }
}

/// The missing and the false edges of the chains' states, without the scatter that the law adds again when it
/// draws each pair.
fn of_chains(posterior: &Posterior, observed: f64) -> Vec<PerRate<f64>> {
    let (pooled, traces) = (&posterior.probabilities, posterior.traces.iter());
    let rows = traces.flat_map(Trace::kept);
    let mut all: Vec<_> = rows.map(|row| row.draw.errors(observed)).collect();
    all.resize(all.len().max(1), PerRate::default());
    for (rate, expected) in [
        (Rate::P, pooled.expected_missing),
        (Rate::Q, pooled.expected_spurious),
    ] {
        let own =
            (pooled.pairs.iter()).filter(|row| row.evidence.is_observed() == (rate == Rate::Q));
        let squares: f64 = own
            .map(|row| (row.probability - f64::from(rate == Rate::Q)).powi(2))
            .sum();
        let values: Vec<_> = all.iter().map(|errors| errors[rate]).collect();
        let (centre, kept) = (
            mean(&values),
            (1.0 - (expected - squares) / variance(&values))
                .max(0.0)
                .sqrt()
                .min(1.0),
        );
        for errors in &mut all {
            errors[rate] = (expected + kept * (errors[rate] - centre)).max(LEAST * expected);
        }
    }
    all
}

/// The share of the chains' missing edges that lies on pairs that were not measured.
fn unmeasured_part(posterior: &Posterior, cases: &[Case]) -> f64 {
    let pooled = &posterior.probabilities;
    let (mut followed, mut outside) = ([0.0; 2], [0.0; 2]);
    for (at, case) in cases
        .iter()
        .enumerate()
        .filter(|each| each.1.side == Rate::P)
    {
        match pooled.pairs.get(at) {
            Some(row) => followed[usize::from(case.is_measured)] += row.probability,
            None => {
                outside[usize::from(case.is_measured)] +=
                    f64::from(case.weight) * f64::from(case.log_odds).exp()
            }
        }
    }
    let rest = (pooled.expected_missing - followed[0] - followed[1]).max(0.0);
    let unmeasured =
        followed[0] + rest * outside[0] / (outside[0] + outside[1]).max(f64::MIN_POSITIVE);
    unmeasured / pooled.expected_missing.max(f64::MIN_POSITIVE)
}

fn correlation(values: &[PerRate<f64>]) -> f64 {
    let [p, q, sums] = [[1.0, 0.0], [0.0, 1.0], [1.0; 2]].map(|[of_p, of_q]| {
        variance(&Vec::from_iter(
            values.iter().map(|each| of_p * each.p + of_q * each.q),
        ))
    });
    Some((sums - p - q) / (2.0 * (p * q).sqrt()))
        .filter(|found| p.min(q) > 1e-14 && found.abs() <= 1.0)
        .unwrap_or(0.0)
}

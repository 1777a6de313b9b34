//! How many edges are missing and false before any test: by the belief, the repeats, the counts and the looks,
//! or else by the chains.

use super::case::{Case, Lot};
use super::quantiles::{HEAVY_TAILS, Quantiles, share_below};
use crate::diagnostics::{mean, variance};
use crate::model::{DyadLaw, FAIRLY_SURE, PerRate, Rate, beta_about, highest_missing_share};
use crate::number::{log_odds, logistic};
use crate::posterior::{Posterior, Trace};
use crate::sampler::Target;
use crate::tempering::normal_score;

/// The chains' numbers stay above this share of their mean, as a 0 among a few states proves nothing.
const LEAST: f64 = 0.02;
const POINTS: usize = 500;

/// What one scenario expects.
pub struct Expected {
    /// In each lot.
    pub errors: Vec<f64>,
    pub rates: Option<PerRate<f64>>,
    pub dyads: Option<DyadLaw>,
}

pub struct Totals {
    target: Target,
    observed: f64,
    /// The pairs in each lot.
    sizes: Vec<f64>,
    /// The edges that the chains put on scattered pairs that were not measured.
    scattered: f64,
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
        let (part, mut sizes) = (unmeasured_part(posterior, cases), vec![0.0; 1 << u8::BITS]);
        cases
            .iter()
            .for_each(|case| sizes[case.lot.index()] += f64::from(case.weight));
        let values: Vec<PerRate<f64>> = match held {
            Some(held) => {
                let true_edges =
                    |shares: PerRate<f64>| observed * (1.0 - shares.q) / (1.0 - shares.p);
                // The rates say nothing of scattered pairs that were not measured, so the chains fill those in.
                let unmeasured = part / true_edges(held.centre().shares).max(1.0);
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
            target: target.clone(),
            observed,
            sizes,
            scattered: part * posterior.probabilities.expected_missing,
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

    /// At independent normal scores for the two shares, and for the lack from short looks.
    pub fn at(&self, mut scores: PerRate<f64>, lack: f64) -> Expected {
        if let Some((dyads, held)) = self.target.dyads().zip(self.target.held_rates()) {
            let held = held.values()
                [(share_below(scores.p) * (held.values().len() as f64 - 1e-6)) as usize];
            let short = self.of_short_looks(held.shares.p / (1.0 - held.shares.p), lack);
            let mut errors = vec![self.scattered, 0.0, short.1 * (1.0 - held.shares.q)];
            for (class, law) in dyads.0.iter().zip(held.dyads.iter().cycle()) {
                errors.push(self.sizes[errors.len()] * law.chance_of_error(class.0));
            }
            return Expected {
                errors,
                rates: Some(held.rates),
                dyads: held.dyads,
            };
        }
        // That the belief about one share is far off says nothing of the other.
        let shared = scores.p.clamp(-HEAVY_TAILS, HEAVY_TAILS);
        scores.q = self.correlation * shared + (1.0 - self.correlation.powi(2)).sqrt() * scores.q;
        let (spurious, odds) = (
            logistic(self.shares.q.log_odds(scores.q)),
            self.missing_odds(scores.p),
        );
        let (usual, short) = self.of_short_looks(odds, lack);
        let rate = |law: &Quantiles, score| {
            Some(logistic(law.log_odds(score))).filter(|&rate| rate > 1e-100)
        };
        Expected {
            errors: vec![
                (usual * (1.0 - spurious)).max(odds),
                self.observed * spurious,
                short * (1.0 - spurious),
            ],
            rates: (self.rates)
                .map(|laws| PerRate::from_fn(|own| rate(&laws[own], scores[own]).unwrap_or(0.0))),
            dyads: None,
        }
    }

    /// The missing edges on the other pairs and on those that were hardly looked at, if none were false. A full look
    /// misses edges with these odds.
    fn of_short_looks(&self, odds: f64, score: f64) -> (f64, f64) {
        self.target
            .exposure()
            .map_or((self.observed * odds, 0.0), |own| {
                let factor = (own.sd * (score - own.sd / 2.0)).exp();
                let most = self.observed * log_odds(highest_missing_share(self.observed)).exp();
                (
                    (self.observed + own.lacking - own.missable).max(0.0) * odds,
                    (factor * (own.lacking + odds * own.missable)).min(most),
                )
            })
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

/// The share of the chains' missing edges that lies on scattered pairs that were not measured.
fn unmeasured_part(posterior: &Posterior, cases: &[Case]) -> f64 {
    let pooled = &posterior.probabilities;
    let (mut followed, mut outside) = ([0.0; 2], [0.0; 2]);
    for (at, case) in cases
        .iter()
        .enumerate()
        .filter(|each| each.1.side == Rate::P)
    {
        let is_counted = usize::from(case.is_measured || case.lot != Lot::UNSEEN);
        match pooled.pairs.get(at) {
            Some(row) => followed[is_counted] += row.probability,
            None => outside[is_counted] += f64::from(case.weight) * f64::from(case.log_odds).exp(),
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

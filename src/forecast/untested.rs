//! The log-odds that an unobserved pair is an edge, before any test.

use crate::data::Evidence;
use crate::diagnostics::{mean, variance};
use crate::model::{HeldRates, PerRate, RatesFrom};
use crate::number::log_odds;
use crate::sampler::Target;

/// Edges that are really missing are no random sample, as hidden ones are: they are less often where the
/// network says that they must be, and more often elsewhere. So the log-odds that random misses would give
/// count for only so much, and the network's plain density for the rest.
pub const SLOPE: f64 = 0.8;
/// What second measurements find beyond that mean, in log-odds.
const LIFT: f64 = 1.1;
/// A pair stands out once its log-odds are about so far above those of any pair.
const NOTABLE: f64 = 1.25;
/// Half the variance that the calibration adds to the log-odds before any test.
const ROOM_FOR_DOUBT: f64 = 1.3;
const LEAST_SHARE: f64 = 1e-9;
/// For a share whose doubt is not known, in log-odds: about that of the default belief.
const USUAL_DOUBT: f64 = 0.65;

/// A share of the edges before any test, as the mean and the sd of its log-odds.
#[derive(Clone, Copy, Debug)]
pub struct Believed {
    pub centre: f64,
    pub doubt: f64,
}

/// The missing and the false share. `sampled` stands in where only chains can tell them.
pub fn believed(target: &Target, sampled: PerRate<f64>) -> PerRate<Believed> {
    let (model, tally) = (&target.model, target.tally());
    let held = model
        .holds_rates(tally)
        .then(|| HeldRates::new(model, tally, None));
    let bounded = |share: f64| log_odds(share.clamp(LEAST_SHARE, 0.99));
    PerRate::from_fn(|rate| match held.as_ref().filter(|_| tally.has_unseen()) {
        Some(held) => {
            let values: Vec<f64> = held
                .values()
                .iter()
                .map(|each| bounded(each.shares[rate]))
                .collect();
            Believed {
                centre: mean(&values),
                doubt: variance(&values).sqrt(),
            }
        }
        None => {
            let is_sampled_under = model.rates_from == RatesFrom::Repeats && target.samples_rates();
            let stated = model.share(rate).filter(|_| !is_sampled_under);
            Believed {
                centre: bounded(stated.unwrap_or(sampled[rate])),
                doubt: USUAL_DOUBT,
            }
        }
    })
}

pub struct Untested {
    /// The log-odds of the missing share.
    pub missing: f64,
    /// The logarithm of the seen edges over the unseen pairs, among all pairs.
    plain: f64,
}

impl Untested {
    pub fn new(target: &Target, missing: Believed) -> Self {
        let seen = target.tally().observed() + 1.0;
        Self {
            missing: missing.centre,
            plain: (seen / (target.data.possible_pairs() as f64 + 2.0 - seen)).ln(),
        }
    }

    /// `structure` is the logarithm of the seen edges over the unseen pairs among like pairs. `looked` says
    /// how hard the pair was looked at: 1 as usual, and 0 for not at all.
    pub fn log_odds(&self, structure: f64, looked: f64) -> f64 {
        let minus_ln_seen = self.missing.exp().ln_1p();
        // Each seen edge stands for share / (1 − share) unseen ones.
        let at_random = structure + self.missing;
        // A pair that looks like any other must keep the plain density, or the chances would not add up. So its
        // log-odds leave room for what the doubt about them adds to a small chance.
        let plain = at_random + ROOM_FOR_DOUBT * (at_random / 3.0).tanh();
        let stands_out = -(-((structure - self.plain).max(0.0) / NOTABLE).powi(2)).exp_m1();
        let evened = SLOPE * at_random + (1.0 - SLOPE) * self.plain + LIFT;
        let usual = plain + stands_out * (evened - plain);
        match looked {
            ..1.0 => looked * usual + (1.0 - looked) * (structure + minus_ln_seen),
            _ => usual + (looked - 1.0) * (self.missing - minus_ln_seen),
        }
    }
}

/// For an observed edge with this probability. False edges are no random sample either.
pub fn of_observed(probability: f64, false_share: Believed) -> f64 {
    SLOPE * (log_odds(probability) + false_share.centre) - false_share.centre
}

/// By the number of measurements alone.
pub fn looked(target: &Target, evidence: Evidence) -> f64 {
    match evidence {
        Evidence::Trials { n, .. } if target.tally().has_unseen() => {
            f64::from(n) / target.tally().usual_trials()
        }
        _ => 1.0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_odds_rise_with_the_structure_and_less_far_in_a_sparse_network() {
        let odds = |plain: f64, structure: f64| {
            let missing = log_odds(1.0 / 3.0);
            Untested { missing, plain }.log_odds(structure, 1.0)
        };
        for plain in [-12.0, -6.0, -1.0] {
            let rising = (-30..150).map(|step| odds(plain, plain + f64::from(step) / 10.0));
            assert!(rising.is_sorted(), "{plain}");
        }
        assert!(odds(-10.0, 0.0) + 1.0 < odds(-3.0, 0.0));
    }
}

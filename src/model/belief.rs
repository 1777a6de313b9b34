//! The one belief about each error rate, in whichever words it was given.

use super::errors::{ErrorModel, ErrorPriors, OwnRates, PerRate, Rate, RatePrior, Unset};
use super::rates_from::RatesFrom;
use super::settings::ModelSettings;
use super::tally::Tally;
use crate::priors;

/// The weight of a share that the user states.
pub const FAIRLY_SURE: f64 = 5.0;
/// Stands for a share of 0, so that a verdict can still contradict it.
const LEAST_SHARE: f64 = 1e-9;

/// The Beta law with this mean whose smaller argument is `weight`. That fixes the spread relative to
/// the rate, so a weight means as much at 0.01% as at 20%.
pub fn beta_about(mean: f64, weight: f64) -> [f64; 2] {
    let total = weight / mean.min(1.0 - mean);
    [mean * total, (1.0 - mean) * total]
}

impl ModelSettings {
    /// Priors on the tests that were left at their defaults follow. The paper has no model of counts.
    pub fn set_rates_from(&mut self, source: RatesFrom) {
        if (source, self.errors) == (RatesFrom::Structure, ErrorModel::Counts) {
            self.errors = ErrorModel::Uniform;
        }
        let ([before, after], own) = (
            [self.rates_from, source].map(RatesFrom::test_priors),
            [&mut self.test_misses, &mut self.test_false_hits],
        );
        for (side, prior) in own.into_iter().enumerate() {
            if *prior == before[side] {
                *prior = after[side];
            }
        }
        self.rates_from = source;
    }

    /// The missing share for p, and the false share for q, if the user stated it.
    pub fn share(&self, rate: Rate) -> Option<f64> {
        PerRate {
            p: self.missing_share,
            q: self.false_share,
        }[rate]
    }

    /// Whether the user gave a belief about the rate, in whichever words. In the paper's method a prior
    /// states no share, since the structure settles that.
    pub fn is_stated(&self, rate: Rate) -> bool {
        let has_prior = self.prior_on(rate) != RatePrior::default();
        self.share(rate).is_some() || (has_prior && self.rates_from == RatesFrom::Repeats)
    }

    /// Makes this share the belief about its rate, or goes back to the default belief.
    pub fn set_share(&mut self, rate: Rate, share: Option<f64>) {
        if self.rates_from == RatesFrom::Repeats {
            self.set_prior_on(rate, RatePrior::default());
        }
        match rate {
            Rate::P => self.missing_share = share,
            Rate::Q => self.false_share = share,
        }
    }

    /// The Beta law of a rate before the data, unless the rate is fixed or absent, or the law sampled.
    pub fn beta_prior(&self, rate: Rate, tally: &Tally) -> Option<[f64; 2]> {
        let RatePrior { shape, fixed: None } = self.prior_on(rate) else {
            return None;
        };
        let unset = self.errors.definition().unset_hyperparameters?;
        let completed = shape.map(|value| value.unwrap_or(1.0));
        let about = |(share, weight): (f64, f64)| {
            beta_about(tally.rate_for(rate, share.max(LEAST_SHARE)), weight)
        };
        match (self.rates_from, self.share(rate), rate) {
            (RatesFrom::Structure, ..) if unset != Unset::One => Some([shape[0]?, shape[1]?]),
            (RatesFrom::Structure, ..) => Some(completed),
            _ if shape != [None; 2] => Some(completed),
            (_, Some(share), _) => Some(about((share, FAIRLY_SURE))),
            (_, None, Rate::P) => Some(priors::MISSING_SHARE),
            (_, None, Rate::Q) => Some(about(priors::FALSE_SHARE)),
        }
    }

    /// Whether the chains are told the rates, and have no say in them.
    ///
    /// Rates of each pair or observer can be learned only together with the network, and that is
    /// safe only where most pairs were measured again.
    pub fn holds_rates(&self, tally: &Tally) -> bool {
        let definition = self.errors.definition();
        self.rates_from == RatesFrom::Repeats
            && definition.unset_hyperparameters.is_some()
            && (definition.own_rates == OwnRates::None || !tally.is_mostly_repeated())
    }

    /// The error model that a chain works with, and its priors.
    pub fn errors_in_chains(&self, tally: &Tally) -> (ErrorModel, ErrorPriors) {
        let mut priors = self.error_priors();
        if self.rates_from == RatesFrom::Repeats {
            priors.rates = PerRate::default();
            let beliefs = Rate::BOTH.map(|rate| self.beta_prior(rate, tally));
            priors.means = beliefs[0].zip(beliefs[1]).map(|(p, q)| PerRate { p, q });
        }
        let has_own_rates = self.errors.definition().own_rates != OwnRates::None;
        let errors = if has_own_rates && self.holds_rates(tally) {
            ErrorModel::Uniform
        } else {
            self.errors
        };
        (errors, priors)
    }

    /// Whether chains under the two settings sample one posterior. With the rates from the
    /// structure, the shares reach only the chances.
    pub fn samples_like(&self, other: &Self) -> bool {
        let for_chains = |model: &Self| match model.rates_from {
            RatesFrom::Repeats => model.clone(),
            RatesFrom::Structure => Self {
                missing_share: None,
                false_share: None,
                ..model.clone()
            },
        };
        for_chains(self) == for_chains(other)
    }
}

//! One way that things may be: a value for each of the law's unknowns.

use super::cases::{Case, slope_prior};
use super::histogram::Histogram;
use super::quantiles::Quantiles;
use super::totals::Totals;
use crate::model::{PerRate, Rate};
use crate::number::logistic;
use crate::sampler::Target;

/// The missing share, the false share, the slope, and the two error rates of a test.
pub const UNKNOWNS: usize = 5;
/// A standard normal score for each.
pub type Scores = [f64; UNKNOWNS];

/// Below this, the order of the list would mean nothing.
const LEAST_SLOPE: f64 = 0.05;

#[derive(Clone, Copy, Debug)]
pub struct Scenario {
    intercepts: PerRate<f64>,
    pub slope: f64,
    /// Of the measurements. Absent where the chains sample them, or there are none.
    pub rates: Option<PerRate<f64>>,
    pub test_rates: PerRate<f64>,
}

impl Scenario {
    /// That a pair with these log-odds is missing, for p, or false, for q.
    pub fn chance_of(&self, error: Rate, log_odds: f64) -> f64 {
        logistic(self.log_odds_of(error, log_odds))
    }

    pub fn log_odds_of(&self, error: Rate, log_odds: f64) -> f64 {
        self.intercepts[error]
            + if error == Rate::P {
                self.slope * log_odds
            } else {
                log_odds
            }
    }

    /// That a test is positive, given the chance of an edge.
    pub fn hit_chance(&self, edge: f64) -> f64 {
        edge * (1.0 - self.test_rates.p) + (1.0 - edge) * self.test_rates.q
    }
}

/// The law before any test.
pub struct Prior<'a> {
    totals: &'a Totals,
    slope: [f64; 2],
    test_rates: [Quantiles; 2],
    histograms: PerRate<Histogram>,
}

impl<'a> Prior<'a> {
    pub fn new(totals: &'a Totals, target: &Target, cases: &[Case]) -> Self {
        Self {
            totals,
            slope: slope_prior(target),
            test_rates: target
                .model
                .test_priors()
                .map(|prior| Quantiles::beta(prior, true)),
            histograms: histograms(cases.iter()),
        }
    }

    pub fn scenario(&self, &[p, q, slope, misses, false_hits]: &Scores) -> Scenario {
        let (errors, rates) = self.totals.at(PerRate { p, q });
        let slopes = PerRate {
            p: (self.slope[0] + self.slope[1] * slope).max(LEAST_SLOPE),
            q: 1.0,
        };
        let test_rate = |law: &Quantiles, score| logistic(law.log_odds(score).clamp(-30.0, 30.0));
        Scenario {
            intercepts: PerRate::from_fn(|side| {
                self.histograms[side].intercept(slopes[side], errors[side])
            }),
            slope: slopes.p,
            rates,
            test_rates: PerRate {
                p: test_rate(&self.test_rates[0], misses),
                q: test_rate(&self.test_rates[1], false_hits),
            },
        }
    }
}

pub fn histograms<'a>(cases: impl Iterator<Item = &'a Case> + Clone) -> PerRate<Histogram> {
    PerRate::from_fn(|side| {
        let own = cases.clone().filter(|case| case.side == side);
        Histogram::new(own.map(|case| (case.log_odds, case.weight)))
    })
}

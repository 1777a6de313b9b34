//! One way that things may be: a value for each of the law's unknowns.

use super::case::{Case, Lot};
use super::cases::slope_prior;
use super::histogram::Histogram;
use super::quantiles::Quantiles;
use super::totals::Totals;
use crate::model::{DyadLaw, PerRate, Rate};
use crate::number::logistic;
use crate::priors::SLOPE_OF_SHORT_LOOKS;
use crate::sampler::Target;

/// The missing share, the false share, the slope, the two error rates of a test, and the lack from short looks.
pub const UNKNOWNS: usize = 6;
/// A standard normal score for each.
pub type Scores = [f64; UNKNOWNS];

/// Below this, the order of the list would mean nothing.
const LEAST_SLOPE: f64 = 0.05;

#[derive(Clone, Debug)]
pub struct Scenario {
    /// The intercept and the slope of each lot.
    pub lines: Vec<[f64; 2]>,
    /// Of the measurements. Absent where the chains sample them, or there are none.
    pub rates: Option<PerRate<f64>>,
    pub dyads: Option<DyadLaw>,
    pub test_rates: PerRate<f64>,
}

impl Scenario {
    /// That a pair of this lot with these log-odds is not as observed.
    pub fn chance_of(&self, lot: Lot, log_odds: f64) -> f64 {
        logistic(self.log_odds_of(lot, log_odds))
    }

    pub fn log_odds_of(&self, lot: Lot, log_odds: f64) -> f64 {
        let [intercept, slope] = self.lines[lot.index()];
        intercept + slope * log_odds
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
    lots: Vec<(Rate, Histogram)>,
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
            lots: histograms(cases.iter()),
        }
    }

    pub fn scenario(&self, &[p, q, slope, misses, false_hits, lack]: &Scores) -> Scenario {
        let expected = self.totals.at(PerRate { p, q }, lack);
        let line = |(lot, (side, histogram)): (u8, &(Rate, Histogram))| {
            let [mean, sd] = match side {
                Rate::Q => [1.0, 0.0],

                Rate::P if Lot(lot) == Lot::HARDLY_LOOKED_AT => SLOPE_OF_SHORT_LOOKS,
                Rate::P => self.slope,
            };
            let slope = (mean + sd * slope).max(LEAST_SLOPE);
            [
                histogram.intercept(slope, expected.errors[usize::from(lot)]),
                slope,
            ]
        };
        let test_rate = |law: &Quantiles, score| logistic(law.log_odds(score).clamp(-30.0, 30.0));
        Scenario {
            lines: (0..).zip(&self.lots).map(line).collect(),
            rates: expected.rates,
            dyads: expected.dyads,
            test_rates: PerRate {
                p: test_rate(&self.test_rates[0], misses),
                q: test_rate(&self.test_rates[1], false_hits),
            },
        }
    }
}

/// For each lot up to the last that has a case, its side and its histogram.
pub fn histograms<'a>(cases: impl Iterator<Item = &'a Case> + Clone) -> Vec<(Rate, Histogram)> {
    let last = cases.clone().map(|case| case.lot).fold(Lot::SEEN, Lot::max);
    let of_lot = |lot: u8| {
        let own = cases.clone().filter(|case| case.lot == Lot(lot));
        let side = own.clone().next().map_or(Rate::P, |case| case.side);
        (
            side,
            Histogram::new(own.map(|case| (case.log_odds, case.weight))),
        )
    };
    (0..=last.0).map(of_lot).collect()
}

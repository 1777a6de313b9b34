//! The error rates of observers and of follow-up tests.

use super::Estimate;
use crate::posterior::{RateEstimate, Reliability};

/// How often one observer errs, or how often the tests do.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ErrorRates {
    /// The sightings that it reported, or the positive tests.
    pub reports: u64,
    /// How many of those are expected to be false.
    pub false_reports: f64,
    /// The rate of missing an edge.
    pub p: Estimate,
    /// The rate of seeing an edge that is not there.
    pub q: Estimate,
}

impl ErrorRates {
    pub(super) fn of(own: Reliability) -> Self {
        let estimate = |rate: RateEstimate| {
            let [low, high] = rate.interval();
            Estimate {
                mean: rate.mean,
                sd: rate.variance.max(0.0).sqrt(),
                low,
                high,
                rhat: None,
                ess: None,
            }
        };
        Self {
            reports: own.reports(),
            false_reports: own.0.q.wrong,
            p: estimate(own.0.p),
            q: estimate(own.0.q),
        }
    }
}

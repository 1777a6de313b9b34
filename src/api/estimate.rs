//! The posterior of one number.

use crate::posterior::Summary;

/// The posterior of one number.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The mean.
    pub mean: f64,
    /// The standard deviation.
    pub sd: f64,
    /// The lower end of the central 95% interval.
    pub low: f64,
    /// The upper end of the central 95% interval.
    pub high: f64,
    /// Rank-normalised split R-hat, which should be under 1.01. Absent for a constant.
    pub rhat: Option<f64>,
    /// The bulk effective sample size, which should be at least 400. Absent for a constant.
    pub ess: Option<f64>,
}

impl Estimate {
    pub(super) fn of(summary: &Summary) -> Self {
        Self {
            mean: summary.mean,
            sd: summary.sd,
            low: summary.low,
            high: summary.high,
            rhat: summary.rhat,
            ess: summary.ess,
        }
    }
}

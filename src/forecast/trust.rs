//! What fair results say of each piece of side evidence: whether the missing edges follow it as the hidden ones do.

use super::case::Case;
use super::checks::{Check, Lessons};
use super::scenario::{Prior, UNKNOWNS};
use super::totals::Totals;
use crate::learning::{TRUSTS, Trusts};
use crate::priors::TRUST_LEVELS;
use crate::sampler::Target;
use crate::tempering::{normalised, prior_points};

/// One in so many of the prior's scenarios weighs the levels.
const STRIDE: usize = 3;

/// Gives each trust its posterior mean in turn, and moves the log-odds with it.
pub fn weigh(
    cases: &mut [Case],
    checks: &[Check],
    totals: &Totals,
    target: &Target,
) -> [f64; TRUSTS] {
    std::array::from_fn(|trust| {
        let usual = Trusts::usual(trust);
        if !checks
            .iter()
            .any(|check| check.teaches() && cases[check.case].parts.get(trust) != 0.0)
        {
            return usual;
        }
        let before: Vec<_> = cases.iter().map(|case| case.log_odds).collect();
        let set = |cases: &mut [Case], level: f64| {
            for (case, before) in cases.iter_mut().zip(&before) {
                case.log_odds = before + (level - usual) as f32 * case.parts.get(trust);
            }
        };
        let mut ln_weights = Trusts::prior(trust).map(f64::ln);
        for (level, ln_weight) in TRUST_LEVELS.into_iter().zip(&mut ln_weights) {
            set(cases, level);
            *ln_weight += ln_evidence(
                &Prior::new(totals, target, cases),
                &Lessons::new(checks, cases),
            );
        }
        let mean = normalised(&ln_weights)
            .iter()
            .zip(TRUST_LEVELS)
            .map(|(weight, level)| weight * level)
            .sum();
        set(cases, mean);
        mean
    })
}

/// Up to a constant.
fn ln_evidence(prior: &Prior, lessons: &Lessons) -> f64 {
    let points = prior_points::<UNKNOWNS>().into_iter().step_by(STRIDE);
    let heights: Vec<_> = points
        .map(|point| lessons.ln_likelihood(&prior.scenario(&point)))
        .collect();
    let top = heights.iter().copied().fold(f64::MIN, f64::max);
    top + heights
        .iter()
        .map(|height| (height - top).exp())
        .sum::<f64>()
        .ln()
}

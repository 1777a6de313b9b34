//! The shares of missing and of false edges, and what each rests on.

use crate::diagnostics::{BetaMixture, central, mean, variance};
use crate::model::{PerRate, Rate, RatesFrom};
use crate::posterior::pooling::{RetainedSet, chains_of};
use crate::posterior::recording::TraceRow;
use crate::sampler::Target;

/// Repeats have measured a rate once its sd is under this share of the belief's.
pub const MEASURED: f64 = 0.5;
/// A belief has moved once its mean or its sd has changed by this share of its sd.
const MOVED: f64 = 0.1;

/// Of a mean and an sd.
pub fn has_moved(before: [f64; 2], after: [f64; 2]) -> bool {
    (0..2).any(|moment| (after[moment] - before[moment]).abs() > MOVED * before[1])
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    Assumed,
    PartlyMeasured,
    Measured,
    /// Inferred together with the groups, as in the paper.
    Structure,
    Fixed,
    /// Each pair came with its own probability.
    Given,
}

/// Of the true edges that the data lack, or of the observed edges that are false.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Share {
    pub mean: f64,
    /// The ends of the central 95% interval.
    pub low: f64,
    pub high: f64,
    pub basis: Basis,
}

/// Those of the chains' own states.
pub fn shares(target: &Target, sets: &[RetainedSet]) -> PerRate<Share> {
    let observed = target.data.observed().count() as f64;
    let rows = chains_of(sets).flat_map(|chain| chain.rows());
    PerRate::from_fn(|rate| {
        let share = |(_, row): &(u64, TraceRow)| {
            let wholes = PerRate {
                p: row.draw.edges as f64,
                q: observed,
            };
            row.draw.errors(observed)[rate] / wholes[rate].max(1.0)
        };
        let [mean, low, high] = central(rows.clone().map(share));
        Share {
            mean,
            low,
            high,
            basis: basis(target, rate),
        }
    })
}

/// Before any test or verdict.
pub fn basis(target: &Target, rate: Rate) -> Basis {
    let (model, tally) = (&target.model, target.tally());
    let is_counted = rate == Rate::P && target.count_law().is_some();

    match (target.held_rates(), model.beta_prior(rate, tally)) {
        _ if model.errors.definition().unset_hyperparameters.is_none() => Basis::Given,
        _ if model.prior_on(rate).fixed.is_some() => Basis::Fixed,
        _ if model.rates_from == RatesFrom::Structure => Basis::Structure,
        _ if !(tally.has_repeats() || is_counted) => Basis::Assumed,
        (Some(held), Some([a, b])) => {
            let values: Vec<f64> = held.values().iter().map(|each| each.rates[rate]).collect();
            let belief = BetaMixture::new(vec![(a, b)]);
            let (centre, sd) = (mean(&values), variance(&values).sqrt());
            // Relative to the rate, which the repeats may have moved far.
            let narrowing = (sd / centre.max(belief.mean)) / (belief.sd / belief.mean);
            if narrowing < MEASURED {
                Basis::Measured
            } else if has_moved([belief.mean, belief.sd], [centre, sd]) {
                Basis::PartlyMeasured
            } else {
                Basis::Assumed
            }
        }
        _ => Basis::Measured,
    }
}

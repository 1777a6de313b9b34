//! The shares of missing and of false edges, and what each rests on.

use crate::diagnostics::{BetaMixture, mean, quantile, sorted, variance};
use crate::model::{PerRate, Rate, RatesFrom};
use crate::posterior::pooling::{RetainedSet, chains_of};
use crate::sampler::Target;

/// Repeats have measured a rate once its sd is under this share of the belief's.
const MEASURED: f64 = 0.5;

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
    /// Its mean in the networks that were sampled. Only the structure makes it stray from `mean`.
    pub sampled: f64,
}

pub fn shares(target: &Target, sets: &[RetainedSet]) -> PerRate<Share> {
    let observed = target.data.observed().count() as f64;
    let draws = chains_of(sets)
        .flat_map(|chain| chain.rows())
        .map(|(_, row)| {
            let edges = row.draw.edges as f64;
            let kept = (row.draw.similarity * (edges + observed) / 2.0).round();
            PerRate {
                p: (edges - kept) / edges.max(1.0),
                q: (observed - kept) / observed.max(1.0),
            }
        });
    PerRate::from_fn(|rate| {
        let sampled = Share::of(
            draws.clone().map(|shares| shares[rate]).collect(),
            basis(target, rate),
        );
        held_shares(target, rate).map_or(sampled, |held| Share {
            sampled: sampled.mean,
            ..held
        })
    })
}

/// Absent where only the chains know the share.
pub fn held_shares(target: &Target, rate: Rate) -> Option<Share> {
    let measured: f64 = target.tally().classes.iter().map(|class| class.pairs).sum();
    let is_known = rate == Rate::Q
        || (measured == target.data.possible_pairs() as f64
            && !target
                .count_law()
                .is_some_and(|_| target.data.has_unwatched_pairs()));
    let held = target.held_rates().filter(|_| is_known)?;
    Some(Share::of(
        held.values().iter().map(|each| each.shares[rate]).collect(),
        basis(target, rate),
    ))
}

impl Share {
    fn of(values: Vec<f64>, basis: Basis) -> Self {
        let values = sorted(values);
        Self {
            mean: mean(&values),
            low: quantile(&values, 0.025),
            high: quantile(&values, 0.975),
            basis,
            sampled: mean(&values),
        }
    }
}

fn basis(target: &Target, rate: Rate) -> Basis {
    let (model, tally) = (&target.model, target.tally());
    let is_counted = rate == Rate::P && target.count_law().is_some();
    let is_tested = (target.evidence.as_ref()).is_some_and(|tests| tests.bears_on(rate));
    match (target.held_rates(), model.beta_prior(rate, tally)) {
        _ if model.errors.definition().unset_hyperparameters.is_none() => Basis::Given,
        _ if model.prior_on(rate).fixed.is_some() => Basis::Fixed,
        _ if model.rates_from == RatesFrom::Structure => Basis::Structure,
        _ if !(tally.has_repeats() || is_counted || is_tested) => Basis::Assumed,
        (Some(held), Some([a, b])) => {
            let values: Vec<f64> = held.values().iter().map(|each| each.rates[rate]).collect();
            let belief = BetaMixture::new(vec![(a, b)]);
            // Relative to the rate, which the repeats may have moved far.
            let narrowing = (variance(&values).sqrt() / mean(&values).max(belief.mean))
                / (belief.sd / belief.mean);
            if narrowing < MEASURED {
                Basis::Measured
            } else {
                Basis::PartlyMeasured
            }
        }
        _ => Basis::Measured,
    }
}

//! The posterior of one scalar quantity.

use super::kept::{Kept, KeptChain, chains_of};
use crate::diagnostics::{
    BetaMixture, Diagnostics, evenly, histogram, mean, quantile, sorted, variance,
};
use crate::model::RateLaw;
use crate::posterior::quantity::Quantity;
use crate::posterior::recording::TraceRow;

pub const RHAT_LIMIT: f64 = 1.01;
pub const ESS_NEEDED: f64 = 400.0;
/// Above this R-hat, a difference between chains is plain to see.
pub const RHAT_FAR: f64 = 1.1;
const FEWEST_DRAWS: usize = 4;
const DENSITY_BINS: usize = 60;

/// How well the chains have explored one quantity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mixing {
    /// The same in every draw, so there is nothing to check.
    Constant,
    /// R-hat < 1.01 and bulk ESS ≥ 400.
    Good,
    TooFewDraws,
    /// The chains, or the halves of one, differ by more than chance allows.
    Disagree,
    /// Each chain is steady, around a value of its own.
    DifferentModes,
}

/// Mean, spread and diagnostics over all chains, without warm-up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Summary {
    pub mean: f64,
    pub sd: f64,
    /// The ends of the central 95% interval.
    pub low: f64,
    pub high: f64,
    /// The Monte Carlo error of the mean. This and the next three are absent for a constant, and
    /// with under four draws a chain.
    pub error: Option<f64>,
    pub rhat: Option<f64>,
    /// The bulk effective sample size.
    pub ess: Option<f64>,
    pub tail_ess: Option<f64>,
    pub mixing: Mixing,
}

/// One quantity, three ways.
#[derive(Clone, Debug, PartialEq)]
pub struct Estimate {
    pub quantity: Quantity,
    pub posterior: Summary,
    /// On the observed network, for edges, similarity, assortativity and clustering.
    pub observed: Option<f64>,
    /// On the pairs with probability above ½, for the same four.
    pub reconstructed: Option<f64>,
    /// (value, density) at evenly spaced values. Empty for a constant.
    pub density: Vec<(f64, f64)>,
}

/// The values of one quantity after warm-up.
pub struct Sample {
    /// Thinned to one length, for the diagnostics.
    chains: Vec<Vec<f64>>,
    /// Sorted, with each chain's share in proportion to its sweeps.
    pooled: Vec<f64>,
    /// What the means of the sets allow the effective sample size to be, where sets have several chains.
    most_ess: f64,
}

impl Sample {
    /// The diagnostics look at no more than `most` values a chain.
    pub fn new(
        sets: &[Kept],
        most: usize,
        values: impl Fn(&KeptChain) -> Vec<f64>,
    ) -> Option<Self> {
        let values: Vec<_> = chains_of(sets)
            .map(|chain| (chain.sweeps(), values(&chain)))
            .collect();
        let pooled = sorted(in_proportion(&values));
        let most_ess = most_ess(sets, &values, &pooled);
        // A chain that has only just joined would cut all the others down to nothing.
        let fewest = if values.iter().any(|chain| chain.1.len() >= FEWEST_DRAWS) {
            FEWEST_DRAWS
        } else {
            1
        };
        let filled = values
            .iter()
            .map(|chain| &chain.1)
            .filter(|values| values.len() >= fewest);
        let length = filled.clone().map(Vec::len).min()?.min(most);
        Some(Self {
            chains: filled
                .map(|values| evenly(values, length).copied().collect())
                .collect(),
            pooled,
            most_ess,
        })
    }

    fn is_constant(&self) -> bool {
        let (first, last) = (self.pooled[0], self.pooled[self.pooled.len() - 1]);
        // Running sums leave rounding noise in a quantity that never truly changes.
        last - first <= 1e-11 * last.abs()
    }

    pub fn summary(&self) -> Summary {
        let checks = if self.is_constant() {
            None
        } else {
            Diagnostics::of(&self.chains).map(|checks| checks.with_ess_up_to(self.most_ess))
        };
        let middle = quantile(&self.pooled, 0.5);
        let (mean, sd) = if self.is_constant() {
            (middle, 0.0)
        } else {
            (mean(&self.pooled), variance(&self.pooled).sqrt())
        };
        Summary {
            mean,
            sd,
            low: quantile(&self.pooled, 0.025),
            high: quantile(&self.pooled, 0.975),
            error: checks.map(|checks| sd / checks.mean_ess.sqrt()),
            rhat: checks.map(|checks| checks.rhat),
            ess: checks.map(|checks| checks.bulk_ess),
            tail_ess: checks.map(|checks| checks.tail_ess),
            mixing: self.mixing(checks),
        }
    }

    fn mixing(&self, checks: Option<Diagnostics>) -> Mixing {
        let Some(checks) = checks else {
            return if self.is_constant() && self.chains[0].len() >= FEWEST_DRAWS {
                Mixing::Constant
            } else {
                Mixing::TooFewDraws
            };
        };
        if checks.rhat < RHAT_LIMIT {
            return if checks.bulk_ess >= ESS_NEEDED {
                Mixing::Good
            } else {
                Mixing::TooFewDraws
            };
        }
        // Taken alone, each chain shows how much it has seen, whatever the others say.
        let alone = |chain: &Vec<f64>| {
            Diagnostics::of(std::slice::from_ref(chain))
                .map_or((1.0, chain.len() as f64), |own| (own.rhat, own.bulk_ess))
        };
        let alone: Vec<_> = self.chains.iter().map(alone).collect();
        let seen: f64 = alone.iter().map(|own| own.1).sum();
        // With n effective draws in each half chain, chance alone gives an R-hat near 1 + 1/(2n).
        let beyond_chance = checks.rhat > 1.0 + 5.0 * alone.len() as f64 / seen;
        if checks.rhat > RHAT_FAR && alone.iter().all(|own| own.0 < 1.05 && own.1 >= 50.0) {
            Mixing::DifferentModes
        } else if beyond_chance && self.chains[0].len() >= 50 {
            Mixing::Disagree
        } else {
            Mixing::TooFewDraws
        }
    }
}

/// The chains of a set may be too short to show their autocorrelation, and hand on their rates.
fn most_ess(sets: &[Kept], chains: &[(u64, Vec<f64>)], pooled: &[f64]) -> f64 {
    let mut rest = chains.iter();
    let of_set = |set: &Kept| -> Vec<f64> {
        let own = rest
            .by_ref()
            .take(chains_of(std::slice::from_ref(set)).count());
        own.flat_map(|chain| &chain.1).copied().collect()
    };
    let filled = sets.iter().map(of_set).filter(|values| !values.is_empty());
    let means: Vec<f64> = filled.map(|values| mean(&values)).collect();
    if means.len() < 2 || chains.len() == sets.len() {
        return f64::INFINITY;
    }
    means.len() as f64 * variance(pooled) / variance(&means)
}

/// Pools (sweeps, items) of several chains, thinning those that were recorded more densely.
fn in_proportion<T: Copy>(chains: &[(u64, Vec<T>)]) -> Vec<T> {
    let filled = chains.iter().filter(|chain| !chain.1.is_empty());
    let sparsest = filled
        .clone()
        .map(|(sweeps, items)| items.len() as f64 / *sweeps as f64)
        .fold(f64::INFINITY, f64::min);
    filled
        .flat_map(|(sweeps, items)| evenly(items, (sparsest * *sweeps as f64).ceil() as usize))
        .copied()
        .collect()
}

impl Estimate {
    /// Leaves out the observed and reconstructed values.
    pub fn new(quantity: Quantity, sets: &[Kept], most: usize) -> Option<Self> {
        let sample = Sample::new(sets, most, |chain| chain.values(quantity))?;
        let mut posterior = sample.summary();
        let density = if let Some(law) = beta_mixture(quantity, sets) {
            posterior = Summary {
                mean: law.mean,
                sd: law.sd,
                low: law.quantile(0.025),
                high: law.quantile(0.975),
                ..posterior
            };
            law.density(DENSITY_BINS)
        } else if sample.is_constant() {
            Vec::new()
        } else {
            histogram(&sample.pooled, DENSITY_BINS)
        };
        Some(Self {
            quantity,
            posterior,
            observed: None,
            reconstructed: None,
            density,
        })
    }
}

pub fn summary_of(estimates: &[Estimate], quantity: Quantity) -> Option<Summary> {
    let found = estimates
        .iter()
        .find(|estimate| estimate.quantity == quantity);
    found.map(|estimate| estimate.posterior)
}

/// The posterior of a rate whose law is Beta given each draw.
fn beta_mixture(quantity: Quantity, sets: &[Kept]) -> Option<BetaMixture> {
    let Quantity::Rate(rate) = quantity else {
        return None;
    };
    let law = |(_, row): &(u64, TraceRow)| match row.draw.rates?[rate] {
        RateLaw::Beta(a, b) => Some((a, b)),
        RateLaw::Point(_) => None,
    };
    let laws: Vec<_> = chains_of(sets)
        .map(|chain| {
            (
                chain.sweeps(),
                chain.rows().iter().filter_map(law).collect(),
            )
        })
        .collect();
    let laws = in_proportion(&laws);
    (!laws.is_empty()).then(|| BetaMixture::new(laws))
}

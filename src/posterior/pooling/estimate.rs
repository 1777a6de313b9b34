//! The posterior of one scalar quantity.

use super::retained::{RetainedChain, RetainedSet, chains_of};
use crate::diagnostics::{
    BetaMixture, Diagnostics, evenly, histogram, mean, quantile, sorted, variance,
};
use crate::model::RateLaw;
use crate::posterior::quantity::Quantity;
use crate::posterior::recording::TraceRow;

/// The strict limits, after Vehtari et al. (2021).
pub const RHAT_LIMIT: f64 = 1.01;
pub const ESS_NEEDED: f64 = 400.0;
/// Those for a stable estimate. Its Monte Carlo error is then under a sixth of its sd.
pub const STABLE_RHAT: f64 = 1.05;
pub const STABLE_ESS: f64 = 36.0;
/// Above this R-hat, a difference between chains is plain to see.
pub const RHAT_FAR: f64 = 1.1;
const FEWEST_DRAWS: usize = 4;
/// A chain that is so many times shorter than the median one is left out of the diagnostics, which
/// thin all chains to one length.
const MUCH_SHORTER: usize = 2;
const DENSITY_BINS: usize = 60;

/// How well the chains have explored one quantity, from the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mixing {
    /// The same in every draw, so there is nothing to check.
    Constant,
    /// Drawn from the law and not by the chains, so there is nothing to check either.
    Direct,
    Good,
    Stable,
    TooFewDraws,
    /// The chains, or their earlier and later draws, plainly differ.
    Disagree,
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

/// One quantity, in the posterior and in the data.
#[derive(Clone, Debug, PartialEq)]
pub struct Estimate {
    pub quantity: Quantity,
    pub posterior: Summary,
    /// On the observed network, for a statistic of one network.
    pub observed: Option<f64>,
    /// (value, density) at evenly spaced values. Empty for a constant.
    pub density: Vec<(f64, f64)>,
}

/// The values of one quantity after warm-up.
pub struct Sample {
    chains: Vec<Vec<f64>>,
    /// Sorted, with each chain's share in proportion to its sweeps.
    pooled: Vec<f64>,
    /// The diagnostics look at no more values of a chain than this.
    most: usize,
}

impl Sample {
    pub fn new(
        sets: &[RetainedSet],
        most: usize,
        values: impl Fn(&RetainedChain) -> Vec<f64>,
    ) -> Option<Self> {
        let chains: Vec<_> = chains_of(sets).map(|chain| values(&chain)).collect();
        Self::of(in_proportion(sets, &chains), chains, most)
    }

    /// `pooled` gives the estimate, and `chains` the diagnostics.
    pub fn of(pooled: Vec<f64>, mut chains: Vec<Vec<f64>>, most: usize) -> Option<Self> {
        chains.retain(|own| !own.is_empty());
        (!pooled.is_empty()).then(|| Self {
            chains,
            pooled: sorted(pooled),
            most,
        })
    }

    fn is_constant(&self) -> bool {
        let (first, last) = (self.pooled[0], self.pooled[self.pooled.len() - 1]);
        // Running sums leave rounding noise in a quantity that never truly changes.
        last - first <= 1e-11 * last.abs()
    }

    fn diagnostics(&self) -> Option<Diagnostics> {
        let lengths = sorted(self.chains.iter().map(|own| own.len() as f64).collect());
        let median = (!lengths.is_empty()).then(|| quantile(&lengths, 0.5))?;
        let long = (self.chains.iter()).filter(|own| (MUCH_SHORTER * own.len()) as f64 >= median);
        let length = long.clone().map(Vec::len).min()?.min(self.most);
        let thinned = |own: &Vec<f64>| {
            (0..length)
                .map(|row| own[row * own.len() / length])
                .collect()
        };
        Diagnostics::of(&long.map(thinned).collect::<Vec<_>>())
    }

    pub fn summary(&self) -> Summary {
        let checks = (!self.is_constant()).then(|| self.diagnostics()).flatten();
        let mixing = match checks {
            None if self.is_constant() && self.pooled.len() >= FEWEST_DRAWS => Mixing::Constant,
            Some(found) if found.rhat >= RHAT_FAR => Mixing::Disagree,
            Some(found) if found.rhat < RHAT_LIMIT && found.bulk_ess >= ESS_NEEDED => Mixing::Good,
            Some(found) if found.rhat < STABLE_RHAT && found.bulk_ess >= STABLE_ESS => {
                Mixing::Stable
            }
            _ => Mixing::TooFewDraws,
        };

        let (mean, sd) = match self.is_constant() {
            true => (quantile(&self.pooled, 0.5), 0.0),
            false => (mean(&self.pooled), variance(&self.pooled).sqrt()),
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
            mixing,
        }
    }

    /// Empty for a constant.
    pub fn density(&self) -> Vec<(f64, f64)> {
        match self.is_constant() {
            true => Vec::new(),
            false => histogram(&self.pooled, DENSITY_BINS),
        }
    }
}

/// Pools the items of each of the sets' chains, thinning those that were recorded more densely.
fn in_proportion<T: Copy>(sets: &[RetainedSet], items: &[Vec<T>]) -> Vec<T> {
    let sweeps = chains_of(sets).map(|chain| chain.sweeps() as f64);
    let filled = sweeps.zip(items).filter(|chain| !chain.1.is_empty());
    let sparsest = filled
        .clone()
        .map(|(sweeps, items)| items.len() as f64 / sweeps)
        .fold(f64::INFINITY, f64::min);
    filled
        .flat_map(|(sweeps, items)| evenly(items, (sparsest * sweeps).ceil() as usize))
        .copied()
        .collect()
}

impl Estimate {
    /// Leaves out the observed value.
    pub fn new(quantity: Quantity, sets: &[RetainedSet], most: usize) -> Option<Self> {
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
        } else {
            sample.density()
        };
        Some(Self {
            quantity,
            posterior,
            observed: None,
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
fn beta_mixture(quantity: Quantity, sets: &[RetainedSet]) -> Option<BetaMixture> {
    let Quantity::Rate(rate) = quantity else {
        return None;
    };
    let law = |(_, row): &(u64, TraceRow)| match row.draw.rates?[rate] {
        RateLaw::Beta(a, b) => Some((a, b)),
        RateLaw::Point(_) => None,
    };
    let laws = chains_of(sets).map(|chain| chain.rows().iter().filter_map(law).collect());
    let laws = in_proportion(sets, &laws.collect::<Vec<_>>());
    (!laws.is_empty()).then(|| BetaMixture::new(laws))
}

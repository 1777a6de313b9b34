//! P(data | A) under each error model.
//!
//! Pairs with equal evidence form a class, and a model sees only classes. To add a model, add a
//! variant to [`Likelihood`] that answers `odds`, `ln_likelihood` and `rates`.

mod extrinsic;
mod heterogeneous;
mod uniform;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::data::{ErrorModel, Evidence, Measurements, ModelSettings, Verdict};
use extrinsic::Extrinsic;
pub use heterogeneous::Heterogeneous;
use uniform::Uniform;

/// The law of an error rate, given the current state.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Rate {
    /// Uniform errors: Beta(a, b).
    Beta(f64, f64),
    /// A fixed rate, or the mean rate under heterogeneous errors.
    Point(f64),
}

/// What the data and the user say about a link: an index of its evidence, and its verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EvidenceClass(u32);

impl EvidenceClass {
    const CONFIRMED: u32 = 1 << 31;
    const REJECTED: u32 = 1 << 30;
    pub const UNLISTED: Self = Self(0);
    /// The data do not see loops.
    pub const LOOP: Self = Self(Self::CONFIRMED | Self::REJECTED);

    pub fn with_verdict(self, verdict: Option<Verdict>) -> Self {
        let flag = match verdict {
            Some(Verdict::Confirmed) => Self::CONFIRMED,
            Some(Verdict::Rejected) => Self::REJECTED,
            None => 0,
        };
        Self(self.index() as u32 | flag)
    }

    /// The odds of an edge, where they do not depend on the evidence.
    #[inline]
    fn given_odds(self) -> Option<f64> {
        match self.0 & Self::LOOP.0 {
            0 => None,
            Self::CONFIRMED => Some(f64::INFINITY),
            Self::REJECTED => Some(0.0),
            _ => Some(1.0),
        }
    }

    /// This class's entry in the result of [`Errors::draw_absence_weights`].
    #[inline]
    pub fn absence_weight(self, weights: &[f64]) -> f64 {
        weights
            .get(self.0 as usize)
            .copied()
            .unwrap_or_else(|| self.given_odds().map_or(1.0, f64::recip))
    }

    #[inline]
    fn index(self) -> usize {
        (self.0 & !Self::LOOP.0) as usize
    }
}

/// The pairs that share one piece of evidence.
#[derive(Clone, Copy, Debug)]
struct Census {
    evidence: Evidence,
    pairs: u64,
    /// How many of them are edges of A.
    edges: u64,
}

impl Census {
    /// (n − x, x). A score counts as one measurement.
    fn misses_and_hits(&self) -> (u32, u32) {
        match self.evidence {
            Evidence::Counts { n, x } => (n - x, x),
            Evidence::Score(q) => (u32::from(q <= 0.5), u32::from(q > 0.5)),
        }
    }
}

#[derive(Clone)]
enum Likelihood {
    Uniform(Uniform),
    Heterogeneous(Heterogeneous),
    Extrinsic(Extrinsic),
}

impl Likelihood {
    fn new(settings: &ModelSettings, classes: &[Census]) -> Self {
        match settings.errors {
            ErrorModel::Uniform => Self::Uniform(Uniform::new(settings, classes)),
            ErrorModel::Heterogeneous => Self::Heterogeneous(Heterogeneous::new(settings, classes)),
            ErrorModel::Extrinsic => Self::Extrinsic(Extrinsic::new(classes)),
        }
    }
}

#[derive(Clone)]
pub struct Errors {
    classes: Vec<Census>,
    likelihood: Likelihood,
    edges: u64,
    observed_pairs: u64,
    observed_edges: u64,
}

impl Errors {
    /// For a network without edges. Also returns the class of each listed pair.
    pub fn new(data: &Measurements, settings: &ModelSettings) -> (Self, Vec<EvidenceClass>) {
        let unlisted = data.possible_pairs() - data.listed.len() as u64;
        let mut classes = vec![Census {
            evidence: data.unlisted,
            pairs: unlisted,
            edges: 0,
        }];
        let mut indices = FxHashMap::default();
        let classify = |&(_, evidence): &(_, Evidence)| {
            let key = match evidence {
                Evidence::Counts { n, x } => u64::from(n) << 32 | u64::from(x),
                Evidence::Score(q) => q.to_bits(),
            };
            let index = *indices.entry(key).or_insert_with(|| {
                classes.push(Census {
                    evidence,
                    pairs: 0,
                    edges: 0,
                });
                classes.len() - 1
            });
            classes[index].pairs += 1;
            EvidenceClass(index as u32)
        };
        let listed = data.listed.iter().map(classify).collect();
        let observed_pairs = data.observed().count() as u64;
        let likelihood = Likelihood::new(settings, &classes);
        (
            Self {
                classes,
                likelihood,
                edges: 0,
                observed_pairs,
                observed_edges: 0,
            },
            listed,
        )
    }

    /// Sampled hyperparameters go on from their values, where the new settings allow.
    pub fn set_model(&mut self, settings: &ModelSettings) {
        let old = self.hyperparameters();
        self.likelihood = Likelihood::new(settings, &self.classes);
        if let Some(old) = old {
            self.set_hyperparameters(old);
        }
    }

    /// The likelihood with a pair of this class as an edge, over that without. `is_edge` is what
    /// the pair is now. A verdict gives 0 or ∞.
    #[inline]
    pub fn odds(&self, class: EvidenceClass, is_edge: bool) -> f64 {
        if let Some(odds) = class.given_odds() {
            return odds;
        }
        match &self.likelihood {
            Likelihood::Uniform(model) => model.odds(&self.classes[class.index()], is_edge),
            Likelihood::Heterogeneous(model) => model.odds(class.index()),
            Likelihood::Extrinsic(model) => model.odds(&self.classes[class.index()]),
        }
    }

    /// For each class, the odds against an edge, once the rates that `odds` integrates out have
    /// been drawn with `beta`.
    pub fn draw_absence_weights(&self, weights: &mut Vec<f64>, beta: impl FnMut(f64, f64) -> f64) {
        weights.clear();
        if let Likelihood::Uniform(model) = &self.likelihood {
            let drawn = model.with_drawn_rates(beta);
            weights.extend(
                self.classes
                    .iter()
                    .map(|census| drawn.odds(census, false).recip()),
            );
        } else {
            weights.extend(
                (0..self.classes.len() as u32)
                    .map(|index| self.odds(EvidenceClass(index), false).recip()),
            );
        }
    }

    /// Notes that a pair has become an edge of A (1) or has ceased to be one (−1).
    #[inline]
    pub fn toggle(&mut self, class: EvidenceClass, change: i64) {
        if class == EvidenceClass::LOOP {
            return;
        }
        let census = &mut self.classes[class.index()];
        census.edges = census.edges.wrapping_add_signed(change);
        self.edges = self.edges.wrapping_add_signed(change);
        if census.evidence.is_observed() {
            self.observed_edges = self.observed_edges.wrapping_add_signed(change);
        }
        match &mut self.likelihood {
            Likelihood::Uniform(model) => model.toggle(census, change),
            Likelihood::Extrinsic(model) => model.toggle(census, change),
            Likelihood::Heterogeneous(_) => {}
        }
    }

    pub fn ln_likelihood(&self) -> f64 {
        match &self.likelihood {
            Likelihood::Uniform(model) => model.ln_likelihood(),
            Likelihood::Heterogeneous(model) => model.ln_likelihood(&self.classes),
            Likelihood::Extrinsic(model) => model.ln_likelihood(),
        }
    }

    /// The laws of p and q.
    pub fn rates(&self) -> Option<[Rate; 2]> {
        match &self.likelihood {
            Likelihood::Uniform(model) => Some(model.rates()),
            Likelihood::Heterogeneous(model) => Some(model.rates()),
            Likelihood::Extrinsic(_) => None,
        }
    }

    /// Holds the free error rates at [p, q], or frees them.
    pub fn hold_rates(&mut self, rates: Option<[f64; 2]>) {
        match (&mut self.likelihood, rates) {
            (Likelihood::Uniform(model), _) => model.hold(rates),
            (Likelihood::Heterogeneous(model), Some(rates)) => model.aim_at(rates, &self.classes),
            _ => {}
        }
    }

    pub fn heterogeneous(&self) -> Option<&Heterogeneous> {
        match &self.likelihood {
            Likelihood::Heterogeneous(model) => Some(model),
            _ => None,
        }
    }

    /// The sampled α, β, μ and ν.
    pub fn hyperparameters(&self) -> Option<[f64; 4]> {
        self.heterogeneous().map(Heterogeneous::values)
    }

    /// Sets those of α, β, μ and ν that are sampled, within their range.
    pub fn set_hyperparameters(&mut self, values: [f64; 4]) {
        if let Likelihood::Heterogeneous(model) = &mut self.likelihood {
            model.set(values, &self.classes);
        }
    }

    /// The part of the heterogeneous likelihood that depends on (α, β) for `rate` 0, or on (μ, ν)
    /// for `rate` 1, at the given two values.
    pub fn ln_likelihood_of_shape(&self, rate: usize, shape: [f64; 2]) -> f64 {
        heterogeneous::ln_likelihood_of_shape(&self.classes, rate, shape)
    }

    /// The edges of A.
    pub fn edges(&self) -> u64 {
        self.edges
    }

    /// S(A, observed).
    pub fn similarity(&self) -> f64 {
        let both = self.edges + self.observed_pairs;
        if both == 0 {
            1.0
        } else {
            2.0 * self.observed_edges as f64 / both as f64
        }
    }
}

/// Turns log-odds into odds that are 0 or ∞ only where the data settle the pair.
fn bounded_odds(ln_odds: f64) -> f64 {
    if ln_odds.is_finite() {
        ln_odds.clamp(-400.0, 400.0).exp()
    } else {
        ln_odds.exp()
    }
}

//! The error model within one chain: the classes of evidence, and the likelihood over them.

use rustc_hash::FxHashMap;

use super::definition::{Census, Dice, Likelihood, ParameterValues};
use super::error_model::ErrorModel;
use super::rate::{ErrorPriors, PerRate, RateLaw};
use crate::data::{Evidence, Measurements};
use crate::model::evidence_class::EvidenceClass;
use crate::model::multigraph::Link;

pub struct Errors {
    classes: Vec<Census>,
    likelihood: Box<dyn Likelihood>,
    edges: u64,
    observed_pairs: u64,
    observed_edges: u64,
}

impl Errors {
    /// For a network without edges. Also returns the class of each listed pair.
    pub fn new(
        data: &Measurements,
        model: ErrorModel,
        priors: &ErrorPriors,
    ) -> (Self, Vec<EvidenceClass>) {
        let census = |evidence, pairs| Census {
            evidence,
            pairs,
            edges: 0,
        };
        let mut classes = vec![census(data.unlisted, data.unlisted_pairs())];
        let mut indices = FxHashMap::default();
        let classify = |&(_, evidence): &(_, Evidence)| {
            let key = match evidence {
                Evidence::Counts { n, x } => u64::from(n) << 32 | u64::from(x),
                Evidence::Probability(q) => q.to_bits(),
            };
            let index = *indices.entry(key).or_insert_with(|| {
                classes.push(census(evidence, 0));
                classes.len() - 1
            });
            classes[index].pairs += 1;
            EvidenceClass::at(index)
        };
        let listed = data.listed.iter().map(classify).collect();
        let errors = Self {
            likelihood: (model.definition().likelihood)(priors, &classes),
            classes,
            edges: 0,
            observed_pairs: data.observed().count() as u64,
            observed_edges: 0,
        };
        (errors, listed)
    }

    /// The likelihood with the pair as an edge, over that without. A verdict gives 0 or ∞.
    #[inline]
    pub fn odds(&self, link: &Link) -> f64 {
        (link.class.given_odds()).unwrap_or_else(|| self.likelihood.odds(link, &self.classes))
    }

    /// Draws the rates that `odds` integrates out, for [`Errors::absence_weights`].
    pub fn decouple(&mut self, dice: &mut dyn Dice) {
        self.likelihood.decouple(&self.classes, dice);
    }

    /// For each link, the odds against an edge given the rates drawn last.
    pub fn absence_weights(&self, links: &[Link], weights: &mut [f64]) {
        self.likelihood
            .absence_weights(links, &self.classes, weights);
    }

    /// Notes that a pair has become an edge of A (1) or has ceased to be one (−1).
    #[inline]
    pub fn toggle(&mut self, link: &Link, change: i64) {
        if link.class == EvidenceClass::LOOP {
            return;
        }
        let census = &mut self.classes[link.class.index()];
        census.edges = census.edges.wrapping_add_signed(change);
        self.edges = self.edges.wrapping_add_signed(change);
        if census.evidence.is_observed() {
            self.observed_edges = self.observed_edges.wrapping_add_signed(change);
        }
        self.likelihood.toggle(link, &self.classes, change);
    }

    pub fn ln_likelihood(&self) -> f64 {
        self.likelihood.ln_likelihood(&self.classes)
    }

    pub fn rates(&self) -> Option<PerRate<RateLaw>> {
        self.likelihood.rates()
    }

    /// Holds the free error rates at these values, or frees them.
    pub fn hold_rates(&mut self, rates: Option<PerRate<f64>>) {
        self.likelihood.hold_rates(rates, &self.classes);
    }

    pub fn parameters(&self) -> ParameterValues {
        self.likelihood.parameters()
    }

    /// Sets those that the model samples, within their range.
    pub fn set_parameters(&mut self, values: &ParameterValues) {
        self.likelihood.set_parameters(values, &self.classes);
    }

    pub fn move_parameters(&mut self, dice: &mut dyn Dice) {
        self.likelihood.move_parameters(&self.classes, dice);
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

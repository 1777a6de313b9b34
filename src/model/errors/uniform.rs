//! One rate p of missing an edge and one rate q of a spurious edge, integrated out unless fixed.

use std::sync::Arc;

use super::definition::{Census, Definition, Dice, Fitted, Likelihood, OwnRates, Reads, Unset};
use super::rate::{ErrorPriors, PerRate, RateLaw};
use super::trials::{Trials, ln_likelihoods};
use crate::data::{Evidence, Pair};
use crate::model::multigraph::Link;

pub static DEFINITION: Definition = Definition {
    name: "uniform",
    about: "One p and one q for all pairs.",
    explanation: "Each measurement misses an edge with chance p, and sees a non-edge with chance \
                  q. Where a posterior follows its prior, the data say little about that rate.",
    method: "All measurements shared two error rates.",
    reads: Reads::Trials,
    unset_hyperparameters: Some(Unset::One),
    own_rates: OwnRates::None,
    parameters: &[],
    likelihood: |_, priors, classes| Box::new(Uniform::new(priors, classes)),
    fitted: |_, means| Arc::new(KnownRates(means.rates)),
};

struct Uniform {
    trials: Trials,
    /// Per class, at the rates drawn last.
    absence_weights: Vec<f64>,
}

impl Uniform {
    fn new(priors: &ErrorPriors, classes: &[Census]) -> Self {
        let mut trials = Trials::new(priors.rates);
        for census in classes {
            trials.add_non_edges(census.evidence, census.pairs as f64);
            trials.count_as_edges(census.evidence, census.edges as f64);
        }
        Self {
            trials,
            absence_weights: Vec::new(),
        }
    }
}

impl Likelihood for Uniform {
    fn odds(&self, link: &Link, classes: &[Census]) -> f64 {
        let evidence = classes[link.class.index()].evidence;
        self.trials.odds(evidence, link.multiplicity > 0)
    }

    fn toggle(&mut self, link: &Link, classes: &[Census], change: i64) {
        let evidence = classes[link.class.index()].evidence;
        self.trials.count_as_edges(evidence, change as f64);
    }

    fn ln_likelihood(&self, _: &[Census]) -> f64 {
        self.trials.ln_likelihood()
    }

    fn rates(&self) -> Option<PerRate<RateLaw>> {
        Some(self.trials.rates())
    }

    fn hold_rates(&mut self, rates: Option<PerRate<f64>>, _: &[Census]) {
        self.trials.hold(rates);
    }

    fn decouple(&mut self, classes: &[Census], dice: &mut dyn Dice) {
        let drawn = self.trials.drawn(dice);
        let weight = |census: &Census| drawn.odds(census.evidence, false).recip();
        self.absence_weights.clear();
        self.absence_weights.extend(classes.iter().map(weight));
    }

    #[inline]
    fn absence_weight(&self, link: &Link, _: &[Census]) -> f64 {
        self.absence_weights[link.class.index()]
    }
}

#[derive(Debug)]
struct KnownRates(PerRate<f64>);

impl Fitted for KnownRates {
    fn ln_likelihoods(&self, _: Option<Pair>, evidence: Evidence) -> [f64; 2] {
        ln_likelihoods(self.0, evidence)
    }
}

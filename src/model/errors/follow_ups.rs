//! The likelihood of follow-up tests, which multiplies that of any error model.

use rustc_hash::FxHashMap;

use super::definition::{Dice, ErrorCounts};
use super::rate::{PerRate, RatePrior};
use super::trials::Trials;
use crate::data::{Evidence, Pair, TestCounts};
use crate::model::multigraph::Link;

pub struct FollowUps {
    results: FxHashMap<Pair, Evidence>,
    trials: Trials,
    /// At the rates drawn last.
    drawn: Trials,
}

impl FollowUps {
    pub fn new(priors: PerRate<[f64; 2]>) -> Self {
        let trials = Trials::new(PerRate::from_fn(|rate| RatePrior {
            shape: priors[rate].map(Some),
            fixed: None,
        }));
        Self {
            results: FxHashMap::default(),
            trials,
            drawn: trials,
        }
    }

    pub fn hold_rates(&mut self, rates: Option<PerRate<f64>>) {
        self.trials.hold(rates);
    }

    pub fn is_empty(&self) -> bool {
        self.results.is_empty()
    }

    /// Replaces the tests of a link.
    pub fn set(&mut self, link: &Link, tests: Option<TestCounts>) {
        let new = tests.map(TestCounts::evidence);
        let old = self.results.remove(&link.pair());
        self.results
            .extend(new.map(|evidence| (link.pair(), evidence)));
        for (evidence, pairs) in [(old, -1.0), (new, 1.0)] {
            let Some(evidence) = evidence else { continue };
            self.trials.add_non_edges(evidence, pairs);
            if link.multiplicity > 0 {
                self.trials.count_as_edges(evidence, pairs);
            }
        }
    }

    /// This and the next two are for tested links only.
    #[cold]
    pub fn odds(&self, link: &Link) -> f64 {
        self.trials
            .odds(self.results[&link.pair()], link.multiplicity > 0)
    }

    pub fn absence_weight(&self, link: &Link) -> f64 {
        self.drawn.odds(self.results[&link.pair()], false).recip()
    }

    #[cold]
    pub fn toggle(&mut self, link: &Link, change: i64) {
        self.trials
            .count_as_edges(self.results[&link.pair()], change as f64);
    }

    pub fn decouple(&mut self, dice: &mut dyn Dice) {
        if !self.is_empty() {
            self.drawn = self.trials.drawn(dice);
        }
    }

    pub fn ln_likelihood(&self) -> f64 {
        if self.is_empty() {
            0.0
        } else {
            self.trials.ln_likelihood()
        }
    }

    pub fn counts(&self) -> PerRate<ErrorCounts> {
        self.trials.counts()
    }
}

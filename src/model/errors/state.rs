//! The error model within one chain: the classes of evidence, and the likelihood over them.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::definition::{Census, Dice, ErrorCounts, Likelihood, OwnRates, ParameterValues};
use super::error_model::ErrorModel;
use super::follow_ups::FollowUps;
use super::observer_counts::ObserverCounts;
use super::rate::{ErrorPriors, PerRate, RateLaw};
use crate::data::{Evidence, Measurements, Pair, TestCounts};
use crate::model::evidence_class::EvidenceClass;
use crate::model::multigraph::Link;

pub struct Errors {
    data: Arc<Measurements>,
    /// Those of the unlisted pairs come first, as in `Measurements::unlisted_census`.
    classes: Vec<Census>,
    likelihood: Box<dyn Likelihood>,
    follow_ups: FollowUps,
    edges: u64,
    observed_pairs: u64,
    observed_edges: u64,
    /// Whether every state is the observed network, but for the verdicts.
    pub keeps_observed: bool,
}

impl Errors {
    /// For a network without edges. Also returns the class of each listed pair.
    pub fn new(
        data: &Arc<Measurements>,
        model: ErrorModel,
        priors: &ErrorPriors,
    ) -> (Self, Vec<EvidenceClass>) {
        let census = |evidence, pairs| Census {
            evidence,
            pairs,
            edges: 0,
        };
        let unlisted = data.unlisted_census().into_iter();
        let mut classes: Vec<_> = unlisted
            .map(|(evidence, pairs)| census(evidence, pairs))
            .collect();
        let definition = model.definition();
        let tells_apart = definition.own_rates == OwnRates::Observers;
        let mut indices = FxHashMap::default();
        let classify = |&(_, evidence): &(_, Evidence)| {
            let mut new_class = || {
                classes.push(census(evidence, 0));
                classes.len() - 1
            };
            let key = match evidence {
                Evidence::Trials { n, x } => u64::from(n) << 32 | u64::from(x),
                Evidence::Probability(q) => q.to_bits(),
            };
            let index = match tells_apart {
                true => new_class(),
                false => *indices.entry(key).or_insert_with(new_class),
            };
            classes[index].pairs += 1;
            EvidenceClass::at(index)
        };
        let listed = data.listed.iter().map(classify).collect();
        let errors = Self {
            data: Arc::clone(data),
            likelihood: (definition.likelihood)(data, priors, &classes),
            follow_ups: FollowUps::new(priors.tests),
            classes,
            edges: 0,
            observed_pairs: data.observed().count() as u64,
            observed_edges: 0,
            keeps_observed: false,
        };
        (errors, listed)
    }

    /// The likelihood with the pair as an edge, over that without. A verdict gives 0 or ∞.
    #[inline]
    pub fn odds(&self, link: &Link) -> f64 {
        match link.class.given_odds() {
            None if self.keeps_observed
                && self.classes[link.class.index()].evidence.is_observed() =>
            {
                f64::INFINITY
            }
            None if self.keeps_observed => 0.0,
            _ => self.odds_of_data(link),
        }
    }

    /// The same, even where the chain keeps to the observed network.
    #[inline]
    pub fn odds_of_data(&self, link: &Link) -> f64 {
        link.class.given_odds().unwrap_or_else(|| {
            let odds = self.likelihood.odds(link, &self.classes);
            match link.class.is_tested() {
                true => odds * self.follow_ups.odds(link),
                false => odds,
            }
        })
    }

    /// The class of a pair that the data do not list.
    #[inline]
    pub fn unlisted_class(&self, source: u32, target: u32) -> EvidenceClass {
        EvidenceClass::at(self.data.class_of(Pair { source, target }))
    }

    /// Replaces the tests of a link, whose class must then say whether it has any.
    pub fn set_tests(&mut self, link: &Link, tests: Option<TestCounts>) {
        self.follow_ups.set(link, tests);
    }

    /// Draws the rates that `odds` integrates out, for [`Errors::absence_weights`].
    pub fn decouple(&mut self, dice: &mut dyn Dice) {
        self.likelihood.decouple(&self.classes, dice);
        self.follow_ups.decouple(dice);
    }

    /// For each link, the odds against an edge given the rates drawn last.
    pub fn absence_weights(&self, links: &[Link], weights: &mut [f64]) {
        if self.keeps_observed {
            return (links.iter().zip(weights))
                .for_each(|(link, weight)| *weight = self.odds(link).recip());
        }
        self.likelihood
            .absence_weights(links, &self.classes, weights);
        if !self.follow_ups.is_empty() {
            let tested = links
                .iter()
                .zip(weights)
                .filter(|(link, _)| link.class.is_tested());
            tested.for_each(|(link, weight)| *weight *= self.follow_ups.absence_weight(link));
        }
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
        if link.class.is_tested() {
            self.follow_ups.toggle(link, change);
        }
    }

    pub fn ln_likelihood(&self) -> f64 {
        self.likelihood.ln_likelihood(&self.classes) + self.follow_ups.ln_likelihood()
    }

    pub fn rates(&self) -> Option<PerRate<RateLaw>> {
        self.likelihood.rates()
    }

    /// What each observer got wrong given these edges, and last the same for the tests. Empty if
    /// there are neither. Where the model gives observers no rates of their own, the prior is flat.
    pub fn error_counts(&self, edges: impl Iterator<Item = Pair>) -> Vec<PerRate<ErrorCounts>> {
        let mut all = Vec::new();
        if let Some(observers) = self.data.accountable_observers() {
            let mut counts = ObserverCounts::new(&self.data, observers);
            edges.for_each(|pair| counts.toggle(observers, pair, observers.reports_on(pair), 1.0));
            // Where the model takes them as alike, each starts from a guess at the common rate.
            let guess = |rate| {
                let each = counts.each(observers, PerRate::from_fn(|_| [1.0; 2]));
                let [wrong, right] = each.fold([1.0; 2], |[wrong, right], own| {
                    [wrong + own[rate].wrong, right + own[rate].right]
                });
                let smaller = wrong.min(right);
                [wrong / smaller, right / smaller]
            };
            let priors = self.likelihood.observer_priors();
            all.extend(counts.each(observers, priors.unwrap_or_else(|| PerRate::from_fn(guess))));
        }
        if !all.is_empty() || !self.follow_ups.is_empty() {
            all.push(self.follow_ups.counts());
        }
        all
    }

    /// Holds the free error rates at these values, or frees them.
    pub fn hold_rates(&mut self, rates: Option<PerRate<f64>>) {
        self.likelihood.hold_rates(rates, &self.classes);
    }

    /// The same for the rates of the tests.
    pub fn hold_test_rates(&mut self, rates: Option<PerRate<f64>>) {
        self.follow_ups.hold_rates(rates);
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

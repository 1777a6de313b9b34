//! One rate p of missing an edge and one rate q of a spurious edge, integrated out unless fixed.

use std::sync::Arc;

use super::definition::{
    Census, Definition, Dice, Fitted, Likelihood, Reads, Unset, bounded_odds, misses_and_hits,
};
use super::rate::{ErrorPriors, PerRate, Rate, RateLaw, RatePrior};
use crate::data::{Evidence, Pair};
use crate::model::multigraph::Link;
use crate::model::special::{beta_ratio, ln_beta_ratio, ln_rising};

pub static DEFINITION: Definition = Definition {
    name: "uniform",
    about: "One p and one q for all pairs.",
    explanation: "Each measurement misses an edge with chance p, and sees a non-edge with chance \
                  q. Where a posterior follows its prior, the data say little about that rate.",
    reads: Reads::Counts,
    unset_hyperparameters: Some(Unset::One),
    has_pair_rates: false,
    parameters: &[],
    likelihood: |priors, classes| Box::new(Uniform::new(priors, classes)),
    fitted: |_, means| Arc::new(KnownRates(means.rates)),
};

/// Up to this many measurements, odds are plain products, which neither overflow nor need logarithms.
const FEW_MEASUREMENTS: u32 = 8;

/// The measurements of all edges, or of all non-edges.
#[derive(Clone, Copy)]
struct Trials {
    wrong: f64,
    right: f64,
    prior: [f64; 2],
    fixed: Option<f64>,
    /// The rate in force, if it is fixed or held.
    point: Option<f64>,
}

impl Trials {
    fn new(RatePrior { shape, fixed }: RatePrior) -> Self {
        Self {
            wrong: 0.0,
            right: 0.0,
            prior: shape.map(|value| value.unwrap_or(1.0)),
            fixed,
            point: fixed,
        }
    }

    /// The Beta law's arguments, without the given measurements if they are `counted` here.
    #[inline]
    fn shape_without(&self, wrong: u32, right: u32, counted: bool) -> (f64, f64) {
        let own = |count: u32| if counted { f64::from(count) } else { 0.0 };
        (
            self.wrong - own(wrong) + self.prior[0],
            self.right - own(right) + self.prior[1],
        )
    }

    /// The probability of one pair's measurements, given all the others.
    #[inline]
    fn chance(&self, wrong: u32, right: u32, counted: bool) -> f64 {
        if let Some(rate) = self.point {
            return rate.powi(wrong as i32) * (1.0 - rate).powi(right as i32);
        }
        let (a, b) = self.shape_without(wrong, right, counted);
        beta_ratio(a, b, wrong, right)
    }

    fn ln_chance(&self, wrong: u32, right: u32, counted: bool) -> f64 {
        let (a, b) = self.shape_without(wrong, right, counted);
        let (wrong, right) = (f64::from(wrong), f64::from(right));
        match self.point {
            Some(rate) => ln_bernoulli(rate, wrong, right),
            None => ln_rising(a, wrong) + ln_rising(b, right) - ln_rising(a + b, wrong + right),
        }
    }

    fn ln_likelihood(&self) -> f64 {
        match self.fixed {
            Some(rate) => ln_bernoulli(rate, self.wrong, self.right),
            None => ln_beta_ratio(self.prior[0], self.prior[1], self.wrong, self.right),
        }
    }

    fn rate(&self) -> RateLaw {
        self.fixed.map_or(
            RateLaw::Beta(self.wrong + self.prior[0], self.right + self.prior[1]),
            RateLaw::Point,
        )
    }
}

fn ln_bernoulli(rate: f64, wrong: f64, right: f64) -> f64 {
    let term = |count: f64, ln_chance: f64| if count == 0.0 { 0.0 } else { count * ln_chance };
    term(wrong, rate.ln()) + term(right, (-rate).ln_1p())
}

#[inline]
fn odds(trials: &PerRate<Trials>, evidence: Evidence, is_edge: bool) -> f64 {
    let (misses, hits) = misses_and_hits(evidence);
    if misses + hits <= FEW_MEASUREMENTS {
        trials.p.chance(misses, hits, is_edge) / trials.q.chance(hits, misses, !is_edge)
    } else {
        bounded_odds(
            trials.p.ln_chance(misses, hits, is_edge) - trials.q.ln_chance(hits, misses, !is_edge),
        )
    }
}

struct Uniform {
    /// The trials of p are the measurements of edges, and those of q the rest.
    trials: PerRate<Trials>,
    /// Per class, at the rates drawn last.
    absence_weights: Vec<f64>,
}

impl Uniform {
    fn new(priors: &ErrorPriors, classes: &[Census]) -> Self {
        let mut model = Self {
            trials: PerRate::from_fn(|rate| Trials::new(priors.rates[rate])),
            absence_weights: Vec::new(),
        };
        for census in classes {
            let (misses, hits) = misses_and_hits(census.evidence);
            model.trials.q.wrong += f64::from(hits) * census.pairs as f64;
            model.trials.q.right += f64::from(misses) * census.pairs as f64;
            model.count_as_edges(census.evidence, census.edges as f64);
        }
        model
    }

    #[inline]
    fn count_as_edges(&mut self, evidence: Evidence, pairs: f64) {
        let (misses, hits) = misses_and_hits(evidence);
        let (misses, hits) = (f64::from(misses) * pairs, f64::from(hits) * pairs);
        self.trials.p.wrong += misses;
        self.trials.p.right += hits;
        self.trials.q.wrong -= hits;
        self.trials.q.right -= misses;
    }
}

impl Likelihood for Uniform {
    fn odds(&self, link: &Link, classes: &[Census]) -> f64 {
        let evidence = classes[link.class.index()].evidence;
        odds(&self.trials, evidence, link.multiplicity > 0)
    }

    fn toggle(&mut self, link: &Link, classes: &[Census], change: i64) {
        self.count_as_edges(classes[link.class.index()].evidence, change as f64);
    }

    fn ln_likelihood(&self, _: &[Census]) -> f64 {
        self.trials.p.ln_likelihood() + self.trials.q.ln_likelihood()
    }

    fn rates(&self) -> Option<PerRate<RateLaw>> {
        Some(PerRate::from_fn(|rate| self.trials[rate].rate()))
    }

    fn hold_rates(&mut self, rates: Option<PerRate<f64>>, _: &[Census]) {
        for rate in Rate::BOTH {
            let trials = &mut self.trials[rate];
            trials.point = trials.fixed.or(rates.map(|held| held[rate]));
        }
    }

    fn decouple(&mut self, classes: &[Census], dice: &mut dyn Dice) {
        let drawn = PerRate::from_fn(|rate| {
            let mut trials = self.trials[rate];
            let (a, b) = trials.shape_without(0, 0, false);
            trials.point.get_or_insert_with(|| dice.beta(a, b));
            trials
        });
        let weight = |census: &Census| odds(&drawn, census.evidence, false).recip();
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
        let (misses, hits) = misses_and_hits(evidence);
        let (misses, hits) = (f64::from(misses), f64::from(hits));
        [
            ln_bernoulli(self.0.p, misses, hits),
            ln_bernoulli(self.0.q, hits, misses),
        ]
    }
}

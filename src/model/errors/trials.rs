//! Measurements that share one rate p and one rate q, which are integrated out unless fixed.

use super::definition::{Dice, ErrorCounts, bounded_odds, misses_and_hits};
use super::rate::{PerRate, Rate, RateLaw, RatePrior};
use crate::data::Evidence;
use crate::model::special::{beta_ratio, ln_beta_ratio, ln_rising};

/// Up to this many measurements, odds are plain products, which neither overflow nor need logarithms.
const FEW_MEASUREMENTS: u32 = 8;

/// The measurements of all edges, or of all non-edges.
#[derive(Clone, Copy)]
struct Side {
    wrong: f64,
    right: f64,
    prior: [f64; 2],
    fixed: Option<f64>,
    /// The rate in force, if it is fixed or held.
    point: Option<f64>,
}

impl Side {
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
        match self.point {
            Some(rate) => ln_bernoulli(rate, self.wrong, self.right),
            None => ln_beta_ratio(self.prior[0], self.prior[1], self.wrong, self.right),
        }
    }

    fn rate(&self) -> RateLaw {
        self.point.map_or(
            RateLaw::Beta(self.wrong + self.prior[0], self.right + self.prior[1]),
            RateLaw::Point,
        )
    }
}

pub fn ln_bernoulli(rate: f64, wrong: f64, right: f64) -> f64 {
    let term = |count: f64, ln_chance: f64| if count == 0.0 { 0.0 } else { count * ln_chance };
    term(wrong, rate.ln()) + term(right, (-rate).ln_1p())
}

/// The log-probability of one sequence of results at known rates, on an edge and on a non-edge.
pub fn ln_likelihoods(rates: PerRate<f64>, evidence: Evidence) -> [f64; 2] {
    let (misses, hits) = misses_and_hits(evidence);
    let (misses, hits) = (f64::from(misses), f64::from(hits));
    [
        ln_bernoulli(rates.p, misses, hits),
        ln_bernoulli(rates.q, hits, misses),
    ]
}

/// The trials of p are the measurements of edges, and those of q the rest.
#[derive(Clone, Copy)]
pub struct Trials(PerRate<Side>);

impl Trials {
    pub fn new(priors: PerRate<RatePrior>) -> Self {
        Self(PerRate::from_fn(|rate| Side::new(priors[rate])))
    }

    /// Adds so many non-edges with this evidence, or takes them away.
    #[inline]
    pub fn add_non_edges(&mut self, evidence: Evidence, pairs: f64) {
        let (misses, hits) = misses_and_hits(evidence);
        self.0.q.wrong += f64::from(hits) * pairs;
        self.0.q.right += f64::from(misses) * pairs;
    }

    /// Turns so many of those into edges, or back.
    #[inline]
    pub fn count_as_edges(&mut self, evidence: Evidence, pairs: f64) {
        let (misses, hits) = misses_and_hits(evidence);
        self.0.p.wrong += f64::from(misses) * pairs;
        self.0.p.right += f64::from(hits) * pairs;
        self.add_non_edges(evidence, -pairs);
    }

    /// The likelihood with a pair as an edge, over that without. The pair is among the trials.
    #[inline]
    pub fn odds(&self, evidence: Evidence, is_edge: bool) -> f64 {
        let ((misses, hits), PerRate { p, q }) = (misses_and_hits(evidence), &self.0);
        if misses + hits <= FEW_MEASUREMENTS {
            p.chance(misses, hits, is_edge) / q.chance(hits, misses, !is_edge)
        } else {
            bounded_odds(p.ln_chance(misses, hits, is_edge) - q.ln_chance(hits, misses, !is_edge))
        }
    }

    pub fn ln_likelihood(&self) -> f64 {
        self.0.p.ln_likelihood() + self.0.q.ln_likelihood()
    }

    pub fn rates(&self) -> PerRate<RateLaw> {
        PerRate::from_fn(|rate| self.0[rate].rate())
    }

    pub fn counts(&self) -> PerRate<ErrorCounts> {
        PerRate::from_fn(|rate| {
            let Side {
                wrong,
                right,
                prior,
                ..
            } = self.0[rate];
            ErrorCounts {
                wrong,
                right,
                prior,
            }
        })
    }

    /// Holds the free rates at these values, or frees them.
    pub fn hold(&mut self, rates: Option<PerRate<f64>>) {
        for rate in Rate::BOTH {
            let side = &mut self.0[rate];
            side.point = side.fixed.or(rates.map(|held| held[rate]));
        }
    }

    /// With each free rate held at a draw from its law.
    pub fn drawn(mut self, dice: &mut dyn Dice) -> Self {
        for rate in Rate::BOTH {
            let side = &mut self.0[rate];
            let (a, b) = side.shape_without(0, 0, false);
            side.point.get_or_insert_with(|| dice.beta(a, b));
        }
        self
    }
}

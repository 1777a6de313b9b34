//! One rate p of missing an edge and one rate q of a spurious edge, integrated out unless fixed.

use super::{Census, Rate, bounded_odds};
use crate::data::ModelSettings;
use crate::model::special::{beta_ratio, ln_beta_ratio, ln_rising};

/// Up to this many measurements, odds are plain products, which neither overflow nor need logarithms.
const FEW_MEASUREMENTS: u32 = 8;

/// The measurements of all edges, or of all non-edges.
#[derive(Clone)]
struct Trials {
    wrong: f64,
    right: f64,
    prior: [f64; 2],
    fixed: Option<f64>,
    /// The rate in force, if it is fixed or held.
    point: Option<f64>,
}

impl Trials {
    fn new(prior: [Option<f64>; 2], fixed: Option<f64>) -> Self {
        Self {
            wrong: 0.0,
            right: 0.0,
            prior: prior.map(|value| value.unwrap_or(1.0)),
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

    fn rate(&self) -> Rate {
        self.fixed.map_or(
            Rate::Beta(self.wrong + self.prior[0], self.right + self.prior[1]),
            Rate::Point,
        )
    }
}

fn ln_bernoulli(rate: f64, wrong: f64, right: f64) -> f64 {
    let term = |count: f64, ln_chance: f64| if count == 0.0 { 0.0 } else { count * ln_chance };
    term(wrong, rate.ln()) + term(right, (-rate).ln_1p())
}

#[derive(Clone)]
pub struct Uniform {
    edges: Trials,
    non_edges: Trials,
}

impl Uniform {
    pub(super) fn new(settings: &ModelSettings, classes: &[Census]) -> Self {
        let mut model = Self {
            edges: Trials::new([settings.alpha, settings.beta], settings.fix_p),
            non_edges: Trials::new([settings.mu, settings.nu], settings.fix_q),
        };
        for census in classes {
            let (misses, hits) = census.misses_and_hits();
            model.non_edges.wrong += f64::from(hits) * census.pairs as f64;
            model.non_edges.right += f64::from(misses) * census.pairs as f64;
            model.toggle(census, census.edges as i64);
        }
        model
    }

    #[inline]
    pub(super) fn odds(&self, census: &Census, is_edge: bool) -> f64 {
        let (misses, hits) = census.misses_and_hits();
        if misses + hits <= FEW_MEASUREMENTS {
            self.edges.chance(misses, hits, is_edge) / self.non_edges.chance(hits, misses, !is_edge)
        } else {
            bounded_odds(
                self.edges.ln_chance(misses, hits, is_edge)
                    - self.non_edges.ln_chance(hits, misses, !is_edge),
            )
        }
    }

    #[inline]
    pub(super) fn toggle(&mut self, census: &Census, change: i64) {
        let (misses, hits) = census.misses_and_hits();
        let (misses, hits) = (
            f64::from(misses) * change as f64,
            f64::from(hits) * change as f64,
        );
        self.edges.wrong += misses;
        self.edges.right += hits;
        self.non_edges.wrong -= hits;
        self.non_edges.right -= misses;
    }

    pub(super) fn ln_likelihood(&self) -> f64 {
        self.edges.ln_likelihood() + self.non_edges.ln_likelihood()
    }

    pub(super) fn rates(&self) -> [Rate; 2] {
        [self.edges.rate(), self.non_edges.rate()]
    }

    pub(super) fn with_drawn_rates(&self, mut beta: impl FnMut(f64, f64) -> f64) -> Self {
        let mut drawn = self.clone();
        for trials in [&mut drawn.edges, &mut drawn.non_edges] {
            let (a, b) = trials.shape_without(0, 0, false);
            trials.point.get_or_insert_with(|| beta(a, b));
        }
        drawn
    }

    pub(super) fn hold(&mut self, rates: Option<[f64; 2]>) {
        self.edges.point = self.edges.fixed.or(rates.map(|[p, _]| p));
        self.non_edges.point = self.non_edges.fixed.or(rates.map(|[_, q]| q));
    }
}

//! Each pair has its own p_ij ~ Beta(α, β) and q_ij ~ Beta(μ, ν), integrated out.

use super::{Census, Rate, bounded_odds};
use crate::data::ModelSettings;
use crate::model::special::ln_rising;

#[derive(Clone)]
pub struct Heterogeneous {
    /// α, β, μ and ν.
    values: [f64; 4],
    sampled: [bool; 4],
    limit: f64,
    odds: Vec<f64>,
}

impl Heterogeneous {
    pub(super) fn new(settings: &ModelSettings, classes: &[Census]) -> Self {
        let given = [settings.alpha, settings.beta, settings.mu, settings.nu];
        let mut model = Self {
            values: given.map(|value| value.unwrap_or(1.0)),
            sampled: given.map(|value| value.is_none()),
            limit: settings.hyper_max,
            odds: Vec::new(),
        };
        model.aim_at([0.1, 0.01], classes);
        model
    }

    pub fn values(&self) -> [f64; 4] {
        self.values
    }

    pub fn sampled(&self) -> [bool; 4] {
        self.sampled
    }

    /// Each sampled value is flat on (0, limit].
    pub fn limit(&self) -> f64 {
        self.limit
    }

    pub(super) fn set(&mut self, values: [f64; 4], classes: &[Census]) {
        for (index, value) in values.into_iter().enumerate() {
            if self.sampled[index] {
                self.values[index] = value.min(self.limit);
            }
        }
        let [alpha, beta, mu, nu] = self.values;
        let odds = |census| {
            bounded_odds(ln_chance(census, 0, [alpha, beta]) - ln_chance(census, 1, [mu, nu]))
        };
        self.odds.clear();
        self.odds.extend(classes.iter().map(odds));
    }

    /// Sets the sampled values so that the mean rates are near [p, q].
    pub(super) fn aim_at(&mut self, [p, q]: [f64; 2], classes: &[Census]) {
        let shape = |rate: f64, index: usize| {
            let (odds, strong) = (rate / (1.0 - rate), self.limit.min(20.0));
            match (self.sampled[index], self.sampled[index + 1]) {
                (false, _) => [self.values[index], self.values[index] / odds],
                (true, false) => [self.values[index + 1] * odds, self.values[index + 1]],
                (true, true) => [strong * rate, strong * (1.0 - rate)],
            }
        };
        let ([alpha, beta], [mu, nu]) = (shape(p, 0), shape(q, 2));
        self.set([alpha, beta, mu, nu], classes);
    }

    #[inline]
    pub(super) fn odds(&self, class: usize) -> f64 {
        self.odds[class]
    }

    pub(super) fn ln_likelihood(&self, classes: &[Census]) -> f64 {
        let [alpha, beta, mu, nu] = self.values;
        ln_likelihood_of_shape(classes, 0, [alpha, beta])
            + ln_likelihood_of_shape(classes, 1, [mu, nu])
    }

    pub(super) fn rates(&self) -> [Rate; 2] {
        let [alpha, beta, mu, nu] = self.values;
        [
            Rate::Point(alpha / (alpha + beta)),
            Rate::Point(mu / (mu + nu)),
        ]
    }
}

/// The chance of a pair's measurements if it is an edge (`rate` 0) or is not (`rate` 1).
fn ln_chance(census: &Census, rate: usize, [a, b]: [f64; 2]) -> f64 {
    let (misses, hits) = census.misses_and_hits();
    let (wrong, right) = if rate == 0 {
        (misses, hits)
    } else {
        (hits, misses)
    };
    ln_rising(a, wrong.into()) + ln_rising(b, right.into())
        - ln_rising(a + b, f64::from(wrong) + f64::from(right))
}

pub(super) fn ln_likelihood_of_shape(classes: &[Census], rate: usize, shape: [f64; 2]) -> f64 {
    let term = |census: &Census| match if rate == 0 {
        census.edges
    } else {
        census.pairs - census.edges
    } {
        0 => 0.0,
        pairs => pairs as f64 * ln_chance(census, rate, shape),
    };
    classes.iter().map(term).sum()
}

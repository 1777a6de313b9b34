//! Counts with no upper limit. Their law gives each pair its own chance of being missed.
//!
//! At a held p, a pair's odds of being missed are p/(1 − p) times its relative odds. A non-edge is counted with
//! the chance q, and hardly ever twice.

use std::sync::Arc;

use super::definition::{Census, Definition, Fitted, Likelihood, OwnRates, Reads, Unset};
use super::rate::{PerRate, RateLaw};
use super::trials::{ln_bernoulli, ln_likelihoods};
use crate::counts::{CountLaw, LEVELS, UNWATCHED};
use crate::data::{Evidence, Measurements, Pair};
use crate::model::multigraph::Link;

pub static DEFINITION: Definition = Definition {
    name: "counts",
    about: "How often each pair was seen tells how much was missed.",
    explanation: "An edge's count grows with the effort and with how active its two ends are. Many pairs seen \
                  once mean that many were not seen at all. p is the share of the edges that were missed, and q \
                  the chance that a non-edge was counted.",
    method: "The count of an edge was Poisson-lognormal, with a median in proportion to the effort and growing \
             with the activity of both ends, and a non-edge was seldom counted more than once.",
    reads: Reads::Counts,
    unset_hyperparameters: Some(Unset::One),
    own_rates: OwnRates::None,
    parameters: &[],
    likelihood: |data, _, classes| Box::new(Counted::new(data, classes)),
    fitted: |data, means| Arc::new(AtMeans(Arc::clone(data), means.rates)),
};

struct Counted {
    law: Arc<CountLaw>,
    /// The classes from this one on are the listed pairs.
    first_listed: usize,
    rates: PerRate<f64>,
    /// For each level, the chance of being missed.
    missed: [f64; LEVELS],
    /// For each level, the edges that were missed and those that were seen.
    edges: [[f64; 2]; LEVELS],
    /// The measured non-edges that were not counted, and those that were.
    non_edges: [f64; 2],
    /// The sum over the seen edges.
    ln_support: f64,
}

impl Counted {
    fn new(data: &Measurements, classes: &[Census]) -> Self {
        let mut non_edges = [0.0; 2];
        for census in classes.iter().filter(|own| own.evidence.trials() > 0) {
            non_edges[usize::from(census.evidence.is_observed())] += census.pairs as f64;
        }
        Self {
            law: Arc::clone(data.count_law().expect("the settings suit the data")),
            first_listed: classes.len() - data.listed.len(),
            rates: PerRate { p: 0.0, q: 0.0 },
            missed: [0.0; LEVELS],
            edges: [[0.0; 2]; LEVELS],
            non_edges,
            ln_support: 0.0,
        }
    }

    /// The pair's level, and the support of its count, which is 0 without one. Absent if it was not watched.
    #[inline]
    fn watched(&self, link: &Link, classes: &[Census]) -> Option<(usize, f64)> {
        let class = link.class.index();
        let (level, support) = match class.checked_sub(self.first_listed) {
            Some(index) => self.law.listed[index],
            None => (self.law.level([link.source, link.target]), 0.0),
        };
        let is_watched =
            support > 0.0 || (level != UNWATCHED && classes[class].evidence.trials() > 0);
        is_watched.then_some((level.into(), support.into()))
    }
}

impl Likelihood for Counted {
    #[inline]
    fn odds(&self, link: &Link, classes: &[Census]) -> f64 {
        match self.watched(link, classes) {
            None => 1.0,
            Some((level, 0.0)) => self.missed[level] / (1.0 - self.rates.q),
            Some((level, support)) => (1.0 - self.missed[level]) * support / self.rates.q,
        }
    }

    fn toggle(&mut self, link: &Link, classes: &[Census], change: i64) {
        if let Some((level, support)) = self.watched(link, classes) {
            let (is_seen, change) = (support > 0.0, change as f64);
            self.edges[level][usize::from(is_seen)] += change;
            self.non_edges[usize::from(is_seen)] -= change;
            self.ln_support += if is_seen { change * support.ln() } else { 0.0 };
        }
    }

    fn ln_likelihood(&self, _: &[Census]) -> f64 {
        let levels = self.missed.iter().zip(self.edges);
        let on_edges = levels.map(|(&missed, [unseen, seen])| ln_bernoulli(missed, unseen, seen));
        let [uncounted, counted] = self.non_edges;
        on_edges.sum::<f64>() + self.ln_support + ln_bernoulli(self.rates.q, counted, uncounted)
    }

    fn rates(&self) -> Option<PerRate<RateLaw>> {
        Some(PerRate::from_fn(|rate| RateLaw::Point(self.rates[rate])))
    }

    fn hold_rates(&mut self, rates: Option<PerRate<f64>>, _: &[Census]) {
        self.rates = rates.unwrap_or(self.rates);
        let p = self.rates.p;
        self.missed = (self.law.relative_odds).map(|odds| p * odds / (1.0 - p + p * odds));
    }
}

#[derive(Debug)]
struct AtMeans(Arc<Measurements>, PerRate<f64>);

impl Fitted for AtMeans {
    /// As for a pair of usual activity. The odds of being missed fall in proportion to the effort.
    fn ln_likelihoods(&self, pair: Option<Pair>, evidence: Evidence) -> [f64; 2] {
        let (data, PerRate { p, q }) = (&self.0, self.1);
        let effort = pair.and_then(|pair| {
            let effort = data.counts.as_ref()?.effort(data.position(pair), pair)?;
            Some(data.count_law()?.relative(effort))
        });
        let p = p / (p + (1.0 - p) * effort.unwrap_or(1.0)).max(f64::MIN_POSITIVE);
        ln_likelihoods(PerRate { p, q }, evidence)
    }
}

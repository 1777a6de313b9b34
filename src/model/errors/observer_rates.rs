//! The likelihood of a pair's reports, at known rates of each observer.

use std::sync::Arc;

use super::definition::Fitted;
use super::rate::PerRate;
use super::trials::ln_likelihoods;
use crate::data::{Evidence, Measurements, Observers, Pair, Report};

/// A log-probability on an edge, and on a non-edge.
type Either = [f64; 2];

fn add(sum: &mut Either, times: f64, term: Either) {
    *sum = [sum[0] + times * term[0], sum[1] + times * term[1]];
}

#[derive(Debug, Default)]
pub struct ObserverRates {
    /// Per observer, of not seeing a pair and of seeing it.
    results: Vec<[Either; 2]>,
    /// That none of those who reach every pair sees it.
    unseen_by_all: Either,
    /// Per node, that none of its own observers does. Empty unless it is a survey.
    unseen_at: Vec<Either>,
}

impl ObserverRates {
    pub fn new(
        observers: &Observers,
        nodes: usize,
        rates: impl Iterator<Item = PerRate<f64>>,
    ) -> Self {
        let mut all = Self::default();
        if observers.is_survey() {
            all.unseen_at.resize(nodes, [0.0; 2]);
        }
        for (member, PerRate { p, q }) in observers.members().iter().zip(rates) {
            let [p, q] = [p, q].map(|rate| rate.clamp(f64::MIN_POSITIVE, 1.0 - f64::EPSILON));
            let unseen = [p.ln(), (-q).ln_1p()];
            all.results.push([unseen, [(-p).ln_1p(), q.ln()]]);
            let sum = member.node.map_or(&mut all.unseen_by_all, |node| {
                &mut all.unseen_at[node as usize]
            });
            add(sum, member.looks.into(), unseen);
        }
        all
    }

    /// Costs O(1) for each report, however many observers stay silent.
    #[inline]
    pub fn ln_likelihoods(&self, observers: &Observers, pair: Pair, reports: &[Report]) -> Either {
        let mut sum = self.unseen_by_all;
        if !self.unseen_at.is_empty() {
            for end in observers.asked_ends(pair) {
                add(&mut sum, 1.0, self.unseen_at[end as usize]);
            }
        }
        for &Report { observer, n, x, .. } in reports {
            let [unseen, seen] = self.results[observer as usize];
            let replaced = observers.members()[observer as usize].looks;
            add(&mut sum, f64::from(n - x) - f64::from(replaced), unseen);
            add(&mut sum, x.into(), seen);
        }
        sum
    }
}

#[derive(Debug)]
pub struct FittedObservers {
    pub data: Arc<Measurements>,
    pub rates: ObserverRates,
    pub typical: PerRate<f64>,
}

impl Fitted for FittedObservers {
    fn ln_likelihoods(&self, pair: Option<Pair>, evidence: Evidence) -> Either {
        match pair.zip(self.data.observers.as_ref()) {
            Some((pair, all)) => self.rates.ln_likelihoods(all, pair, all.reports_on(pair)),
            None => ln_likelihoods(self.typical, evidence),
        }
    }
}

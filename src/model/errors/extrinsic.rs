//! Each pair comes with its own probability Q_ij.

use std::sync::Arc;

use super::definition::{Census, Definition, Fitted, Likelihood, OwnRates, Reads};
use super::rate::{PerRate, RateLaw};
use crate::data::{Evidence, Pair};
use crate::model::multigraph::Link;

pub static DEFINITION: Definition = Definition {
    name: "extrinsic",
    about: "Each pair comes with its own probability Q.",
    explanation: "Each pair came with its own probability q, which the model weighs against the \
                  structure of the network.",
    method: "Each pair came with its own probability of being an edge.",
    reads: Reads::Probabilities,
    unset_hyperparameters: None,
    own_rates: OwnRates::None,
    parameters: &[],
    likelihood: |_, _, classes| Box::new(Extrinsic::new(classes)),
    fitted: |data, _| {
        let listed = data.listed.iter().map(|&(_, evidence)| (evidence, 1));
        Arc::new(MeanQ::of(
            listed.chain([(data.unlisted, data.unlisted_pairs())]),
        ))
    },
};

fn q_of(evidence: Evidence) -> f64 {
    match evidence {
        Evidence::Probability(q) => q,
        Evidence::Trials { n, x } => f64::from(x) / f64::from(n.max(1)),
    }
}

/// Q̄, the mean over all pairs.
#[derive(Clone, Copy, Debug)]
struct MeanQ(f64);

impl MeanQ {
    fn of(pairs: impl Iterator<Item = (Evidence, u64)>) -> Self {
        let (sum, count) = pairs.fold((0.0, 0.0), |(sum, count), (evidence, pairs)| {
            (sum + pairs as f64 * q_of(evidence), count + pairs as f64)
        });
        // Where every Q is 0, or every Q is 1, each pair is settled and the mean cancels.
        Self((sum / count).clamp(f64::MIN_POSITIVE, 1.0 - f64::EPSILON))
    }

    /// On an edge, and on a non-edge.
    fn likelihoods(self, evidence: Evidence) -> [f64; 2] {
        let q = q_of(evidence);
        [q / self.0, (1.0 - q) / (1.0 - self.0)]
    }
}

impl Fitted for MeanQ {
    fn ln_likelihoods(&self, _: Option<Pair>, evidence: Evidence) -> [f64; 2] {
        self.likelihoods(evidence).map(f64::ln)
    }
}

struct Extrinsic {
    /// Per class.
    odds: Vec<f64>,
    ln_likelihood: f64,
}

impl Extrinsic {
    fn new(classes: &[Census]) -> Self {
        let mean = MeanQ::of(classes.iter().map(|census| (census.evidence, census.pairs)));
        let mut model = Self {
            odds: Vec::new(),
            ln_likelihood: 0.0,
        };
        for (class, census) in classes.iter().enumerate() {
            let [edge, non_edge] = mean.likelihoods(census.evidence);
            model.odds.push(edge / non_edge);
            let possible = if non_edge > 0.0 { non_edge } else { edge };
            model.ln_likelihood += census.pairs as f64 * possible.ln();
            model.count_as_edges(class, census.edges as f64);
        }
        model
    }

    fn count_as_edges(&mut self, class: usize, pairs: f64) {
        // A Q of 0 or 1 allows one state only, which `new` has counted.
        let ln_odds = self.odds[class].ln();
        if ln_odds.is_finite() {
            self.ln_likelihood += pairs * ln_odds;
        }
    }
}

impl Likelihood for Extrinsic {
    #[inline]
    fn odds(&self, link: &Link, _: &[Census]) -> f64 {
        self.odds[link.class.index()]
    }

    fn toggle(&mut self, link: &Link, _: &[Census], change: i64) {
        self.count_as_edges(link.class.index(), change as f64);
    }

    fn ln_likelihood(&self, _: &[Census]) -> f64 {
        self.ln_likelihood
    }

    fn rates(&self) -> Option<PerRate<RateLaw>> {
        None
    }
}

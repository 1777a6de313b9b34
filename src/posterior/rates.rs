//! The error model at its fitted values.

use super::{Estimate, Quantity};
use crate::data::{ErrorModel, Evidence, Measurements};
use crate::diagnostics::ln_beta;
use crate::sampler::Target;

/// Where the data settle a pair, they count as this many units of log-odds.
pub const CERTAIN: f64 = 50.0;

/// How measurements arise from edges and from non-edges.
#[derive(Clone, Copy, Debug)]
pub enum Rates {
    Uniform {
        p: f64,
        q: f64,
    },
    /// α, β, μ and ν.
    Heterogeneous([f64; 4]),
    /// The mean of Q over all pairs.
    Extrinsic(f64),
}

impl Rates {
    pub fn fitted(target: &Target, estimates: &[Estimate]) -> Self {
        let mean = |quantity| {
            estimates
                .iter()
                .find(|estimate| estimate.quantity == quantity)
                .map_or(0.5, |estimate| estimate.posterior.mean)
        };
        let (p, q) = (mean(Quantity::P), mean(Quantity::Q));
        match target.model.errors {
            ErrorModel::Uniform => Self::Uniform { p, q },
            ErrorModel::Heterogeneous => {
                // Keeps each law's mean at the reported rate.
                let (missing, spurious) = (
                    mean(Quantity::Alpha) + mean(Quantity::Beta),
                    mean(Quantity::Mu) + mean(Quantity::Nu),
                );
                Self::Heterogeneous(
                    [
                        p * missing,
                        (1.0 - p) * missing,
                        q * spurious,
                        (1.0 - q) * spurious,
                    ]
                    .map(|value| value.max(1e-300)),
                )
            }
            ErrorModel::Extrinsic => Self::Extrinsic(mean_score(&target.data)),
        }
    }

    /// The log-probability of one sequence of results, on an edge and then on a non-edge.
    pub fn log_likelihoods(self, evidence: Evidence) -> [f64; 2] {
        let times = |count: u32, chance: f64| {
            if count == 0 {
                0.0
            } else {
                f64::from(count) * chance.ln()
            }
        };
        match (self, evidence) {
            (Self::Uniform { p, q }, Evidence::Counts { n, x }) => [
                times(n - x, p) + times(x, 1.0 - p),
                times(x, q) + times(n - x, 1.0 - q),
            ],
            (Self::Heterogeneous([alpha, beta, mu, nu]), Evidence::Counts { n, x }) => {
                let (seen, unseen) = (f64::from(x), f64::from(n - x));
                [
                    ln_beta(unseen + alpha, seen + beta) - ln_beta(alpha, beta),
                    ln_beta(seen + mu, unseen + nu) - ln_beta(mu, nu),
                ]
            }
            (Self::Extrinsic(mean), Evidence::Score(q)) => {
                [(q / mean).ln(), ((1.0 - q) / (1.0 - mean)).ln()]
            }
            _ => [0.0; 2],
        }
    }

    /// What a pair's own measurements add to its log-odds.
    pub fn support(self, evidence: Evidence) -> f64 {
        let [edge, non_edge] = self.log_likelihoods(evidence);
        let support = edge - non_edge;
        match support {
            _ if support.is_finite() => support,
            f64::INFINITY => CERTAIN,
            _ => -CERTAIN,
        }
    }
}

fn mean_score(data: &Measurements) -> f64 {
    let score = |evidence| match evidence {
        Evidence::Score(q) => q,
        Evidence::Counts { .. } => 0.0,
    };
    let listed: f64 = data.listed.iter().map(|listed| score(listed.1)).sum();
    (listed + score(data.unlisted) * data.unlisted_pairs() as f64) / data.possible_pairs() as f64
}

//! How well one state predicts the observed pairs, each from all the rest.

use crate::diagnostics::{evenly, mean};

use crate::sampler::{Chain, Target};

const MOST_PAIRS: usize = 512;

/// The mean log-probability of an observed pair's measurements. Unlike the log-posterior, it can be
/// compared between states with different numbers of edges and groups.
pub fn left_out_score(chain: &Chain, target: &Target) -> Option<f64> {
    let errors = (target.model.errors.definition().fitted)(&target.data, &chain.error_means());
    let scores: Vec<f64> = evenly(&target.data.listed, MOST_PAIRS)
        .filter(|(_, evidence)| evidence.is_observed())
        .map(|&(pair, evidence)| {
            let [on_edge, off_edge] = errors.ln_likelihoods(Some(pair), evidence);
            let (odds, top) = (chain.odds(pair).prior, on_edge.max(off_edge));
            top + ((odds * (on_edge - top).exp() + (off_edge - top).exp()) / (1.0 + odds)).ln()
        })
        .filter(|score| score.is_finite())
        .collect();
    (!scores.is_empty()).then(|| mean(&scores))
}

//! What the user should know before trusting the results.

use super::record::Kept;
use super::{Quantity, Results, Stage};
use crate::data::ErrorModel;

/// A rate whose 95% interval is wider than this is hardly known at all.
const VAGUE_RATE: f64 = 0.4;
/// The same for the number of edges, as the interval's width over the mean.
const VAGUE_EDGES: f64 = 1.0;

pub fn warnings(results: &Results, chains: &[Kept]) -> Vec<String> {
    let convergence = &results.convergence;
    let is_warm = convergence.stage != Stage::WarmingUp;
    let misfit = results
        .fit
        .predictive
        .as_ref()
        .filter(|check| is_warm && !check.fits);
    [
        (!convergence.passed()).then(|| {
            format!(
                "The checks have not passed. {} {}",
                convergence.reason, convergence.next_step
            )
        }),
        (is_warm && convergence.groups_stage != Stage::ChecksPass)
            .then(|| format!("{} {}", convergence.groups, convergence.probabilities)),
        inverted_rates(chains).filter(|_| is_warm),
        vague_noise(results).filter(|_| is_warm),
        nothing_repeated(results),
        misfit.map(|check| check.hint.clone()),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn inverted_rates(chains: &[Kept]) -> Option<String> {
    let rows = chains.iter().flat_map(Kept::rows);
    let inverted = rows.clone().filter(|(_, row)| {
        row.value(Quantity::P)
            .zip(row.value(Quantity::Q))
            .is_some_and(|(p, q)| p + q > 1.0)
    });
    let percent = 100 * inverted.count() / rows.count().max(1);
    (percent >= 5).then(|| {
        format!("In {percent}% of the draws p + q > 1, where being seen counts against an edge. If the measurements are better than chance, say so with a larger --beta or --nu, or with lower fixed rates.")
    })
}

fn vague_noise(results: &Results) -> Option<String> {
    let is_vague = |quantity| {
        let posterior = results.estimate(quantity)?.posterior;
        let limit = if quantity == Quantity::Edges {
            VAGUE_EDGES * posterior.mean.max(1.0)
        } else {
            VAGUE_RATE
        };
        (posterior.high - posterior.low > limit).then_some((quantity, posterior))
    };
    results.estimate(Quantity::P)?;
    let (quantity, posterior) = [Quantity::P, Quantity::Q, Quantity::Edges]
        .into_iter()
        .find_map(is_vague)?;
    let digits = if quantity == Quantity::Edges { 0 } else { 2 };
    Some(format!(
        "The data cannot tell noise from structure: {} may be anywhere from {:.digits$} to {:.digits$}. Measure pairs more than once, or put what you know of p and q in their priors.",
        quantity.name(),
        posterior.low,
        posterior.high
    ))
}

fn nothing_repeated(results: &Results) -> Option<String> {
    let data = &results.target.data;
    let unlisted = (data.unlisted_pairs() > 0).then_some(data.unlisted);
    let mut all = data.listed.iter().map(|listed| listed.1).chain(unlisted);
    (results.target.model.errors == ErrorModel::Heterogeneous && all.all(|evidence| evidence.trials() <= 1))
        .then(|| "No pair was measured more than once (every n is 1 or 0), so heterogeneous errors tell nothing that uniform errors do not.".into())
}

//! The second ranking: the block model and common neighbours, mixed as this network suggests.

mod logistic;
mod neighbourhood;

use logistic::{Example, Logistic};
use neighbourhood::neighbourhoods;

use super::PairEstimate;
use super::rates::{CERTAIN, Rates};
use crate::data::{Evidence, Pair, Verdict};
use crate::diagnostics::evenly;
use crate::graph::Graph;
use crate::sampler::Target;

const FEATURES: usize = 6;
/// The leading features, which use no neighbours.
const MODEL_FEATURES: usize = 2;
/// With nothing to learn from, the score is the model's log-odds.
const MODEL_ALONE: [f64; FEATURES] = [0.0, 1.0, 0.0, 0.0, 0.0, 0.0];
/// The fit takes at most this many edges, and as many non-edges.
const MOST_EXAMPLES: usize = 30_000;

/// The block model's log-odds for a pair, from the mean of `Tally::prior`.
pub fn model_log_odds(mean: f64, observed: bool) -> f64 {
    let log_odds = if observed {
        -mean.ln()
    } else {
        (mean / (1.0 - mean).max(0.0)).ln()
    };
    log_odds.clamp(-30.0, 10.0)
}

/// Whether the fit takes a pair for an edge; nothing if it was never measured.
fn label(target: &Target, row: &PairEstimate) -> Option<bool> {
    match (target.verdicts.get(&row.pair), row.evidence) {
        (Some(&verdict), _) => Some(verdict == Verdict::Confirmed),
        (None, Evidence::Counts { n: 0, .. }) => None,
        // The model settles only pairs whose measurements conflict, so that it does not teach itself.
        (None, Evidence::Counts { n, x }) => Some(x == n || (x > 0 && row.probability > 0.5)),
        (None, score) => Some(score.is_observed()),
    }
}

/// Sets each row's score, and returns the share of the log-loss that neighbours remove.
///
/// `model` holds the model's log-odds for the rows and then for the controls, which are a uniform
/// sample of the pairs outside the rows.
pub fn score(
    target: &Target,
    rates: Rates,
    rows: &mut [PairEstimate],
    controls: &[Pair],
    model: &[f64],
) -> f64 {
    let data = &target.data;
    let control_label = (data.unlisted != Evidence::Counts { n: 0, x: 0 }).then_some(false);
    let labels: Vec<_> = rows.iter().map(|row| label(target, row)).collect();
    let pairs: Vec<_> = rows
        .iter()
        .map(|row| row.pair)
        .chain(controls.iter().copied())
        .collect();
    let [edges, non_edges] = [true, false].map(|wanted| {
        (0..rows.len())
            .filter(|&index| labels[index] == Some(wanted))
            .collect::<Vec<_>>()
    });
    let network: Vec<_> = edges.iter().map(|&index| pairs[index]).collect();
    let around = neighbourhoods(&Graph::new(data.node_count(), &network), &pairs);
    let features = |index: usize| {
        let Pair { source, target } = pairs[index];
        let is_returned =
            data.directed && network.binary_search(&data.pair(target, source)).is_ok();
        let shared = f64::from(around[index].resource_allocation);
        [
            1.0,
            model[index],
            shared.sqrt(),
            f64::from(around[index].jaccard),
            f64::from(shared > 0.0),
            f64::from(is_returned),
        ]
    };
    let outside: Vec<_> = (rows.len()..pairs.len())
        .filter(|_| control_label.is_some())
        .collect();
    let strata = [
        (&edges, true, edges.len() as f64),
        (&non_edges, false, non_edges.len() as f64),
        (
            &outside,
            false,
            (data.possible_pairs() - rows.len() as u64) as f64,
        ),
    ];
    let mut examples = Vec::new();
    for (members, is_positive, population) in strata {
        let weight = population / members.len().min(MOST_EXAMPLES) as f64;
        examples.extend(evenly(members, MOST_EXAMPLES).map(|&index| Example {
            features: features(index),
            is_positive,
            weight,
        }));
    }
    if edges.is_empty() || examples.iter().all(|example| example.is_positive) {
        examples.clear();
    }
    let mixed = Logistic::fit(&examples, MODEL_ALONE, FEATURES);
    for (index, row) in rows.iter_mut().enumerate() {
        row.score = match target.verdicts.get(&row.pair) {
            Some(Verdict::Confirmed) => 2.0 * CERTAIN,
            Some(Verdict::Rejected) => -2.0 * CERTAIN,
            None => {
                mixed.log_odds(&features(index))
                    + rates.support(row.evidence).clamp(-CERTAIN, CERTAIN)
            }
        };
    }
    let alone = Logistic::fit(&examples, MODEL_ALONE, MODEL_FEATURES);
    if alone.loss > 0.0 {
        (1.0 - mixed.loss / alone.loss).clamp(0.0, 1.0)
    } else {
        0.0
    }
}

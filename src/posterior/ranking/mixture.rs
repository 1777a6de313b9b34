//! The odds of an edge from the structure alone: the block model and short paths, mixed as this
//! network suggests.

use super::logistic::{Example, Logistic};
use super::neighbourhood::{Neighbourhood, neighbourhoods};
use super::pair_estimate::PairEstimate;
use crate::data::{Evidence, Pair, Verdict};
use crate::diagnostics::evenly;
use crate::graph::Graph;

use crate::sampler::Target;

const FEATURES: usize = 10;
/// The leading features, which use no neighbours.
const MODEL_FEATURES: usize = 4;
/// With nothing to learn from, the score is the model's log-odds.
const MODEL_ALONE: [f64; FEATURES] = [0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0];
/// The fit takes at most this many edges, and as many non-edges.
const MOST_EXAMPLES: usize = 30_000;

/// The block model's log-odds for a pair, from the mean of `PairMeans::prior`.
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
        (None, _) if target.tests.contains_key(&row.pair) => Some(row.probability > 0.5),
        (None, Evidence::Counts { n: 0, .. }) => None,
        // The model settles only pairs whose measurements conflict, so that it does not teach itself.
        (None, Evidence::Counts { n, x }) => Some(x == n || (x > 0 && row.probability > 0.5)),
        (None, given) => Some(given.is_observed()),
    }
}

/// `is_returned` says that a directed network has the edge the other way.
fn features(model: f64, around: Neighbourhood, is_returned: bool) -> [f64; FEATURES] {
    let [smaller, larger] = around.degrees.map(|degree| f64::from(degree + 1).ln());
    let has_common = f64::from(around.resource_allocation > 0.0);
    [
        1.0,
        model,
        smaller + larger,
        smaller,
        has_common,
        has_common * model,
        f64::from(around.resource_allocation.sqrt()),
        f64::from(around.jaccard),
        f64::from(around.three_steps.sqrt()),
        f64::from(is_returned),
    ]
}

/// The positions of some pairs with one label, and how many pairs they stand for.
type Stratum<'a> = (&'a [usize], bool, f64);

/// None, unless there are both edges and non-edges to learn from.
fn examples(
    strata: [Stratum; 3],
    features: impl Fn(usize) -> [f64; FEATURES],
) -> Vec<Example<FEATURES>> {
    let mut examples = Vec::new();
    for (members, is_positive, population) in strata {
        let weight = population / members.len().min(MOST_EXAMPLES) as f64;
        examples.extend(evenly(members, MOST_EXAMPLES).map(|&index| Example {
            features: features(index),
            is_positive,
            weight,
        }));
    }
    if examples
        .iter()
        .all(|example| example.is_positive == examples[0].is_positive)
    {
        examples.clear();
    }
    examples
}

/// Sets each row's score to those log-odds, and returns the share of the log-loss that neighbours remove.
///
/// `model` holds the model's log-odds for the rows and then for the controls, which are a uniform
/// sample of the pairs outside the rows.
pub fn mix(target: &Target, rows: &mut [PairEstimate], controls: &[Pair], model: &[f64]) -> f64 {
    let data = &target.data;
    let pairs: Vec<_> = rows
        .iter()
        .map(|row| row.pair)
        .chain(controls.iter().copied())
        .collect();
    let [edges, non_edges] = [true, false].map(|wanted| {
        (0..rows.len())
            .filter(|&index| label(target, &rows[index]) == Some(wanted))
            .collect::<Vec<_>>()
    });
    let network: Vec<_> = edges.iter().map(|&index| pairs[index]).collect();
    let around = neighbourhoods(&Graph::new(data.node_count(), &network), &pairs);
    let features = |index: usize| {
        let reverse = data.pair(pairs[index].target, pairs[index].source);
        features(
            model[index],
            around[index],
            data.directed && network.binary_search(&reverse).is_ok(),
        )
    };
    let was_measured =
        |&index: &usize| data.evidence_if_unlisted(pairs[index]) != Evidence::Counts { n: 0, x: 0 };
    let outside: Vec<_> = (rows.len()..pairs.len()).filter(was_measured).collect();
    let strata = [
        (&edges[..], true, edges.len() as f64),
        (&non_edges[..], false, non_edges.len() as f64),
        (
            &outside[..],
            false,
            (data.possible_pairs() - rows.len() as u64) as f64 * outside.len() as f64
                / controls.len().max(1) as f64,
        ),
    ];
    let examples = examples(strata, features);
    let mixed = Logistic::fit(&examples, MODEL_ALONE, FEATURES);
    for (index, row) in rows.iter_mut().enumerate() {
        row.score = mixed.log_odds(&features(index));
    }
    let alone = Logistic::fit(&examples, MODEL_ALONE, MODEL_FEATURES);
    if alone.loss > 0.0 {
        (1.0 - mixed.loss / alone.loss).clamp(0.0, 1.0)
    } else {
        0.0
    }
}

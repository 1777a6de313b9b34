//! How the error model fits the measurements.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::counts::{CountLaw, MANY};
use crate::data::{Evidence, Measurements};
use crate::diagnostics::ln_beta;
use crate::model::{Fitted, OwnRates};
use crate::posterior::pooling::Probabilities;
use crate::sampler::Target;

const BINS: u32 = 32;
/// The predictive check is left out when the distinct values of n add up to more than this.
const MOST_TERMS: u64 = 1_000_000;

/// The parts that apply to the error model in use.
#[derive(Clone, Debug)]
pub struct Fit {
    /// With counts, or where some pair was measured more than once.
    pub predictive: Option<Predictive>,
    /// Under extrinsic errors, unless every pair is listed.
    pub default_q: Option<DefaultQ>,
    pub errors: Arc<dyn Fitted>,
}

/// The histogram of x beside the one that the fitted model generates.
#[derive(Clone, Debug, PartialEq)]
pub struct Predictive {
    /// At most 32, from x = 0 up. Those of counts start at 1, and the last holds all higher ones too.
    pub bins: Vec<PredictiveBin>,
    pub fits: bool,
}

/// The pairs with `low <= x <= high`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PredictiveBin {
    pub low: u32,
    pub high: u32,
    pub observed: f64,
    pub expected: f64,
}

/// What the probability given to the unlisted pairs implies.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DefaultQ {
    pub q: f64,
    pub unlisted_pairs: u64,
    /// The sum of Q over the listed pairs, and its lowest value there.
    pub listed_edges: f64,
    pub lowest_listed: f64,
}

impl Fit {
    pub fn new(target: &Target, followed: &Probabilities, errors: Arc<dyn Fitted>) -> Self {
        let (data, model) = (&target.data, &target.model);
        // Where observers have their own rates or echo, n and x do not fix the law of a pair.
        let is_checked =
            model.errors.definition().own_rates != OwnRates::Observers && target.dyads().is_none();
        Self {
            predictive: (target.count_law().map(Predictive::of_counts))
                .or_else(|| is_checked.then(|| Predictive::new(data, followed, &*errors))?),
            default_q: match data.unlisted {
                Evidence::Probability(q) if data.unlisted_pairs() > 0 => {
                    Some(DefaultQ::new(data, q))
                }
                _ => None,
            },
            errors,
        }
    }
}

impl Predictive {
    fn of_counts(law: &CountLaw) -> Self {
        const STARTS: [usize; 10] = [1, 2, 3, 4, 5, 7, 10, 15, 25, MANY];
        let ends = STARTS[1..].iter().map(|next| next - 1).chain([MANY]);
        let bin = |(low, high): (usize, usize)| {
            let sum = |side: usize| law.histogram[low..=high].iter().map(|own| own[side]).sum();
            PredictiveBin {
                low: low as u32,
                high: high as u32,
                observed: sum(0),
                expected: sum(1),
            }
        };
        let bins: Vec<_> = STARTS.into_iter().zip(ends).map(bin).collect();
        Self {
            fits: fits(&bins),
            bins,
        }
    }

    fn new(data: &Measurements, followed: &Probabilities, errors: &dyn Fitted) -> Option<Self> {
        let rows = followed
            .pairs
            .iter()
            .map(|row| (row.evidence, 1.0, row.probability));
        let (mut by_trials, mut by_hits) = (
            BTreeMap::<u32, [f64; 2]>::new(),
            BTreeMap::<u32, f64>::new(),
        );
        for (evidence, pairs, edges) in rows.chain(untracked(data, followed)) {
            if let (Evidence::Trials { n: n @ 1.., x }, true) = (evidence, pairs > 0.0) {
                let class = by_trials.entry(n).or_default();
                *class = [class[0] + edges, class[1] + pairs - edges];
                *by_hits.entry(x).or_default() += pairs;
            }
        }
        let most_trials = *by_trials.last_key_value()?.0;
        if most_trials < 2 || by_trials.keys().map(|&n| u64::from(n)).sum::<u64>() > MOST_TERMS {
            return None;
        }
        let mut bins = empty_bins(most_trials, *by_hits.last_key_value()?.0);
        let position = |bins: &[PredictiveBin], x| bins.partition_point(|bin| bin.high < x);
        for (x, pairs) in by_hits {
            let bin = position(&bins, x);
            bins[bin].observed += pairs;
        }
        for (n, [edges, non_edges]) in by_trials {
            for x in 0..=n {
                let orders =
                    -f64::from(n + 1).ln() - ln_beta(f64::from(x + 1), f64::from(n - x + 1));
                let [on_edge, off_edge] = errors
                    .ln_likelihoods(None, Evidence::Trials { n, x })
                    .map(|one| (orders + one).exp());
                let bin = position(&bins, x);
                bins[bin].expected += edges * on_edge + non_edges * off_edge;
            }
        }
        Some(Self {
            fits: fits(&bins),
            bins,
        })
    }
}

/// The pairs that are not followed, by their evidence: how many, and how many of those are edges.
fn untracked(data: &Measurements, followed: &Probabilities) -> Vec<(Evidence, f64, f64)> {
    let mut census = data.unlisted_census();
    for row in followed
        .pairs
        .iter()
        .filter(|row| !row.evidence.is_observed() && data.is_unlisted(row.pair))
    {
        census
            .iter_mut()
            .filter(|class| class.0 == row.evidence)
            .for_each(|class| class.1 -= 1);
    }
    let unobserved = followed
        .pairs
        .iter()
        .filter(|row| !row.evidence.is_observed());
    let outside = followed.expected_missing - unobserved.map(|row| row.probability).sum::<f64>();
    let density = outside.max(0.0) / census.iter().map(|class| class.1).sum::<u64>().max(1) as f64;
    census
        .into_iter()
        .map(|(evidence, pairs)| (evidence, pairs as f64, density * pairs as f64))
        .collect()
}

/// One bin for x = 0, then bins of equal width. The last reaches to the largest n.
fn empty_bins(most_trials: u32, most_hits: u32) -> Vec<PredictiveBin> {
    let reach = if most_trials < BINS {
        most_trials
    } else {
        most_hits.max(1)
    };
    let width = reach.div_ceil(BINS - 1);
    let bin = |low, high| PredictiveBin {
        low,
        high,
        observed: 0.0,
        expected: 0.0,
    };
    let rest = (1..=reach).step_by(width as usize).map(|low| {
        bin(
            low,
            if low + width > reach {
                most_trials
            } else {
                low + width - 1
            },
        )
    });
    [bin(0, 0)].into_iter().chain(rest).collect()
}

/// A misfit must be beyond chance, and must touch more than a twentieth of the pairs seen.
fn fits(bins: &[PredictiveBin]) -> bool {
    let misfit = |bin: &PredictiveBin| (bin.observed - bin.expected).abs();
    let chi_squared: f64 = bins
        .iter()
        .map(|bin| misfit(bin).powi(2) / (bin.expected + 1.0))
        .sum();
    let freedom = bins
        .iter()
        .filter(|bin| bin.expected + bin.observed >= 1.0)
        .count() as f64;
    let of_seen = bins.iter().filter(|bin| bin.low > 0);
    let seen: f64 = of_seen.clone().map(|bin| bin.observed).sum();
    chi_squared <= freedom + 3.0 * (2.0 * freedom).sqrt()
        || of_seen.map(misfit).sum::<f64>() <= 0.05 * seen
}

impl DefaultQ {
    fn new(data: &Measurements, q: f64) -> Self {
        let listed = data.listed.iter().filter_map(|listed| match listed.1 {
            Evidence::Probability(q) => Some(q),
            Evidence::Trials { .. } => None,
        });
        Self {
            q,
            unlisted_pairs: data.unlisted_pairs(),
            listed_edges: listed.clone().sum(),
            lowest_listed: listed.fold(1.0, f64::min),
        }
    }
}

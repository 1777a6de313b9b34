//! Turns the odds from the structure into the chance that a pair is an edge.

use super::lessons::{Check, Lesson};
use super::pair_estimate::PairEstimate;
use crate::data::{Evidence, Pair, Verdict};
use crate::diagnostics::{evenly, quantile, sorted};
use crate::learning::{Learned, of_unseen};
use crate::model::{Fitted, PerRate, ln_likelihoods};
use crate::number::log_odds;
use crate::posterior::briefing::Briefing;
use crate::sampler::Target;

/// The paths' part in the log-odds of an unobserved pair. The rest is the block model's.
pub const PATHS_WEIGHT: f64 = 0.7;
/// Where the data settle a pair, they count as this many units of log-odds.
const CERTAIN: f64 = 50.0;
/// Short of 1, so that ties among the paths leave the order as it is.
const SIZE_WEIGHT: f64 = 0.95;
const LEAST_SHARE: f64 = 1e-6;
const GREATEST_SHARE: f64 = 0.99;

/// All that the chances follow from, beside the structure.
pub struct Odds<'a> {
    pub target: &'a Target,
    pub briefing: &'a Briefing,
    /// Absent while the learner is at work.
    pub learned: Option<Learned<'a>>,
    pub errors: &'a dyn Fitted,
    pub test_rates: PerRate<f64>,
}

/// The tests' error rates, from their priors and the pairs whose truth is all but known. The posterior's
/// own rates would not do: it may explain a batch of hits as false ones, and then nothing is learned.
pub fn test_rates(target: &Target) -> PerRate<f64> {
    let [mut misses, mut false_hits] = target.model.test_priors().map(|(_, prior)| prior);
    for (&pair, tests) in target.tests.iter() {
        let (counts, [wrong, right]) = match target.verdicts.get(&pair) {
            Some(Verdict::Rejected) => (&mut false_hits, [tests.positive, tests.negative]),
            None if !target.data.evidence(pair).is_observed() => continue,
            _ => (&mut misses, [tests.negative, tests.positive]),
        };
        *counts = [counts[0] + f64::from(wrong), counts[1] + f64::from(right)];
    }
    let [p, q] = [misses, false_hits].map(|[wrong, right]| wrong / (wrong + right));
    PerRate { p, q }
}

impl Odds<'_> {
    /// What a pair's own measurements add to its log-odds.
    fn support(&self, row: &PairEstimate) -> f64 {
        let [edge, non_edge] = self.errors.ln_likelihoods(Some(row.pair), row.evidence);
        match edge - non_edge {
            support if support.is_nan() => -CERTAIN,
            support => support.clamp(-CERTAIN, CERTAIN),
        }
    }

    /// That of a typical pair that was measured and not seen: the logarithm of the share missed.
    fn usual_support(&self, rows: &[PairEstimate]) -> Option<f64> {
        let is_unseen =
            |row: &&PairEstimate| matches!(row.evidence, Evidence::Counts { n: 1.., x: 0 });
        let unseen: Vec<_> = rows.iter().filter(is_unseen).collect();
        let supports = sorted(
            evenly(&unseen, 1_000)
                .map(|row| self.support(row))
                .collect(),
        );
        (!supports.is_empty())
            .then(|| quantile(&supports, 0.5))
            .filter(|&usual| usual < 0.0)
    }

    /// The log-likelihoods of a pair's tests, on an edge and on a non-edge.
    fn tests(&self, pair: Pair) -> Option<[f64; 2]> {
        Some(ln_likelihoods(
            self.test_rates,
            self.target.tests.get(&pair)?.evidence(),
        ))
    }

    /// Takes each row's score from the odds of the mixture to those of its chance. `posterior_share`
    /// is the posterior's share of missing edges. Returns the share that the chances assume.
    pub fn apply(&self, rows: &mut [PairEstimate], posterior_share: f64) -> f64 {
        self.add_paths(rows);
        let usual = self.usual_support(rows);
        let bounded = |share: f64| share.clamp(LEAST_SHARE, GREATEST_SHARE);
        let own_share = bounded(usual.map_or(posterior_share, f64::exp));
        let share = self.briefing.missing_share.map_or(own_share, bounded);
        for row in rows.iter_mut() {
            let support = self.support(row);
            row.score = match usual {
                _ if row.evidence.is_observed() => row.score + support,
                Some(usual) => of_unseen(row.score, share) + share.ln() * (support / usual - 1.0),
                None if row.evidence.is_probability() => {
                    row.score + support + log_odds(share) - log_odds(own_share)
                }
                None => of_unseen(row.score, share),
            };
        }
        let lesson = Lesson::from(
            &rows
                .iter()
                .filter_map(|row| self.check(row))
                .collect::<Vec<_>>(),
        );
        for row in rows {
            let untested = if row.evidence.is_observed() {
                row.score
            } else {
                lesson.apply(row.score)
            };
            row.score = match self.target.verdicts.get(&row.pair) {
                Some(Verdict::Confirmed) => 2.0 * CERTAIN,
                Some(Verdict::Rejected) => -2.0 * CERTAIN,
                None => {
                    untested
                        + self
                            .tests(row.pair)
                            .map_or(0.0, |[edge, non_edge]| edge - non_edge)
                }
            };
        }
        share
    }

    fn add_paths(&self, rows: &mut [PairEstimate]) {
        let Some(Learned { model, test, .. }) = self.learned else {
            return;
        };
        let mut unobserved: Vec<_> = rows
            .iter_mut()
            .filter(|row| !row.evidence.is_observed())
            .collect();
        let pairs: Vec<_> = unobserved.iter().map(|row| row.pair).collect();
        let Some(by_paths) = model.log_odds(&pairs) else {
            return;
        };
        let by_paths: Vec<f64> = by_paths.into_iter().map(f64::from).collect();
        for (row, by_paths) in unobserved.iter_mut().zip(&by_paths) {
            row.score += PATHS_WEIGHT * (by_paths - row.score);
        }
        // The block model has seen every edge, so it helps the order but overstates the best pairs.
        // Each pair therefore takes the size that the paths give to its rank, which the self-test checks.
        unobserved.sort_by(|a, b| a.score.total_cmp(&b.score));
        for (row, size) in unobserved.into_iter().zip(sorted(by_paths)) {
            row.score +=
                SIZE_WEIGHT * (size - row.score) + test.map_or(0.0, |test| test.correction);
        }
    }

    fn check(&self, row: &PairEstimate) -> Option<Check> {
        let likelihoods = match self.target.verdicts.get(&row.pair) {
            _ if row.evidence.is_observed() => return None,
            Some(_) if !self.briefing.offered.contains(&row.pair) => return None,
            Some(Verdict::Confirmed) => [1.0, 0.0],
            Some(Verdict::Rejected) => [0.0, 1.0],
            None => self.tests(row.pair).map(|[edge, non_edge]| {
                [edge, non_edge].map(|own| (own - edge.max(non_edge)).exp())
            })?,
        };
        Some(Check {
            log_odds: row.score,
            likelihoods,
        })
    }
}

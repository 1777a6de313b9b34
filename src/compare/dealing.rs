//! Two measurements of one network share each pair's sightings by chance, in proportion to their efforts. Dealing the
//! sightings out again therefore shows how different they would look, whatever each pair's own rate.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use statrs::function::factorial::{ln_binomial, ln_factorial};

use super::changes::chances;
use super::matching::{Matching, sightings};
use super::verdict::{Verdict, dissimilarity};
use crate::data::{Measurements, Sightings};
use crate::diagnostics::sorted;

/// The pairs that all deals together may visit, and bounds on the deals.
const BUDGET: usize = 20_000_000;
const DEALS: [usize; 2] = [199, 1_999];
/// A law with more outcomes than this is cut at so many sds.
const MOST_OUTCOMES: u64 = 400;
const SDS: f64 = 7.0;
/// Added to the variance of a node's surprise, so that nodes with a pair or two do not drown the rest.
const LEAST_VARIANCE: f64 = 4.0;
/// Of a pair that differs, the chance that only one network has it at all.
const WHOLLY: f64 = 2.0 / 3.0;

/// The law of how many of a pair's sightings fall to the first side.
struct Split {
    found: u64,
    total: u64,
    /// The fewest and the most that can.
    range: [u64; 2],
    /// The first side's share of the effort.
    share: f64,
    /// For each outcome from `first` on: the chance of it or less, and its surprise.
    first: u64,
    outcomes: Vec<[f32; 2]>,
    /// Minus the logarithm of the chance of what was found.
    surprise: f64,
}

impl Split {
    /// `ln_odds` is how much more a unit of the first side's effort shows than one of the second's.
    fn new(own: [Sightings; 2], are_trials: bool, ln_odds: f64) -> Self {
        let (found, total) = (
            u64::from(own[0].count),
            u64::from(own[0].count) + u64::from(own[1].count),
        );
        let (trials, ln_share) = (
            own.map(|own| own.out_of as u64),
            ln_odds + (own[0].out_of / own[1].out_of).ln(),
        );
        let range = if are_trials {
            [total.saturating_sub(trials[1]), total.min(trials[0])]
        } else {
            [0, total]
        };
        let ln_weight = |first: u64| match are_trials {
            true => {
                ln_binomial(trials[0], first)
                    + ln_binomial(trials[1], total - first)
                    + first as f64 * ln_odds
            }
            false => first as f64 * ln_share - ln_factorial(first) - ln_factorial(total - first),
        };
        let [mut mode, mut beyond] = range;
        while mode < beyond {
            let middle = mode.midpoint(beyond);
            (mode, beyond) = if ln_weight(middle + 1) > ln_weight(middle) {
                (middle + 1, beyond)
            } else {
                (mode, middle)
            };
        }
        let (reach, top) = (
            ((SDS / 2.0 * (total as f64).sqrt()) as u64).max(MOST_OUTCOMES / 2),
            ln_weight(mode),
        );
        let window = mode.saturating_sub(reach).max(range[0])..=(mode + reach).min(range[1]);
        let heights: Vec<_> = window.clone().map(|first| ln_weight(first) - top).collect();
        let (ln_sum, mut below) = (heights.iter().map(|own| own.exp()).sum::<f64>().ln(), 0.0);
        let outcome = |height: &f64| {
            below += (height - ln_sum).exp();
            [below as f32, (ln_sum - height) as f32]
        };
        Self {
            found,
            total,
            range,
            share: 1.0 / (1.0 + (-ln_share).exp()),
            first: *window.start(),
            outcomes: heights.iter().map(outcome).collect(),
            surprise: f64::from((ln_sum - (ln_weight(found) - top)) as f32),
        }
    }

    /// The mean and the variance of a function of the outcome and its surprise.
    fn moments(&self, value: impl Fn(f64, f64) -> f64) -> [f64; 2] {
        let each = || {
            (self.first..)
                .zip(&self.outcomes)
                .map(|(first, own)| (f64::from(-own[1]).exp(), value(first as f64, own[1].into())))
        };
        let mean =
            each().map(|own| own.0 * own.1).sum::<f64>() / each().map(|own| own.0).sum::<f64>();
        [mean, each().map(|own| own.0 * (own.1 - mean).powi(2)).sum()]
    }

    fn deal(&self, random: &mut Random) -> (u64, f64) {
        let lot = random.random::<f32>();
        let at = self
            .outcomes
            .partition_point(|own| own[0] <= lot)
            .min(self.outcomes.len() - 1);
        (self.first + at as u64, self.outcomes[at][1].into())
    }

    /// How much likelier what was found is if the pair differs: wholly, or in its rate.
    fn factor(&self) -> f64 {
        let wholly = [(self.total, self.share), (0, 1.0 - self.share)].into_iter();
        let wholly = wholly.filter(|own| (self.range[0]..=self.range[1]).contains(&own.0));
        let part = |is_counted: &dyn Fn(u64) -> bool| {
            WHOLLY
                * wholly
                    .clone()
                    .filter(|own| is_counted(own.0))
                    .map(|own| own.1)
                    .sum::<f64>()
        };
        let by_rate = (1.0 - WHOLLY) / (self.range[1] - self.range[0] + 1) as f64;
        (part(&|first| first == self.found) + by_rate) / (part(&|_| true) + 1.0 - WHOLLY)
            * self.surprise.min(30.0).exp()
    }
}

/// With the odds at which the first side is expected to get as many sightings as it did.
fn splits(all: &[[Sightings; 2]], are_trials: bool) -> Vec<Split> {
    let rate = |side: usize| {
        let [count, effort] = all.iter().fold([0.0; 2], |sum, own| {
            [
                sum[0] + f64::from(own[side].count),
                sum[1] + own[side].out_of,
            ]
        });
        count / effort
    };
    let (mut ln_odds, mut steps) = ((rate(0) / rate(1)).ln(), 0);
    loop {
        let splits: Vec<_> = all
            .iter()
            .map(|&own| Split::new(own, are_trials, ln_odds))
            .collect();
        let moments = splits
            .iter()
            .map(|own| own.moments(|first, _| own.found as f64 - first));
        let [gap, variance] =
            moments.fold([0.0, 1e-9], |sum, own| [sum[0] + own[0], sum[1] + own[1]]);
        if gap.abs() < 0.05 * variance.sqrt().max(1.0) || steps == 20 {
            return splits;
        }
        (ln_odds, steps) = (ln_odds + (gap / variance).clamp(-1.0, 1.0), steps + 1);
    }
}

pub fn judge(
    sides: [&Measurements; 2],
    Matching { rows, .. }: &Matching,
    are_trials: bool,
) -> Verdict {
    let all: Vec<_> = rows
        .iter()
        .map(|row| [0, 1].map(|side| sightings(sides[side], row.pairs[side])))
        .collect();
    let (splits, nodes) = (splits(&all, are_trials), sides[0].node_count());
    let ends: Vec<_> = rows
        .iter()
        .map(|row| [row.pairs[0].source, row.pairs[0].target].map(|end| end as usize))
        .collect();
    let mut usual = vec![[0.0, LEAST_VARIANCE]; nodes];
    for (split, ends) in splits.iter().zip(&ends) {
        let own = split.moments(|_, surprise| surprise);
        ends.iter()
            .for_each(|&end| usual[end] = [usual[end][0] + own[0], usual[end][1] + own[1]]);
    }
    // Change may lie in which pairs were seen, all over the counts, or at a few nodes.
    let signs = |outcome: &mut dyn FnMut(&Split) -> (u64, f64)| {
        let (mut both, mut whole, mut of_nodes) = (0, 0.0, vec![0.0; nodes]);
        for (split, ends) in splits.iter().zip(&ends) {
            let (first, surprise) = outcome(split);
            both += usize::from(0 < first && first < split.total);
            whole += surprise;
            ends.iter().for_each(|&end| of_nodes[end] += surprise);
        }
        let scores = of_nodes
            .iter()
            .zip(&usual)
            .map(|(own, usual)| (own - usual[0]) / usual[1].sqrt());
        [
            dissimilarity(rows.len(), both),
            whole,
            scores.fold(f64::MIN, f64::max),
        ]
    };
    let (mut random, deals) = (
        Random::seed_from_u64(0),
        (BUDGET / rows.len()).clamp(DEALS[0], DEALS[1]),
    );
    let mut dealt = vec![signs(&mut |split| (split.found, split.surprise))];
    dealt.extend((0..deals).map(|_| signs(&mut |split| split.deal(&mut random))));
    Verdict {
        expected: dealt[1..].iter().map(|own| own[0]).collect(),
        p_value: p_value(&dealt),
        chances: chances(
            rows,
            &Vec::from_iter(splits.iter().map(Split::factor)),
            nodes,
        ),
    }
}

/// The share of the deals whose strongest sign is as rare as that of the first (Westfall and Young 1993).
fn p_value(dealt: &[[f64; 3]]) -> f64 {
    let orders = [0, 1, 2].map(|sign| sorted(dealt.iter().map(|own| own[sign]).collect()));
    let rank = |own: &[f64; 3]| {
        (0..3)
            .map(|sign| orders[sign].partition_point(|&other| other < own[sign] - 1e-6))
            .max()
    };
    let found = rank(&dealt[0]);
    dealt.iter().filter(|own| rank(own) >= found).count() as f64 / dealt.len() as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chances_of(own: [(u32, f64); 2], are_trials: bool) -> Vec<f64> {
        let split = Split::new(
            own.map(|(count, out_of)| Sightings { count, out_of }),
            are_trials,
            0.0,
        );
        split
            .outcomes
            .iter()
            .map(|own| f64::from(-own[1]).exp())
            .collect()
    }

    #[test]
    fn counts_split_by_the_binomial_law_and_trials_by_the_hypergeometric() {
        for (found, exact) in [
            (
                chances_of([(2, 3.0), (0, 1.0)], false),
                [1.0 / 16.0, 6.0 / 16.0, 9.0 / 16.0],
            ),
            (chances_of([(2, 3.0), (0, 2.0)], true), [0.1, 0.6, 0.3]),
        ] {
            assert!(
                found.len() == 3 && found.iter().zip(exact).all(|(a, b)| (a - b).abs() < 1e-6),
                "{found:?}"
            );
        }
    }
}

//! How far independent sets of chains agree on the edge probabilities and on the top of the list.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::average::{Averager, unit_variance};
use super::retained::{RetainedSet, chains_of};
use crate::sampler::Target;

/// Two halves of the chains that differ by more than this on a pair's probability dispute it.
pub const DISPUTE: f64 = 0.1;
/// The length of the list whose repeatability is stated.
pub const TOP: usize = 100;
/// Half of the chains hardly ever put a pair on top that all together rank below this.
const CONTENDERS: usize = 20 * TOP;
const DIVISIONS: usize = 16;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Agreement {
    /// Between the two halves, on one pair.
    pub widest_gap: f64,
    pub disputed: usize,
    pub pairs: usize,
    /// The share of the top missing edges, by probability, that another seed is expected to give.
    pub repeatability: f64,
    /// A pair's squared error as the sets show it, typically, over its `unit_variance`.
    pub dispersion: f64,
}

/// A pair's pooled probability, and that in each set.
type Contender = (f64, Vec<f64>);

impl Agreement {
    /// Among thousands of pairs a few are disputed by chance, long after the rest have settled.
    pub fn is_broad(&self) -> bool {
        self.disputed <= (self.pairs / 500).min(10)
    }

    /// Absent with one set.
    pub fn new(target: &Target, sets: &[RetainedSet]) -> Option<Self> {
        if sets.len() < 2 {
            return None;
        }
        let mut averager = Averager::new(target, sets);
        let (weights, chains) = (averager.weights(), chains_of(sets).count());
        let alternate: [Vec<usize>; 2] =
            [0, 1].map(|first| (first..sets.len()).step_by(2).collect());
        let (mut found, mut contenders, mut floor) = (Self::default(), Vec::new(), -1.0);
        let (mut seen_variance, mut unit_variances) = (0.0, 0.0);
        averager.visit(|pair, evidence, average, by_set| {
            let [even, odd] = alternate
                .each_ref()
                .map(|half| mean_over(half, &weights, by_set));
            found.widest_gap = found.widest_gap.max((even - odd).abs());
            found.disputed += usize::from((even - odd).abs() > DISPUTE);
            found.pairs += 1;
            seen_variance += average.variance_among_sets;
            unit_variances += unit_variance(average.surprise, chains);
            let is_open = !evidence.is_observed() && !target.verdicts.contains_key(&pair);
            if is_open && average.surprise > floor {
                contenders.push((average.surprise, by_set.to_vec()));
                if contenders.len() == 2 * CONTENDERS {
                    keep_likeliest(&mut contenders);
                    floor = contenders[CONTENDERS - 1].0;
                }
            }
        });
        keep_likeliest(&mut contenders);
        Some(Self {
            repeatability: repeatability(&contenders, &weights),
            dispersion: seen_variance / unit_variances.max(f64::MIN_POSITIVE),
            ..found
        })
    }
}

fn keep_likeliest(contenders: &mut Vec<Contender>) {
    contenders.sort_by(|a, b| b.0.total_cmp(&a.0));
    contenders.truncate(CONTENDERS);
}

fn weight_of(half: &[usize], weights: &[f64]) -> f64 {
    half.iter().map(|&set| weights[set]).sum()
}

fn mean_over(half: &[usize], weights: &[f64], values: &[f64]) -> f64 {
    half.iter()
        .map(|&set| weights[set] * values[set])
        .sum::<f64>()
        / weight_of(half, weights)
}

/// Compares the lists of random halves of the sets. Two whole runs have less noise than two halves,
/// and the odds that a pair drops off the list fall in proportion to that noise.
fn repeatability(contenders: &[Contender], weights: &[f64]) -> f64 {
    if contenders.len() <= TOP {
        return 1.0;
    }
    let top_of = |half: &[usize]| {
        let mean = |contender: &Contender| mean_over(half, weights, &contender.1);
        let mut ranked: Vec<(f64, usize)> = contenders.iter().map(mean).zip(0..).collect();
        ranked.select_nth_unstable_by(TOP, |a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        ranked[..TOP]
            .iter()
            .map(|entry| entry.1)
            .collect::<Vec<_>>()
    };
    let mut order: Vec<usize> = (0..weights.len()).collect();
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    let estimate = |_| {
        order.shuffle(&mut random);
        let halves: [&[usize]; 2] = order.split_at(order.len() / 2).into();
        let [first, second] = halves.map(top_of);
        let shared = first.iter().filter(|pair| second.contains(pair)).count() as f64;
        let [a, b] = halves.map(|half| weight_of(half, weights));
        let noise_of_whole_runs = (2.0 * a * b).sqrt() / (a + b);
        // Very unequal halves tell little, and must not promise more than equal ones would.
        shared / (shared + (TOP as f64 - shared) * noise_of_whole_runs.max(0.6))
    };
    (0..DIVISIONS).map(estimate).sum::<f64>() / DIVISIONS as f64
}

#[cfg(test)]
mod tests {
    use rand_distr::{Distribution, StandardNormal};

    use super::*;

    #[test]
    fn halves_foretell_what_two_whole_runs_share() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        for (sets, noise) in [(2, 0.2), (2, 0.6), (8, 0.4), (8, 1.2)] {
            let mut run = || -> Vec<Contender> {
                let pair = |rank: usize| {
                    let mut normal = || -> f64 { StandardNormal.sample(&mut random) };
                    let by_set: Vec<f64> = (0..sets)
                        .map(|_| noise * normal() - (rank as f64).ln())
                        .collect();
                    (by_set.iter().sum(), by_set)
                };
                (1..=CONTENDERS).map(pair).collect()
            };
            let top = |run: &[Contender]| {
                let mut order: Vec<usize> = (0..run.len()).collect();
                order.sort_by(|&a, &b| run[b].0.total_cmp(&run[a].0));
                order[..TOP].to_vec()
            };
            let (mut stated, mut measured) = (0.0, 0.0);
            for _ in 0..10 {
                let (first, second) = (run(), run());
                let other = top(&second);
                stated += repeatability(&first, &vec![1.0; sets]) / 10.0;
                measured += top(&first)
                    .iter()
                    .filter(|pair| other.contains(pair))
                    .count() as f64
                    / 1e3;
            }
            assert!((stated - measured).abs() < 0.05, "{stated} for {measured}");
        }
    }
}

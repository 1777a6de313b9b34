//! The law of the counts on edges, and what it says of the edges that were not seen.
//!
//! An edge's count is Poisson-lognormal. Its median rate is in proportion to the effort, and grows with how
//! active the two ends are on their other edges. The law is fitted to the counts alone, and never to the groups.

mod accumulation;
mod clumps;
mod poisson_lognormal;
mod regression;
#[cfg(test)]
mod tests;
mod thinning;

pub use accumulation::{Accumulation, Unseen};
pub use clumps::independent;
pub use poisson_lognormal::MANY;

use poisson_lognormal::LEVELS;
use regression::{Case, fits};
use thinning::Thinning;

/// The law is fitted to so many edges at most.
const MOST_CASES: usize = 10_000;
/// Each further count of a non-edge is so much rarer than the one before.
const FALSE_REPEAT: f64 = 0.05;
/// The share of edges whose count may be anything, whatever the law says.
const UNRULY: f64 = 0.02;

/// A listed pair.
#[derive(Clone, Copy)]
pub struct Counted {
    pub ends: [u32; 2],
    pub count: u32,
    /// Absent where it is the usual one.
    pub effort: Option<f64>,
}

#[derive(Debug)]
pub struct CountLaw {
    pub usual_effort: f64,
    pub thinning: Thinning,
    /// How well it fits, to compare two readings of the efforts.
    pub ln_evidence: f64,
    /// For each listed pair, how much likelier its count is on a seen edge than on a seen non-edge.
    pub support: Vec<f32>,
    /// For each count, the edges that have it and those that the law expects.
    pub histogram: [[f64; 2]; MANY + 1],
    pub accumulation: Vec<Accumulation>,
    pub unseen: Unseen,
}

/// Sums over the seen edges of one node.
#[derive(Clone, Copy, Default)]
struct Activity {
    edges: f64,
    count: f64,
    effort: f64,
}

impl Activity {
    /// The logarithms of its counts for each effort, and of its degree.
    fn terms(self) -> [f64; 2] {
        [(self.count + 1.0) / (self.effort + 1.0), self.edges + 1.0].map(f64::ln)
    }

    fn add(self, edges: f64, count: u32, effort: f64) -> Self {
        Self {
            edges: self.edges + edges,
            count: self.count + edges * f64::from(count),
            effort: self.effort + edges * effort,
        }
    }
}

impl CountLaw {
    /// Some pair must have been seen. `clumping` is the size of the clumps that were counted as one, if records show it.
    pub fn fit(nodes: usize, possible: f64, listed: &[Counted], clumping: Option<f64>) -> Self {
        let seen = || listed.iter().filter(|pair| pair.count > 0);
        let mut efforts: Vec<f64> = seen().filter_map(|pair| pair.effort).collect();
        efforts.sort_by(f64::total_cmp);
        let usual_effort = efforts.get(efforts.len() / 2).copied().unwrap_or(1.0);
        let effort = |pair: &Counted| pair.effort.map_or(1.0, |own| own / usual_effort);

        let mut activities = vec![Activity::default(); nodes];
        for (pair, end) in seen().flat_map(|pair| pair.ends.map(|end| (pair, end as usize))) {
            activities[end] = activities[end].add(1.0, pair.count, effort(pair));
        }
        // A pair's own count is left out, or it would explain itself.
        let terms = |pair: &Counted| {
            let own = -f64::from(pair.count > 0);
            let without = |end: u32| activities[end as usize].add(own, pair.count, effort(pair));
            let [a, b] = pair.ends.map(|end| without(end).terms());
            [a[0] + b[0], a[1] + b[1]]
        };
        let counts: Vec<u32> = seen().map(|pair| pair.count).collect();
        let sample = || seen().step_by(counts.len().div_ceil(MOST_CASES));
        let centres = [0, 1].map(|term| {
            sample().map(|pair| terms(pair)[term]).sum::<f64>() / sample().count() as f64
        });
        let case = |pair: &Counted| {
            let terms = terms(pair);
            Case {
                count: (pair.count as usize).min(MANY),
                ln_effort: effort(pair).ln(),
                terms: [1.0, terms[0] - centres[0], terms[1] - centres[1]],
            }
        };
        let cases: Vec<_> = sample().map(case).collect();
        let (fits, ln_evidence) = fits(&cases);
        let (accumulation, unseen) =
            accumulation::accumulate(&counts, &cases, &fits, possible, clumping);
        let best = fits.iter().max_by(|a, b| a.weight.total_cmp(&b.weight));
        let best = best.expect("several spreads are tried");

        let if_seen: Vec<_> = (0..LEVELS).map(|level| best.law.if_seen(level)).collect();
        let mut histogram = [[0.0; 2]; MANY + 1];
        let support = |case: Case| {
            let (chances, count) = (
                &if_seen[case.place(best.coefficients).round() as usize],
                case.count,
            );
            if count == 0 {
                return 1.0;
            }
            histogram[count][0] += 1.0;
            (histogram.iter_mut().zip(chances).skip(1)).for_each(|(own, chance)| own[1] += chance);
            let on_edge = (1.0 - UNRULY) * chances[count] + UNRULY / (count * (count + 1)) as f64;
            let on_non_edge = (1.0 - FALSE_REPEAT) * FALSE_REPEAT.powi(count as i32 - 1);
            (on_edge / on_non_edge).min(1e30) as f32
        };
        Self {
            usual_effort,
            ln_evidence,
            thinning: Thinning::new(&Vec::from_iter(
                sample().map(|pair| (pair.count, effort(pair))),
            )),
            support: listed.iter().map(case).map(support).collect(),
            histogram,
            accumulation,
            unseen,
        }
    }
}

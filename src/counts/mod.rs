//! The law of the counts on edges, and what it says of the edges that were not seen.
//!
//! An edge's count is Poisson-lognormal. Its median rate is in proportion to the effort, and grows with how
//! active the two ends are on their other edges. The law is fitted to the counts alone, and never to the groups.

mod accumulation;
mod poisson_lognormal;
mod regression;
#[cfg(test)]
mod tests;

pub use accumulation::{Accumulation, Unseen};
pub use poisson_lognormal::{LEVELS, MANY};

use poisson_lognormal::place;
use regression::{Case, Fit, fits};

/// The law is fitted to so many edges at most.
const MOST_CASES: usize = 10_000;
/// Each further count of a non-edge is so much rarer than the one before.
const FALSE_REPEAT: f64 = 0.05;
/// The share of edges whose count may be anything, whatever the law says.
const UNRULY: f64 = 0.02;
/// Bounds on a pair's odds of being missed, over the usual odds.
const RELATIVE_ODDS: [f64; 2] = [1e-4, 4.0];
/// The level of a pair that nobody watched.
pub const UNWATCHED: u8 = 0;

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
    /// Each node's part in the logarithm of the rate.
    activities: Vec<f32>,
    /// Over the usual effort of a pair. Empty if nodes have none.
    efforts: Vec<f64>,
    usual_effort: f64,
    /// For each listed pair, its level, and how much likelier its count is on a seen edge than on a seen non-edge.
    pub listed: Vec<(u8, f32)>,
    /// For each level, the odds of being missed. Their mean over the seen edges is 1.
    pub relative_odds: [f64; LEVELS],
    /// For each level, the chance that an edge is seen once, over the share of the seen edges that were.
    pub seen_once: [f64; LEVELS],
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
    /// Some pair must have been seen. An unlisted pair has the sum of its nodes' efforts.
    pub fn fit(nodes: usize, possible: f64, listed: &[Counted], node_efforts: &[f64]) -> Self {
        let seen = || listed.iter().filter(|pair| pair.count > 0);
        let mut efforts: Vec<f64> = seen().filter_map(|pair| pair.effort).collect();
        efforts.sort_by(f64::total_cmp);
        let usual_effort = efforts.get(efforts.len() / 2).copied().unwrap_or(1.0);
        let effort = |pair: &Counted| pair.effort.map_or(1.0, |own| own / usual_effort);

        let mut activities = vec![Activity::default(); nodes];
        for (pair, end) in seen().flat_map(|pair| pair.ends.map(|end| (pair, end as usize))) {
            activities[end] = activities[end].add(1.0, pair.count, effort(pair));
        }
        // A pair's own count is left out, so that seen and unseen pairs are judged alike.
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
        let fits = fits(&cases);
        let (accumulation, unseen) = accumulation::accumulate(&counts, &cases, &fits, possible);
        let best = fits.iter().max_by(|a, b| a.weight.total_cmp(&b.weight));
        let best = best.expect("several spreads are tried");

        let [intercept, slopes @ ..] = best.coefficients;
        let activity = |own: &Activity| {
            let parts = (0..2).map(|term| slopes[term] * (own.terms()[term] - centres[term] / 2.0));
            (intercept / 2.0 + parts.sum::<f64>()) as f32
        };
        let mut law = Self {
            activities: activities.iter().map(activity).collect(),
            efforts: node_efforts.iter().map(|own| own / usual_effort).collect(),
            usual_effort,
            listed: Vec::new(),
            relative_odds: [0.0; LEVELS],
            seen_once: [0.0; LEVELS],
            histogram: [[0.0; 2]; MANY + 1],
            accumulation,
            unseen,
        };
        law.tabulate(listed.iter().map(case), best);
        law
    }

    fn tabulate(&mut self, listed: impl Iterator<Item = Case>, fit: &Fit) {
        let if_seen: Vec<_> = (0..LEVELS).map(|level| fit.law.if_seen(level)).collect();
        let mut edges = [0.0; LEVELS];
        for case in listed {
            let (level, count) = (case.place(fit.coefficients).round() as usize, case.count);
            if count == 0 {
                let is_watched = case.ln_effort.is_finite();
                self.listed
                    .push((if is_watched { level as u8 } else { UNWATCHED }, 0.0));
                continue;
            }
            let on_edge =
                (1.0 - UNRULY) * if_seen[level][count] + UNRULY / (count * (count + 1)) as f64;
            let on_non_edge = (1.0 - FALSE_REPEAT) * FALSE_REPEAT.powi(count as i32 - 1);
            self.listed
                .push((level as u8, (on_edge / on_non_edge).min(1e30) as f32));
            edges[level] += 1.0;
            self.histogram[count][0] += 1.0;
        }
        let total: f64 = edges.iter().sum();
        let sum = |of: &dyn Fn(usize) -> f64| (0..LEVELS).map(|at| edges[at] * of(at)).sum::<f64>();
        for (count, [_, expected]) in self.histogram.iter_mut().enumerate().skip(1) {
            *expected = sum(&|level| if_seen[level][count]);
        }
        let singles = self.histogram[1][1] / total;
        self.seen_once = std::array::from_fn(|level| fit.law.chances[level][1] / singles);
        // The bounds move the mean, which a few rounds bring back.
        let mut scale = total / sum(&|level| if_seen[level][0]);
        for _ in 0..20 {
            let odds = |level: usize| {
                (scale * if_seen[level][0]).clamp(RELATIVE_ODDS[0], RELATIVE_ODDS[1])
            };
            self.relative_odds = std::array::from_fn(odds);
            scale *= total / sum(&|level| self.relative_odds[level]);
        }
    }

    /// Of a pair that is not listed.
    #[inline]
    pub fn level(&self, ends: [u32; 2]) -> u8 {
        let [a, b] = ends.map(|end| end as usize);
        let ln_rate = f64::from(self.activities[a] + self.activities[b]);
        match self.efforts.get(a).map(|own| own + self.efforts[b]) {
            None => (place(ln_rate) + 0.5) as u8,
            Some(0.0) => UNWATCHED,
            Some(effort) => (place(ln_rate + effort.ln()) + 0.5) as u8,
        }
    }

    /// An effort over the usual one.
    pub fn relative(&self, effort: f64) -> f64 {
        effort / self.usual_effort
    }
}

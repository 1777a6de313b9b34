//! How many edges more or less effort would show.
//!
//! The edges that were seen once stand for those that were not seen, as in Good and Turing's estimate.
//! The fitted law only says how many each stands for, so a misfit among large counts does no harm.

use super::poisson_lognormal::LEVELS;
use super::regression::{Case, Fit};

const EFFORTS: [f64; 10] = [0.125, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 2.5, 3.0, 4.0];
/// Real counts are not quite lognormal. This is the relative error that it makes in the new edges, for each
/// factor e of further effort.
const DOUBT_OF_THE_LAW: f64 = 0.08;
/// The same for the law's whole tail.
const DOUBT_OF_THE_TAIL: f64 = 0.3;
/// The normal quantile of 97.5%.
const REACH: f64 = 1.96;

/// The distinct edges that a multiple of the effort would show.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Accumulation {
    /// As a multiple of the effort that was made.
    pub effort: f64,
    /// The edges to expect.
    pub edges: f64,
    /// The lower end of the central 95% interval.
    pub low: f64,
    /// Its upper end.
    pub high: f64,
}

/// What the counts say of the number of unseen edges. It is at least what four times the effort would show,
/// and at most what the law's whole tail holds. Between those, the counts cannot tell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unseen([Lognormal; 2]);

#[derive(Clone, Copy, Debug, PartialEq)]
struct Lognormal {
    centre: f64,
    sd: f64,
}

impl Unseen {
    pub fn ln_likelihood(&self, edges: f64) -> f64 {
        // Half an edge is as good as none.
        let (ln, [least, most]) = ((edges + 0.5).ln(), self.0);
        let [floor, ceiling] = [least, most].map(|end| (end.centre.exp() + 0.5).ln());
        let beyond = ((floor - ln) / least.sd).max((ln - ceiling) / most.sd);
        -beyond.max(0.0).powi(2) / 2.0
    }
}

/// `counts` are those of all seen edges, of which the `cases` may be a sample. No more than `possible` pairs
/// can be edges.
pub fn accumulate(
    counts: &[u32],
    cases: &[Case],
    fits: &[Fit],
    possible: f64,
) -> (Vec<Accumulation>, Unseen) {
    // Half an edge is added, for data that have none of the kind.
    let [singles, doubles] = [1, 2].map(|own| {
        let found = counts.iter().filter(|&&count| count == own);
        found.count() as f64 + 0.5
    });
    let likely: Vec<_> = (fits.iter().filter(|fit| fit.weight > 1e-6))
        .map(|fit| (fit, levels_of_singles(cases, fit)))
        .collect();
    let new_edges = |effort: f64, doubt: f64| {
        let of = |(fit, levels): &(&Fit, Vec<(usize, f64)>)| {
            let each = |&(level, share)| share * fit.law.new_for_each_single(level, effort);
            let new = singles * levels.iter().map(each).sum::<f64>();
            (fit.weight, new.max(1e-3).ln())
        };
        let values: Vec<_> = likely.iter().map(of).collect();
        let mean =
            |of: &dyn Fn(f64) -> f64| values.iter().map(|own| own.0 * of(own.1)).sum::<f64>();
        let centre = mean(&|ln| ln);
        let luck = 1.0 / (singles + 1.0) + 0.3 / (doubles + 1.0) + 1.0 / (centre.exp() + 1.0);
        let sd = (mean(&|ln| (ln - centre).powi(2)) + luck + doubt * doubt).sqrt();
        Lognormal { centre, sd }
    };
    let at = |effort: f64| new_edges(effort, DOUBT_OF_THE_LAW * effort.ln());
    let row = |effort: f64| {
        let [edges, low, high] = if effort <= 1.0 {
            rarefied(counts, effort)
        } else {
            let new = at(effort);
            [0.0, -REACH, REACH].map(|z| counts.len() as f64 + (new.centre + z * new.sd).exp())
        }
        .map(|edges| edges.clamp(0.0, possible));
        Accumulation {
            effort,
            edges,
            low,
            high,
        }
    };
    let ends = [
        at(EFFORTS[EFFORTS.len() - 1]),
        new_edges(f64::INFINITY, DOUBT_OF_THE_TAIL),
    ];
    (EFFORTS.map(row).into(), Unseen(ends))
}

/// Each level with its share of the edges that were seen once.
fn levels_of_singles(cases: &[Case], fit: &Fit) -> Vec<(usize, f64)> {
    let mut weights = [0.0; LEVELS];
    for case in cases {
        let level = case.place(fit.coefficients).round() as usize;
        weights[level] += f64::from(case.count == 1) + 0.5 / cases.len() as f64;
    }
    let total: f64 = weights.iter().sum();
    let shares = weights.iter().map(|weight| weight / total).enumerate();
    shares.filter(|share| share.1 > 0.0).collect()
}

/// The edges that a share of the sightings shows, with their interval.
fn rarefied(counts: &[u32], share: f64) -> [f64; 3] {
    let lost = counts.iter().map(|&count| (1.0 - share).powi(count as i32));
    let (mean, variance) = lost.fold((0.0, 0.0), |(mean, variance), lost| {
        (mean + 1.0 - lost, variance + lost * (1.0 - lost))
    });
    [0.0, -REACH, REACH].map(|z| f64::min(mean + z * f64::sqrt(variance), counts.len() as f64))
}

//! How many edges more or less effort would show.
//!
//! The rarest edges stand for those that were not seen, as in Good and Turing's estimate. Mostly those are the ones
//! that were seen once.
//! The fitted law only says how many each stands for, so a misfit among large counts does no harm.

use super::poisson_lognormal::{LEVELS, MANY};
use super::regression::{Case, Fit};
use crate::priors::MOST_CLUMPING;

const EFFORTS: [f64; 10] = [0.125, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 2.5, 3.0, 4.0];
/// The rarest edges are so many at least, with all that were seen as often as the last of them.
const FEWEST_RARE: usize = 5;
/// Real counts are not quite lognormal. This is the relative error that it makes in the new edges, for each
/// factor e of further effort.
const SD_OF_THE_LAW: f64 = 0.08;
/// The same for the law's whole tail.
const SD_OF_THE_TAIL: f64 = 0.3;
/// The normal quantile of 97.5%.
const UPPER_SCORE: f64 = 1.96;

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
pub struct Unseen([NewEdges; 2]);

/// A number of new edges, in proportion to the rarest ones.
#[derive(Clone, Copy, Debug, PartialEq)]
struct NewEdges {
    ln_edges: f64,
    rare: f64,
    /// The sd of the logarithm of that proportion.
    sd_of_factor: f64,
    /// The same from clumps, which can only raise it.
    sd_of_clumping: f64,
}

impl NewEdges {
    fn with_clumps(self) -> Self {
        Self {
            sd_of_factor: self.sd_of_factor.hypot(self.sd_of_clumping),
            ..self
        }
    }

    /// Of the logarithm, with the sampling variance of the rare edges and of the new edges themselves.
    fn sd(self) -> f64 {
        let sampling = 1.0 / (self.rare + 1.0) + 1.0 / (self.ln_edges.exp() + 1.0);
        (self.sd_of_factor.powi(2) + sampling).sqrt()
    }

    /// Half an edge is as good as none.
    fn gap(self, edges: f64) -> f64 {
        ((edges + 0.5) / (self.ln_edges.exp() + 0.5)).ln()
    }

    /// The rare edges are a Poisson count, so that having few speaks firmly against many new edges. The factor
    /// takes the part of the gap that suits best.
    fn ln_likelihood(self, edges: f64) -> f64 {
        let (gap, precision) = (self.gap(edges), self.sd_of_factor.powi(-2));
        let rest = (0..20).fold(gap, |rest: f64, _| {
            let slope = self.rare * rest.exp_m1() + precision * (rest - gap);
            rest - slope / (self.rare * rest.exp() + precision)
        });
        self.rare * (rest - rest.exp_m1()) - precision * (gap - rest).powi(2) / 2.0
    }
}

impl Unseen {
    pub fn ln_likelihood(&self, edges: f64) -> f64 {
        match self.0 {
            [least, _] if least.gap(edges) < 0.0 => least.ln_likelihood(edges),
            [_, most] if most.gap(edges) > 0.0 => most.with_clumps().ln_likelihood(edges),
            _ => 0.0,
        }
    }
}

/// `counts` are those of all seen edges, of which the `cases` may be a sample. No more than `possible` pairs
/// can be edges.
pub fn accumulate(
    counts: &[u32],
    cases: &[Case],
    fits: &[Fit],
    possible: f64,
    clumping: Option<f64>,
) -> (Vec<Accumulation>, Unseen) {
    let up_to = |most: usize| {
        counts
            .iter()
            .filter(|&&count| (count as usize).min(MANY) <= most)
            .count()
    };
    let most = (1..MANY)
        .find(|&most| up_to(most) >= FEWEST_RARE)
        .unwrap_or(MANY);
    let [rare, next] = [up_to(most), up_to(most + 1) - up_to(most)].map(|edges| edges as f64);
    let likely: Vec<_> = (fits.iter().filter(|fit| fit.weight > 1e-6))
        .map(|fit| (fit, levels_of_rare(cases, fit, most)))
        .collect();
    let new_edges = |effort: f64, sd: f64| {
        let of = |(fit, levels): &(&Fit, Vec<(usize, f64)>)| {
            let each = |&(level, share)| share * fit.law.new_for_each_rare(level, most, effort);
            let new = rare * levels.iter().map(each).sum::<f64>();
            (fit.weight, new.max(1e-3).ln())
        };
        let values: Vec<_> = likely.iter().map(of).collect();
        let mean =
            |of: &dyn Fn(f64) -> f64| values.iter().map(|own| own.0 * of(own.1)).sum::<f64>();
        let centre = mean(&|ln| ln);
        let variance = mean(&|ln| ((ln.exp() + 0.5) / (centre.exp() + 0.5)).ln().powi(2))
            + 0.3 / (next + 1.5)
            + sd * sd;
        NewEdges {
            ln_edges: centre,
            rare,
            sd_of_factor: variance.sqrt(),
            // Measured clumps leave the shape of the tail open. Clumps hide little if even the rarest edges fill several.
            sd_of_clumping: clumping.map_or(MOST_CLUMPING, f64::sqrt).ln() / UPPER_SCORE
                * (MOST_CLUMPING / most as f64).min(1.0),
        }
    };
    let at = |effort: f64| new_edges(effort, SD_OF_THE_LAW * effort.ln());
    let row = |effort: f64| {
        let [edges, low, high] = if effort <= 1.0 {
            rarefied(counts, effort)
        } else {
            let new = at(effort);
            [0.0, -new.sd(), new.with_clumps().sd()]
                .map(|sd| counts.len() as f64 + (new.ln_edges + UPPER_SCORE * sd).exp())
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
        new_edges(f64::INFINITY, SD_OF_THE_TAIL),
    ];
    (EFFORTS.map(row).into(), Unseen(ends))
}

/// Each level with its share of the edges that were seen `most` times at most.
fn levels_of_rare(cases: &[Case], fit: &Fit, most: usize) -> Vec<(usize, f64)> {
    let mut weights = [0.0; LEVELS];
    for case in cases {
        let level = case.place(fit.coefficients).round() as usize;
        weights[level] += f64::from(case.count <= most) + 0.5 / cases.len() as f64;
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
    [0.0, -UPPER_SCORE, UPPER_SCORE]
        .map(|z| f64::min(mean + z * f64::sqrt(variance), counts.len() as f64))
}

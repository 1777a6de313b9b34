//! What each observer got right and wrong, given the edges of A.

use super::definition::ErrorCounts;
use super::rate::PerRate;
use crate::data::{Measurements, Observers, Pair, Report};

pub struct ObserverCounts {
    /// Per observer, its measurements and its sightings over all pairs.
    totals: Vec<[f64; 2]>,
    /// The same over the edges, but for the looks that it gives every pair in its reach.
    on_edges: Vec<[f64; 2]>,
    edges: f64,
    /// The edges that each node answers for. Empty unless it is a survey.
    degrees: Vec<f64>,
}

impl ObserverCounts {
    /// For a network without edges.
    pub fn new(data: &Measurements, observers: &Observers) -> Self {
        let (all, around) = (data.possible_pairs(), data.pairs_in_reach());
        let members = observers.members().iter();
        let looked = members.map(|each| {
            [
                f64::from(each.looks) * each.node.map_or(all, |node| around[node as usize]) as f64,
                0.0,
            ]
        });
        let mut totals: Vec<_> = looked.collect();
        add_reports(&mut totals, observers, observers.reports(), 1.0);
        let nodes = if observers.is_survey() {
            data.node_count()
        } else {
            0
        };
        Self {
            on_edges: vec![[0.0; 2]; totals.len()],
            totals,
            edges: 0.0,
            degrees: vec![0.0; nodes],
        }
    }

    /// Notes that a pair with these reports has become an edge (1), or has ceased to be one (−1).
    pub fn toggle(&mut self, observers: &Observers, pair: Pair, reports: &[Report], change: f64) {
        self.edges += change;
        if !self.degrees.is_empty() {
            (observers.asked_ends(pair)).for_each(|end| self.degrees[end as usize] += change);
        }
        add_reports(&mut self.on_edges, observers, reports, change);
    }

    /// Of each observer, under these priors.
    pub fn each(
        &self,
        observers: &Observers,
        priors: PerRate<[f64; 2]>,
    ) -> impl Iterator<Item = PerRate<ErrorCounts>> {
        let sums = self.totals.iter().zip(&self.on_edges);
        (observers.members().iter().zip(sums)).map(
            move |(member, (&[measured, seen], &[extra, hits]))| {
                let in_reach = member
                    .node
                    .map_or(self.edges, |node| self.degrees[node as usize]);
                let on_edges = f64::from(member.looks) * in_reach + extra;
                let counts = |wrong, right, prior| ErrorCounts {
                    wrong,
                    right,
                    prior,
                };
                PerRate {
                    p: counts(on_edges - hits, hits, priors.p),
                    q: counts(seen - hits, measured - on_edges - (seen - hits), priors.q),
                }
            },
        )
    }
}

/// A report takes the place of its observer's looks.
fn add_reports(sums: &mut [[f64; 2]], observers: &Observers, reports: &[Report], sign: f64) {
    for report in reports {
        let position = report.observer as usize;
        let replaced = observers.members()[position].looks;
        sums[position][0] += sign * (f64::from(report.n) - f64::from(replaced));
        sums[position][1] += sign * f64::from(report.x);
    }
}

//! Fits a Gamma law to each rate and share, given only which pairs are edges.
//!
//! An edge with mean z has the likelihood e^z − 1. Near one z, that acts on a variable like a
//! fraction of a count that also gives back some exposure, and so each round is a Newton step.

use super::law::{Law, PORTS};

/// More rounds fit no better than the neglected terms allow.
const ROUNDS: usize = 2;
/// Keeps a rate finite where the edges of a cell give back nearly all of its exposure.
const LEAST_EXPOSURE: f64 = 1e-4;

/// The fraction of a count, and the variance of the multiplicity. They sum to its mean.
#[inline(always)]
fn count_and_variance(mean: f64, is_loop: bool) -> (f64, f64) {
    if is_loop {
        return (0.0, mean);
    }
    // Close to (z/2)² / sinh²(z/2).
    let square = mean * mean;
    let count =
        1.0 / (1.0 + square * (1.0 / 12.0 + square * (1.0 / 360.0 + square * (1.0 / 17_000.0))));
    (count, 0.5 * mean + (0.25 * square + count).sqrt() - count)
}

impl Law {
    /// Also sets the pulls, and a first guess of the rates.
    pub fn fit_shares(&mut self) {
        // At means of 0, each edge counts once.
        self.cells
            .iter_mut()
            .for_each(|cell| cell.variable.value = 0.0);
        self.weigh_terms(true);
        self.cells
            .iter_mut()
            .for_each(|cell| cell.variable.value = cell.variable.shape);
        let is_free = self.has_free_shares;
        self.own_shares()
            .for_each(|(share, _)| share.value = if is_free { share.shape } else { share.base });
        self.normalise_shares();
        self.set_pulls();
        for _ in 0..ROUNDS {
            self.weigh_terms(is_free);
            self.step_rates();
            if is_free {
                self.step_shares();
            }
            self.set_pulls();
        }
        self.own_shares()
            .for_each(|(share, _)| share.mean = share.value);
    }

    /// Given the present values of the shares.
    pub fn fit_rates(&mut self) {
        self.weigh_terms(false);
        self.step_rates();
    }

    fn weigh_terms(&mut self, with_shares: bool) {
        let cells = self.cells.iter_mut().map(|cell| &mut cell.variable);
        let shares = self
            .shares
            .iter_mut()
            .filter(|_| with_shares)
            .map(|share| &mut share.variable);
        for variable in cells.chain(shares) {
            (variable.shape, variable.slope) = (variable.base, 0.0);
        }
        for term in &self.terms {
            let (count, variance) = count_and_variance(self.mean(term), term.is_loop);
            let rate = &mut self.cells[term.cell as usize].variable;
            rate.shape += count;
            rate.slope += variance;
            if with_shares {
                for share in term.shares {
                    let share = &mut self.shares[share as usize].variable;
                    share.shape += count;
                    share.slope += variance;
                }
            }
        }
    }

    fn step_rates(&mut self) {
        for cell in &mut self.cells {
            let rate = &mut cell.variable;
            rate.mean = rate.shape / (1.0 - rate.slope / rate.value).max(LEAST_EXPOSURE);
            rate.value = rate.mean;
        }
    }

    /// The shares of a port have one exposure, at which they sum to 1.
    fn step_shares(&mut self) {
        let mut exposures = self.port_sums(|share, _| share.shape + share.slope);
        let mut floors = [0.0_f64; PORTS];
        for (share, port) in self.own_shares() {
            share.slope /= share.value;
            floors[port] = floors[port].max(share.slope + share.shape);
            exposures[port] = exposures[port].max(floors[port]);
        }
        for _ in 0..2 {
            let sums = self.port_sums(|share, port| share.shape / (exposures[port] - share.slope));
            let falls =
                self.port_sums(|share, port| share.shape / (exposures[port] - share.slope).powi(2));
            for port in (0..PORTS).filter(|&port| falls[port] > 0.0) {
                let step = sums[port] * (sums[port] - 1.0) / falls[port];
                exposures[port] = (exposures[port] + step).max(floors[port]);
            }
        }
        self.own_shares()
            .for_each(|(share, port)| share.value = share.shape / (exposures[port] - share.slope));
        self.normalise_shares();
    }

    /// What the levels above gain from one more edge, at the expected counts.
    fn set_pulls(&mut self) {
        self.sum_upwards(|rate| (rate.value - rate.base).max(0.0));
        let pull_of = |law: &Self, parent: Option<u32>| {
            parent.map_or(law.edge_factor, |parent| {
                law.upper_cells[parent as usize].pull
            })
        };
        for place in 0..self.upper_cells.len() {
            let upper = self.upper_cells[place];
            let edges = upper.base + upper.edges + 0.5;
            self.upper_cells[place].pull =
                pull_of(self, upper.parent) * edges / (edges + upper.slots - 1.0);
        }
        for place in 0..self.cells.len() {
            self.cells[place].pull = pull_of(self, self.cells[place].parent);
        }
    }
}

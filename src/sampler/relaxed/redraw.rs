//! Carries the multiplicities of some rows from one partition to another.
//!
//! The old rates and shares are drawn given the old multiplicities, and the new ones from a fit.
//! The fit only makes the proposal: the model prices the outcome exactly.

use super::counts::{CountLaw, ln_chance};
use super::law::Law;
use super::rows::Rows;
use crate::model::{BlockModel, ln_gamma};
use crate::sampler::random::Random;

#[derive(Default)]
pub struct Redraw {
    rows: Rows,
    law: Law,
    old_laws: Vec<CountLaw>,
    /// For each port of the nodes, its old share in units of the fitted mean, and the fitted shape.
    old_shares: Vec<(f64, f64)>,
    ln_old_proposal: f64,
    new: Vec<(CountLaw, u32)>,
}

/// Of the Gamma law with this shape and mean, as a density of ln x.
fn ln_density(x: f64, shape: f64, mean: f64) -> f64 {
    let scaled = x * shape / mean;
    shape * scaled.ln() - scaled - ln_gamma(shape)
}

impl Redraw {
    /// Call it before the nodes change groups. They must lie in two groups at most, then and after.
    pub fn remember(&mut self, blocks: &BlockModel, nodes: &[u32], random: &mut Random) {
        let Self { rows, law, .. } = self;
        rows.load(blocks, nodes);
        law.lay_out(blocks, rows);
        law.fit_shares();
        self.old_shares.clear();
        if law.has_free_shares {
            law.own_shares()
                .for_each(|(share, _)| share.value = random.gamma(share.base + share.edges));
            law.normalise_shares();
            // Normalising lost a scale, which the fitted law would have given like this.
            let shapes = law.port_sums(|share, _| share.shape);
            let sums = law.port_sums(|share, _| share.shape * share.value / share.mean);
            let scales = shapes.map(|shape| random.gamma(shape.max(1.0)));
            let of_nodes = law.own_shares().take(blocks.ports().count(nodes.len()));
            self.old_shares.extend(of_nodes.map(|(share, port)| {
                (
                    share.value / share.mean * scales[port] / sums[port],
                    share.shape,
                )
            }));
        }
        law.fit_rates();
        for cell in &mut law.cells {
            cell.variable.value = random.gamma(cell.variable.base + cell.variable.edges);
        }
        self.old_laws.clear();
        self.old_laws.extend(
            law.terms
                .iter()
                .map(|term| CountLaw::new(law.mean(term), term.is_loop)),
        );
        let counts = rows.entries.iter().map(|entry| entry.multiplicity);
        self.ln_old_proposal =
            ln_fitted_over_conditional(law) + ln_chance(self.old_laws.iter().copied().zip(counts));
    }

    /// Returns the change in the log-posterior, and ln of the proposal ratio.
    pub fn apply(&mut self, blocks: &mut BlockModel, random: &mut Random) -> (f64, f64) {
        self.law.lay_out(blocks, &self.rows);
        self.law.fit_shares();
        let (mut ln_change, mut ln_ratio) = (0.0, self.ln_old_proposal + self.carry_shares(random));
        let law = &mut self.law;
        law.fit_rates();
        for cell in &mut law.cells {
            cell.variable.value *= random.gamma(cell.variable.shape) / cell.variable.shape;
        }
        self.new.clear();
        for ((entry, term), old) in self.rows.entries.iter().zip(&law.terms).zip(&self.old_laws) {
            let new = CountLaw::new(law.mean(term), term.is_loop);
            let count = new.carry(old, entry.multiplicity, random);
            self.new.push((new, count));
            if count != entry.multiplicity {
                ln_ratio += blocks.ln_cell_weight(count, false)
                    - blocks.ln_cell_weight(entry.multiplicity, false);
                ln_change += blocks
                    .change_link_at_a_price(entry.id, count as i32 - entry.multiplicity as i32);
            }
        }
        law.count(self.new.iter().map(|&(_, count)| count));
        (
            ln_change,
            ln_ratio - ln_fitted_over_conditional(law) - ln_chance(self.new.iter().copied()),
        )
    }

    /// Each node's share stays as far from its fit as it was. Returns ln of the ratio that this adds.
    fn carry_shares(&mut self, random: &mut Random) -> f64 {
        if !self.law.has_free_shares {
            return 0.0;
        }
        let (mut ln_ratio, mut old_shares) = (0.0, self.old_shares.iter());
        for (share, _) in self.law.own_shares() {
            share.value *= match old_shares.next() {
                Some(&(old, old_shape)) => {
                    let power = (old_shape / share.shape).sqrt();
                    let new = old.powf(power);
                    ln_ratio += ln_density(new, share.shape, 1.0) - ln_density(old, old_shape, 1.0)
                        + power.ln();
                    new
                }
                None => random.gamma(share.shape) / share.shape,
            };
        }
        self.law.normalise_shares();
        ln_ratio
    }

    pub fn undo(&self, blocks: &mut BlockModel) {
        for (entry, &(_, count)) in self.rows.entries.iter().zip(&self.new) {
            if count != entry.multiplicity {
                blocks.change_link(entry.id, entry.multiplicity as i32 - count as i32);
            }
        }
    }
}

/// ln of the density of the rates and shares under the fit, over that given the multiplicities.
fn ln_fitted_over_conditional(law: &mut Law) -> f64 {
    let of_rates = law.cells.iter().map(|cell| {
        let rate = cell.variable;
        let given = rate.base + rate.edges;
        ln_density(rate.value, rate.shape, rate.mean) - ln_density(rate.value, given, given)
    });
    let mut ln_ratio: f64 = of_rates.sum();
    if law.has_free_shares {
        // A scaled Dirichlet law over a plain one.
        for (share, _) in law.own_shares() {
            let given = share.base + share.edges;
            ln_ratio += share.shape * (share.value * share.shape / share.mean).ln()
                - ln_gamma(share.shape)
                - given * share.value.ln()
                + ln_gamma(given);
        }
        let givens = law.port_sums(|share, _| share.base + share.edges);
        let shapes = law.port_sums(|share, _| share.shape);
        let sums = law.port_sums(|share, _| share.shape * share.value / share.mean);
        for port in (0..givens.len()).filter(|&port| givens[port] > 0.0) {
            ln_ratio +=
                ln_gamma(shapes[port]) - shapes[port] * sums[port].ln() - ln_gamma(givens[port]);
        }
    }
    ln_ratio
}

//! The prior odds of an edge, as a sum over its multiplicities.

use super::BlockModel;

/// Terms below this share of the sum are dropped.
const NEGLIGIBLE: f64 = 1e-6;
/// Terms below this share, which fall by no more than this factor, are summed as a geometric series.
const FAINT: f64 = 1e-4;
const SLOW_FALL: f64 = 0.9;
/// Prior odds beyond this, either way, are as good as certain.
const CERTAIN: f64 = 1e100;
/// Enough for 2³² nodes.
const MOST_LEVELS: usize = 34;

impl BlockModel {
    /// The prior odds that a pair has any edge, given the rest of G.
    pub fn prior_odds(&self, source: u32, target: u32, multiplicity: u32) -> f64 {
        let (site, first_shift) = (
            self.site(source, target, multiplicity),
            -(multiplicity as i32),
        );
        let (mut upper_cells, mut levels) = ([[0.0; 2]; MOST_LEVELS], 0);
        self.for_each_upper_cell(site.groups, |cell| {
            upper_cells[levels] = cell;
            levels += 1;
        });
        // The histograms' factors of successive terms cancel, so they are kept out of the product.
        let mut product = self.histogram_weight(&site, first_shift).recip();
        let (mut sum, mut last_growth) = (0.0, 0.0);
        for shift in first_shift.. {
            let mut ratio = self.lowest_growth(&site, shift);
            upper_cells[..levels]
                .iter()
                .for_each(|&cell| ratio.grow_upper_cell(cell, shift));
            let growth = ratio.value();
            product *= growth;
            let term = product * self.histogram_weight(&site, shift + 1);
            sum += term;
            if term <= NEGLIGIBLE * sum || sum > CERTAIN {
                break;
            }
            // At a hub the terms can fall evenly, and so slowly that thousands would count.
            let drift = (growth - std::mem::replace(&mut last_growth, growth)).abs();
            if (SLOW_FALL..1.0).contains(&growth)
                && term < FAINT * sum
                && drift < 0.1 * (1.0 - growth).powi(2)
            {
                return sum + term * growth / (1.0 - growth);
            }
        }
        sum.max(1.0 / CERTAIN)
    }
}

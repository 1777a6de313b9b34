//! A density of one variable with one peak, which may be very narrow, on a grid that finds it.

const CELLS: usize = 40;
/// Where the logarithm is this far below its peak, there is no mass to speak of.
const NEGLIGIBLE: f64 = 12.0;
const MOST_ZOOMS: usize = 12;

pub struct LineDensity {
    start: f64,
    step: f64,
    /// At the ends of the cells, less the highest.
    ln_heights: Vec<f64>,
    ln_peak: f64,
}

impl LineDensity {
    pub fn new([mut start, mut end]: [f64; 2], mut ln_density: impl FnMut(f64) -> f64) -> Self {
        let mut zooms = 0;
        loop {
            let step = (end - start) / CELLS as f64;
            let at = |point: usize| start + step * point as f64;
            let mut ln_heights: Vec<f64> = (0..=CELLS)
                .map(|point| ln_density(at(point)).max(-1e300))
                .collect();
            let ln_peak = ln_heights.iter().copied().fold(f64::MIN, f64::max);
            ln_heights.iter_mut().for_each(|height| *height -= ln_peak);
            let counts = |height: &f64| *height > -NEGLIGIBLE;
            let first = ln_heights
                .iter()
                .position(counts)
                .unwrap_or(0)
                .saturating_sub(1);
            let last = (ln_heights.iter().rposition(counts).unwrap_or(CELLS) + 1).min(CELLS);
            if 4 * (last - first) >= 3 * CELLS || zooms == MOST_ZOOMS {
                return Self {
                    start,
                    step,
                    ln_heights,
                    ln_peak,
                };
            }
            (start, end, zooms) = (at(first), at(last), zooms + 1);
        }
    }

    /// Of each cell, within which the logarithm is taken as straight.
    fn masses(&self) -> impl Iterator<Item = f64> {
        self.ln_heights
            .windows(2)
            .map(|ends| match ends[1] - ends[0] {
                rise if rise.abs() < 1e-9 => ends[0].exp(),
                rise => (ends[1].exp() - ends[0].exp()) / rise,
            })
    }

    pub fn ln_mass(&self) -> f64 {
        self.ln_peak + (self.step * self.masses().sum::<f64>()).ln()
    }

    /// The middles of `count` parts of equal mass.
    pub fn quantiles(&self, count: usize) -> Vec<f64> {
        let masses: Vec<f64> = self.masses().collect();
        let total: f64 = masses.iter().sum();
        let (mut cell, mut below) = (0, 0.0);
        let quantile = |part: usize| {
            let wanted = total * (part as f64 + 0.5) / count as f64;
            while below + masses[cell] < wanted {
                (below, cell) = (below + masses[cell], cell + 1);
            }
            let share = (wanted - below) / masses[cell];
            let within = match self.ln_heights[cell + 1] - self.ln_heights[cell] {
                rise if rise.abs() < 1e-9 => share,
                rise if rise < 0.0 => (share * rise.exp_m1()).ln_1p() / rise,
                rise => 1.0 + ((1.0 - share) * (-rise).exp_m1()).ln_1p() / rise,
            };
            self.start + self.step * (cell as f64 + within)
        };
        (0..count).map(quantile).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_normal_law_is_found_however_narrow() {
        for sd in [3.0, 0.1, 1e-6] {
            let law = LineDensity::new([-30.0, 20.0], |x| -((x - 1.234) / sd).powi(2) / 2.0);
            let ends = law.quantiles(20);
            assert!(((ends[19] - 1.234) / sd - 1.96).abs() < 0.01, "{ends:?}");
            assert!(((ends[0] - 1.234) / sd + 1.96).abs() < 0.01, "{ends:?}");
            assert!((law.ln_mass() - (sd * std::f64::consts::TAU.sqrt()).ln()).abs() < 0.01);
        }
    }
}

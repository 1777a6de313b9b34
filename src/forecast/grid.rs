//! A posterior of three numbers, on a grid that closes in on it.

const POINTS: usize = 18;
const PASSES: usize = 4;
/// A slice with less than this share of the heaviest one's mass is left out of the next pass.
const NEGLIGIBLE: f64 = 3e-4;

pub type Axis = [f64; POINTS];

pub struct Grid {
    pub axes: [Axis; 3],
    /// They add up to 1. The last axis changes fastest.
    pub weights: Vec<f64>,
}

impl Grid {
    /// `ln_densities` gives the values at all points of the axes, in the order of `weights`.
    pub fn new(mut ranges: [[f64; 2]; 3], ln_densities: impl Fn(&[Axis; 3]) -> Vec<f64>) -> Self {
        let mut pass = 1;
        loop {
            let axes = ranges.map(|[low, high]| {
                std::array::from_fn(|point| low + (high - low) * point as f64 / (POINTS - 1) as f64)
            });
            let grid = Self {
                weights: normalised(&ln_densities(&axes)),
                axes,
            };
            let kept = [0, 1, 2].map(|axis| {
                let masses = grid.marginal(axis);
                let least = NEGLIGIBLE * masses.iter().copied().fold(0.0, f64::max);
                let first = masses.iter().position(|&mass| mass > least).unwrap_or(0);
                let last = masses.iter().rposition(|&mass| mass > least).unwrap_or(0);
                [first.saturating_sub(1), (last + 1).min(POINTS - 1)]
            });
            if pass == PASSES
                || kept
                    .iter()
                    .all(|[first, last]| 4 * (last - first) >= 3 * (POINTS - 1))
            {
                return grid;
            }
            (ranges, pass) = (
                [0, 1, 2].map(|axis| kept[axis].map(|point| axes[axis][point])),
                pass + 1,
            );
        }
    }

    /// Each weight with its place on the three axes.
    pub fn cells(&self) -> impl Iterator<Item = ([usize; 3], f64)> {
        let place = |cell: usize| {
            [
                cell / (POINTS * POINTS),
                cell / POINTS % POINTS,
                cell % POINTS,
            ]
        };
        self.weights
            .iter()
            .enumerate()
            .map(move |(cell, &weight)| (place(cell), weight))
    }

    pub fn marginal(&self, axis: usize) -> Axis {
        let mut masses = [0.0; POINTS];
        self.cells()
            .for_each(|(place, weight)| masses[place[axis]] += weight);
        masses
    }
}

pub fn normalised(ln_weights: &[f64]) -> Vec<f64> {
    let total = ln_sum(ln_weights.iter().copied());
    ln_weights.iter().map(|ln| (ln - total).exp()).collect()
}

/// The logarithm of a sum, from those of its terms.
pub fn ln_sum(terms: impl Iterator<Item = f64> + Clone) -> f64 {
    let top = terms.clone().fold(f64::MIN, f64::max);
    top + terms
        .map(|term| (term - top).exp())
        .sum::<f64>()
        .max(f64::MIN_POSITIVE)
        .ln()
}

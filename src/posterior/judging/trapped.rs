//! Finds chains that are stuck in a plainly worse state than others.

use crate::diagnostics::mean;
use crate::posterior::pooling::KeptChain;
use crate::posterior::quantity::Quantity;

const FEWEST_DRAWS: usize = 8;
/// The share by which the numbers of edges must differ. Chains that only have other groups do not.
const EDGES_APART: f64 = 0.2;
/// In log-probability for each observed pair. Modes that the data cannot tell apart are nearer.
const SCORE_APART: f64 = 0.1;

/// Where some chains have been, and how well they predict from there.
pub struct Region {
    fewest_edges: f64,
    most_edges: f64,
    mean_edges: f64,
    left_out: f64,
}

impl Region {
    /// Absent while there are too few draws to tell.
    pub fn of<'a>(chains: impl Iterator<Item = KeptChain<'a>> + Clone) -> Option<Self> {
        let edges: Vec<f64> = chains
            .clone()
            .flat_map(|chain| chain.values(Quantity::Edges))
            .collect();
        let shapes = chains.flat_map(|chain| chain.shapes());
        let scores: Vec<f64> = shapes.filter_map(|(_, row)| row.left_out).collect();
        (edges.len() >= FEWEST_DRAWS && !scores.is_empty()).then(|| Self {
            fewest_edges: edges.iter().copied().fold(f64::INFINITY, f64::min),
            most_edges: edges.iter().copied().fold(0.0, f64::max),
            mean_edges: mean(&edges),
            left_out: mean(&scores),
        })
    }

    fn is_plainly_worse_than(&self, other: &Self) -> bool {
        (self.fewest_edges > other.most_edges || self.most_edges < other.fewest_edges)
            && (self.mean_edges - other.mean_edges).abs() > EDGES_APART * other.mean_edges
            && self.left_out < other.left_out - SCORE_APART
    }
}

/// A region is a trap if it is plainly worse than at least half of the others.
pub fn traps(regions: &[Option<Region>]) -> Vec<bool> {
    let known = regions.iter().flatten();
    let is_trap = |region: &Region| {
        let better = known
            .clone()
            .filter(|other| region.is_plainly_worse_than(other))
            .count();
        better > 0 && 2 * better + 1 >= known.clone().count()
    };
    regions
        .iter()
        .map(|region| region.as_ref().is_some_and(is_trap))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn region(edges: f64, left_out: f64) -> Option<Region> {
        Some(Region {
            fewest_edges: edges - 100.0,
            most_edges: edges + 100.0,
            mean_edges: edges,
            left_out,
        })
    }

    #[test]
    fn a_trap_is_both_far_away_and_worse() {
        let beside_a_good_one = |other| traps(&[region(1500.0, -2.0), other, None]);
        assert_eq!(
            beside_a_good_one(region(2600.0, -2.4)),
            [false, true, false]
        );
        assert_eq!(beside_a_good_one(region(2600.0, -2.05)), [false; 3]);
        assert_eq!(beside_a_good_one(region(1600.0, -2.4)), [false; 3]);
    }

    #[test]
    fn one_odd_chain_cannot_outvote_many() {
        let mut regions: Vec<_> = (0..3).map(|_| region(1500.0, -2.0)).collect();
        regions.push(region(2600.0, -1.5));
        assert_eq!(traps(&regions), [false; 4]);
    }
}

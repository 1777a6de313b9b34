//! The share of each node's edges that were seen.

use std::sync::Arc;

use crate::data::{Measurements, Pair};
use crate::diagnostics::central;

/// For each node, the mean over the draws and the ends of the 95% interval. They are NaN for a node that has
/// no edge in any draw.
pub fn completeness(data: &Measurements, draws: &[Arc<[Pair]>]) -> Vec<[f64; 3]> {
    let ends = |pair: Pair| [pair.source as usize, pair.target as usize];
    let mut observed = vec![[0.0_f32; 2]; data.node_count()];
    (data.observed().flat_map(ends)).for_each(|node| observed[node][0] += 1.0);
    let shares = |departures: &Arc<[Pair]>| {
        let mut edges = observed.clone();
        for &pair in departures.iter() {
            let is_dropped = data.evidence(pair).is_observed();
            for node in ends(pair) {
                edges[node][usize::from(!is_dropped)] += if is_dropped { -1.0 } else { 1.0 };
            }
        }
        Vec::from_iter(edges.iter().map(|[seen, unseen]| seen / (seen + unseen)))
    };
    let draws: Vec<_> = draws.iter().map(shares).collect();
    let summary = |node: usize| {
        let values = draws.iter().map(|draw| f64::from(draw[node]));
        central(values.filter(|share| share.is_finite()))
    };
    (0..data.node_count()).map(summary).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_true_edges_count_as_seen() {
        let pair = |a, b| Pair::new(a, b, false);
        let data = Measurements::seen_once(5, false, [(0, 1), (0, 2)]);
        let found = completeness(&data, &[[].into(), [pair(0, 2), pair(0, 3)].into()]);
        let means: Vec<_> = found.iter().map(|own| own[0]).collect();
        assert_eq!(means[..4], [0.75, 1.0, 1.0, 0.0]);
        assert!(means[4].is_nan());
    }
}

//! How many unlisted pairs are followed.

use crate::data::{Measurements, Pair};

/// How many candidates come from the block model, and twice as many from the paths.
pub fn quota(data: &Measurements) -> usize {
    let size = data.listed.len().max(data.node_count());
    size.clamp(4_000, 30_000).max(size / 6).min(200_000)
}

/// Whether following every pair costs little more than following candidates.
pub fn follows_all_pairs(data: &Measurements) -> bool {
    data.possible_pairs() <= (data.listed.len() + 3 * quota(data)) as u64
}

/// Keeps the `count` heaviest pairs, in no set order.
pub fn keep_heaviest(pairs: &mut Vec<(f32, Pair)>, count: usize) {
    if pairs.len() > count {
        pairs.select_nth_unstable_by(count, |a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        pairs.truncate(count);
    }
}

//! How many unlisted pairs are followed.

use crate::data::Measurements;

pub fn quota(data: &Measurements) -> usize {
    let size = data.listed.len().max(data.node_count());
    3 * size.clamp(4_000, 30_000).max(size / 6).min(200_000)
}

/// Whether following every pair costs no more than following candidates.
pub fn follows_all_pairs(data: &Measurements) -> bool {
    data.unlisted_pairs() <= quota(data) as u64
}

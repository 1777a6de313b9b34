//! Splits every group, whatever it costs. This does not keep the target, so only a settling chain
//! does it.
//!
//! The fit sees every multiplicity as 1 and finds too few groups. Ordinary splits then fail, because
//! the multiplicities suit the groups as they are. Ordinary merges undo the forced ones that do not pay.

use super::bisection::Bisection;
use super::merge_split::pick_two;
use super::random::Random;
use crate::model::{BlockModel, Transfer};

const SMALLEST_GROUP: u32 = 4;
const ATTEMPTS: usize = 4;
const SCANS: usize = 3;

pub fn split_every_group(blocks: &mut BlockModel, random: &mut Random) {
    let (mut bisection, mut transfer) = (Bisection::default(), Transfer::default());
    for group in blocks.level(0).groups().to_vec() {
        if blocks.level(0).size(group) < SMALLEST_GROUP {
            continue;
        }
        let groups = [group, blocks.vacant_sibling(0, group)];
        let mut best = (f64::NEG_INFINITY, Vec::new());
        for _ in 0..ATTEMPTS {
            let anchors = pick_two(blocks.level(0).members(group), random);
            bisection.launch(blocks, 0, anchors, &[SCANS], random);
            let leaving: Vec<_> = bisection.half(1).collect();
            blocks.gather_exchange(&mut transfer, 0, groups, leaving.iter().copied());
            let ln_change = blocks.transfer_delta(&mut transfer, groups[1]);
            if ln_change > best.0 {
                best = (ln_change, leaving);
            }
        }
        if !best.1.is_empty() {
            blocks.gather_exchange(&mut transfer, 0, groups, best.1.into_iter());
            blocks.apply_transfer(&mut transfer, groups[1]);
        }
    }
}

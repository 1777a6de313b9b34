//! Moves of one item to another group or to a new one. Above the lowest level, an item is a whole subtree.

use super::kin::{KIN_PER_NODE, Kin};
use super::metropolis::{accepts, is_below_exp};
use super::random::Random;
use crate::model::{BlockModel, Transfer};

/// The share of proposals that open a new group.
const NEW_GROUP: f64 = 0.01;
/// The share that go to a uniformly drawn group, so that any group can be reached.
const BLIND: f64 = 0.15;
const BLIND_ABOVE: f64 = 0.5;
/// A move that loses more log-probability than this on its own level may fail without the rest.
const MARGIN: f64 = 6.0;

/// Where a node may be sent. No move of that node changes it.
pub struct Destinations([u32; KIN_PER_NODE]);

impl Destinations {
    #[inline]
    pub fn of(blocks: &BlockModel, kin: &Kin, node: u32) -> Self {
        Self(kin.of(node).map(|other| blocks.level(0).group_of(other)))
    }

    /// Mostly the group of one of its kin. `None` is a new group.
    #[inline]
    pub fn draw(&self, blocks: &BlockModel, random: &mut Random) -> Option<u32> {
        let choice = random.unit();
        let groups = if choice < NEW_GROUP + BLIND {
            blocks.level(0).groups()
        } else {
            &self.0
        };
        (choice >= NEW_GROUP).then(|| random.pick(groups))
    }

    #[inline]
    fn share(&self, group: u32) -> f64 {
        let kin: u32 = self.0.iter().map(|&other| u32::from(other == group)).sum();
        f64::from(kin) / KIN_PER_NODE as f64
    }
}

/// Proposes another group several times over. Costs O(degree) per live level.
#[inline]
pub fn move_node(
    blocks: &mut BlockModel,
    kin: &Kin,
    transfer: &mut Transfer,
    random: &mut Random,
    node: u32,
    proposals: usize,
) {
    let destinations = Destinations::of(blocks, kin, node);
    let mut gathered = false;
    for _ in 0..proposals {
        let from = blocks.level(0).group_of(node);
        let to = destinations.draw(blocks, random);
        if to == Some(from) {
            continue;
        }
        if !std::mem::replace(&mut gathered, true) {
            blocks.gather_item(transfer, 0, node);
        }
        let shares = [
            destinations.share(from),
            to.map_or(0.0, |to| destinations.share(to)),
        ];
        try_move(blocks, transfer, random, 0, to, BLIND, shares);
    }
}

/// Proposes a group in proportion to the item's edges with it. Costs O(the rows involved).
pub fn move_subtree(
    blocks: &mut BlockModel,
    transfer: &mut Transfer,
    random: &mut Random,
    depth: usize,
) {
    let item = random.pick(blocks.level(depth - 1).groups());
    blocks.gather_item(transfer, depth, item);
    let (level, ports) = (blocks.level(depth), blocks.ports());
    let (from, neighbours) = (level.group_of(item), transfer.neighbour_groups());
    let total: i32 = neighbours.entries().iter().map(|&(_, edges)| edges).sum();
    let blind = if total == 0 {
        1.0 - NEW_GROUP
    } else {
        BLIND_ABOVE
    };
    let choice = random.unit();
    let to = if choice < NEW_GROUP {
        None
    } else if choice < NEW_GROUP + blind || total == 0 {
        Some(random.pick(level.groups()))
    } else {
        let mut left = random.below(total as usize) as i32;
        let chosen = neighbours.entries().iter().find(|&&(_, edges)| {
            left -= edges;
            left < 0
        });
        chosen.map(|&(port, _)| ports.split(port as usize).0)
    };
    if to == Some(from) {
        return;
    }
    let share = |group| {
        let edges = ports
            .sides()
            .map(|side| neighbours.get(ports.of(group, side)));
        f64::from(edges.sum::<i32>()) / f64::from(total.max(1))
    };
    let shares = [share(from), to.map_or(0.0, share)];
    try_move(blocks, transfer, random, depth, to, blind, shares);
}

/// Tries the gathered item in the group `to`, or else in a new sibling of its own. `shares` tells how much of the
/// guided part of the proposal goes to its own group and to `to`.
#[inline]
fn try_move(
    blocks: &mut BlockModel,
    transfer: &mut Transfer,
    random: &mut Random,
    level: usize,
    to: Option<u32>,
    blind: f64,
    shares: [f64; 2],
) {
    let from = transfer.origin();
    let groups = blocks.level(level).groups().len() as f64;
    let alone = blocks.level(level).size(from) == 1;
    let chance = |share: f64, groups: f64| blind / groups + (1.0 - NEW_GROUP - blind) * share;
    let (to, back_over_forth) = match (to, alone) {
        (Some(to), false) => (to, chance(shares[0], groups) / chance(shares[1], groups)),
        (Some(to), true) if blocks.are_siblings(level, from, to) => {
            (to, NEW_GROUP / chance(shares[1], groups))
        }
        (None, false) => (
            blocks.vacant_sibling(level, from),
            chance(shares[0], groups + 1.0) / NEW_GROUP,
        ),
        // Nothing would change, or there would be no way back.
        (_, true) => return,
    };
    // Delayed acceptance: most moves fail on their own level by so much that the levels above need
    // no look. A first test takes what exceeds the margin, and a second the rest.
    let own_level = blocks.own_level_delta(transfer, to);
    let excess = own_level - own_level.clamp(-MARGIN, MARGIN);
    if (excess >= 0.0 || is_below_exp(random.unit(), excess))
        && accepts(
            random,
            own_level - excess + blocks.other_levels_delta(transfer, to),
            back_over_forth,
        )
    {
        blocks.apply_transfer(transfer, to);
    }
}

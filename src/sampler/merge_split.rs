//! Merges, splits and fresh divisions of two groups, at any level, after Jain and Neal.
//!
//! Two anchor items are drawn without regard to the level's partition, so their chance cancels.
//! If they share a group, it is split between them. If not, their groups are merged or divided anew.

use super::bisection::Bisection;
use super::kin::Kin;
use super::metropolis::accepts_ln;
use super::random::Random;
use crate::knob;
use crate::model::{BlockModel, Transfer};

#[derive(Default)]
pub struct MergeSplit {
    bisection: Bisection,
    launch: Vec<u8>,
    current: Vec<u8>,
    pub stats: [[u64; 2]; 4],
}

fn draw_two_items(blocks: &BlockModel, kin: &Kin, random: &mut Random, level: usize) -> [u32; 2] {
    let Some(below) = level.checked_sub(1) else {
        let nodes = blocks.graph().node_count();
        let first = random.below(nodes) as u32;
        if random.chance(knob!("FAR", 0.1)) {
            return [first, random.below(nodes) as u32];
        }
        let hops = 1 + random.below(knob!("HOPS", 3.0) as usize);
        return [
            first,
            (0..hops).fold(first, |node, _| random.pick(kin.of(node))),
        ];
    };
    let items = blocks.level(below).groups();
    let mut anchors = [random.pick(items), random.pick(items)];
    if random.chance(0.5) {
        let mut seen = 0;
        blocks.for_each_neighbour(level, blocks.ports().tail(anchors[0]), |other, edges| {
            seen += edges as usize * usize::from(other != anchors[0]);
            if other != anchors[0] && random.below(seen) < edges as usize {
                anchors[1] = other;
            }
        });
    }
    anchors
}

/// Skips most attempts on large groups, so that each attempt costs the same on average. It looks
/// only at what both ends of a move have in common.
pub fn draw_anchors(
    blocks: &BlockModel,
    kin: &Kin,
    random: &mut Random,
    level: usize,
) -> Option<[u32; 2]> {
    let anchors = draw_two_items(blocks, kin, random, level);
    let partition = blocks.level(level);
    let [r, s] = anchors.map(|anchor| partition.group_of(anchor));
    let items = partition.size(r) + if r == s { 0 } else { partition.size(s) };
    (anchors[0] != anchors[1] && random.chance(knob!("AFF", 16.0) / f64::from(items)))
        .then_some(anchors)
}

impl MergeSplit {
    pub fn merge_or_split(
        &mut self,
        blocks: &mut BlockModel,
        transfer: &mut Transfer,
        random: &mut Random,
        level: usize,
        anchors: [u32; 2],
    ) {
        let [r, s] = anchors.map(|anchor| blocks.level(level).group_of(anchor));
        if r == s {
            self.split(blocks, transfer, random, level, anchors);
        } else if blocks.are_siblings(level, r, s) {
            self.merge(blocks, transfer, random, level, anchors);
        }
    }

    fn split(
        &mut self,
        blocks: &mut BlockModel,
        transfer: &mut Transfer,
        random: &mut Random,
        level: usize,
        anchors: [u32; 2],
    ) {
        self.launch(blocks, random, level, anchors);
        let ln_forth = self.bisection.scan(blocks, random);
        let group = blocks.level(level).group_of(anchors[0]);
        let new_group = blocks.vacant_sibling(level, group);
        // The halves are interchangeable, and the smaller is cheaper to move.
        let halves = self.bisection.halves();
        let smaller =
            u8::from(2 * halves.iter().filter(|&&half| half == 1).count() <= halves.len());
        let leaving = self
            .bisection
            .items()
            .iter()
            .zip(halves)
            .filter(|&(_, &half)| half == smaller);
        blocks.gather_exchange(
            transfer,
            level,
            [group, new_group],
            leaving.map(|(&item, _)| item),
        );
        let ln_change = blocks.transfer_delta(transfer, new_group);
        if level == 0 {
            self.stats[0][0] += 1;
        }
        if accepts_ln(random.unit().ln(), ln_change, -ln_forth) {
            if level == 0 {
                self.stats[0][1] += 1;
            }
            blocks.apply_transfer(transfer, new_group, ln_change);
        }
    }

    fn merge(
        &mut self,
        blocks: &mut BlockModel,
        transfer: &mut Transfer,
        random: &mut Random,
        level: usize,
        anchors: [u32; 2],
    ) {
        let mut groups = anchors.map(|anchor| blocks.level(level).group_of(anchor));
        groups.sort_by_key(|&group| blocks.level(level).size(group));
        blocks.gather_group(transfer, level, groups[0]);
        let ln_change = blocks.transfer_delta(transfer, groups[1]);
        let ln_uniform = random.unit().ln();
        if level == 0 {
            self.stats[1][0] += 1;
        }
        // The way back has a chance of 1 at most, so most merges fail before it is worked out.
        if ln_uniform >= ln_change {
            return;
        }
        if level == 0 {
            self.stats[3][0] += 1;
        }
        self.launch(blocks, random, level, anchors);
        self.note_current_halves(blocks, level);
        let ln_back = self
            .bisection
            .scan_towards(blocks, &self.current, ln_uniform - ln_change);
        if accepts_ln(ln_uniform, ln_change, ln_back) {
            if level == 0 {
                self.stats[1][1] += 1;
            }
            blocks.apply_transfer(transfer, groups[1], ln_change);
        }
    }

    /// Divides two groups anew, which carries many items across at once.
    pub fn redivide(
        &mut self,
        blocks: &mut BlockModel,
        transfer: &mut Transfer,
        random: &mut Random,
        level: usize,
        anchors: [u32; 2],
    ) {
        let groups = anchors.map(|anchor| blocks.level(level).group_of(anchor));
        if groups[0] == groups[1] {
            return;
        }
        self.launch(blocks, random, level, anchors);
        self.note_current_halves(blocks, level);
        self.bisection.copy_halves(&mut self.launch);
        let ln_forth = self.bisection.scan(blocks, random);
        let changes = self
            .bisection
            .items()
            .iter()
            .zip(self.bisection.halves().iter().zip(&self.current));
        blocks.gather_exchange(
            transfer,
            level,
            groups,
            changes
                .filter(|(_, (new, old))| new != old)
                .map(|(&item, _)| item),
        );
        let ln_change = blocks.transfer_delta(transfer, groups[1]);
        let ln_uniform = random.unit().ln();
        let floor = ln_uniform - ln_change + ln_forth;
        if level == 0 {
            self.stats[2][0] += 1;
        }
        if floor >= 0.0 || self.bisection.halves() == self.current {
            return;
        }
        self.bisection.restore(blocks, &self.launch);
        let ln_back = self.bisection.scan_towards(blocks, &self.current, floor);
        if accepts_ln(ln_uniform, ln_change, ln_back - ln_forth) {
            if level == 0 {
                self.stats[2][1] += 1;
            }
            blocks.apply_transfer(transfer, groups[1], ln_change);
        }
    }

    /// Prepares the state from which one last scan makes, or would have made, the proposal.
    fn launch(
        &mut self,
        blocks: &BlockModel,
        random: &mut Random,
        level: usize,
        anchors: [u32; 2],
    ) {
        self.bisection.load(blocks, level, anchors, random);
        if random.chance(knob!("GROW", 0.5)) {
            self.bisection.grow_from_anchors(blocks);
        }
        for _ in 0..knob!("SCANMIN", 0.0) as usize + random.below(knob!("SCANS", 3.0) as usize) {
            self.bisection.scan(blocks, random);
        }
    }

    fn note_current_halves(&mut self, blocks: &BlockModel, level: usize) {
        let (partition, items) = (blocks.level(level), self.bisection.items());
        self.current.clear();
        self.current.extend(
            items
                .iter()
                .map(|&item| u8::from(partition.group_of(item) != partition.group_of(items[0]))),
        );
    }
}

//! Merges, splits and fresh divisions of two groups, at any level, after Jain and Neal.
//!
//! Each move draws two anchor items, which stay on opposite sides of the division.

use super::bisection::Bisection;
use super::kin::Kin;
use super::metropolis::accepts_ln;
use super::random::Random;
use super::tuning::Tuning;
use crate::model::{BlockModel, Transfer};

/// ln of the rate at which a merge and its anchors are picked, over that for the split that undoes
/// it, were both kinds tried equally often. `family` counts the parent's groups before the merge.
pub fn ln_merge_over_split(family: u32, [first, second]: [u32; 2]) -> f64 {
    let size = f64::from(first + second);
    (size * (size - 1.0) / (f64::from(family - 1) * f64::from(first) * f64::from(second))).ln()
}

#[derive(Default)]
pub struct MergeSplit {
    tuning: Tuning,
    /// Takes just the moves that raise the probability, for the starting fit.
    greedy: bool,
    transfer: Transfer,
    bisection: Bisection,
    launch: Vec<u8>,
    current: Vec<u8>,
}

/// Two different members of a list that has at least two.
pub fn pick_two(members: &[u32], random: &mut Random) -> [u32; 2] {
    let first = random.pick(members);
    [first, pick_other(members, first, random)]
}

pub fn pick_other(members: &[u32], taken: u32, random: &mut Random) -> u32 {
    let other = random.pick(&members[1..]);
    if other == taken { members[0] } else { other }
}

/// How many groups share this one's parent, itself included.
pub fn family_size(blocks: &BlockModel, level: usize, group: u32) -> u32 {
    blocks
        .levels()
        .get(level + 1)
        .map_or(1, |above| above.size(above.group_of(group)))
}

impl MergeSplit {
    pub fn new(tuning: Tuning) -> Self {
        Self {
            tuning,
            ..Self::default()
        }
    }

    pub fn greedy() -> Self {
        Self {
            greedy: true,
            ..Self::default()
        }
    }

    /// Thins the attempts on large groups, which seldom succeed. Both ends of a move see one size.
    fn skips(&self, size: u32, random: &mut Random) -> bool {
        let large = self.tuning.large_group;
        !self.greedy && size > large && !random.chance((f64::from(large) / f64::from(size)).sqrt())
    }

    fn accepts(&self, ln_uniform: f64, ln_change: f64, ln_back_over_forth: f64) -> bool {
        if self.greedy {
            ln_change > 0.0
        } else {
            accepts_ln(ln_uniform, ln_change, ln_back_over_forth)
        }
    }

    /// Runs a jump process in which each group is picked for a split `splits` times on average.
    /// The rates are per group, so the number of groups drops out of every ratio.
    pub fn merge_and_split(
        &mut self,
        blocks: &mut BlockModel,
        level: usize,
        splits: f64,
        random: &mut Random,
    ) {
        let mut time_left = splits * (1.0 + self.tuning.merges_per_split);
        loop {
            let groups = blocks.level(level).groups();
            time_left -= random.exponential() / groups.len() as f64;
            if time_left < 0.0 {
                return;
            }
            let group = random.pick(groups);
            if random.chance(1.0 / (1.0 + self.tuning.merges_per_split)) {
                self.split(blocks, level, group, random);
            } else {
                self.merge(blocks, level, group, random);
            }
        }
    }

    fn split(&mut self, blocks: &mut BlockModel, level: usize, group: u32, random: &mut Random) {
        let size = blocks.level(level).size(group);
        let ports = blocks.ports();
        // The fit can find nothing in a group that is mostly of isolated nodes.
        let is_bare = level == 0
            && blocks.degree_sum(ports.tail(group)) + blocks.degree_sum(ports.head(group)) < size;
        if size == 1 || self.greedy && is_bare || self.skips(size, random) {
            return;
        }
        let anchors = pick_two(blocks.level(level).members(group), random);
        self.launch(blocks, level, anchors, random);
        let ln_forth = self.bisection.scan(blocks, random);
        let halves = self.bisection.halves();
        let second = halves.iter().filter(|&&half| half == 1).count() as u32;
        let ln_choice = self.tuning.merges_per_split.ln()
            + ln_merge_over_split(
                family_size(blocks, level, group) + 1,
                [size - second, second],
            );
        // The halves are interchangeable, and the smaller is cheaper to move.
        let smaller = u8::from(2 * second <= size);
        let new_group = blocks.vacant_sibling(level, group);
        blocks.gather_exchange(
            &mut self.transfer,
            level,
            [group, new_group],
            self.bisection.half(smaller),
        );
        let ln_change = blocks.transfer_delta(&mut self.transfer, new_group);
        if self.accepts(random.unit().ln(), ln_change, ln_choice - ln_forth) {
            blocks.apply_transfer(&mut self.transfer, new_group);
        }
    }

    fn merge(&mut self, blocks: &mut BlockModel, level: usize, group: u32, random: &mut Random) {
        let family = family_size(blocks, level, group);
        if family == 1 {
            return;
        }
        let (partition, above) = (blocks.level(level), blocks.level(level + 1));
        let mut groups = [
            group,
            pick_other(above.members(above.group_of(group)), group, random),
        ];
        if self.skips(
            partition.size(groups[0]) + partition.size(groups[1]),
            random,
        ) {
            return;
        }
        groups.sort_by_key(|&group| partition.size(group));
        let ln_choice = -self.tuning.merges_per_split.ln()
            - ln_merge_over_split(family, groups.map(|group| partition.size(group)));
        blocks.gather_group(&mut self.transfer, level, groups[0]);
        let ln_change = blocks.transfer_delta(&mut self.transfer, groups[1]);
        let ln_uniform = random.unit().ln();
        // The way back has a chance of 1 at most, so most merges fail before it is worked out.
        if !self.accepts(ln_uniform, ln_change, ln_choice) {
            return;
        }
        let mut anchors = groups.map(|group| random.pick(blocks.level(level).members(group)));
        random.shuffle(&mut anchors);
        self.launch(blocks, level, anchors, random);
        self.note_current_halves(blocks, level);
        let ln_back =
            self.bisection
                .scan_towards(blocks, &self.current, ln_uniform - ln_change - ln_choice);
        if self.accepts(ln_uniform, ln_change, ln_back + ln_choice) {
            blocks.apply_transfer(&mut self.transfer, groups[1]);
        }
    }

    /// Divides two groups anew, which carries many items across at once. The anchors are drawn
    /// without regard to the level's partition, so their chance cancels.
    pub fn redivide(
        &mut self,
        blocks: &mut BlockModel,
        kin: &Kin,
        level: usize,
        random: &mut Random,
    ) {
        let partition = blocks.level(level);
        let anchors = match level.checked_sub(1) {
            Some(below) => pick_two(blocks.level(below).groups(), random),
            None => {
                let first = random.below(blocks.graph().node_count()) as u32;
                [
                    first,
                    (0..=random.below(3)).fold(first, |node, _| random.pick(kin.of(node))),
                ]
            }
        };
        let groups = anchors.map(|anchor| partition.group_of(anchor));
        if groups[0] == groups[1]
            || !random.chance(
                f64::from(self.tuning.affordable_redivision)
                    / f64::from(partition.size(groups[0]) + partition.size(groups[1])),
            )
        {
            return;
        }
        self.launch(blocks, level, anchors, random);
        self.note_current_halves(blocks, level);
        self.bisection.halves().clone_into(&mut self.launch);
        let ln_forth = self.bisection.scan(blocks, random);
        let changes = self
            .bisection
            .items()
            .iter()
            .zip(self.bisection.halves().iter().zip(&self.current));
        blocks.gather_exchange(
            &mut self.transfer,
            level,
            groups,
            changes
                .filter(|(_, (new, old))| new != old)
                .map(|(&item, _)| item),
        );
        let ln_change = blocks.transfer_delta(&mut self.transfer, groups[1]);
        let ln_uniform = random.unit().ln();
        let floor = ln_uniform - ln_change + ln_forth;
        if floor >= 0.0 || self.bisection.halves() == self.current {
            return;
        }
        self.bisection.restore(blocks, &self.launch);
        let ln_back = self.bisection.scan_towards(blocks, &self.current, floor);
        if self.accepts(ln_uniform, ln_change, ln_back - ln_forth) {
            blocks.apply_transfer(&mut self.transfer, groups[1]);
        }
    }

    fn launch(
        &mut self,
        blocks: &BlockModel,
        level: usize,
        anchors: [u32; 2],
        random: &mut Random,
    ) {
        self.bisection
            .launch(blocks, level, anchors, self.tuning.launch_scans, random);
        if self.greedy {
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

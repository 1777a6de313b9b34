//! Merges and splits of small dense groups that also redraw the edges within them.
//!
//! In such a group the multiplicities and the unseen edges grow into the partition, so that a
//! merge or split that leaves them alone nearly always fails.

use super::inner_edges::InnerEdges;
use super::kin::Walks;
use super::latent::Latent;
use super::merge_split::{family_size, ln_merge_over_split, pick_other, pick_two};
use super::metropolis::accepts_ln;
use super::random::Random;
use super::tuning::Tuning;
use crate::model::Transfer;
use crate::number::logistic;

#[derive(Default)]
pub struct CliqueSplit {
    tuning: Tuning,
    /// In the order of their numbers.
    nodes: Vec<u32>,
    /// Each one's observed neighbours among them.
    around: Vec<u32>,
    /// Per node of the network, its bit in those sets while they are made, and otherwise 0.
    bits: Vec<u32>,
    transfer: Transfer,
    inner_edges: InnerEdges,
}

impl CliqueSplit {
    pub fn new(tuning: Tuning) -> Self {
        Self {
            tuning,
            ..Self::default()
        }
    }

    /// Runs a jump process in which each group is picked `clique_attempts_per_group` times on average.
    pub fn run(&mut self, latent: &mut Latent, walks: &Walks, random: &mut Random) {
        let mut time_left = self.tuning.clique_attempts_per_group;
        loop {
            let (blocks, groups) = (&latent.blocks, latent.blocks.level(0).groups());
            time_left -= random.exponential() / groups.len() as f64;
            if time_left < 0.0 {
                return;
            }
            let group = random.pick(groups);
            if random.chance(0.5) {
                self.split(latent, walks, group, random);
            } else if family_size(blocks, 0, group) > 1 {
                let above = blocks.level(1);
                let sibling = pick_other(above.members(above.group_of(group)), group, random);
                self.merge(latent, walks, [group, sibling], random);
            }
        }
    }

    fn split(&mut self, latent: &mut Latent, walks: &Walks, group: u32, random: &mut Random) {
        if !self.load(latent, walks, &[group]) {
            return;
        }
        let anchors = pick_two(&self.nodes, random);
        let (second, ln_forth) = self.divide(anchors, |_, chance| random.chance(chance));
        if !self.passes(second) {
            return;
        }
        let ln_choice = ln_merge_over_split(
            family_size(&latent.blocks, 0, group) + 1,
            self.sizes(second),
        );
        let new_group = latent.blocks.vacant_sibling(0, group);
        if !self.try_regrouping(
            latent,
            second,
            [group, new_group],
            ln_choice - ln_forth,
            random,
        ) {
            self.gather(latent, second, [new_group, group]);
            latent.blocks.apply_transfer(&mut self.transfer, group);
        }
    }

    fn merge(&mut self, latent: &mut Latent, walks: &Walks, groups: [u32; 2], random: &mut Random) {
        if !self.load(latent, walks, &groups) {
            return;
        }
        let level = latent.blocks.level(0);
        let second = (0..)
            .zip(&self.nodes)
            .map(|(place, &node)| u32::from(level.group_of(node) == groups[1]) << place)
            .sum();
        if !self.passes(second) {
            return;
        }
        let anchors = groups.map(|group| random.pick(level.members(group)));
        let (_, ln_back) = self.divide(anchors, |place, _| second >> place & 1 == 1);
        let ln_choice = ln_merge_over_split(
            family_size(&latent.blocks, 0, groups[0]),
            self.sizes(second),
        );
        if !self.try_regrouping(
            latent,
            second,
            [groups[1], groups[0]],
            ln_back - ln_choice,
            random,
        ) {
            let restored = latent.blocks.vacant_sibling(0, groups[0]);
            self.gather(latent, second, [groups[0], restored]);
            latent.blocks.apply_transfer(&mut self.transfer, restored);
        }
    }

    /// Moves the `movers` and redraws the edges. On rejection the edges are put back, and the
    /// movers are left to the caller.
    fn try_regrouping(
        &mut self,
        latent: &mut Latent,
        movers: u32,
        [from, to]: [u32; 2],
        ln_back_over_forth: f64,
        random: &mut Random,
    ) -> bool {
        self.inner_edges.remember(latent, &self.nodes);
        self.gather(latent, movers, [from, to]);
        let ln_regrouping = latent.blocks.transfer_delta(&mut self.transfer, to);
        latent.blocks.apply_transfer(&mut self.transfer, to);
        let (ln_change, ln_redraw) = self.inner_edges.redraw(latent, &self.nodes, random);
        let accepted = accepts_ln(
            random.unit().ln(),
            ln_regrouping + ln_change,
            ln_back_over_forth + ln_redraw,
        );
        if !accepted {
            self.inner_edges.undo(latent);
        }
        accepted
    }

    fn gather(&mut self, latent: &mut Latent, movers: u32, groups: [u32; 2]) {
        let nodes = (0..)
            .zip(&self.nodes)
            .filter(|(place, _)| movers >> place & 1 == 1)
            .map(|(_, &node)| node);
        latent
            .blocks
            .gather_exchange(&mut self.transfer, 0, groups, nodes);
    }

    /// Returns false if the groups together are too small or too large.
    fn load(&mut self, latent: &Latent, walks: &Walks, groups: &[u32]) -> bool {
        let (level, gate) = (latent.blocks.level(0), self.tuning.clique);
        if !(2 * gate.fewest_in_half..=gate.most_nodes)
            .contains(&groups.iter().map(|&group| level.size(group)).sum())
        {
            return false;
        }
        self.nodes.clear();
        self.nodes
            .extend(groups.iter().flat_map(|&group| level.members(group)));
        self.nodes.sort_unstable();
        self.bits.resize(latent.blocks.graph().node_count(), 0);
        (0..)
            .zip(&self.nodes)
            .for_each(|(place, &node)| self.bits[node as usize] = 1 << place);
        let inside = |&node: &u32| {
            walks
                .around(node)
                .iter()
                .fold(0, |set, &other| set | self.bits[other as usize])
        };
        self.around.clear();
        self.around.extend(self.nodes.iter().map(inside));
        self.nodes
            .iter()
            .for_each(|&node| self.bits[node as usize] = 0);
        true
    }

    fn everyone(&self) -> u32 {
        (1 << self.nodes.len()) - 1
    }

    fn sizes(&self, second: u32) -> [u32; 2] {
        [(self.everyone() ^ second).count_ones(), second.count_ones()]
    }

    /// The share of the others in `set` that the node at `place` was seen with.
    fn density(&self, place: usize, set: u32) -> f64 {
        f64::from((self.around[place] & set).count_ones())
            / f64::from((set & !(1 << place)).count_ones().max(1))
    }

    fn passes(&self, second: u32) -> bool {
        let (first, gate) = (self.everyone() ^ second, self.tuning.clique);
        let density = |from: u32, to| {
            let places = (0..self.nodes.len()).filter(|place| from >> place & 1 == 1);
            places.map(|place| self.density(place, to)).sum::<f64>() / f64::from(from.count_ones())
        };
        // From the half with the lowest node, so that rounding cannot differ between the directions.
        let between = if first & 1 == 1 {
            density(first, second)
        } else {
            density(second, first)
        };
        first.count_ones().min(second.count_ones()) >= gate.fewest_in_half
            && between >= gate.between
            && density(first, first).min(density(second, second)) >= between + gate.contrast
    }

    /// The second anchor's half, with each node's side decided by `choose` from its chance to be
    /// in that half, and ln of the chance of the outcome. The anchors are interchangeable.
    fn divide(&self, anchors: [u32; 2], mut choose: impl FnMut(usize, f64) -> bool) -> (u32, f64) {
        const SHARPNESS: f64 = 10.0;
        let anchors = anchors.map(|anchor| self.nodes.partition_point(|&node| node < anchor));
        let others = || (0..self.nodes.len()).filter(|place| !anchors.contains(place));
        let leaning = |place, [first, second]: [u32; 2]| {
            self.density(place, second) - self.density(place, first)
        };
        let [near_first, near_second] = anchors.map(|anchor| self.around[anchor] | 1 << anchor);
        let mut halves = [
            near_first & !near_second | 1 << anchors[0],
            near_second & !near_first | 1 << anchors[1],
        ];
        for _ in 0..2 {
            let mut next = anchors.map(|anchor| 1 << anchor);
            for place in others() {
                let leaning = leaning(place, halves);
                next[usize::from(leaning > 0.0)] |= u32::from(leaning != 0.0) << place;
            }
            halves = next;
        }
        let (mut second, mut chance) = (1 << anchors[1], 1.0);
        for place in others() {
            let for_second = logistic(SHARPNESS * leaning(place, halves));
            let joins = choose(place, for_second);
            second |= u32::from(joins) << place;
            chance *= if joins { for_second } else { 1.0 - for_second };
        }
        (second, chance.ln())
    }
}

//! Merges, splits and node moves that carry the multiplicities of the changed rows along.
//!
//! Around hubs the multiplicities grow into the partition, so that a move that keeps them pays for
//! their misfit. Redrawing them is dear, so a gate first looks at the plain move. Its chance enters
//! the ratio, beside that of the gate on the way back.

mod counts;
mod fit;
mod law;
mod redraw;
mod rows;

use super::bisection::Bisection;
use super::kin::{Kin, Walks};
use super::merge_split::{family_size, ln_merge_over_split, pick_other, pick_two};
use super::metropolis::accepts_ln;
use super::node_moves::Destinations;
use super::random::Random;
use super::tuning::Relaxing;
use crate::model::{BlockModel, Transfer};
use redraw::Redraw;

pub struct Relaxed {
    tuning: Relaxing,
    redraw: Redraw,
    bisection: Bisection,
    transfer: Transfer,
    /// Those whose rows are redrawn.
    nodes: Vec<u32>,
    /// Those that change groups, in the order of their numbers.
    movers: Vec<u32>,
}

impl Relaxed {
    pub fn new(tuning: Relaxing) -> Self {
        Self {
            tuning,
            redraw: Redraw::default(),
            bisection: Bisection::default(),
            transfer: Transfer::default(),
            nodes: Vec::new(),
            movers: Vec::new(),
        }
    }

    /// A jump process, like that of the plain merges and splits.
    pub fn merge_and_split(&mut self, blocks: &mut BlockModel, walks: &Walks, random: &mut Random) {
        let attempts_per_split = 1.0 + self.tuning.merges_per_split;
        let mut time_left = self.tuning.splits_per_group * attempts_per_split;
        loop {
            let groups = blocks.level(0).groups();
            time_left -= random.exponential() / groups.len() as f64;
            if time_left < 0.0 {
                return;
            }
            let group = random.pick(groups);
            if random.chance(1.0 / attempts_per_split) {
                if blocks.level(0).size(group) > 1 && self.takes(blocks, walks, &[group], random) {
                    self.split(blocks, group, random);
                }
            } else if family_size(blocks, 0, group) > 1 {
                let siblings = blocks.level(1).members(blocks.level(1).group_of(group));
                let groups = [group, pick_other(siblings, group, random)];
                if self.takes(blocks, walks, &groups, random) {
                    self.merge(blocks, groups, random);
                }
            }
        }
    }

    pub fn move_hubs(
        &mut self,
        blocks: &mut BlockModel,
        walks: &Walks,
        kin: &Kin,
        random: &mut Random,
    ) {
        for node in 0..blocks.graph().node_count() as u32 {
            if walks.around(node).len() >= self.tuning.hub_degree
                && random.chance(self.tuning.moves_per_hub)
            {
                self.move_hub(blocks, kin, node, random);
            }
        }
    }

    /// Thins the attempts on nodes of low observed degree, whose multiplicities hold nothing back.
    fn takes(
        &mut self,
        blocks: &BlockModel,
        walks: &Walks,
        groups: &[u32],
        random: &mut Random,
    ) -> bool {
        self.nodes.clear();
        self.nodes.extend(
            groups
                .iter()
                .flat_map(|&group| blocks.level(0).members(group)),
        );
        let ends: usize = self
            .nodes
            .iter()
            .map(|&node| walks.around(node).len())
            .sum();
        random.chance((ends as f64 / (self.nodes.len() as f64 * self.tuning.dense_degree)).powi(2))
    }

    /// ln of the chance that a move with this plain ratio goes on to the redraw. Each edge beyond
    /// the first of its pair gives it the benefit of the doubt by `allowance`.
    fn ln_gate(&self, blocks: &BlockModel, ln_plain_ratio: f64, allowance: f64) -> f64 {
        let (graph, ports) = (blocks.graph(), blocks.ports());
        let own = self
            .nodes
            .iter()
            .flat_map(|&node| ports.sides().map(move |side| ports.of(node, side)));
        let excess: u32 = own
            .map(|port| graph.degree(port) - graph.neighbours(port).len() as u32)
            .sum();
        (0.5 * (ln_plain_ratio + self.tuning.margin + allowance * f64::from(excess))).min(0.0)
    }

    fn split(&mut self, blocks: &mut BlockModel, group: u32, random: &mut Random) {
        self.bisection.launch(
            blocks,
            0,
            pick_two(&self.nodes, random),
            self.tuning.launch_scans,
            random,
        );
        let ln_forth = self.bisection.scan(blocks, random);
        self.movers.clear();
        self.movers.extend(self.bisection.half(1));
        let sizes =
            [self.nodes.len() - self.movers.len(), self.movers.len()].map(|size| size as u32);
        let ln_choice = self.ln_choice(family_size(blocks, 0, group) + 1, sizes);
        let new_group = blocks.vacant_sibling(0, group);
        let ln_plain = self.price(blocks, [group, new_group]);
        let ln_gate = self.ln_gate(
            blocks,
            ln_plain + ln_choice - ln_forth,
            self.tuning.split_allowance,
        );
        if random.unit().ln() > ln_gate {
            return;
        }
        let (ln_change, ln_redraw) = self.relax(blocks, new_group, random);
        let ln_plain_back = self.price(blocks, [new_group, group]) - ln_choice;
        let ln_gate_back = self.ln_gate(blocks, ln_plain_back, self.tuning.merge_allowance);
        let ln_back_over_forth = ln_choice - ln_forth + ln_redraw + ln_gate_back - ln_gate;
        if !accepts_ln(random.unit().ln(), ln_plain + ln_change, ln_back_over_forth) {
            self.redraw.undo(blocks);
            self.shift(blocks, [new_group, group]);
        }
    }

    fn merge(&mut self, blocks: &mut BlockModel, groups: [u32; 2], random: &mut Random) {
        let ([kept, absorbed], level) = (groups, blocks.level(0));
        let ln_choice = self.ln_choice(
            family_size(blocks, 0, kept),
            groups.map(|group| level.size(group)),
        );
        blocks.gather_group(&mut self.transfer, 0, absorbed);
        let ln_plain = blocks.transfer_delta(&mut self.transfer, kept);
        let ln_gate = self.ln_gate(blocks, ln_plain - ln_choice, self.tuning.merge_allowance);
        if random.unit().ln() > ln_gate {
            return;
        }
        let anchors = groups.map(|group| random.pick(blocks.level(0).members(group)));
        self.movers.clear();
        self.movers.extend(blocks.level(0).members(absorbed));
        self.movers.sort_unstable();
        let (ln_change, ln_redraw) = self.relax(blocks, kept, random);
        let (ln_uniform, ln_change) = (random.unit().ln(), ln_plain + ln_change);
        let ln_known = ln_redraw - ln_choice - ln_gate;
        // The way back has a chance of 1 at most, so most merges fail before it is worked out.
        if accepts_ln(ln_uniform, ln_change, ln_known) {
            self.bisection
                .launch(blocks, 0, anchors, self.tuning.launch_scans, random);
            let items = self.bisection.items().iter();
            let halves: Vec<_> = items
                .map(|node| self.movers.binary_search(node).is_ok().into())
                .collect();
            let ln_back =
                self.bisection
                    .scan_towards(blocks, &halves, ln_uniform - ln_change - ln_known);
            let vacant = blocks.vacant_sibling(0, kept);
            let ln_plain_back = self.price(blocks, [kept, vacant]) + ln_choice - ln_back;
            let ln_gate_back = self.ln_gate(blocks, ln_plain_back, self.tuning.split_allowance);
            if accepts_ln(ln_uniform, ln_change, ln_known + ln_back + ln_gate_back) {
                return;
            }
        }
        self.redraw.undo(blocks);
        let restored = blocks.vacant_sibling(0, kept);
        self.shift(blocks, [kept, restored]);
    }

    /// Leaves the number of groups as it is.
    fn move_hub(&mut self, blocks: &mut BlockModel, kin: &Kin, node: u32, random: &mut Random) {
        let (level, destinations) = (blocks.level(0), Destinations::of(blocks, kin, node));
        let from = level.group_of(node);
        let Some(to) = destinations
            .draw(blocks, random)
            .filter(|&to| to != from && level.size(from) > 1)
        else {
            return;
        };
        let ln_choice = (destinations.chance(blocks, from) / destinations.chance(blocks, to)).ln();
        for nodes in [&mut self.nodes, &mut self.movers] {
            nodes.clear();
            nodes.push(node);
        }
        let ln_plain = self.price(blocks, [from, to]);
        let ln_gate = self.ln_gate(blocks, ln_plain + ln_choice, self.tuning.hub_allowance);
        if random.unit().ln() > ln_gate {
            return;
        }
        let (ln_change, ln_redraw) = self.relax(blocks, to, random);
        let ln_plain_back = self.price(blocks, [to, from]) - ln_choice;
        let ln_gate_back = self.ln_gate(blocks, ln_plain_back, self.tuning.hub_allowance);
        let ln_back_over_forth = ln_choice + ln_redraw + ln_gate_back - ln_gate;
        if !accepts_ln(random.unit().ln(), ln_plain + ln_change, ln_back_over_forth) {
            self.redraw.undo(blocks);
            self.shift(blocks, [to, from]);
        }
    }

    /// ln of the rate at which a merge is picked, over that for the split that undoes it.
    fn ln_choice(&self, family: u32, sizes: [u32; 2]) -> f64 {
        self.tuning.merges_per_split.ln() + ln_merge_over_split(family, sizes)
    }

    /// Gathers the movers, and prices their move at the present multiplicities.
    fn price(&mut self, blocks: &mut BlockModel, groups: [u32; 2]) -> f64 {
        blocks.gather_exchange(&mut self.transfer, 0, groups, self.movers.iter().copied());
        blocks.transfer_delta(&mut self.transfer, groups[1])
    }

    fn shift(&mut self, blocks: &mut BlockModel, groups: [u32; 2]) {
        blocks.gather_exchange(&mut self.transfer, 0, groups, self.movers.iter().copied());
        blocks.apply_transfer(&mut self.transfer, groups[1]);
    }

    /// Applies the gathered transfer and redraws the rows. Returns what the redraw adds to the
    /// log-posterior, and ln of its proposal ratio.
    fn relax(&mut self, blocks: &mut BlockModel, to: u32, random: &mut Random) -> (f64, f64) {
        self.redraw.remember(blocks, &self.nodes, random);
        blocks.apply_transfer(&mut self.transfer, to);
        self.redraw.apply(blocks, random)
    }
}

//! One sweep: which moves are made, and how often.
//!
//! How often a move is tried must not depend on anything that it changes. So the numbers here
//! follow the state only in [`Schedule::tune`], which a chain calls during warm-up.

use super::births::Births;
use super::edge_moves::{birth_or_death, step_multiplicity, useful_births};
use super::hyper_moves::move_hyperparameters;
use super::kin::Kin;
use super::latent::Latent;
use super::merge_split::{MergeSplit, draw_anchors};
use super::node_moves::{move_node, move_subtree};
use super::random::Random;
use crate::knob;
use crate::model::{BlockModel, LinkId, Transfer};

pub struct Schedule {
    kin: Kin,
    transfer: Transfer,
    pub merge_split: MergeSplit,
    births: Births,
    births_and_deaths: usize,
    birth_share: f64,
}

/// `expected` rounded up or down at random.
fn times(expected: f64, random: &mut Random) -> usize {
    (expected + random.unit()) as usize
}

impl Schedule {
    pub fn new(kin: Kin) -> Self {
        Self {
            kin,
            transfer: Transfer::default(),
            merge_split: MergeSplit::default(),
            births: Births::default(),
            births_and_deaths: 0,
            birth_share: 0.5,
        }
    }

    pub fn tune(&mut self, latent: &Latent, random: &mut Random) {
        self.births.freeze(&latent.blocks);
        // Births that land on listed pairs are wasted, so more are proposed to balance the deaths.
        let useful = useful_births(latent, &self.births, random).max(0.1);
        self.birth_share = 1.0 / (1.0 + useful);
        let graph = latent.blocks.graph();
        let to_renew_all = graph.loose().len() as f64 / (1.0 - self.birth_share);
        self.births_and_deaths =
            (knob!("BD", 2.0) * to_renew_all) as usize + graph.pinned_count() as usize / 8 + 8;
    }

    pub fn sweep(&mut self, latent: &mut Latent, random: &mut Random) {
        self.move_partitions(&mut latent.blocks, random);
        self.move_edges(latent, random);
        move_hyperparameters(&mut latent.errors, random);
    }

    fn move_edges(&mut self, latent: &mut Latent, random: &mut Random) {
        let (pinned, loose) = (
            latent.blocks.graph().pinned_count(),
            latent.blocks.graph().loose().len(),
        );
        for _ in 0..knob!("ES", 1.0) as usize {
            for id in 0..pinned {
                step_multiplicity(latent, random, id);
            }
        }
        // At random, since the order of the loose links tells their age.
        for _ in 0..loose {
            let id = pinned + random.below(loose) as LinkId;
            step_multiplicity(latent, random, id);
        }
        self.births.freeze(&latent.blocks);
        for _ in 0..self.births_and_deaths {
            birth_or_death(latent, &self.births, self.birth_share, random);
        }
    }

    pub fn move_partitions(&mut self, blocks: &mut BlockModel, random: &mut Random) {
        let (nodes, free_levels) = (blocks.graph().node_count(), blocks.form().free_levels);
        if free_levels == 0 {
            return;
        }
        for _ in 0..knob!("NP", 2.0) as usize {
            for node in 0..nodes as u32 {
                move_node(blocks, &self.kin, &mut self.transfer, random, node);
            }
        }
        self.merge_and_split(blocks, random, 0, nodes as f64 * knob!("MS", 0.05));
        for level in 1..free_levels {
            let items = blocks.level(level - 1).groups().len();
            if items == 1 {
                break;
            }
            for _ in 0..times(items as f64 * knob!("UP", 1.0), random) {
                move_subtree(blocks, &mut self.transfer, random, level);
            }
            self.merge_and_split(blocks, random, level, items as f64 * knob!("UMS", 0.1));
        }
    }

    fn merge_and_split(
        &mut self,
        blocks: &mut BlockModel,
        random: &mut Random,
        level: usize,
        attempts: f64,
    ) {
        for _ in 0..times(attempts, random) {
            let Some(anchors) = draw_anchors(blocks, &self.kin, random, level) else {
                continue;
            };
            if random.chance(knob!("RED", 0.2)) {
                self.merge_split
                    .redivide(blocks, &mut self.transfer, random, level, anchors);
            } else {
                self.merge_split
                    .merge_or_split(blocks, &mut self.transfer, random, level, anchors);
            }
        }
    }
}

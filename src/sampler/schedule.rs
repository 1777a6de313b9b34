//! One sweep: which moves are made, and how often.
//!
//! How often a move is tried must not depend on anything that the move changes, or the target
//! shifts. The moves whose effort has to follow their own result run in continuous time instead.

use std::collections::VecDeque;
use std::iter::repeat_n;

use super::births::Births;
use super::clique_split::CliqueSplit;
use super::edge_moves::{BirthsAndDeaths, step_multiplicity};
use super::forced_split::split_every_group;
use super::kin::{Kin, Walks};
use super::latent::Latent;
use super::merge_split::MergeSplit;
use super::node_moves::{move_node, move_subtree};
use super::random::Random;
use super::refresh::Refresh;
use super::tuning::Tuning;
use crate::model::{BlockModel, LinkId, Transfer};

/// The state is whole after each part of a sweep.
#[derive(Clone, Copy)]
enum Part {
    Partitions,
    ForcedSplits,
    Multiplicities,
    /// One piece of them.
    BirthsAndDeaths,
    Parameters,
}

pub struct Schedule {
    tuning: Tuning,
    /// What is left of the present sweep.
    agenda: VecDeque<Part>,
    walks: Walks,
    kin: Kin,
    clique_split: CliqueSplit,
    transfer: Transfer,
    merge_split: MergeSplit,

    refresh: Refresh,
    births: Births,
    births_and_deaths: BirthsAndDeaths,
}

impl Schedule {
    pub fn new(tuning: Tuning, walks: Walks, random: &mut Random) -> Self {
        Self {
            tuning,
            agenda: VecDeque::new(),
            kin: Kin::new(&walks, random),
            walks,
            clique_split: CliqueSplit::new(tuning),
            transfer: Transfer::default(),
            merge_split: MergeSplit::new(tuning),

            refresh: Refresh::new(tuning),
            births: Births::default(),
            births_and_deaths: BirthsAndDeaths::default(),
        }
    }

    /// Fits the edge moves to the current state. A chain does this once, at the end of its settling.
    pub fn tune(&mut self, latent: &mut Latent, random: &mut Random) {
        if !latent.errors.keeps_observed {
            self.births.freeze(&latent.blocks);
            self.births_and_deaths = BirthsAndDeaths::tuned(latent, &self.births, random);
        }
    }

    /// Makes a whole sweep of a small network, or the next part of one. Returns whether the sweep is over.
    ///
    /// A sweep that `forces_splits` gives the edges time to suit the new groups before any can merge.
    pub fn step(&mut self, latent: &mut Latent, forces_splits: bool, random: &mut Random) -> bool {
        let pieces = 1 + latent.data.listed.len() / self.tuning.pairs_in_a_step;
        let has_births = !latent.errors.keeps_observed;
        if self.agenda.is_empty() {
            let (first, rounds, last) = match forces_splits {
                true => (
                    Part::ForcedSplits,
                    self.tuning.edge_rounds_after_splits,
                    None,
                ),
                false => (Part::Partitions, 1, Some(Part::Parameters)),
            };
            self.agenda.push_back(first);
            for _ in 0..rounds {
                self.agenda.push_back(Part::Multiplicities);
                self.agenda.extend(repeat_n(
                    Part::BirthsAndDeaths,
                    pieces * usize::from(has_births),
                ));
            }
            self.agenda.extend(last);
        }
        while let Some(part) = self.agenda.pop_front() {
            match part {
                Part::Partitions => {
                    self.move_partitions(&mut latent.blocks, random);
                    if latent.blocks.form().free_levels > 0 {
                        self.clique_split.run(latent, &self.walks, random);
                    }
                }
                Part::ForcedSplits => split_every_group(&mut latent.blocks, random),
                Part::Multiplicities => {
                    self.move_multiplicities(latent, random);
                    if has_births {
                        self.births.freeze(&latent.blocks);
                    }
                }
                Part::BirthsAndDeaths => {
                    let renewals = self.tuning.renewals / pieces as f64;
                    (self.births_and_deaths).run(latent, &self.births, renewals, random);
                }
                Part::Parameters => latent.errors.move_parameters(random),
            }
            if pieces > 1 {
                break;
            }
        }
        self.agenda.is_empty()
    }

    fn move_multiplicities(&mut self, latent: &mut Latent, random: &mut Random) {
        let graph = latent.blocks.graph();
        let (pinned, loose) = (graph.pinned_count() as usize, graph.loose().len());
        // Dense networks, and those with many unseen edges, have a long ridge in p to travel.
        let density = pinned as f64 / graph.node_count() as f64;
        let passes = ((density - 3.0).clamp(0.5, 4.0) + 20.0 * loose as f64 / pinned as f64)
            .round()
            .clamp(1.0, 5.0);
        self.refresh.run(latent, passes as usize, random);
        // A loose link must step down to one edge before it can die, so a few can hold p back.
        let loose_steps = loose.div_ceil(2) + (20 * loose).min(pinned / 8);
        // Drawn at random, since the order of the loose links tells their age.
        for (first, links, steps) in [(0, pinned, pinned / 64 + 1), (pinned, loose, loose_steps)] {
            for _ in 0..steps {
                let id = (first + random.below(links)) as LinkId;
                step_multiplicity(latent, random, id);
            }
        }
    }

    fn move_partitions(&mut self, blocks: &mut BlockModel, random: &mut Random) {
        for level in 0..blocks.form().free_levels {
            let items = match level.checked_sub(1) {
                Some(below) => blocks.level(below).groups().len(),
                None => blocks.graph().node_count(),
            };
            if items == 1 {
                break;
            }
            if level == 0 {
                for node in 0..items as u32 {
                    move_node(
                        blocks,
                        &self.kin,
                        &mut self.transfer,
                        random,
                        node,
                        self.tuning.proposals_per_node,
                    );
                }
            } else {
                for _ in 0..items {
                    move_subtree(blocks, &mut self.transfer, random, level);
                }
            }
            let splits = if level == 0 {
                self.tuning.splits_per_group
            } else {
                self.tuning.splits_per_upper_group
            };
            self.merge_split
                .merge_and_split(blocks, level, splits, random);
            for _ in 0..random.round(items as f64 * self.tuning.redivisions_per_item) {
                self.merge_split.redivide(blocks, &self.kin, level, random);
            }
        }
    }
}

//! Edits of the hierarchy that only go uphill, or down to a given number of groups.

use super::shortlist::Shortlist;
use crate::model::{BlockModel, Transfer};
use crate::sampler::kin::Walks;
use crate::sampler::merge_split::MergeSplit;
use crate::sampler::random::Random;

const MERGE_GUESSES: usize = 6;
const MOVE_GUESSES: usize = 4;
/// Steps between two looks at the progress.
const TICK: usize = 512;
const SPLITS_PER_GROUP: f64 = 4.0;

pub struct Greedy<'a> {
    pub blocks: &'a mut BlockModel,
    pub random: &'a mut Random,
    pub progress: &'a mut dyn FnMut(f64) -> bool,
    pub is_hurried: &'a dyn Fn() -> bool,
    /// The share of the fit that is done, and that which will be after the present round.
    done: f64,
    pub goal: f64,
    walks: &'a Walks,
    transfer: Transfer,
    merge_split: MergeSplit,
    shortlist: Shortlist,
    candidates: Vec<u32>,
}

impl<'a> Greedy<'a> {
    pub fn new(
        blocks: &'a mut BlockModel,
        walks: &'a Walks,
        random: &'a mut Random,
        progress: &'a mut dyn FnMut(f64) -> bool,
        is_hurried: &'a dyn Fn() -> bool,
    ) -> Self {
        Self {
            blocks,
            random,
            progress,
            is_hurried,
            done: 0.0,
            goal: 0.0,
            walks,
            transfer: Transfer::default(),
            merge_split: MergeSplit::greedy(),
            shortlist: Shortlist::default(),
            candidates: Vec::new(),
        }
    }

    pub fn load(&mut self, hierarchy: &[Vec<u32>]) {
        self.blocks.reset(self.blocks.form(), hierarchy);
    }

    pub fn groups(&self, level: usize) -> usize {
        self.blocks
            .levels()
            .get(level)
            .map_or(1, |level| level.groups().len())
    }

    /// The nodes that have an observed edge.
    fn linked_nodes(&self) -> Vec<u32> {
        let nodes = 0..self.blocks.graph().node_count() as u32;
        nodes
            .filter(|&node| !self.walks.around(node).is_empty())
            .collect()
    }

    /// Starts from groups that spread from random nodes, each node joining that of a peer. Isolated
    /// nodes are all alike, and form one more.
    pub fn seed_groups(&mut self, groups: usize) {
        const ROUNDS: usize = 12;
        let mut order = self.linked_nodes();
        let groups = groups.min(order.len());
        let mut group_of = vec![Some(groups as u32); self.blocks.graph().node_count()];
        order
            .iter()
            .for_each(|&node| group_of[node as usize] = None);
        self.random.shuffle(&mut order);
        (0..)
            .zip(order.drain(..groups))
            .for_each(|(group, node)| group_of[node as usize] = Some(group));
        for _ in 0..ROUNDS {
            order.retain(|&node| {
                group_of[node as usize] = group_of[self.walks.peer(node, self.random) as usize];
                group_of[node as usize].is_none()
            });
        }
        let partition = group_of
            .into_iter()
            .map(|group| group.unwrap_or_else(|| self.random.below(groups) as u32))
            .collect();
        self.load(&[partition]);
    }

    /// Reports progress now and then, and passes on a cancellation.
    fn tick(&mut self, step: usize) -> Option<()> {
        if !step.is_multiple_of(TICK) {
            return Some(());
        }
        let share_of_a_pass = TICK as f64 / self.blocks.graph().node_count().max(TICK) as f64;
        self.done += (self.goal - self.done) * share_of_a_pass;
        (self.progress)(self.done).then_some(())
    }

    pub fn merge_down_to(&mut self, level: usize, target: usize) -> Option<()> {
        while self.groups(level) > target {
            let mut merges = Vec::with_capacity(self.groups(level));
            for place in 0..self.groups(level) {
                self.tick(place)?;
                let group = self.blocks.level(level).groups()[place];
                self.blocks.gather_group(&mut self.transfer, level, group);
                self.candidates.clear();
                for guess in 0..MERGE_GUESSES {
                    let item = self.random.pick(self.blocks.level(level).members(group));
                    self.guess(level, item, guess);
                }
                merges.extend(
                    self.best_candidate(level, group)
                        .map(|(ln_change, into)| (ln_change, group, into)),
                );
            }
            merges.sort_by(|a, b| b.0.total_cmp(&a.0));
            merges.truncate((self.groups(level) - target) * 3 / 2);
            self.apply_merges(level, &merges, target);
            // A round costs the same however few merges are left to make.
            if self.groups(level) <= target + target / 8 {
                break;
            }
        }
        Some(())
    }

    /// Applies merges in order, but not those that earlier ones have made worse than the last listed.
    fn apply_merges(&mut self, level: usize, merges: &[(f64, u32, u32)], target: usize) {
        let Some(&(worst, ..)) = merges.last() else {
            return;
        };
        let mut absorbed_by: Vec<u32> = (0..self.blocks.level(level).capacity() as u32).collect();
        for (rank, &(_, group, mut into)) in merges.iter().enumerate() {
            while absorbed_by[into as usize] != into {
                into = absorbed_by[into as usize];
            }
            if into == group || self.groups(level) <= target {
                continue;
            }
            self.blocks.gather_group(&mut self.transfer, level, group);
            if rank == 0 || self.blocks.transfer_delta(&mut self.transfer, into) >= worst - 1.0 {
                self.blocks.apply_transfer(&mut self.transfer, into);
                absorbed_by[group as usize] = into;
            }
        }
    }

    /// Moves each item to the best of a few groups, until a pass gains little.
    pub fn refine(&mut self, level: usize, passes: usize) -> Option<()> {
        let items: Vec<u32> = match level.checked_sub(1) {
            Some(below) => self.blocks.level(below).groups().to_vec(),
            None => self.linked_nodes(),
        };
        for _ in 0..passes {
            let is_tabulated = level == 0 && self.shortlist.tabulate(self.blocks);
            let mut gain = 0.0;
            for (step, &item) in items.iter().enumerate() {
                self.tick(step)?;
                if step.is_multiple_of(TICK) && (self.is_hurried)() {
                    return Some(());
                }
                let group = self.blocks.level(level).group_of(item);
                if self.blocks.level(level).size(group) == 1 {
                    continue;
                }
                self.blocks.gather_item(&mut self.transfer, level, item);
                self.candidates.clear();
                if is_tabulated {
                    self.candidates.extend(self.shortlist.likeliest_groups(
                        self.blocks,
                        item,
                        &self.transfer,
                    ));
                } else {
                    (0..MOVE_GUESSES).for_each(|guess| self.guess(level, item, guess));
                }
                if let Some((ln_change, to)) = self
                    .best_candidate(level, group)
                    .filter(|best| best.0 > 0.0)
                {
                    self.blocks.apply_transfer(&mut self.transfer, to);
                    gain += ln_change;
                }
            }
            if gain < 1e-3 * items.len() as f64 {
                break;
            }
        }
        Some(())
    }

    pub fn split_faint_groups(&mut self) -> Option<()> {
        if (self.is_hurried)() {
            return Some(());
        }
        super::split_faint_groups(self.blocks, self.random, &mut || (self.progress)(self.done))
    }

    /// One round of merges, splits and item moves at every level.
    pub fn polish(&mut self) -> Option<()> {
        for level in 0..self.blocks.form().free_levels {
            if level >= self.blocks.levels().len() {
                break;
            }
            self.merge_split
                .merge_and_split(self.blocks, level, SPLITS_PER_GROUP, self.random);
            self.refine(level, 2)?;
        }
        Some(())
    }

    /// Adds the group of a neighbour, or of a peer, of some node under the item.
    fn guess(&mut self, level: usize, item: u32, turn: usize) {
        let levels = &self.blocks.levels()[..=level];
        let node = levels[..level]
            .iter()
            .rev()
            .fold(item, |group, below| self.random.pick(below.members(group)));
        let neighbour = self.walks.step(node, self.random);
        let related = if turn.is_multiple_of(3) {
            neighbour
        } else {
            self.walks.step(neighbour, self.random)
        };
        self.candidates.push(
            levels
                .iter()
                .fold(related, |item, level| level.group_of(item)),
        );
    }

    /// Where the gathered transfer from `group` does best. Without candidates, any group is tried.
    fn best_candidate(&mut self, level: usize, group: u32) -> Option<(f64, u32)> {
        if self.candidates.iter().all(|&to| to == group) {
            self.candidates
                .push(self.random.pick(self.blocks.level(level).groups()));
        }
        self.candidates.sort_unstable();
        self.candidates.dedup();
        let others = self.candidates.iter().filter(|&&to| to != group);
        others
            .map(|&to| (self.blocks.transfer_delta(&mut self.transfer, to), to))
            .max_by(|a, b| a.0.total_cmp(&b.0))
    }
}

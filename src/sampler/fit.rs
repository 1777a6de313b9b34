//! The starting hierarchy: greedy agglomeration from one group per item, level by level.

use super::kin::Walks;
use super::random::Random;
use crate::knob;
use crate::model::{BlockModel, Transfer};

type Hierarchy = Vec<Vec<u32>>;

pub struct Fit<'a> {
    blocks: &'a mut BlockModel,
    walks: &'a Walks,
    random: &'a mut Random,
    transfer: Transfer,
    tried: Vec<u32>,
    /// Gets the share done, and returns false to cancel.
    progress: &'a mut dyn FnMut(f64) -> bool,
    done: f64,
}

/// The most probable hierarchy met so far.
struct Best {
    ln_prior: f64,
    hierarchy: Hierarchy,
    worse_in_a_row: usize,
}

impl Best {
    fn new() -> Self {
        Self {
            ln_prior: f64::NEG_INFINITY,
            hierarchy: Vec::new(),
            worse_in_a_row: 0,
        }
    }

    fn consider(&mut self, blocks: &BlockModel) {
        let ln_prior = blocks.ln_prior();
        if ln_prior > self.ln_prior {
            *self = Self {
                ln_prior,
                hierarchy: blocks.hierarchy(),
                worse_in_a_row: 0,
            };
        } else {
            self.worse_in_a_row += 1;
        }
    }
}

impl<'a> Fit<'a> {
    /// Replaces the hierarchy of `blocks`, which has one group. Gives `None` if cancelled.
    pub fn run(
        blocks: &'a mut BlockModel,
        walks: &'a Walks,
        random: &'a mut Random,
        progress: &'a mut dyn FnMut(f64) -> bool,
    ) -> Option<()> {
        if blocks.form().free_levels == 0 {
            return Some(());
        }
        Self {
            blocks,
            walks,
            random,
            transfer: Transfer::default(),
            tried: Vec::new(),
            progress,
            done: 0.0,
        }
        .fit_lowest_level()
    }

    fn fit_lowest_level(&mut self) -> Option<()> {
        let nodes = self.blocks.graph().node_count();
        // No hierarchy with more groups than this is worth completing.
        let plausible =
            (knob!("PLAUS", 6.0) * f64::from(self.blocks.graph().total()).sqrt()) as usize + 2;
        let mut best = Best::new();
        best.consider(self.blocks);
        let mut best_split = Best::new();
        self.load(&[(0..nodes as u32).collect()]);
        while self.groups(0) > 2 && best_split.worse_in_a_row < 3 {
            let groups = self.groups(0);
            let shrink = if groups > plausible {
                knob!("SHRINK0", 1.8)
            } else {
                knob!("SHRINK", 1.35)
            };
            self.merge_down_to(0, ((groups as f64 / shrink) as usize).max(2))?;
            let partition = &self.blocks.hierarchy()[..1];
            self.load(partition);
            self.refine(
                0,
                if groups > plausible {
                    knob!("REF0", 1.0)
                } else {
                    knob!("REF", 4.0)
                } as usize,
            )?;
            if self.groups(0) <= plausible {
                let partition = &self.blocks.hierarchy()[..1];
                self.fit_upper_levels()?;
                best_split.consider(self.blocks);
                if knob!("V", 0.0) > 0.0 {
                    eprintln!(
                        "{:?} {}",
                        self.blocks
                            .levels()
                            .iter()
                            .map(|l| l.groups().len())
                            .collect::<Vec<_>>(),
                        self.blocks.ln_prior()
                    );
                }
                self.load(partition);
            }
            self.done = 1.0 - (self.groups(0) as f64).ln() / (nodes as f64).ln();
        }
        self.load(if best_split.ln_prior > best.ln_prior {
            &best_split.hierarchy
        } else {
            &best.hierarchy
        });
        for level in 0..self.blocks.levels().len() - 1 {
            self.refine(level, knob!("REF1", 10.0) as usize)?;
        }
        Some(())
    }

    fn fit_upper_levels(&mut self) -> Option<()> {
        for level in 1..self.blocks.form().free_levels {
            if self.groups(level - 1) < 3 {
                break;
            }
            let mut best = Best::new();
            best.consider(self.blocks);
            let mut singletons = best.hierarchy[..level].to_vec();
            singletons.push((0..self.groups(level - 1) as u32).collect());
            self.load(&singletons);
            while self.groups(level) > 2 {
                self.merge_down_to(level, (self.groups(level) * 2 / 3).max(2))?;
                self.refine(level, 2)?;
                best.consider(self.blocks);
            }
            self.load(&best.hierarchy);
        }
        Some(())
    }

    fn load(&mut self, hierarchy: &[Vec<u32>]) {
        self.blocks.reset(self.blocks.form(), hierarchy);
    }

    fn groups(&self, level: usize) -> usize {
        self.blocks
            .levels()
            .get(level)
            .map_or(1, |level| level.groups().len())
    }

    /// Reports progress now and then, and passes on a cancellation.
    fn tick(&mut self, step: usize) -> Option<()> {
        (!step.is_multiple_of(4096) || (self.progress)(self.done)).then_some(())
    }

    fn merge_down_to(&mut self, level: usize, target: usize) -> Option<()> {
        while self.groups(level) > target {
            let mut merges = Vec::with_capacity(self.groups(level));
            for place in 0..self.groups(level) {
                self.tick(place)?;
                let group = self.blocks.level(level).groups()[place];
                self.blocks.gather_group(&mut self.transfer, level, group);
                let best = self.best_destination(level, group, None, knob!("MT", 8.0) as usize);
                merges.extend(best.map(|(ln_change, into)| (ln_change, group, into)));
            }
            merges.sort_by(|a, b| b.0.total_cmp(&a.0));
            merges.truncate((self.groups(level) - target) * 3 / 2);
            self.apply_merges(level, &merges, target);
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
            let ln_change = self.blocks.transfer_delta(&mut self.transfer, into);
            if rank == 0 || ln_change >= worst - 1.0 {
                self.blocks.apply_transfer(&mut self.transfer, into);
                absorbed_by[group as usize] = into;
            }
        }
    }

    /// Moves each item to the best of a few groups, until a pass gains little.
    fn refine(&mut self, level: usize, passes: usize) -> Option<()> {
        let items: Vec<u32> = match level.checked_sub(1) {
            Some(below) => self.blocks.level(below).groups().to_vec(),
            None => (0..self.blocks.graph().node_count() as u32).collect(),
        };
        for _ in 0..passes {
            let mut gain = 0.0;
            for (step, &item) in items.iter().enumerate() {
                self.tick(step)?;
                let group = self.blocks.level(level).group_of(item);
                if self.blocks.level(level).size(group) == 1 {
                    continue;
                }
                self.blocks.gather_item(&mut self.transfer, level, item);
                if let Some((ln_change, to)) = self
                    .best_destination(level, group, Some(item), knob!("RT", 4.0) as usize)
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

    /// The best of some guesses at where the gathered item, or else the whole group, should go.
    fn best_destination(
        &mut self,
        level: usize,
        group: u32,
        item: Option<u32>,
        guesses: usize,
    ) -> Option<(f64, u32)> {
        let mut best: Option<(f64, u32)> = None;
        self.tried.clear();
        self.tried.push(group);
        for guess in 0..guesses {
            let item =
                item.unwrap_or_else(|| self.random.pick(self.blocks.level(level).members(group)));
            let mut to = self.related_group(level, item, guess % 4 == 0);
            if guess + 1 == guesses && (best.is_none() || self.tried.contains(&to)) {
                to = self.random.pick(self.blocks.level(level).groups());
            }
            if !self.tried.contains(&to) {
                self.tried.push(to);
                let ln_change = self.blocks.transfer_delta(&mut self.transfer, to);
                best = best
                    .filter(|best| best.0 >= ln_change)
                    .or(Some((ln_change, to)));
            }
        }
        best
    }

    /// The group of a neighbour, or of a peer, of some node under the item.
    fn related_group(&mut self, level: usize, item: u32, adjacent: bool) -> u32 {
        let levels = &self.blocks.levels()[..=level];
        let node = levels[..level]
            .iter()
            .rev()
            .fold(item, |group, below| self.random.pick(below.members(group)));
        let related = if adjacent {
            self.walks.step(node, self.random)
        } else {
            self.walks.peer(node, self.random)
        };
        levels
            .iter()
            .fold(related, |item, level| level.group_of(item))
    }
}

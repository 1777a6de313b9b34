//! Where new edges are proposed: the block model's own prediction of its next edge.
//!
//! The prediction is frozen from the partitions and the pinned links. Births and deaths of loose
//! links change neither, so one table serves both directions of their move.

use super::random::Random;
use crate::model::{BlockCounts, BlockModel};

/// One bin of Walker's alias method.
#[derive(Clone, Copy, Default)]
struct Alias {
    keep: f64,
    other: u32,
}

/// Turns bins whose `keep` holds a weight into an alias table. Returns the sum of the weights.
fn build_aliases(bins: &mut [Alias]) -> f64 {
    let total: f64 = bins.iter().map(|bin| bin.keep).sum();
    let scale = bins.len() as f64 / total;
    for (index, bin) in bins.iter_mut().enumerate() {
        *bin = Alias {
            keep: bin.keep * scale,
            other: index as u32,
        };
    }
    let next_full =
        |bins: &[Alias], from: usize| (from..bins.len()).find(|&index| bins[index].keep >= 1.0);
    let mut donor = next_full(bins, 0);
    for cursor in 0..bins.len() {
        let mut needy = cursor;
        // A donor that runs short behind the cursor is filled at once.
        while let Some(full) = donor.filter(|_| needy <= cursor && bins[needy].keep < 1.0) {
            bins[needy].other = full as u32;
            bins[full].keep -= 1.0 - bins[needy].keep;
            if bins[full].keep >= 1.0 {
                break;
            }
            donor = next_full(bins, full + 1);
            needy = full;
        }
    }
    total
}

#[inline]
fn draw_alias(bins: &[Alias], random: &mut Random) -> usize {
    let index = random.below(bins.len());
    if random.chance(bins[index].keep) {
        index
    } else {
        bins[index].other as usize
    }
}

/// A cell that has edges. Above the lowest level it stands for its sub-cells that have none.
#[derive(Clone, Copy)]
struct Destination {
    level: u32,
    groups: [u32; 2],
}

#[derive(Default)]
pub struct Births {
    counts: Vec<BlockCounts>,
    cells: Vec<Destination>,
    cell_aliases: Vec<Alias>,
    total: f64,
    /// Per port of a node, one more than its degree.
    weights: Vec<u32>,
    /// Per port of a group, where its members' aliases start, and the sum of their weights.
    group_tables: Vec<(usize, f64)>,
    node_aliases: Vec<Alias>,
}

impl Births {
    /// Costs O(nodes + cells + loose links).
    pub fn freeze(&mut self, blocks: &BlockModel) {
        self.copy_pinned_counts(blocks);
        self.weigh_cells(blocks);
        let (ports, level) = (blocks.ports(), blocks.level(0));
        self.node_aliases.clear();
        self.group_tables
            .resize(ports.count(level.capacity()), (0, 0.0));
        for &group in level.groups() {
            for side in ports.sides() {
                let start = self.node_aliases.len();
                let weight = |&node: &u32| Alias {
                    keep: self.weights[ports.of(node, side)].into(),
                    other: 0,
                };
                self.node_aliases
                    .extend(level.members(group).iter().map(weight));
                self.group_tables[ports.of(group, side)] =
                    (start, build_aliases(&mut self.node_aliases[start..]));
            }
        }
    }

    fn copy_pinned_counts(&mut self, blocks: &BlockModel) {
        let (ports, graph) = (blocks.ports(), blocks.graph());
        for (depth, level) in blocks.levels().iter().enumerate() {
            match self.counts.get_mut(depth) {
                Some(counts) => counts.copy_from(level.counts()),
                None => self.counts.push(level.counts().clone()),
            }
        }
        let by_degree = u32::from(blocks.form().degree_corrected);
        self.weights.clear();
        self.weights.extend(
            (0..ports.count(graph.node_count())).map(|port| 1 + by_degree * graph.degree(port)),
        );
        for link in graph.loose() {
            self.weights[ports.tail(link.source)] -= by_degree * link.multiplicity;
            self.weights[ports.head(link.target)] -= by_degree * link.multiplicity;
            let mut groups = [link.source, link.target];
            for (level, counts) in blocks.levels().iter().zip(&mut self.counts) {
                groups = groups.map(|item| level.group_of(item));
                counts.add(groups[0], groups[1], -(link.multiplicity as i32));
            }
        }
    }

    fn weigh_cells(&mut self, blocks: &BlockModel) {
        let (mut cells, mut aliases) = (
            std::mem::take(&mut self.cells),
            std::mem::take(&mut self.cell_aliases),
        );
        cells.clear();
        aliases.clear();
        let mut add = |level: usize, groups: [u32; 2], count: u32| {
            let slots = slots(blocks, level, groups);
            let share = if level == 0 {
                1.0
            } else {
                slots / (slots + f64::from(count))
            };
            cells.push(Destination {
                level: level as u32,
                groups,
            });
            aliases.push(Alias {
                keep: share * self.cell_chance(blocks, level, groups),
                other: 0,
            });
        };
        let top = blocks.levels().len() - 1;
        for level in 0..top {
            self.counts[level].for_each_cell(|r, s, count| add(level, [r, s], count));
        }
        let root = blocks.level(top).groups()[0];
        add(top, [root, root], self.counts[top].get(root, root));
        self.total = build_aliases(&mut aliases);
        (self.cells, self.cell_aliases) = (cells, aliases);
    }

    /// The chance that the next edge falls in a cell: each level is a Pólya urn within the one above.
    #[inline]
    fn cell_chance(&self, blocks: &BlockModel, level: usize, mut groups: [u32; 2]) -> f64 {
        let (mut above, mut below) = (1.0, 1.0);
        let mut count = self.counts[level].get(groups[0], groups[1]);
        for parent in level + 1..blocks.levels().len() {
            above *= f64::from(count + 1);
            groups = groups.map(|item| blocks.level(parent).group_of(item));
            count = self.counts[parent].get(groups[0], groups[1]);
            below *= slots(blocks, parent, groups) + f64::from(count);
        }
        above / below
    }

    /// A pair or a loop in stored order, or nothing.
    #[inline]
    pub fn draw(&self, blocks: &BlockModel, random: &mut Random) -> Option<(u32, u32)> {
        let ports = blocks.ports();
        let Destination { level, mut groups } = self.cells[draw_alias(&self.cell_aliases, random)];
        for depth in (1..=level as usize).rev() {
            let [rows, columns] = groups.map(|group| blocks.level(depth).members(group));
            let row = random.pick(rows);
            // On an undirected diagonal, one extra ticket makes all unordered pairs equally likely.
            let ticket =
                random.below(columns.len() + usize::from(ports.doubles(groups[0], groups[1])));
            groups = [row, columns.get(ticket).copied().unwrap_or(row)];
            if self.counts[depth - 1].get(groups[0], groups[1]) > 0 {
                return None;
            }
        }
        let mut member = |group: u32, port: usize| {
            let members = blocks.level(0).members(group);
            members[draw_alias(
                &self.node_aliases[self.group_tables[port].0..][..members.len()],
                random,
            )]
        };
        Some(ports.ordered(
            member(groups[0], ports.tail(groups[0])),
            member(groups[1], ports.head(groups[1])),
        ))
    }

    /// The chance that [`Births::draw`] gives this pair of two different nodes.
    #[inline]
    pub fn chance(&self, blocks: &BlockModel, source: u32, target: u32) -> f64 {
        let ports = blocks.ports();
        let [r, s] = [source, target].map(|node| blocks.level(0).group_of(node));
        let orders = if ports.doubles(r, s) { 2.0 } else { 1.0 };
        let weights = orders
            * f64::from(self.weights[ports.tail(source)])
            * f64::from(self.weights[ports.head(target)]);
        self.cell_chance(blocks, 0, [r, s]) * weights
            / (self.total * self.group_tables[ports.tail(r)].1 * self.group_tables[ports.head(s)].1)
    }
}

#[inline]
fn slots(blocks: &BlockModel, level: usize, [r, s]: [u32; 2]) -> f64 {
    let level = blocks.level(level);
    blocks.ports().slots(level.size(r), level.size(s), r == s) as i64 as f64
}

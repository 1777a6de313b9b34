//! Restricted Gibbs sampling of the items of one or two groups between two halves.
//!
//! It works on a small private copy of the counts, and only makes proposals: the model prices the
//! outcome exactly, so the copy may ignore the levels above.

use super::random::Random;
use crate::model::{BlockModel, SparseCounts};

const UNPLACED: u8 = 2;
/// Degrees that agree modulo this share a histogram bin in the copy.
const DEGREE_BINS: usize = 4093;
/// Keeps each Gibbs choice from being certain, so that a way back always exists.
const MAX_LOG_ODDS: f64 = 30.0;

/// One item, with its edges as ranges of `outer` and `inner`.
#[derive(Clone, Copy, Default)]
struct Member {
    outer: (u32, u32),
    inner: (u32, u32),
    loops: u32,
    degrees: [u32; 2],
    bins: [u32; 2],
}

/// A member's edges with other members, by its own side and then by their half.
type InnerEdges = [[u32; 3]; 2];

#[derive(Default)]
pub struct Bisection {
    level: usize,
    /// The two anchors, which stay in halves 0 and 1, then the others in random order.
    items: Vec<u32>,
    halves: Vec<u8>,
    members: Vec<Member>,
    place_of_item: Vec<u32>,
    /// (column, edges) to groups outside.
    outer: Vec<(u32, u32)>,
    /// (place << 1 | side, edges) to other members.
    inner: Vec<(u32, u32)>,
    columns: SparseCounts,
    row: SparseCounts,
    bins: SparseCounts,
    /// Per column and per bin, the count in each half.
    outer_cells: Vec<[u32; 2]>,
    histograms: Vec<[u32; 2]>,
    /// Undirected, the cell between the halves is `[0][1]`.
    inner_cells: [[u32; 2]; 2],
    sizes: [u32; 2],
    degree_sums: [[u32; 2]; 2],
    queue: Vec<u32>,
}

impl Bisection {
    /// Prepares the state from which one last scan makes, or would have made, a proposal. The
    /// number of scans before that is one of `scans`.
    pub fn launch(
        &mut self,
        blocks: &BlockModel,
        level: usize,
        anchors: [u32; 2],
        scans: &[usize],
        random: &mut Random,
    ) {
        self.load(blocks, level, anchors, random);
        if random.chance(0.5) {
            self.grow_from_anchors(blocks);
        }
        for _ in 0..random.pick(scans) {
            self.scan(blocks, random);
        }
    }

    /// Copies the anchors' groups. Nothing in the result depends on how those are divided now.
    fn load(&mut self, blocks: &BlockModel, level: usize, anchors: [u32; 2], random: &mut Random) {
        let partition = blocks.level(level);
        let groups = anchors.map(|anchor| partition.group_of(anchor));
        self.level = level;
        self.items.clear();
        self.items.extend(anchors);
        for &group in &groups[..1 + usize::from(groups[0] != groups[1])] {
            self.items.extend(
                partition
                    .members(group)
                    .iter()
                    .filter(|item| !anchors.contains(item)),
            );
        }
        random.shuffle(&mut self.items[2..]);
        self.place_of_item
            .resize(partition.item_slots().max(self.place_of_item.len()), 0);
        for (place, &item) in self.items.iter().enumerate() {
            self.place_of_item[item as usize] = place as u32;
        }
        self.members.clear();
        self.outer.clear();
        self.inner.clear();
        self.columns
            .reset(blocks.ports().count(partition.capacity()));
        self.bins.reset(2 * DEGREE_BINS);
        for place in 0..self.items.len() {
            self.load_member(blocks, self.items[place], groups);
        }
        refill(&mut self.outer_cells, self.columns.entries().len(), [0; 2]);
        refill(&mut self.histograms, self.bins.entries().len(), [0; 2]);
        refill(&mut self.halves, self.items.len(), UNPLACED);
        (self.inner_cells, self.sizes, self.degree_sums) = Default::default();
        for anchor in 0..2 {
            self.place(blocks, anchor, anchor, &self.inner_edges(anchor));
        }
    }

    fn load_member(&mut self, blocks: &BlockModel, item: u32, groups: [u32; 2]) {
        let (ports, partition) = (blocks.ports(), blocks.level(self.level));
        let mut member = Member::default();
        (member.outer.0, member.inner.0) = (self.outer.len() as u32, self.inner.len() as u32);
        self.row.reset(ports.count(partition.capacity()));
        for side in ports.sides() {
            blocks.for_each_neighbour(self.level, ports.of(item, side), |other, edges| {
                let group = partition.group_of(other);
                if other == item {
                    member.loops = edges;
                } else if group == groups[0] || group == groups[1] {
                    self.inner
                        .push((self.place_of_item[other as usize] << 1 | side as u32, edges));
                } else {
                    self.row.add(ports.of(group, side), edges as i32);
                }
            });
        }
        if self.level == 0 {
            for side in ports.sides() {
                member.degrees[side] = blocks.graph().degree(ports.of(item, side));
            }
            for side in blocks.histogram_sides() {
                member.bins[side] = self.bins.add(
                    2 * (blocks.degree_key(item, side) as usize % DEGREE_BINS) + side,
                    0,
                ) as u32;
            }
        }
        let columns = &mut self.columns;
        self.outer.extend(
            self.row
                .entries()
                .iter()
                .map(|&(port, edges)| (columns.add(port as usize, 0) as u32, edges as u32)),
        );
        (member.outer.1, member.inner.1) = (self.outer.len() as u32, self.inner.len() as u32);
        self.members.push(member);
    }

    pub fn items(&self) -> &[u32] {
        &self.items
    }

    /// The half of each of [`Bisection::items`].
    pub fn halves(&self) -> &[u8] {
        &self.halves
    }

    pub fn half(&self, half: u8) -> impl Iterator<Item = u32> + '_ {
        let placed = self.items.iter().zip(&self.halves);
        placed
            .filter(move |&(_, &its)| its == half)
            .map(|(&item, _)| item)
    }

    /// Places each member that edges within the groups connect to an anchor with the nearer one.
    fn grow_from_anchors(&mut self, blocks: &BlockModel) {
        self.queue.clear();
        self.queue.extend([0, 1]);
        let mut next = 0;
        while let Some(&place) = self.queue.get(next) {
            let (start, end) = self.members[place as usize].inner;
            for edge in start..end {
                let other = self.inner[edge as usize].0 as usize >> 1;
                if self.halves[other] == UNPLACED {
                    self.place(
                        blocks,
                        other,
                        self.halves[place as usize].into(),
                        &self.inner_edges(other),
                    );
                    self.queue.push(other as u32);
                }
            }
            next += 1;
        }
    }

    /// Draws a half for each member in turn, given those placed so far. Returns ln of the chance of the outcome.
    pub fn scan(&mut self, blocks: &BlockModel, random: &mut Random) -> f64 {
        self.scan_by(blocks, f64::NEG_INFINITY, |_, second| {
            usize::from(random.chance(second))
        })
    }

    /// ln of the chance that a scan gives `halves`, or −∞ as soon as that falls below `floor`.
    pub fn scan_towards(&mut self, blocks: &BlockModel, halves: &[u8], floor: f64) -> f64 {
        self.scan_by(blocks, floor, |place, _| halves[place].into())
    }

    /// Goes back to an earlier assignment.
    pub fn restore(&mut self, blocks: &BlockModel, halves: &[u8]) {
        for (place, &half) in halves.iter().enumerate() {
            if self.halves[place] != half {
                let edges = self.inner_edges(place);
                self.lift_out(blocks, place, &edges);
                if half != UNPLACED {
                    self.place(blocks, place, half.into(), &edges);
                }
            }
        }
    }

    #[inline]
    fn scan_by(
        &mut self,
        blocks: &BlockModel,
        floor: f64,
        mut choose: impl FnMut(usize, f64) -> usize,
    ) -> f64 {
        let (mut ln_chance, mut chance) = (0.0, 1.0);
        for place in 2..self.items.len() {
            let edges = self.inner_edges(place);
            self.lift_out(blocks, place, &edges);
            let log_odds = if self.level == 0 {
                self.lowest_log_odds(blocks, place, &edges)
            } else {
                self.upper_log_odds(blocks, place, &edges)
            };
            let odds = log_odds.clamp(-MAX_LOG_ODDS, MAX_LOG_ODDS).exp();
            let first = 1.0 / (1.0 + odds);
            let half = choose(place, odds * first);
            self.place(blocks, place, half, &edges);
            chance *= if half == 0 { first } else { odds * first };
            if chance < 1e-4 {
                ln_chance += std::mem::replace(&mut chance, 1.0_f64).ln();
                if ln_chance < floor {
                    return f64::NEG_INFINITY;
                }
            }
        }
        ln_chance + chance.ln()
    }

    #[inline]
    fn inner_edges(&self, place: usize) -> InnerEdges {
        let mut edges = InnerEdges::default();
        let (start, end) = self.members[place].inner;
        for &(other, count) in &self.inner[start as usize..end as usize] {
            edges[other as usize & 1][usize::from(self.halves[other as usize >> 1])] += count;
        }
        edges
    }

    #[inline]
    fn outer_edges(&self, place: usize) -> &[(u32, u32)] {
        let (start, end) = self.members[place].outer;
        &self.outer[start as usize..end as usize]
    }

    /// (row, column, edges) that a member adds to the cells among the halves when it joins `half`.
    #[inline]
    fn inner_additions(
        &self,
        blocks: &BlockModel,
        place: usize,
        half: usize,
        edges: &InnerEdges,
    ) -> [(usize, usize, u32); 3] {
        let other = 1 - half;
        let own = (
            half,
            half,
            edges[0][half] + edges[1][half] + self.members[place].loops,
        );
        if blocks.ports().directed() {
            [
                own,
                (half, other, edges[0][other]),
                (other, half, edges[1][other]),
            ]
        } else {
            [own, (0, 1, edges[0][other]), (1, 0, 0)]
        }
    }

    #[inline]
    fn place(&mut self, blocks: &BlockModel, place: usize, half: usize, edges: &InnerEdges) {
        self.count(blocks, place, half, edges, u32::wrapping_add);
        self.halves[place] = half as u8;
    }

    #[inline]
    fn lift_out(&mut self, blocks: &BlockModel, place: usize, edges: &InnerEdges) {
        let half = std::mem::replace(&mut self.halves[place], UNPLACED);
        if half != UNPLACED {
            self.count(blocks, place, half.into(), edges, u32::wrapping_sub);
        }
    }

    #[inline]
    fn count(
        &mut self,
        blocks: &BlockModel,
        place: usize,
        half: usize,
        edges: &InnerEdges,
        change: impl Fn(u32, u32) -> u32,
    ) {
        let (member, half) = (self.members[place], half & 1);
        let update = |count: &mut u32, by| *count = change(*count, by);
        for &(column, count) in &self.outer[member.outer.0 as usize..member.outer.1 as usize] {
            update(&mut self.outer_cells[column as usize][half], count);
        }
        for (row, column, count) in self.inner_additions(blocks, place, half, edges) {
            update(&mut self.inner_cells[row][column], count);
        }
        update(&mut self.sizes[half], 1);
        if self.level == 0 {
            (0..2).for_each(|side| update(&mut self.degree_sums[half][side], member.degrees[side]));
            blocks
                .histogram_sides()
                .for_each(|side| update(&mut self.histograms[member.bins[side] as usize][half], 1));
        }
    }

    /// ln of the odds of half 1 against half 0 for a node that is in neither.
    #[inline]
    fn lowest_log_odds(&self, blocks: &BlockModel, place: usize, edges: &InnerEdges) -> f64 {
        let (member, undirected) = (&self.members[place], !blocks.ports().directed());
        let gain = |count: u32, more: u32, doubled| {
            blocks.ln_cell_weight(count + more, doubled) - blocks.ln_cell_weight(count, doubled)
        };
        let mut log_odds = 0.0;
        for &(column, more) in self.outer_edges(place) {
            let [first, second] = self.outer_cells[column as usize];
            log_odds += gain(second, more, false) - gain(first, more, false);
        }
        let ln_weight = |half: usize| {
            let (size, sums) = (self.sizes[half], self.degree_sums[half]);
            let mut ln_weight = blocks.ln_group_weight(
                size + 1,
                [sums[0] + member.degrees[0], sums[1] + member.degrees[1]],
            ) - blocks.ln_group_weight(size, sums);
            for (row, column, more) in self.inner_additions(blocks, place, half, edges) {
                ln_weight += gain(
                    self.inner_cells[row][column],
                    more,
                    undirected && row == column,
                );
            }
            for side in blocks.histogram_sides() {
                ln_weight += gain(self.histograms[member.bins[side] as usize][half], 1, false);
            }
            ln_weight
        };
        log_odds + ln_weight(1) - ln_weight(0)
    }

    /// The same above the lowest level, where a half's size enters every one of its cells.
    fn upper_log_odds(&self, blocks: &BlockModel, place: usize, edges: &InnerEdges) -> f64 {
        let (ports, partition) = (blocks.ports(), blocks.level(self.level));
        let column_size = |column: usize| {
            partition.size(ports.split(self.columns.entries()[column].0 as usize).0)
        };
        let ln_weight = |half: usize| {
            let size = self.sizes[half];
            let outer = |count, size, column| {
                blocks.ln_upper_cell(count, ports.slots(size, column_size(column), false))
            };
            let mut ln_weight = f64::from(size + 1).ln();
            for (column, cell) in self
                .outer_cells
                .iter()
                .enumerate()
                .filter(|(_, cell)| cell[half] > 0)
            {
                ln_weight += outer(cell[half], size + 1, column) - outer(cell[half], size, column);
            }
            for &(column, more) in self.outer_edges(place) {
                let count = self.outer_cells[column as usize][half];
                ln_weight += outer(count + more, size + 1, column as usize)
                    - outer(count, size + 1, column as usize);
            }
            let mut grown = self.sizes;
            grown[half] += 1;
            for (row, column, more) in self.inner_additions(blocks, place, half, edges) {
                let inner = |count, sizes: [u32; 2]| {
                    blocks
                        .ln_upper_cell(count, ports.slots(sizes[row], sizes[column], row == column))
                };
                ln_weight += inner(self.inner_cells[row][column] + more, grown)
                    - inner(self.inner_cells[row][column], self.sizes);
            }
            ln_weight
        };
        ln_weight(1) - ln_weight(0)
    }
}

fn refill<T: Clone>(values: &mut Vec<T>, len: usize, value: T) {
    values.clear();
    values.resize(len, value);
}

//! Items that change places between two groups of one level: every move of the hierarchy is one.

use super::{BlockModel, Ports, SparseCounts};

/// What leaves the group `from` on balance. It is gathered once, and can then be priced for any
/// destination and applied. A group may only appear from, or vanish into, a sibling.
#[derive(Clone, Default)]
pub struct Transfer {
    pub(super) level: usize,
    pub(super) from: u32,
    pub(super) items: Vec<u32>,
    pub(super) size: i32,
    pub(super) degrees: [i32; 2],
    pub(super) flow: Flow,
    /// Scratch space for the flow as the levels above see it.
    pub(super) upper_flows: [Flow; 2],
}

/// The edges of the moving items.
#[derive(Clone, Default)]
pub struct Flow {
    /// Keyed by a port number made of the neighbour's group and the moving item's side.
    pub outward: SparseCounts,
    /// Edges with both ends on the move.
    pub loops: i32,
}

impl Flow {
    /// The changes to the cells (r, r), (s, s), (r, s) and (s, r); the last is 0 if undirected.
    #[inline]
    pub fn inner_changes(&self, ports: Ports, r: u32, s: u32) -> [(u32, u32, i32); 4] {
        let (to_r, to_s) = (
            self.outward.get(ports.tail(r)),
            self.outward.get(ports.tail(s)),
        );
        if ports.directed() {
            let (from_r, from_s) = (
                self.outward.get(ports.head(r)),
                self.outward.get(ports.head(s)),
            );
            let (left, joined) = (to_r + from_r + self.loops, to_s + from_s + self.loops);
            [
                (r, r, -left),
                (s, s, joined),
                (r, s, from_r - to_s),
                (s, r, to_r - from_s),
            ]
        } else {
            [
                (r, r, -to_r - self.loops),
                (s, s, to_s + self.loops),
                (r, s, to_r - to_s),
                (s, r, 0),
            ]
        }
    }

    /// Visits (side, group, edges) for the groups other than r and s.
    #[inline]
    pub fn for_each_outer(
        &self,
        ports: Ports,
        r: u32,
        s: u32,
        mut visit: impl FnMut(usize, u32, i32),
    ) {
        for &(key, edges) in self.outward.entries() {
            let (group, side) = ports.split(key as usize);
            if group != r && group != s {
                visit(side, group, edges);
            }
        }
    }
}

impl Transfer {
    /// The group that the items leave.
    #[inline]
    pub fn origin(&self) -> u32 {
        self.from
    }

    /// (port number, edges) for the groups that the items have edges with.
    pub fn neighbour_groups(&self) -> &SparseCounts {
        &self.flow.outward
    }
}

impl BlockModel {
    #[inline]
    fn begin(&self, transfer: &mut Transfer, level: usize, from: u32) {
        (
            transfer.level,
            transfer.from,
            transfer.size,
            transfer.degrees,
        ) = (level, from, 0, [0; 2]);
        transfer.items.clear();
        transfer
            .flow
            .outward
            .reset(self.ports.count(self.levels[level].capacity()));
        transfer.flow.loops = 0;
    }

    /// `sign` is 1 for an item that leaves `from`, and −1 for one that joins it.
    #[inline]
    fn include(&self, transfer: &mut Transfer, item: u32, sign: i32) {
        let (ports, level, flow) = (self.ports, &self.levels[transfer.level], &mut transfer.flow);
        for side in ports.sides() {
            self.for_each_neighbour(transfer.level, ports.of(item, side), |other, edges| {
                if other != item {
                    flow.outward
                        .add(ports.of(level.group_of(other), side), sign * edges as i32);
                } else if side == 0 {
                    flow.loops += sign * edges as i32;
                }
            });
            if transfer.level == 0 {
                transfer.degrees[side] += sign * self.graph.degree(ports.of(item, side)) as i32;
            }
        }
        transfer.items.push(item);
        transfer.size += sign;
    }

    /// One item, in O(degree).
    #[inline]
    pub fn gather_item(&self, transfer: &mut Transfer, level: usize, item: u32) {
        self.begin(transfer, level, self.levels[level].group_of(item));
        self.include(transfer, item, 1);
    }

    /// A whole group, from its row of counts.
    pub fn gather_group(&self, transfer: &mut Transfer, level: usize, group: u32) {
        self.begin(transfer, level, group);
        let (ports, partition) = (self.ports, &self.levels[level]);
        for side in ports.sides() {
            partition
                .counts
                .for_each_in_row(ports.of(group, side), |other, edges| {
                    if other != group {
                        transfer
                            .flow
                            .outward
                            .add(ports.of(other, side), edges as i32);
                    }
                });
            if level == 0 {
                transfer.degrees[side] = self.degrees.sums[ports.of(group, side)] as i32;
            }
        }
        transfer.flow.loops = partition.counts.get(group, group) as i32;
        transfer.items.extend_from_slice(partition.members(group));
        transfer.size = partition.size(group) as i32;
    }

    /// Items of `from` and `to` that each go to the other. Only `to` is a valid destination then.
    pub fn gather_exchange(
        &mut self,
        transfer: &mut Transfer,
        level: usize,
        [from, to]: [u32; 2],
        items: impl Iterator<Item = u32>,
    ) {
        self.begin(transfer, level, from);
        // Flows add up over items that move one after the other, so each sees the earlier ones moved.
        for item in items {
            let leaves = self.levels[level].group_of(item) == from;
            self.include(transfer, item, if leaves { 1 } else { -1 });
            self.levels[level].group_of[item as usize] ^= from ^ to;
        }
        for &item in &transfer.items {
            self.levels[level].group_of[item as usize] ^= from ^ to;
        }
    }

    /// The same edges, by the groups of `level`, given them by the groups of the level below.
    #[inline]
    pub(super) fn lift(&self, level: usize, flow: &Flow, lifted: &mut Flow) {
        let (ports, level) = (self.ports, &self.levels[level]);
        lifted.outward.reset(ports.count(level.capacity()));
        lifted.loops = flow.loops;
        for &(key, edges) in flow.outward.entries() {
            let (item, side) = ports.split(key as usize);
            lifted
                .outward
                .add(ports.of(level.group_of(item), side), edges);
        }
    }

    /// Afterwards a transfer of one item is ready to take it further.
    pub fn apply_transfer(&mut self, transfer: &mut Transfer, to: u32) {
        let (level, from) = (transfer.level, transfer.from);
        self.move_counts(transfer, to);
        if level == 0 {
            self.move_degrees(transfer, to);
        }
        if self.levels[level].size(to) == 0 {
            let parent = self.levels[level + 1].group_of(from);
            self.levels[level + 1].insert(to, parent);
        }
        for &item in &transfer.items {
            let other = self.levels[level].group_of(item) ^ from ^ to;
            self.levels[level].remove(item);
            self.levels[level].insert(item, other);
        }
        if self.levels[level].size(from) == 0 {
            self.levels[level + 1].remove(from);
        }
        transfer.from = to;
        self.live = 1 + self
            .levels
            .iter()
            .take_while(|level| level.groups().len() > 1)
            .count();
    }

    fn move_counts(&mut self, transfer: &mut Transfer, to: u32) {
        let (mut level, mut r, mut s) = (transfer.level, transfer.from, to);
        let [lifted, spare] = &mut transfer.upper_flows;
        self.move_cells(level, &transfer.flow, r, s);
        while !self.are_siblings(level, r, s) {
            level += 1;
            (r, s) = (
                self.levels[level].group_of(r),
                self.levels[level].group_of(s),
            );
            self.lift(
                level,
                if level == transfer.level + 1 {
                    &transfer.flow
                } else {
                    spare
                },
                lifted,
            );
            self.move_cells(level, lifted, r, s);
            std::mem::swap(lifted, spare);
        }
    }

    fn move_cells(&mut self, level: usize, flow: &Flow, r: u32, s: u32) {
        let counts = &mut self.levels[level].counts;
        flow.for_each_outer(self.ports, r, s, |side, other, edges| {
            for (group, change) in [(r, -edges), (s, edges)] {
                if side == 0 {
                    counts.add(group, other, change)
                } else {
                    counts.add(other, group, change)
                }
            }
        });
        for (row, column, change) in flow.inner_changes(self.ports, r, s) {
            counts.add(row, column, change);
        }
    }

    fn move_degrees(&mut self, transfer: &Transfer, to: u32) {
        for side in self.ports.sides() {
            for (group, change) in [
                (transfer.from, -transfer.degrees[side]),
                (to, transfer.degrees[side]),
            ] {
                let sum = &mut self.degrees.sums[self.ports.of(group, side)];
                *sum = sum.wrapping_add_signed(change);
            }
        }
        self.move_histograms(transfer, to, 1);
    }

    /// Moves the items between histograms, or back for `direction` −1.
    pub(super) fn move_histograms(&mut self, transfer: &Transfer, to: u32, direction: i32) {
        for side in self.histogram_sides() {
            for &node in &transfer.items {
                let group = self.levels[0].group_of(node);
                self.degrees.add(self.bin(node, group, side), -direction);
                self.degrees
                    .add(self.bin(node, group ^ transfer.from ^ to, side), direction);
            }
        }
    }
}

//! How the prior changes under a [`Transfer`].

use super::level::Level;
use super::transfer::Flow;
use super::{BlockModel, Transfer};

/// The sizes of a level's groups, where two of them differ from the stored ones.
#[derive(Clone, Copy)]
struct Sizes<'a> {
    level: &'a Level,
    changed: [(u32, i32); 2],
}

impl<'a> Sizes<'a> {
    const NO_CHANGE: (u32, i32) = (u32::MAX, 0);

    fn stored(level: &'a Level) -> Self {
        Self {
            level,
            changed: [Self::NO_CHANGE; 2],
        }
    }

    #[inline]
    fn of(self, group: u32) -> u32 {
        let change = |(changed, by): (u32, i32)| if changed == group { by } else { 0 };
        self.level
            .size(group)
            .wrapping_add_signed(change(self.changed[0]) + change(self.changed[1]))
    }
}

impl BlockModel {
    /// ln P(G, b) after the transfer to the group `to`, less that before. The state is unchanged.
    pub fn transfer_delta(&mut self, transfer: &mut Transfer, to: u32) -> f64 {
        self.own_level_delta(transfer, to) + self.other_levels_delta(transfer, to)
    }

    /// The part of [`BlockModel::transfer_delta`] from the cells and groups of the transfer's level.
    #[inline]
    pub fn own_level_delta(&mut self, transfer: &Transfer, to: u32) -> f64 {
        if transfer.level == 0 {
            self.lowest_level_delta(transfer, to)
        } else {
            self.upper_level_delta(transfer, to)
        }
    }

    /// The rest: the cells above, or what depends on the number of groups.
    pub fn other_levels_delta(&self, transfer: &mut Transfer, to: u32) -> f64 {
        let (depth, from) = (transfer.level, transfer.from);
        let level = &self.levels[depth];
        let appeared =
            i32::from(level.size(to) == 0) - i32::from(level.size(from) as i32 == transfer.size);
        if appeared == 0 {
            return self.ancestors_delta(transfer, to);
        }
        debug_assert!(self.are_siblings(depth, from, to));
        self.group_count_delta(depth, from, appeared)
    }

    #[inline]
    fn lowest_level_delta(&mut self, transfer: &Transfer, to: u32) -> f64 {
        let mut delta = self.histograms_delta(transfer, to);
        let (ports, level, from) = (self.ports, &self.levels[0], transfer.from);
        let change = |count: u32, by, doubled| {
            self.ln_cell_weight(count.wrapping_add_signed(by), doubled)
                - self.ln_cell_weight(count, doubled)
        };
        transfer
            .flow
            .for_each_outer(ports, from, to, |side, other, edges| {
                delta += change(level.counts.at(ports.of(from, side), other), -edges, false)
                    + change(level.counts.at(ports.of(to, side), other), edges, false);
            });
        for (r, s, by) in transfer.flow.inner_changes(ports, from, to) {
            delta += change(level.counts.get(r, s), by, ports.doubles(r, s));
        }
        for (group, sign) in [(from, -1), (to, 1)] {
            let size = level.size(group);
            let sums = [
                self.degrees.sums[ports.tail(group)],
                self.degrees.sums[ports.head(group)],
            ];
            let new_sums =
                [0, 1].map(|side| sums[side].wrapping_add_signed(sign * transfer.degrees[side]));
            delta += self.ln_group_weight(size.wrapping_add_signed(sign * transfer.size), new_sums)
                - self.ln_group_weight(size, sums);
        }
        delta
    }

    #[inline]
    fn histograms_delta(&mut self, transfer: &Transfer, to: u32) -> f64 {
        let mut delta = 0.0;
        let several = transfer.items.len() > 1;
        for side in self.histogram_sides() {
            for &node in &transfer.items {
                let group = self.levels[0].group_of(node);
                let (old, new) = (
                    self.bin(node, group, side),
                    self.bin(node, group ^ transfer.from ^ to, side),
                );
                let (left, joined) = (self.degrees.count(old), self.degrees.count(new));
                let ln = |count: u32| self.factorials.ln(count);
                delta += ln(left - 1) - ln(left) + ln(joined + 1) - ln(joined);
                if several {
                    self.degrees.add(old, -1);
                    self.degrees.add(new, 1);
                }
            }
        }
        if several {
            self.move_histograms(transfer, to, -1);
        }
        delta
    }

    /// First both groups change size, one after the other, and then the edges follow.
    fn upper_level_delta(&self, transfer: &Transfer, to: u32) -> f64 {
        let level = &self.levels[transfer.level];
        let (shrunk, grown) = ((transfer.from, -transfer.size), (to, transfer.size));
        let halfway = Sizes {
            level,
            changed: [shrunk, Sizes::NO_CHANGE],
        };
        let after = Sizes {
            level,
            changed: [shrunk, grown],
        };
        let orderings =
            |group| self.factorials.ln(after.of(group)) - self.factorials.ln(level.size(group));
        self.resize_delta(transfer.from, Sizes::stored(level), halfway)
            + self.resize_delta(to, halfway, after)
            + self.upper_cells_delta(
                level,
                |group| after.of(group),
                &transfer.flow,
                [transfer.from, to],
            )
            + orderings(transfer.from)
            + orderings(to)
    }

    /// The change in an upper-level group's cells when only its size changes.
    fn resize_delta(&self, group: u32, before: Sizes, after: Sizes) -> f64 {
        let mut delta = 0.0;
        let (old_size, new_size) = (before.of(group), after.of(group));
        for side in self.ports.sides() {
            before
                .level
                .counts
                .for_each_in_row(self.ports.of(group, side), |other, count| {
                    let same = other == group;
                    if !same || side == 0 {
                        delta += self.ln_upper_cell(
                            count,
                            self.ports.slots(new_size, after.of(other), same),
                        ) - self.ln_upper_cell(
                            count,
                            self.ports.slots(old_size, before.of(other), same),
                        );
                    }
                });
        }
        delta
    }

    /// The change in an upper level's cells when edges go from group r to group s.
    #[inline]
    fn upper_cells_delta(
        &self,
        level: &Level,
        size: impl Fn(u32) -> u32,
        flow: &Flow,
        [r, s]: [u32; 2],
    ) -> f64 {
        let ports = self.ports;
        let change = |count: u32, by, slots| {
            self.ln_upper_cell(count.wrapping_add_signed(by), slots)
                - self.ln_upper_cell(count, slots)
        };
        let (size_r, size_s) = (size(r), size(s));
        let mut delta = 0.0;
        flow.for_each_outer(ports, r, s, |side, other, edges| {
            let other_size = level.size(other);
            delta += change(
                level.counts.at(ports.of(r, side), other),
                -edges,
                ports.slots(size_r, other_size, false),
            ) + change(
                level.counts.at(ports.of(s, side), other),
                edges,
                ports.slots(size_s, other_size, false),
            );
        });
        for (row, column, by) in flow.inner_changes(ports, r, s) {
            if by != 0 {
                delta += change(
                    level.counts.get(row, column),
                    by,
                    ports.slots(size(row), size(column), row == column),
                );
            }
        }
        delta
    }

    /// The levels above, up to the two groups' common ancestor.
    #[inline]
    fn ancestors_delta(&self, transfer: &mut Transfer, to: u32) -> f64 {
        let (mut depth, mut r, mut s) = (transfer.level, transfer.from, to);
        let [lifted, spare] = &mut transfer.upper_flows;
        let (mut lifted, mut spare) = (lifted, spare);
        let mut delta = 0.0;
        while !self.are_siblings(depth, r, s) {
            depth += 1;
            let level = &self.levels[depth];
            (r, s) = (level.group_of(r), level.group_of(s));
            self.lift(
                depth,
                if depth == transfer.level + 1 {
                    &transfer.flow
                } else {
                    spare
                },
                lifted,
            );
            delta += self.upper_cells_delta(level, |group| level.size(group), lifted, [r, s]);
            std::mem::swap(&mut lifted, &mut spare);
        }
        delta
    }

    /// The change when a sibling of `group` appears (1) or vanishes (−1).
    fn group_count_delta(&self, depth: usize, group: u32, change: i32) -> f64 {
        let (level, above) = (&self.levels[depth], &self.levels[depth + 1]);
        let groups = level.groups().len() as u32;
        let new_groups = groups.wrapping_add_signed(change);
        let parent = above.group_of(group);
        let after = Sizes {
            level: above,
            changed: [(parent, change), Sizes::NO_CHANGE],
        };
        let mut delta = self.ln_partition_shape(level.item_count(), new_groups)
            - self.ln_partition_shape(level.item_count(), groups)
            + self.resize_delta(parent, Sizes::stored(above), after);
        if self.has_partition_term(depth + 1) {
            let parents = above.groups().len() as u32;
            delta += self.ln_partition_shape(new_groups, parents)
                - self.ln_partition_shape(groups, parents)
                + self.factorials.ln(after.of(parent))
                - self.factorials.ln(above.size(parent));
        }
        delta
    }
}

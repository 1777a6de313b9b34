//! How the prior changes when one multiplicity does by 1, in O(1) per live level.

use super::BlockModel;
use super::degrees::{Bin, GroupDegrees};

/// A ratio of probabilities, kept in two parts because most are rejected undivided.
#[derive(Clone, Copy, Debug)]
pub struct Ratio {
    pub above: f64,
    pub below: f64,
}

impl Ratio {
    #[inline]
    pub fn value(self) -> f64 {
        self.above / self.below
    }

    #[inline]
    pub fn inverse(self) -> Self {
        Self {
            above: self.below,
            below: self.above,
        }
    }

    #[inline]
    fn times(&mut self, above: f64, below: f64) {
        self.above *= above;
        self.below *= below;
    }

    #[inline(always)]
    pub(super) fn grow_upper_cell(&mut self, [edges, slots]: [f64; 2], shift: i32) {
        let edges = edges + f64::from(shift);
        self.times(edges + 1.0, edges + slots);
    }
}

/// The counts around one pair at the lowest level.
pub(super) struct Site {
    ends: [u32; 2],
    pub groups: [u32; 2],
    multiplicity: u32,
    cell: u32,
    sizes: [u32; 2],
    degrees: [u32; 2],
    degree_sums: [u32; 2],
}

#[inline]
pub(super) fn shifted(count: u32, shift: i32) -> u32 {
    count.wrapping_add_signed(shift)
}

impl BlockModel {
    /// P(G, b) with `multiplicity + shift + 1` edges on a pair, over that with one fewer, where
    /// the pair has `multiplicity` edges now.
    #[inline(always)]
    pub fn growth(&self, source: u32, target: u32, multiplicity: u32, shift: i32) -> Ratio {
        let site = self.site(source, target, multiplicity);
        let mut ratio = self.lowest_growth(&site, shift);
        ratio.times(
            self.histogram_weight(&site, shift + 1),
            self.histogram_weight(&site, shift),
        );
        self.for_each_upper_cell(site.groups, |cell| ratio.grow_upper_cell(cell, shift));
        ratio
    }

    #[inline(always)]
    pub(super) fn site(&self, source: u32, target: u32, multiplicity: u32) -> Site {
        let (ports, lowest) = (self.ports, &self.levels[0]);
        let [r, s] = [lowest.group_of(source), lowest.group_of(target)];
        Site {
            ends: [source, target],
            groups: [r, s],
            multiplicity,
            cell: lowest.counts.get(r, s),
            sizes: [lowest.size(r), lowest.size(s)],
            degrees: [
                self.graph.degree(ports.tail(source)),
                self.graph.degree(ports.head(target)),
            ],
            degree_sums: [
                self.degrees.sums[ports.tail(r)],
                self.degrees.sums[ports.head(s)],
            ],
        }
    }

    /// Visits (edges, slots) of the cells that hold one of the lowest level.
    #[inline(always)]
    pub(super) fn for_each_upper_cell(
        &self,
        [mut r, mut s]: [u32; 2],
        mut visit: impl FnMut([f64; 2]),
    ) {
        for level in &self.levels[1..self.live] {
            (r, s) = (level.group_of(r), level.group_of(s));
            let slots = self.ports.slots(level.size(r), level.size(s), r == s);
            visit([level.counts.get(r, s).into(), slots as i64 as f64]);
        }
    }

    /// The factors of the growth that are neither in η_rk! nor above the lowest level.
    #[inline(always)]
    pub(super) fn lowest_growth(&self, site: &Site, shift: i32) -> Ratio {
        let is_loop = self.ports.doubles(site.ends[0], site.ends[1]);
        let is_diagonal = self.ports.doubles(site.groups[0], site.groups[1]);
        let mut ratio = Ratio {
            above: f64::from(shifted(site.cell, shift + 1) << u32::from(is_diagonal))
                * self.edge_factor,
            below: f64::from(shifted(site.multiplicity, shift + 1) << u32::from(is_loop)),
        };
        if !self.form.degree_corrected {
            ratio.below *= f64::from(site.sizes[0]) * f64::from(site.sizes[1]);
            return ratio;
        }
        // Where both ends lie on one port, it gains two ends per edge, one after the other.
        let before = |[tail, head]: [u32; 2], doubled: bool| {
            let shift = shift << u32::from(doubled);
            (
                shifted(tail, shift),
                shifted(head, shift) + u32::from(doubled),
            )
        };
        let (tail, head) = before(site.degrees, is_loop);
        let (tail_sum, head_sum) = before(site.degree_sums, is_diagonal);
        let steps = self.partition_counts.step(tail_sum, site.sizes[0])
            * self.partition_counts.step(head_sum, site.sizes[1]);
        ratio.times(
            f64::from(tail + 1) * f64::from(head + 1) * steps,
            f64::from(tail_sum + 1) * f64::from(head_sum + 1),
        );
        ratio
    }

    /// Π η_rk! were the pair to have `shift` more edges, up to a constant.
    #[inline(always)]
    pub(super) fn histogram_weight(&self, site: &Site, shift: i32) -> f64 {
        if !self.form.degree_corrected {
            return 1.0;
        }
        let now = self.end_bins(site.ends, site.groups, 0);
        let then = self.end_bins(site.ends, site.groups, shift);
        self.degrees
            .rejoining_weight(now, then, self.ends_share_an_entry(site.ends))
    }

    /// Whether the two ends are one entry of one histogram.
    #[inline]
    pub(super) fn ends_share_an_entry(&self, [source, target]: [u32; 2]) -> bool {
        source == target && (self.form.joint_degrees || !self.ports.directed())
    }

    /// The bins of a pair's two ends, were it to have `shift` more edges.
    #[inline(always)]
    pub(super) fn end_bins(
        &self,
        [source, target]: [u32; 2],
        [r, s]: [u32; 2],
        shift: i32,
    ) -> [Bin; 2] {
        let ports = self.ports;
        if self.form.joint_degrees {
            let other_side = if source == target { shift } else { 0 };
            let bin = |node, group, out_shift, in_shift| Bin {
                histogram: ports.tail(group),
                key: GroupDegrees::joint_key(
                    shifted(self.graph.degree(ports.tail(node)), out_shift),
                    shifted(self.graph.degree(ports.head(node)), in_shift),
                ),
            };
            return [
                bin(source, r, shift, other_side),
                bin(target, s, other_side, shift),
            ];
        }
        let shift = shift << u32::from(ports.doubles(source, target));
        let bin = |port, histogram| Bin {
            histogram,
            key: shifted(self.graph.degree(port), shift).into(),
        };
        [
            bin(ports.tail(source), ports.tail(r)),
            bin(ports.head(target), ports.head(s)),
        ]
    }
}

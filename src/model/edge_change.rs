//! How the prior changes when one multiplicity does, in O(1) per live level.

use super::BlockModel;
use super::degrees::{Bin, GroupDegrees};

/// Terms of the sum over multiplicities below this share of it are dropped.
const NEGLIGIBLE: f64 = 1e-6;
/// Terms below this share, which fall by no more than this factor, are summed as a geometric series.
const FAINT: f64 = 1e-4;
const SLOW_FALL: f64 = 0.9;
/// Prior odds beyond this, either way, are as good as certain.
const CERTAIN: f64 = 1e100;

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
        let lowest = &self.levels[0];
        let (r, s) = (lowest.group_of(source), lowest.group_of(target));
        let mut ratio = Ratio {
            above: f64::from(
                shifted(lowest.counts.get(r, s), shift + 1) << u32::from(self.ports.doubles(r, s)),
            ) * self.edge_factor,
            below: f64::from(
                shifted(multiplicity, shift + 1) << u32::from(self.ports.doubles(source, target)),
            ),
        };
        if self.form.degree_corrected {
            self.grow_degrees(&mut ratio, [source, target], [r, s], shift);
            self.weigh_histograms(&mut ratio, [source, target], [r, s], [shift, shift + 1]);
        } else {
            ratio.below *= f64::from(lowest.size(r)) * f64::from(lowest.size(s));
        }
        self.grow_upper_cells(&mut ratio, (r, s), shift);
        ratio
    }

    /// The part of [`BlockModel::growth`] that all pairs between two groups share.
    pub fn cell_growth(&self, r: u32, s: u32) -> Ratio {
        let count = self.levels[0].counts.get(r, s);
        let mut ratio = Ratio {
            above: f64::from((count + 1) << u32::from(self.ports.doubles(r, s))),
            below: 1.0,
        };
        self.grow_upper_cells(&mut ratio, (r, s), 0);
        ratio
    }

    #[inline(always)]
    fn grow_upper_cells(&self, ratio: &mut Ratio, (mut r, mut s): (u32, u32), shift: i32) {
        for level in &self.levels[1..self.live] {
            (r, s) = (level.group_of(r), level.group_of(s));
            let count = shifted(level.counts.get(r, s), shift);
            let slots = self.ports.slots(level.size(r), level.size(s), r == s);
            ratio.times(
                f64::from(count + 1),
                (slots as i64 + i64::from(count)) as f64,
            );
        }
    }

    /// The factors in k_i!, e_r! and q(e_r, n_r).
    #[inline(always)]
    fn grow_degrees(
        &self,
        ratio: &mut Ratio,
        [source, target]: [u32; 2],
        [r, s]: [u32; 2],
        shift: i32,
    ) {
        let ports = self.ports;
        // Where both ends lie on one port, it gains two ends per edge, one after the other.
        let before = |tail: u32, head: u32, doubled: bool| {
            let shift = shift << u32::from(doubled);
            (
                shifted(tail, shift),
                shifted(head, shift) + u32::from(doubled),
            )
        };
        let (tail, head) = (
            self.graph.degree(ports.tail(source)),
            self.graph.degree(ports.head(target)),
        );
        let (tail, head) = before(tail, head, ports.doubles(source, target));
        let (tail_sum, head_sum) = before(
            self.degrees.sums[ports.tail(r)],
            self.degrees.sums[ports.head(s)],
            ports.doubles(r, s),
        );
        let steps = self.partition_counts.step(tail_sum, self.levels[0].size(r))
            * self.partition_counts.step(head_sum, self.levels[0].size(s));
        ratio.times(
            f64::from(tail + 1) * f64::from(head + 1) * steps,
            f64::from(tail_sum + 1) * f64::from(head_sum + 1),
        );
    }

    /// The factor in η_rk!, as the pair goes from `from` more edges than now to `to` more.
    #[inline(always)]
    fn weigh_histograms(
        &self,
        ratio: &mut Ratio,
        ends: [u32; 2],
        groups: [u32; 2],
        [from, to]: [i32; 2],
    ) {
        let now = self.end_bins(ends, groups, 0);
        let one_entry = self.ends_share_an_entry(ends);
        ratio.times(
            self.degrees
                .rejoining_weight(now, self.end_bins(ends, groups, to), one_entry),
            self.degrees
                .rejoining_weight(now, self.end_bins(ends, groups, from), one_entry),
        );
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

    /// The prior odds that a pair has any edge, given the rest of G.
    pub fn prior_odds(&self, source: u32, target: u32, multiplicity: u32) -> f64 {
        let (mut term, mut sum, mut last_growth) = (1.0, 0.0, 0.0);
        for shift in -(multiplicity as i32).. {
            let growth = self.growth(source, target, multiplicity, shift).value();
            term *= growth;
            sum += term;
            // At a hub the terms can fall evenly, and so slowly that thousands would count.
            let drift = (growth - std::mem::replace(&mut last_growth, growth)).abs();
            if term < FAINT * sum
                && (SLOW_FALL..1.0).contains(&growth)
                && drift < 0.1 * (1.0 - growth).powi(2)
            {
                return sum + term * growth / (1.0 - growth);
            }
            if term <= NEGLIGIBLE * sum || sum > CERTAIN {
                break;
            }
        }
        sum.max(1.0 / CERTAIN)
    }
}

//! How the prior changes when one multiplicity does, in O(1) per live level.

use super::degrees::{Bin, GroupDegrees};
use super::{BlockModel, EvidenceClass, LinkId};

/// Terms of the sum over multiplicities below this share of it are dropped.
const NEGLIGIBLE: f64 = 1e-6;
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
fn shifted(count: u32, shift: i32) -> u32 {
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
    fn ends_share_an_entry(&self, [source, target]: [u32; 2]) -> bool {
        source == target && (self.form.joint_degrees || !self.ports.directed())
    }

    /// The bins of a pair's two ends, were it to have `shift` more edges.
    #[inline(always)]
    fn end_bins(&self, [source, target]: [u32; 2], [r, s]: [u32; 2], shift: i32) -> [Bin; 2] {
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
        let (mut term, mut sum) = (1.0, 0.0);
        for shift in -(multiplicity as i32).. {
            term *= self.growth(source, target, multiplicity, shift).value();
            sum += term;
            if term <= NEGLIGIBLE * sum || sum > CERTAIN {
                break;
            }
        }
        sum.max(1.0 / CERTAIN)
    }

    /// The prior with `change` more edges on a pair over the prior now, in the factors by which the
    /// prior on degrees differs from a flat one. It is the ratio times e to the second value.
    #[inline(always)]
    pub fn histogram_prior_ratio(&self, source: u32, target: u32, change: i32) -> (Ratio, f64) {
        let mut ratio = Ratio {
            above: 1.0,
            below: 1.0,
        };
        if !self.form.degree_corrected {
            return (ratio, 0.0);
        }
        let (ports, lowest) = (self.ports, &self.levels[0]);
        let (r, s) = (lowest.group_of(source), lowest.group_of(target));
        let (tail_sum, head_sum) = (
            self.degrees.sums[ports.tail(r)],
            self.degrees.sums[ports.head(s)],
        );
        let head_sum = shifted(head_sum, if ports.doubles(r, s) { change } else { 0 });
        self.weigh_histograms(&mut ratio, [source, target], [r, s], [0, change]);
        let (tail_size, head_size) = (lowest.size(r), lowest.size(s));
        let at_tail = self.ln_sequences_per_histogram(shifted(tail_sum, change), tail_size)
            - self.ln_sequences_per_histogram(tail_sum, tail_size);
        let at_head = self.ln_sequences_per_histogram(shifted(head_sum, change), head_size)
            - self.ln_sequences_per_histogram(head_sum, head_size);
        (ratio, at_tail + at_head)
    }

    /// ln of ((n, e)) / q(e, n), up to a term in n alone.
    #[inline(always)]
    fn ln_sequences_per_histogram(&self, sum: u32, size: u32) -> f64 {
        self.factorials.ln(sum + size - 1)
            - self.factorials.ln(sum)
            - self.partition_counts.ln(sum, size)
    }

    /// Changes a multiplicity.
    #[inline]
    pub fn change_link(&mut self, id: LinkId, change: i32) {
        let link = self.graph.links()[id as usize];
        let mut groups = [link.source, link.target];
        for level in &mut self.levels[..self.live] {
            groups = groups.map(|item| level.group_of(item));
            level.counts.add(groups[0], groups[1], change);
        }
        self.change_link_alone(id, change);
    }

    /// Changes a multiplicity, and leaves the cells that hold it to [`BlockModel::change_cell`].
    #[inline(always)]
    pub fn change_link_alone(&mut self, id: LinkId, change: i32) {
        let link = self.graph.links()[id as usize];
        let ends = [link.source, link.target];
        let [r, s] = ends.map(|node| self.levels[0].group_of(node));
        if self.form.degree_corrected {
            let (old, new) = (
                self.end_bins(ends, [r, s], 0),
                self.end_bins(ends, [r, s], change),
            );
            for end in 0..2 - usize::from(self.ends_share_an_entry(ends)) {
                self.degrees.add(old[end], -1);
                self.degrees.add(new[end], 1);
            }
        }
        for port in [self.ports.tail(r), self.ports.head(s)] {
            self.degrees.sums[port] = shifted(self.degrees.sums[port], change);
        }
        self.graph.add(id, change);
    }

    #[inline]
    pub fn change_cell(&mut self, level: usize, [r, s]: [u32; 2], change: i32) {
        self.levels[level].counts.add(r, s, change);
    }

    /// A new loose link, which the caller must fill or pin.
    pub fn insert_link(&mut self, source: u32, target: u32, class: EvidenceClass) -> LinkId {
        self.graph.insert(source, target, class)
    }

    /// Pins a link under a new class, and returns its id from now on.
    pub fn pin_link(&mut self, id: LinkId, class: EvidenceClass) -> LinkId {
        self.graph.pin(id, class)
    }
}

//! Changes of one link's multiplicity by any amount.

use super::edge_change::shifted;
use super::{BlockModel, EvidenceClass, Link, LinkId};

impl BlockModel {
    /// Changes a multiplicity.
    #[inline]
    pub fn change_link(&mut self, id: LinkId, change: i32) {
        let link = self.graph.links()[id as usize];
        let mut groups = [link.source, link.target];
        for level in &mut self.levels[..self.live] {
            groups = groups.map(|item| level.group_of(item));
            level.counts.add(groups[0], groups[1], change);
        }
        self.try_link_alone(id, change, |_, _| true);
    }

    /// Changes a multiplicity if `accepts` agrees, and leaves the cells that hold it to
    /// [`BlockModel::change_cell`].
    ///
    /// `accepts` is given the change in the factors by which the prior on degrees differs from a
    /// flat one, as its first argument times e to the second. Without them it is not asked.
    #[inline(always)]
    pub fn try_link_alone(
        &mut self,
        id: LinkId,
        change: i32,
        accepts: impl FnOnce(f64, f64) -> bool,
    ) -> bool {
        let link = self.graph.links()[id as usize];
        let ends = [link.source, link.target];
        let groups = ends.map(|node| self.levels[0].group_of(node));
        let ports = [self.ports.tail(groups[0]), self.ports.head(groups[1])];
        if self.form.degree_corrected {
            let [old, new] = [
                self.end_bins(ends, groups, 0),
                self.end_bins(ends, groups, change),
            ];
            let is_two_entries = !self.ends_share_an_entry(ends);
            let (mut below, mut above) = self.degrees.shift(old[0], new[0]);
            if is_two_entries {
                let (left, joined) = self.degrees.shift(old[1], new[1]);
                (below, above) = (below * left, above * joined);
            }
            let tail_sum = self.degrees.sums[ports[0]];
            let head_sum = shifted(
                self.degrees.sums[ports[1]],
                change * i32::from(ports[0] == ports[1]),
            );
            let rise = |sum, group| {
                let size = self.levels[0].size(group);
                self.partition_counts
                    .ln_sequences_per_histogram(shifted(sum, change), size)
                    - self.partition_counts.ln_sequences_per_histogram(sum, size)
            };
            if !accepts(
                above / below,
                rise(tail_sum, groups[0]) + rise(head_sum, groups[1]),
            ) {
                if is_two_entries {
                    self.degrees.shift(new[1], old[1]);
                }
                self.degrees.shift(new[0], old[0]);
                return false;
            }
        }
        for port in ports {
            self.degrees.sums[port] = shifted(self.degrees.sums[port], change);
        }
        self.graph.add(id, change);
        true
    }

    #[inline]
    pub fn change_cell(&mut self, level: usize, [r, s]: [u32; 2], change: i32) {
        self.levels[level].counts.add(r, s, change);
    }

    /// A new loose link, which the caller must fill or pin.
    pub fn insert_link(&mut self, source: u32, target: u32, class: EvidenceClass) -> LinkId {
        self.graph.insert(source, target, class)
    }

    /// The same, unless the graph has the link already.
    pub fn find_or_insert(&mut self, link: &Link) -> LinkId {
        let found = self.graph.find(link.source, link.target);
        found.unwrap_or_else(|| self.insert_link(link.source, link.target, link.class))
    }

    /// Pins a link under a new class, and returns its id from now on.
    pub fn pin_link(&mut self, id: LinkId, class: EvidenceClass) -> LinkId {
        self.graph.pin(id, class)
    }
}

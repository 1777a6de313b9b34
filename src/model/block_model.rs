//! A multigraph with its hierarchy of partitions, and the counts that the prior depends on.

use std::ops::Range;

use super::degrees::{Bin, GroupDegrees};
use super::level::Level;
use super::partition_count::PartitionCounts;
use super::special::Factorials;
use super::{DirectedDegrees, ModelSettings, Multigraph, Ports};
use crate::data::{Evidence, Measurements};

/// Which prior P(G, b) is meant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PriorForm {
    pub degree_corrected: bool,
    /// One histogram of (out, in) degrees; directed networks only.
    pub joint_degrees: bool,
    /// How many levels may have several groups.
    pub free_levels: usize,
    /// Ē, the mean of the geometric prior on E.
    pub mean_edges: f64,
}

impl PriorForm {
    pub fn new(data: &Measurements, settings: &ModelSettings) -> Self {
        let weight = |evidence: Evidence| match evidence {
            Evidence::Trials { x, .. } => f64::from(x.min(1)),
            Evidence::Probability(q) => q,
        };
        let listed: f64 = data
            .listed
            .iter()
            .map(|&(_, evidence)| weight(evidence))
            .sum();
        let unlisted = data.unlisted_pairs() as f64 * weight(data.unlisted);
        Self {
            degree_corrected: settings.prior.is_degree_corrected(),
            joint_degrees: data.directed && settings.directed_degrees == DirectedDegrees::Joint,
            free_levels: settings.prior.free_levels(data.node_count()),
            mean_edges: (listed + unlisted).max(1.0),
        }
    }
}

#[derive(Clone)]
pub struct BlockModel {
    pub(super) form: PriorForm,
    pub(super) ports: Ports,
    pub(super) graph: Multigraph,
    /// The first `live` levels end with the root, the first level with one group. The levels above
    /// it add nothing and are kept only for their memory. Where the prior's top level has several
    /// groups, the root stands for the term 1/((c, E)) and has no partition term.
    pub(super) levels: Vec<Level>,
    pub(super) live: usize,
    pub(super) degrees: GroupDegrees,
    pub(super) factorials: Factorials,
    pub(super) partition_counts: PartitionCounts,
    pub(super) edge_factor: f64,
    pub(super) ln_edge_factor: f64,
}

impl BlockModel {
    /// `hierarchy[l][i]` is the group of item i at level l, numbered from 0 without gaps. Levels
    /// that the prior does not have are ignored, and missing ones have one group.
    pub fn new(form: PriorForm, graph: Multigraph, hierarchy: &[Vec<u32>]) -> Self {
        let ports = graph.ports();
        let mut model = Self {
            form,
            ports,
            graph,
            levels: Vec::new(),
            live: 0,
            degrees: GroupDegrees::new(ports, 1, 0),
            factorials: Factorials::new(),
            partition_counts: PartitionCounts::new(),
            edge_factor: 1.0,
            ln_edge_factor: 0.0,
        };
        model.reset(form, hierarchy);
        model
    }

    /// Keeps the multigraph, and counts everything anew.
    pub fn reset(&mut self, form: PriorForm, hierarchy: &[Vec<u32>]) {
        self.form = form;
        self.edge_factor = form.mean_edges / (form.mean_edges + 1.0);
        self.ln_edge_factor = self.edge_factor.ln();
        self.levels.clear();
        while self
            .levels
            .last()
            .is_none_or(|level| level.groups().len() > 1)
        {
            let depth = self.levels.len();
            let groups = hierarchy.get(depth).filter(|_| depth < form.free_levels);
            self.push_level(groups.map(Vec::as_slice));
        }
        self.live = self.levels.len();
        self.count_degrees();
    }

    fn push_level(&mut self, groups: Option<&[u32]>) {
        let nodes = self.graph.node_count();
        let below = self.levels.last();
        let (items, item_slots) = below.map_or((nodes, nodes), |below| {
            (below.groups().len(), below.capacity())
        });
        let group_count = groups
            .and_then(|groups| groups.iter().max())
            .map_or(1, |&last| last as usize + 1);
        let mut level = Level::new(
            self.ports,
            item_slots,
            Level::capacity_for(group_count),
            self.graph.links().len(),
        );
        for item in 0..items {
            level.insert(item as u32, groups.map_or(0, |groups| groups[item]));
        }
        let mut count = |i, j, edges: u32| {
            level
                .counts
                .add(level.group_of(i), level.group_of(j), edges as i32)
        };
        match below {
            Some(below) => below.counts.for_each_cell(count),
            None => self
                .graph
                .links()
                .iter()
                .for_each(|link| count(link.source, link.target, link.multiplicity)),
        }
        self.levels.push(level);
    }

    fn count_degrees(&mut self) {
        self.degrees = GroupDegrees::new(
            self.ports,
            self.levels[0].capacity(),
            self.graph.links().len(),
        );
        for node in 0..self.graph.node_count() as u32 {
            let group = self.levels[0].group_of(node);
            for side in self.ports.sides() {
                self.degrees.sums[self.ports.of(group, side)] +=
                    self.graph.degree(self.ports.of(node, side));
            }
            for side in self.histogram_sides() {
                self.degrees.add(self.bin(node, group, side), 1);
            }
        }
    }

    /// The sides that have a degree histogram: none without degree correction.
    #[inline]
    pub fn histogram_sides(&self) -> Range<usize> {
        match (self.form.degree_corrected, self.form.joint_degrees) {
            (false, _) => 0..0,
            (true, true) => 0..1,
            (true, false) => self.ports.sides(),
        }
    }

    /// Which bin of its histogram on that side a node falls in.
    #[inline]
    pub fn degree_key(&self, node: u32, side: usize) -> u64 {
        let degree = |side| self.graph.degree(self.ports.of(node, side));
        if self.form.joint_degrees {
            GroupDegrees::joint_key(degree(0), degree(1))
        } else {
            degree(side).into()
        }
    }

    #[inline]
    pub(super) fn bin(&self, node: u32, group: u32, side: usize) -> Bin {
        Bin {
            histogram: self.ports.of(group, side),
            key: self.degree_key(node, side),
        }
    }

    #[inline]
    pub fn form(&self) -> PriorForm {
        self.form
    }

    #[inline]
    pub fn ports(&self) -> Ports {
        self.ports
    }

    #[inline]
    pub fn graph(&self) -> &Multigraph {
        &self.graph
    }

    /// From the lowest level to the root.
    #[inline]
    pub fn levels(&self) -> &[Level] {
        &self.levels[..self.live]
    }

    #[inline]
    pub fn level(&self, level: usize) -> &Level {
        &self.levels[level]
    }

    /// e_r, for a port of a lowest-level group.
    #[inline]
    pub fn degree_sum(&self, port: usize) -> u32 {
        self.degrees.sums[port]
    }

    /// Ē / (Ē + 1), the factor of P(E) for one more edge.
    pub fn edge_factor(&self) -> f64 {
        self.edge_factor
    }

    /// Whether two different groups of a level have one parent.
    #[inline]
    pub fn are_siblings(&self, level: usize, r: u32, s: u32) -> bool {
        let above = &self.levels[level + 1];
        above.group_of(r) == above.group_of(s)
    }

    /// Visits the items that an item's port has edges with, itself included.
    #[inline]
    pub fn for_each_neighbour(&self, level: usize, port: usize, mut visit: impl FnMut(u32, u32)) {
        match level.checked_sub(1) {
            Some(below) => self.levels[below].counts.for_each_in_row(port, visit),
            None => self
                .graph
                .neighbours(port)
                .iter()
                .for_each(|next| visit(next.node, next.multiplicity)),
        }
    }

    /// An empty group under the parent of `group`, for a transfer to fill.
    pub fn vacant_sibling(&mut self, level: usize, group: u32) -> u32 {
        if self.levels[level].vacant().is_none() {
            self.levels[level].grow(self.ports, self.graph.links().len());
            self.degrees
                .grow(self.ports.count(self.levels[0].capacity()));
        }
        if level + 1 == self.live {
            self.prepare_root_above(level, group);
        }
        let (vacant, capacity) = (
            self.levels[level].vacant().expect("it has grown"),
            self.levels[level].capacity(),
        );
        let above = &mut self.levels[level + 1];
        above.grow_item_slots(capacity);
        above.group_of[vacant as usize] = above.group_of(group);
        vacant
    }

    /// Brings the dormant level above the root up to date, since a split of the root wakes it.
    fn prepare_root_above(&mut self, level: usize, only_group: u32) {
        if self.levels.len() == level + 1 {
            self.levels
                .push(Level::new(self.ports, 0, Level::capacity_for(1), 0));
        }
        let capacity = self.levels[level].capacity();
        let above = &mut self.levels[level + 1];
        if let Some(&root) = above.groups().first() {
            above
                .counts
                .add(root, root, -(above.counts.get(root, root) as i32));
            above.remove(above.members(root)[0]);
        }
        above.grow_item_slots(capacity);
        above.insert(only_group, 0);
        above.counts.add(0, 0, self.graph.total() as i32);
    }

    /// The hierarchy as [`BlockModel::new`] takes it, with groups numbered by first appearance.
    pub fn hierarchy(&self) -> Vec<Vec<u32>> {
        let mut items: Vec<u32> = (0..self.graph.node_count() as u32).collect();
        let number_groups = |level: &Level| {
            let mut numbers = vec![None; level.capacity()];
            let mut groups = Vec::with_capacity(level.groups().len());
            let number = |&item: &u32| {
                let group = level.group_of(item);
                *numbers[group as usize].get_or_insert_with(|| {
                    groups.push(group);
                    groups.len() as u32 - 1
                })
            };
            let numbered = items.iter().map(number).collect();
            items = groups;
            numbered
        };
        self.levels()
            .iter()
            .take(self.form.free_levels.max(1))
            .map(number_groups)
            .collect()
    }

    /// exp of the entropy of the group sizes at the lowest level.
    pub fn effective_groups(&self) -> f64 {
        let level = &self.levels[0];
        let shares = level
            .groups()
            .iter()
            .map(|&group| f64::from(level.size(group)) / f64::from(level.item_count()));
        shares.map(|share| -share * share.ln()).sum::<f64>().exp()
    }
}

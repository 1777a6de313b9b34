//! The prior's terms, and their sum over a whole state.

use std::f64::consts::LN_2;

use super::BlockModel;
use super::degrees::Bin;

/// The logarithm of each factor of P(G, b).
#[derive(Clone, Copy, Debug, Default)]
pub struct Terms {
    pub graph: f64,
    pub degrees: f64,
    pub edge_counts: f64,
    pub partitions: f64,
    pub edge_total: f64,
}

impl Terms {
    pub fn total(self) -> f64 {
        self.graph + self.degrees + self.edge_counts + self.partitions + self.edge_total
    }
}

impl BlockModel {
    /// A cell's factor of W(m) or W(G).
    #[inline(always)]
    pub fn ln_cell_weight(&self, count: u32, doubled: bool) -> f64 {
        self.factorials.ln(count)
            + if doubled {
                f64::from(count) * LN_2
            } else {
                0.0
            }
    }

    /// A cell's factor of the prior at a level above the lowest.
    #[inline(always)]
    pub fn ln_upper_cell(&self, count: u32, slots: u64) -> f64 {
        -self.factorials.ln_multiset(slots, count)
    }

    /// All factors that depend only on the size and the degree sums of one lowest-level group.
    #[inline(always)]
    pub fn ln_group_weight(&self, size: u32, degree_sums: [u32; 2]) -> f64 {
        if size == 0 {
            return 0.0;
        }
        let orderings = (1.0 - self.histogram_sides().len() as f64) * self.factorials.ln(size);
        let mut weight = orderings
            - self.ln_end_placements(size, degree_sums[0])
            - self.ln_degree_histograms(size, degree_sums[0]);
        if self.ports.directed() {
            weight -= self.ln_end_placements(size, degree_sums[1])
                + self.ln_degree_histograms(size, degree_sums[1]);
        }
        weight
    }

    #[inline(always)]
    fn ln_end_placements(&self, size: u32, degree_sum: u32) -> f64 {
        if self.form.degree_corrected {
            self.factorials.ln(degree_sum)
        } else {
            f64::from(degree_sum) * f64::from(size).ln()
        }
    }

    #[inline(always)]
    fn ln_degree_histograms(&self, size: u32, degree_sum: u32) -> f64 {
        if self.form.degree_corrected {
            self.partition_counts.ln(degree_sum, size)
        } else {
            0.0
        }
    }

    /// Roughly, one side's share of what a node of this degree adds on joining a group, cells aside.
    pub fn ln_joining(&self, group: u32, side: usize, degree: u32) -> f64 {
        let (size, port) = (self.levels[0].size(group), self.ports.of(group, side));
        let ends =
            |size, sum| self.ln_end_placements(size, sum) + self.ln_degree_histograms(size, sum);
        let sum = self.degrees.sums[port];
        let alike = if self.form.degree_corrected && !self.form.joint_degrees {
            self.degrees.count(Bin {
                histogram: port,
                key: degree.into(),
            })
        } else {
            size
        };
        let orderings = if side == 0 {
            0.0
        } else {
            f64::from(size + 1).ln()
        };
        ends(size, sum) - ends(size + 1, sum + degree) + f64::from(alike + 1).ln() - orderings
    }

    /// A level's partition term without its factor Π n_r!.
    pub(super) fn ln_partition_shape(&self, items: u32, groups: u32) -> f64 {
        -self.factorials.ln(items)
            - self
                .factorials
                .ln_binomial((items - 1).into(), (groups - 1).into())
            - f64::from(items).ln()
    }

    pub(super) fn has_partition_term(&self, level: usize) -> bool {
        level < self.form.free_levels.max(1)
    }

    /// ln P(G, b), in O(edges + cells).
    pub fn ln_prior(&self) -> f64 {
        self.recount().total()
    }

    /// Sums every term from the counts.
    pub fn recount(&self) -> Terms {
        let mut terms = self.lowest_level_terms();
        terms.edge_total =
            f64::from(self.graph.total()) * self.ln_edge_factor - self.form.mean_edges.ln_1p();
        for (depth, level) in self.levels().iter().enumerate() {
            if depth > 0 {
                level.counts.for_each_cell(|r, s, count| {
                    terms.edge_counts += self.ln_upper_cell(
                        count,
                        self.ports.slots(level.size(r), level.size(s), r == s),
                    );
                });
            }
            if self.has_partition_term(depth) {
                terms.partitions +=
                    self.ln_partition_shape(level.item_count(), level.groups().len() as u32);
                terms.partitions += level
                    .groups()
                    .iter()
                    .map(|&r| self.factorials.ln(level.size(r)))
                    .sum::<f64>();
            }
        }
        terms
    }

    fn lowest_level_terms(&self) -> Terms {
        let (level, ports) = (&self.levels[0], self.ports);
        let mut terms = Terms::default();
        level.counts.for_each_cell(|r, s, count| {
            terms.graph += self.ln_cell_weight(count, ports.doubles(r, s))
        });
        for link in self.graph.links() {
            terms.graph -=
                self.ln_cell_weight(link.multiplicity, ports.doubles(link.source, link.target));
        }
        for &group in level.groups() {
            let size = level.size(group);
            terms.degrees -= self.histogram_sides().len() as f64 * self.factorials.ln(size);
            for side in ports.sides() {
                let sum = self.degrees.sums[ports.of(group, side)];
                terms.graph -= self.ln_end_placements(size, sum);
                terms.degrees -= self.ln_degree_histograms(size, sum);
            }
        }
        if self.form.degree_corrected {
            let all_ports = 0..ports.count(self.graph.node_count());
            terms.graph += all_ports
                .map(|port| self.factorials.ln(self.graph.degree(port)))
                .sum::<f64>();
        }
        // Each of a bin's η nodes carries a share of ln η!, which spares a visit to the empty bins.
        for side in self.histogram_sides() {
            for node in 0..self.graph.node_count() as u32 {
                let count = self
                    .degrees
                    .count(self.bin(node, level.group_of(node), side));
                terms.degrees += self.factorials.ln(count) / f64::from(count);
            }
        }
        terms
    }
}

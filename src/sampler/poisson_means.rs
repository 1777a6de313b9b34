//! Auxiliary variables that turn the block model into independent Poisson laws.
//!
//! Each factorial in the prior is the integral of a Gamma or Beta law. Drawing those variables
//! gives a propensity per node and a rate per cell, and leaves the target as it is.

use super::metropolis::is_below_exp;
use super::random::Random;
use crate::model::{BlockCounts, BlockModel, Link, LinkId, Ports};

/// A cell that holds a pinned link, at any level.
#[derive(Clone, Copy)]
struct CellVariable {
    level: u32,
    groups: [u32; 2],
    /// The cell above, which comes earlier in the list.
    parent: Option<u32>,
    variable: f64,
    /// Edges that its links have gained since the model's counts were last brought up to date.
    gained: i32,
}

#[derive(Default)]
pub struct PoissonMeans {
    cells: Vec<CellVariable>,
    /// Per level, one more than each cell's place in `cells`.
    places: Vec<BlockCounts>,
    cell_of_link: Vec<u32>,
    /// Per cell, its variable times those of the cells above it.
    rates: Vec<f64>,
    propensities: Vec<f64>,
    group_totals: Vec<f64>,
}

impl PoissonMeans {
    /// Finds the cell of each pinned link. This holds until the hierarchy changes.
    pub fn index(&mut self, blocks: &BlockModel) {
        for (depth, level) in blocks.levels().iter().enumerate() {
            if depth == self.places.len() {
                self.places.push(level.counts().clone());
            }
            self.places[depth].clear_like(level.counts());
        }
        self.cells.clear();
        self.cell_of_link.clear();
        let lowest = blocks.level(0);
        for link in blocks.graph().pinned() {
            let cell = self.find_cell(
                blocks,
                0,
                [lowest.group_of(link.source), lowest.group_of(link.target)],
            );
            self.cell_of_link.push(cell);
        }
    }

    #[inline(always)]
    fn find_cell(&mut self, blocks: &BlockModel, depth: usize, groups: [u32; 2]) -> u32 {
        self.places[depth]
            .get(groups[0], groups[1])
            .checked_sub(1)
            .unwrap_or_else(|| self.add_cell(blocks, depth, groups))
    }

    #[inline(never)]
    fn add_cell(&mut self, blocks: &BlockModel, depth: usize, groups: [u32; 2]) -> u32 {
        let above = blocks.levels().get(depth + 1);
        let parent = above.map(|above| {
            self.find_cell(blocks, depth + 1, groups.map(|group| above.group_of(group)))
        });
        self.cells.push(CellVariable {
            level: depth as u32,
            groups,
            parent,
            variable: 0.0,
            gained: 0,
        });
        self.places[depth].add(groups[0], groups[1], self.cells.len() as i32);
        self.cells.len() as u32 - 1
    }

    /// Draws every variable given the state. If the state has only been changed given the last
    /// draw, the variables of cells with `mirrored_from` edges or more may move on from there.
    pub fn draw(&mut self, blocks: &BlockModel, mirrored_from: Option<u32>, random: &mut Random) {
        let ports = blocks.ports();
        self.rates.clear();
        for cell in &mut self.cells {
            let (level, [r, s], lowest) = (
                blocks.level(cell.level as usize),
                cell.groups,
                cell.level == 0,
            );
            let count = level.counts().get(r, s);
            let shape = f64::from(count + 1);
            cell.variable = match ports.slots(level.size(r), level.size(s), r == s) {
                _ if lowest && mirrored_from.is_some_and(|least| count >= least) => {
                    mirror_gamma(shape, cell.variable, random)
                }
                _ if lowest => random.gamma(shape),
                1 => 1.0,
                slots => random.beta(shape, (slots - 1) as f64),
            };
            let orders = if lowest && ports.doubles(r, s) {
                2.0
            } else {
                1.0
            };
            self.rates.push(
                orders
                    * cell.variable
                    * cell
                        .parent
                        .map_or(blocks.edge_factor(), |parent| self.rates[parent as usize]),
            );
        }
        self.draw_propensities(blocks, random);
    }

    /// Within a group they are Dirichlet, or equal without degree correction.
    fn draw_propensities(&mut self, blocks: &BlockModel, random: &mut Random) {
        let (ports, level, graph) = (blocks.ports(), blocks.level(0), blocks.graph());
        let group_port = |port| {
            let (node, side) = ports.split(port);
            ports.of(level.group_of(node), side)
        };
        self.group_totals.clear();
        self.group_totals.resize(ports.count(level.capacity()), 0.0);
        self.propensities.clear();
        for port in 0..ports.count(graph.node_count()) {
            let weight = if blocks.form().degree_corrected {
                random.gamma((graph.degree(port) + 1).into())
            } else {
                1.0
            };
            self.group_totals[group_port(port)] += weight;
            self.propensities.push(weight);
        }
        for (port, propensity) in self.propensities.iter_mut().enumerate() {
            *propensity /= self.group_totals[group_port(port)];
        }
    }

    /// The Poisson mean of a pinned link.
    #[inline(always)]
    pub fn mean(&self, ports: Ports, id: LinkId, link: &Link) -> f64 {
        let propensity =
            self.propensities[ports.tail(link.source)] * self.propensities[ports.head(link.target)];
        let share = if ports.doubles(link.source, link.target) {
            0.5
        } else {
            1.0
        };
        self.rates[self.cell_of_link[id as usize] as usize] * propensity * share
    }

    #[inline]
    pub fn note_change(&mut self, id: LinkId, change: i32) {
        self.cells[self.cell_of_link[id as usize] as usize].gained += change;
    }

    /// Enters the noted changes in the counts of every level, once per cell and not once per link.
    pub fn settle_cells(&mut self, blocks: &mut BlockModel) {
        for place in (0..self.cells.len()).rev() {
            let CellVariable {
                level,
                groups,
                parent,
                gained,
                ..
            } = self.cells[place];
            if gained != 0 {
                self.cells[place].gained = 0;
                blocks.change_cell(level as usize, groups, gained);
                if let Some(parent) = parent {
                    self.cells[parent as usize].gained += gained;
                }
            }
        }
    }
}

/// Overrelaxation: a step that keeps the Gamma law and lands on the far side of its mode. The cube
/// root of a Gamma variable is nearly symmetric, so the Metropolis test of its reflection rarely fails.
fn mirror_gamma(shape: f64, current: f64, random: &mut Random) -> f64 {
    let exponent = shape - 1.0 / 3.0;
    let factor = (2.0 * (exponent / current).cbrt() - 1.0).powi(3);
    let mirrored = current * factor;
    if factor > 0.0 && is_below_exp(random.unit(), exponent * factor.ln() + current - mirrored) {
        mirrored
    } else {
        current
    }
}

//! The rows' multiplicities under one partition, as Poisson counts.
//!
//! A link's mean is the product of its cell's rate, the pull of the cells above, and the shares
//! that its two ends have of their groups.

use super::rows::Rows;
use crate::model::{BlockModel, SparseCounts};

/// The rows lie in two groups at most, which have two sides at most.
pub const PORTS: usize = 4;

/// A cell's rate or a share. Given the multiplicities, it is Gamma with shape `base + edges`.
#[derive(Clone, Copy, Default)]
pub struct Variable {
    pub base: f64,
    pub edges: f64,
    pub value: f64,
    /// The Gamma law that is fitted with the multiplicities summed out.
    pub shape: f64,
    pub mean: f64,
    /// How fast the expected edges rise with ln of the value.
    pub slope: f64,
}

/// The share of one of the rows' nodes, or that of all other members of its group together.
#[derive(Clone, Copy)]
pub struct Share {
    pub variable: Variable,
    /// The shares of one port sum to 1.
    pub port: usize,
}

#[derive(Clone, Copy)]
pub struct Cell {
    pub variable: Variable,
    pub parent: Option<u32>,
    pub pull: f64,
}

#[derive(Clone, Copy)]
pub struct UpperCell {
    /// Its edges outside the rows, and those within.
    pub base: f64,
    pub edges: f64,
    pub slots: f64,
    /// It comes earlier in the list.
    pub parent: Option<u32>,
    pub pull: f64,
}

/// One entry of the rows.
#[derive(Clone, Copy)]
pub struct Term {
    pub cell: u32,
    pub shares: [u32; 2],
    pub weight: f64,
    pub is_loop: bool,
}

#[derive(Default)]
pub struct Law {
    pub terms: Vec<Term>,
    pub cells: Vec<Cell>,
    pub upper_cells: Vec<UpperCell>,
    /// The ports of the nodes, the rest of each group's port, and a constant 1 for other groups.
    pub shares: Vec<Share>,
    pub has_free_shares: bool,
    pub edge_factor: f64,
    /// Per level, the groups that hold the rows, and one more than the place of each of their cells.
    own_groups: Vec<[u32; 2]>,
    places: Vec<SparseCounts>,
}

impl Law {
    /// The model must have the multiplicities that the rows were loaded with.
    pub fn lay_out(&mut self, blocks: &BlockModel, rows: &Rows) {
        let (ports, level) = (blocks.ports(), blocks.level(0));
        self.has_free_shares = blocks.form().degree_corrected;
        self.edge_factor = blocks.edge_factor();
        self.find_own_groups(blocks, &rows.nodes);
        self.list_shares(blocks, &rows.nodes);
        self.cells.clear();
        self.upper_cells.clear();
        self.terms.clear();
        let rests = ports.count(rows.nodes.len());
        for entry in &rows.entries {
            let groups = entry.ends.map(|node| level.group_of(node));
            let share = |end: usize| {
                let own = self.own_groups[0]
                    .iter()
                    .position(|&own| own == groups[end]);
                let rest = own.map_or(PORTS, |own| 2 * own + ports.side_of_end(end));
                entry.members[end].unwrap_or((rests + rest) as u32)
            };
            let shares = [share(0), share(1)];
            let orders = if ports.doubles(groups[0], groups[1]) {
                2.0
            } else {
                1.0
            };
            let cell = self.find_cell(blocks, 0, groups);
            self.terms.push(Term {
                cell,
                shares,
                weight: entry.weight * orders,
                is_loop: entry.ends[0] == entry.ends[1],
            });
        }
        self.count(rows.entries.iter().map(|entry| entry.multiplicity));
        self.leave_out_the_rows();
    }

    fn find_own_groups(&mut self, blocks: &BlockModel, nodes: &[u32]) {
        let mut groups = nodes.iter().map(|&node| blocks.level(0).group_of(node));
        let first = groups.next().expect("there are rows");
        let mut own = [first, groups.find(|&group| group != first).unwrap_or(first)];
        self.own_groups.clear();
        self.places.resize_with(
            self.places.len().max(blocks.levels().len()),
            SparseCounts::default,
        );
        for (depth, level) in blocks.levels().iter().enumerate() {
            if depth > 0 {
                own = own.map(|group| level.group_of(group));
            }
            self.own_groups.push(own);
            self.places[depth].reset(2 * blocks.ports().count(level.capacity()));
        }
    }

    fn list_shares(&mut self, blocks: &BlockModel, nodes: &[u32]) {
        let (ports, level, own) = (blocks.ports(), blocks.level(0), self.own_groups[0]);
        let by_degree = u32::from(self.has_free_shares);
        let share = |base: u32, port| Share {
            variable: Variable {
                base: base.into(),
                value: 1.0,
                ..Variable::default()
            },
            port,
        };
        let mut rests = [0; PORTS];
        for (place, &group) in own[..1 + usize::from(own[0] != own[1])].iter().enumerate() {
            for side in ports.sides() {
                rests[2 * place + side] =
                    level.size(group) + by_degree * blocks.degree_sum(ports.of(group, side));
            }
        }
        self.shares.clear();
        for &node in nodes {
            for side in ports.sides() {
                let port = 2 * usize::from(level.group_of(node) != own[0]) + side;
                let base = 1 + by_degree * blocks.graph().degree(ports.of(node, side));
                rests[port] -= base;
                self.shares.push(share(base, port));
            }
        }
        self.shares
            .extend((0..PORTS).map(|port| share(rests[port], port)));
        self.shares.push(share(0, 0));
    }

    #[inline(always)]
    fn find_cell(&mut self, blocks: &BlockModel, depth: usize, [r, s]: [u32; 2]) -> u32 {
        let (ports, own) = (blocks.ports(), self.own_groups[depth]);
        let which = usize::from(r != own[0] && s != own[0]);
        let key = 2 * if r == own[which] {
            ports.tail(s)
        } else {
            ports.head(r)
        } + which;
        (self.places[depth].get(key) as u32)
            .checked_sub(1)
            .unwrap_or_else(|| self.add_cell(blocks, depth, [r, s], key))
    }

    fn add_cell(&mut self, blocks: &BlockModel, depth: usize, [r, s]: [u32; 2], key: usize) -> u32 {
        let above = blocks.levels().get(depth + 1);
        let parent = above.map(|above| {
            self.find_cell(blocks, depth + 1, [r, s].map(|group| above.group_of(group)))
        });
        let level = blocks.level(depth);
        let edges = f64::from(level.counts().get(r, s));
        let cells = if depth == 0 {
            let variable = Variable {
                base: edges + 1.0,
                ..Variable::default()
            };
            self.cells.push(Cell {
                variable,
                parent,
                pull: 0.0,
            });
            self.cells.len()
        } else {
            let slots = blocks.ports().slots(level.size(r), level.size(s), r == s) as f64;
            self.upper_cells.push(UpperCell {
                base: edges,
                edges: 0.0,
                slots,
                parent,
                pull: 0.0,
            });
            self.upper_cells.len()
        };
        self.places[depth].add(key, cells as i32);
        cells as u32 - 1
    }

    /// Sets each variable's `edges`.
    pub fn count(&mut self, multiplicities: impl Iterator<Item = u32>) {
        self.cells
            .iter_mut()
            .for_each(|cell| cell.variable.edges = 0.0);
        self.shares
            .iter_mut()
            .for_each(|share| share.variable.edges = 0.0);
        for (term, multiplicity) in self.terms.iter().zip(multiplicities) {
            self.cells[term.cell as usize].variable.edges += f64::from(multiplicity);
            for share in term.shares {
                self.shares[share as usize].variable.edges += f64::from(multiplicity);
            }
        }
    }

    /// After this the bases are the same whatever the rows hold.
    fn leave_out_the_rows(&mut self) {
        for cell in &mut self.cells {
            cell.variable.base -= cell.variable.edges;
        }
        self.sum_upwards(|variable| variable.edges);
        for upper in &mut self.upper_cells {
            upper.base -= upper.edges;
        }
        if self.has_free_shares {
            self.own_shares()
                .for_each(|(share, _)| share.base -= share.edges);
        }
    }

    /// Sets the `edges` of the upper cells.
    pub fn sum_upwards(&mut self, edges: impl Fn(&Variable) -> f64) {
        self.upper_cells
            .iter_mut()
            .for_each(|upper| upper.edges = 0.0);
        for cell in &self.cells {
            if let Some(parent) = cell.parent {
                self.upper_cells[parent as usize].edges += edges(&cell.variable);
            }
        }
        for place in (0..self.upper_cells.len()).rev() {
            if let UpperCell {
                parent: Some(parent),
                edges,
                ..
            } = self.upper_cells[place]
            {
                self.upper_cells[parent as usize].edges += edges;
            }
        }
    }

    /// The shares that stand for some nodes, each with its port. The rows' nodes come first.
    pub fn own_shares(&mut self) -> impl Iterator<Item = (&mut Variable, usize)> {
        let shares = self
            .shares
            .iter_mut()
            .map(|share| (&mut share.variable, share.port));
        shares.filter(|(share, _)| share.base > 0.0)
    }

    /// The sum of something over each port's shares.
    pub fn port_sums(&mut self, of: impl Fn(&Variable, usize) -> f64) -> [f64; PORTS] {
        let mut sums = [0.0; PORTS];
        self.own_shares()
            .for_each(|(share, port)| sums[port] += of(share, port));
        sums
    }

    pub fn normalise_shares(&mut self) {
        let sums = self.port_sums(|share, _| share.value);
        self.own_shares()
            .for_each(|(share, port)| share.value /= sums[port]);
    }

    #[inline(always)]
    pub fn mean(&self, term: &Term) -> f64 {
        let cell = &self.cells[term.cell as usize];
        let [tail, head] = term
            .shares
            .map(|share| self.shares[share as usize].variable.value);
        cell.variable.value * cell.pull * term.weight * tail * head
    }
}

//! The consensus hierarchy and its block matrices.

use crate::data::NodeId;

/// The groups that the draws agree on, once their labels are aligned.
#[derive(Clone, Debug, PartialEq)]
pub struct Groups {
    /// Finest first; never empty. A level with a single group is there only if it is the finest.
    pub levels: Vec<Level>,
    /// For each node, its probability of being in its group of `levels[0]`.
    pub probability: Vec<f64>,
}

/// One partition of the nodes.
#[derive(Clone, Debug, PartialEq)]
pub struct Level {
    /// In the order for display: groups with one parent stand together.
    pub groups: Vec<Group>,
    /// For each node, a position in `groups`.
    pub group_of: Vec<u32>,
    /// Sorted, without empty cells. An undirected matrix has only `row <= column`.
    pub cells: Vec<Cell>,
    pub directed: bool,
}

/// A set of nodes that connect alike.
#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    /// Unique in its level, and kept from one live snapshot to the next: colour by it. In final
    /// results it is the group's position.
    pub id: u32,
    /// Best connected first, so the first ones name the group. Never empty.
    pub members: Vec<NodeId>,
    /// A position in the next level's groups; absent at the top.
    pub parent: Option<u32>,
    /// How many members are of the second kind in a two-mode network.
    pub second_kind: Option<u32>,
}

/// The expected edges between two groups. Each edge counts once, on the diagonal too.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cell {
    pub row: u32,
    pub column: u32,
    pub edges: f64,
}

impl Level {
    /// Symmetric in an undirected network.
    pub fn edges(&self, row: u32, column: u32) -> f64 {
        let key = if self.directed {
            (row, column)
        } else {
            (row.min(column), row.max(column))
        };
        self.cells
            .binary_search_by_key(&key, |cell| (cell.row, cell.column))
            .map_or(0.0, |index| self.cells[index].edges)
    }

    /// How many pairs of a cell may share an edge.
    pub fn pairs(&self, row: u32, column: u32) -> f64 {
        let (from, to) = (&self.groups[row as usize], &self.groups[column as usize]);
        let (rows, columns) = (from.members.len() as f64, to.members.len() as f64);
        let ordered = match from.second_kind.zip(to.second_kind) {
            Some((a, b)) => {
                f64::from(a) * (columns - f64::from(b)) + (rows - f64::from(a)) * f64::from(b)
            }
            None if row == column => rows * (rows - 1.0),
            None => rows * columns,
        };
        if row == column && !self.directed {
            ordered / 2.0
        } else {
            ordered
        }
    }

    pub fn density(&self, row: u32, column: u32) -> f64 {
        self.edges(row, column) / self.pairs(row, column).max(1.0)
    }
}

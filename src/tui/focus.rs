//! Narrows a list of pairs to a node, a block or a batch.

use std::sync::Arc;

use itertools::{Itertools, chain};

use crate::data::{NodeId, Pair};
use crate::forecast::Batch;
use crate::posterior::{Group, Groups};

/// The part of the network that a list is narrowed to.
#[derive(Clone, Debug)]
pub enum Focus {
    Node(NodeId),
    Batch(Arc<Batch>),
    Block(Block),
}

/// The groups as they were when chosen. Without a column, pairs with an end in the row's group.
#[derive(Clone, Debug)]
pub struct Block {
    pub groups: Arc<Groups>,
    pub level: usize,
    pub row: u32,
    pub column: Option<u32>,
}

impl Focus {
    /// Those of a block: one, or two that differ.
    pub fn groups(&self) -> Vec<&Group> {
        let Self::Block(block) = self else {
            return Vec::new();
        };
        let groups = &block.groups.levels[block.level].groups;
        let positions = chain([block.row], block.column).dedup();
        positions.map(|at| &groups[at as usize]).collect()
    }

    pub fn holds(&self, pair: Pair) -> bool {
        match self {
            Self::Batch(batch) => batch.rows.iter().any(|picked| picked.0 == pair),
            Self::Node(node) => pair.source == *node || pair.target == *node,
            Self::Block(block) => {
                let (level, row) = (&block.groups.levels[block.level], block.row);
                let [from, to] = [pair.source, pair.target].map(|end| level.group_of[end as usize]);
                match block.column {
                    Some(column) if level.directed => (from, to) == (row, column),
                    Some(column) => (from, to) == (row, column) || (to, from) == (row, column),
                    None => from == row || to == row,
                }
            }
        }
    }
}

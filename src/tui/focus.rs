//! Narrows a list of pairs to a node, a block or a batch.

use std::sync::Arc;

use crate::data::{NodeId, Pair};
use crate::forecast::Batch;
use crate::posterior::Groups;

/// The part of the network that a list is narrowed to.
#[derive(Clone, Debug)]
pub enum Focus {
    Node(NodeId),
    Batch(Arc<Batch>),
    /// The groups as they were when chosen. Without a column, pairs with an end in the row's group.
    Block {
        groups: Arc<Groups>,
        level: usize,
        row: u32,
        column: Option<u32>,
    },
}

impl Focus {
    pub fn holds(&self, pair: Pair) -> bool {
        match self {
            Self::Batch(batch) => batch.rows.iter().any(|picked| picked.0 == pair),
            Self::Node(node) => pair.source == *node || pair.target == *node,
            Self::Block {
                groups,
                level,
                row,
                column,
            } => {
                let level = &groups.levels[*level];
                let [from, to] = [pair.source, pair.target].map(|end| level.group_of[end as usize]);
                match *column {
                    Some(column) if level.directed => (from, to) == (*row, column),
                    Some(column) => (from, to) == (*row, column) || (to, from) == (*row, column),
                    None => from == *row || to == *row,
                }
            }
        }
    }
}

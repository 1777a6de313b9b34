//! What is known of pairs beside their measurements. It moves the learned odds, and never enters the posterior.

use std::sync::Arc;

use super::pair::{NodeId, Pair};

/// The value of a pair that has none. It lies below all others.
pub const GAP: f32 = f32::MIN;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Side {
    pub tables: Vec<Arc<PairTable>>,
    /// Sorted nodes that have no listed pair, and were not there when the others were measured.
    pub new_nodes: Vec<NodeId>,
}

/// What one file says.
#[derive(Debug, PartialEq)]
pub struct PairTable {
    /// Without its folders.
    pub file: String,
    /// A similarity has one column, from 0 for far to 1 for the same. Its pairs lead from each node to its nearest
    /// among the nodes that have edges.
    pub is_similarity: bool,
    /// Sorted, and without repeats.
    pub pairs: Vec<Pair>,
    pub columns: Vec<PairColumn>,
}

#[derive(Debug, Default, PartialEq)]
pub struct PairColumn {
    pub name: String,
    /// For each pair: a number, a position among the classes, or [`GAP`].
    pub values: Vec<f32>,
    /// Empty for numbers.
    pub classes: Vec<String>,
}

impl Side {
    pub fn is_new(&self, node: NodeId) -> bool {
        self.new_nodes.binary_search(&node).is_ok()
    }

    pub fn has_new_end(&self, pair: Pair) -> bool {
        self.is_new(pair.source) || self.is_new(pair.target)
    }

    pub fn add_new_nodes(&mut self, nodes: impl IntoIterator<Item = NodeId>) {
        self.new_nodes.extend(nodes);
        self.new_nodes.sort_unstable();
        self.new_nodes.dedup();
    }

    /// Each column with its table.
    pub fn columns(&self) -> impl Iterator<Item = (&PairTable, &PairColumn)> {
        (self.tables.iter()).flat_map(|table| table.columns.iter().map(|column| (&**table, column)))
    }

    pub(super) fn check(&self, nodes: usize) -> Result<(), String> {
        let is_sound = |(table, column): (&PairTable, &PairColumn)| {
            let suits = |&value: &f32| match column.classes.len() {
                _ if table.is_similarity => (0.0..=1.0).contains(&value),
                0 => value.is_finite(),
                classes => value == GAP || (0.0..classes as f32).contains(&value),
            };
            column.values.len() == table.pairs.len() && column.values.iter().all(suits)
        };
        let has_nodes = |table: &Arc<PairTable>| {
            table.pairs.is_sorted_by(|a, b| a < b)
                && table
                    .pairs
                    .iter()
                    .all(|pair| (pair.source.max(pair.target) as usize) < nodes)
        };
        let suits = self.columns().all(is_sound)
            && self.tables.iter().all(has_nodes)
            && self.new_nodes.is_sorted_by(|a, b| a < b)
            && self.new_nodes.iter().all(|&node| (node as usize) < nodes);
        suits
            .then_some(())
            .ok_or_else(|| "the features or similarities do not suit the nodes".into())
    }
}

impl PairTable {
    /// Of the pair, or else of its reverse.
    pub fn value(&self, column: &PairColumn, pair: Pair) -> Option<f32> {
        let own = |pair| {
            Some(column.values[self.pairs.binary_search(&pair).ok()?]).filter(|&value| value != GAP)
        };
        own(pair).or_else(|| own(pair.reversed()))
    }
}

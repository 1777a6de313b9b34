//! What a node list or a graph file says of the nodes beside their names.

use super::columns::position_of;
use super::values::{is_na, plain};
use crate::data::limits::MAX_ATTRIBUTES;
use crate::data::{Attribute, NodeId, NodeTable};

/// Attributes that may give the two kinds, best first.
pub const KIND_NAMES: [&str; 4] = ["bipartite", "type", "mode", "kind"];
/// Those that may be a node's name, best first.
pub const LABEL_NAMES: [&str; 3] = ["label", "name", DRAWN_LABEL];
/// The text that a drawing program shows on a node.
pub const DRAWN_LABEL: &str = "drawnlabel";

/// Each list is by node. It may stop short, and is empty where there is no value.
#[derive(Default)]
pub struct Details {
    /// The file's own ids, once labels have become the names.
    pub ids: Vec<String>,
    pub labels: Vec<String>,
    pub columns: Vec<(String, Vec<String>)>,
    pub has_too_many: bool,
}

pub fn put(values: &mut Vec<String>, node: NodeId, value: &str) {
    let node = node as usize;
    values.resize(values.len().max(node + 1), String::new());
    if values[node].is_empty() {
        value.clone_into(&mut values[node]);
    }
}

impl Details {
    /// A node keeps the first value that it is given.
    pub fn set(&mut self, node: NodeId, name: &str, value: &str) {
        let known = self.columns.iter().position(|column| column.0 == name);
        let has_role = || {
            KIND_NAMES
                .iter()
                .chain(&LABEL_NAMES)
                .any(|role| *role == plain(name))
        };
        let position = match known {
            Some(position) => position,
            None if self.columns.len() >= MAX_ATTRIBUTES && !has_role() => {
                return self.has_too_many = true;
            }
            None => {
                self.columns.push((name.into(), Vec::new()));
                self.columns.len() - 1
            }
        };
        put(&mut self.columns[position].1, node, value);
    }

    fn position(&self, name: &str) -> Option<usize> {
        position_of(self.columns.iter().map(|own| &own.0), name)
    }

    pub fn column(&self, name: &str) -> Option<&[String]> {
        Some(&self.columns[self.position(name)?].1)
    }

    pub fn take_column(&mut self, name: &str) -> Option<Vec<String>> {
        Some(self.columns.remove(self.position(name)?).1)
    }

    pub fn lists(&mut self) -> impl Iterator<Item = &mut Vec<String>> {
        let columns = self.columns.iter_mut().map(|column| &mut column.1);
        columns
            .chain([&mut self.ids, &mut self.labels])
            .filter(|list| !list.is_empty())
    }

    pub fn into_table(mut self, names: &[String]) -> NodeTable {
        self.lists()
            .for_each(|list| list.resize(names.len(), String::new()));
        let attributes = self.columns.iter().map(|(name, values)| {
            let cells = values.iter().map(|cell| cell.trim());
            // "none" and "-" are classes in their own right more often than gaps.
            let is_gap =
                |cell: &str| is_na(cell) && !cell.eq_ignore_ascii_case("none") && cell != "-";
            Attribute::new(
                name.clone(),
                cells.map(|cell| if is_gap(cell) { "" } else { cell }),
            )
        });
        let attributes = attributes
            .filter(|attribute| !attribute.values().is_empty())
            .collect();
        NodeTable::new(names, self.ids, self.labels, attributes)
    }
}

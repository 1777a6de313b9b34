//! Finds a node by what a user calls it.

use rustc_hash::FxHashMap;

use super::measurements::Measurements;
use super::pair::NodeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NotFound {
    Unknown,
    /// It is the label of several nodes.
    Shared,
}

/// A name comes before an id or a label.
pub struct NodeFinder<'a>(FxHashMap<&'a str, Result<NodeId, NotFound>>);

impl<'a> NodeFinder<'a> {
    pub fn new(data: &'a Measurements) -> Self {
        let mut known = FxHashMap::default();
        for node in 0..data.node_count() as NodeId {
            for alias in data.node_table.aliases(node).chain([data.label(node)]) {
                let found = known.entry(alias).or_insert(Ok(node));
                if *found != Ok(node) {
                    *found = Err(NotFound::Shared);
                }
            }
        }
        known.extend(data.names.iter().map(String::as_str).zip((0..).map(Ok)));
        Self(known)
    }

    pub fn find(&self, name: &str) -> Result<NodeId, NotFound> {
        self.0.get(name).copied().unwrap_or(Err(NotFound::Unknown))
    }
}

//! Small networks for unit tests.

use super::measurements::Measurements;
use super::pair::{Evidence, NodeId, Pair};

impl Measurements {
    /// The nodes are named by their numbers, and each unlisted pair was measured once.
    pub(crate) fn numbered(nodes: usize, directed: bool, listed: Vec<(Pair, Evidence)>) -> Self {
        let names = (0..nodes).map(|node| node.to_string()).collect();
        Self::new(names, directed, listed, Evidence::Trials { n: 1, x: 0 })
    }

    /// The same, where just these pairs were seen.
    pub(crate) fn seen_once(
        nodes: usize,
        directed: bool,
        edges: impl IntoIterator<Item = (NodeId, NodeId)>,
    ) -> Self {
        let seen = |(a, b)| (Pair::new(a, b, directed), Evidence::Trials { n: 1, x: 1 });
        Self::numbered(nodes, directed, edges.into_iter().map(seen).collect())
    }
}

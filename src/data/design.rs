//! What the user says of the study beside its results: who was asked, for how many names, and what cannot be.

use super::pair::{NodeId, Pair};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Design {
    /// For each node, whether its pairs were measured. Empty if all were, or if the observers say whose.
    pub asked: Vec<bool>,
    /// Whether a node answers only for the pairs that start at it, and not for all that it is an end of.
    pub is_by_sources: bool,
    pub cap: Option<Cap>,
    /// Sorted pairs that cannot be edges. None is listed, a loop or within a kind.
    pub forbidden: Vec<Pair>,
}

/// A limit on the names that anyone could give.
#[derive(Clone, Debug, PartialEq)]
pub struct Cap {
    pub most: u32,
    /// How many each node gave.
    pub named: Vec<u32>,
}

impl Design {
    /// Whether a node gave as many names as it could, and so may have had more.
    pub fn is_capped(&self, node: NodeId) -> bool {
        (self.cap.as_ref()).is_some_and(|cap| cap.named[node as usize] >= cap.most)
    }

    #[inline]
    pub fn forbids(&self, pair: Pair) -> bool {
        !self.forbidden.is_empty() && self.forbidden.binary_search(&pair).is_ok()
    }
}

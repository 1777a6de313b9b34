//! One checked set of measurements of a network.

use serde::{Deserialize, Serialize};

/// The position of a node in the list of names.
pub type NodeId = u32;

/// Two different nodes. In an undirected network `source < target`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Pair {
    pub source: NodeId,
    pub target: NodeId,
}

impl Pair {
    /// Puts the ends of an undirected pair in order.
    pub fn new(source: NodeId, target: NodeId, directed: bool) -> Self {
        if directed || source < target {
            Self { source, target }
        } else {
            Self {
                source: target,
                target: source,
            }
        }
    }
}

/// What the data say about one pair.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Evidence {
    /// Measured `n` times and seen `x` times; `n = 0` means not measured.
    Counts {
        /// Times measured.
        n: u32,
        /// Times seen.
        x: u32,
    },
    /// A probability of being an edge that came with the data.
    Score(f64),
}

impl Evidence {
    /// Whether the pair is in the observed network: x > 0 or Q > ½.
    pub fn is_observed(self) -> bool {
        match self {
            Self::Counts { x, .. } => x > 0,
            Self::Score(q) => q > 0.5,
        }
    }

    /// Whether anything speaks for an edge: x > 0 or Q > 0.
    pub fn is_positive(self) -> bool {
        match self {
            Self::Counts { x, .. } => x > 0,
            Self::Score(q) => q > 0.0,
        }
    }
}

/// Named nodes and the evidence on each pair of them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Measurements {
    pub(crate) names: Vec<String>,
    pub(crate) directed: bool,
    /// Sorted by pair, without repeats, loops or impossible pairs; all of `unlisted`'s variant.
    pub(crate) listed: Vec<(Pair, Evidence)>,
    /// Stands for every possible pair that is not listed. As counts, it has x = 0.
    pub(crate) unlisted: Evidence,
    /// In a two-mode network, the kind of each node. Pairs within a kind are impossible.
    pub(crate) kinds: Option<Vec<bool>>,
}

impl Measurements {
    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.names.len()
    }

    /// Whether a → b and b → a are different pairs.
    pub fn is_directed(&self) -> bool {
        self.directed
    }

    pub(crate) fn pair(&self, source: NodeId, target: NodeId) -> Pair {
        Pair::new(source, target, self.directed)
    }

    /// Whether the two nodes may share an edge.
    pub(crate) fn is_possible(&self, pair: Pair) -> bool {
        let same_kind =
            |kinds: &Vec<bool>| kinds[pair.source as usize] == kinds[pair.target as usize];
        pair.source != pair.target && !self.kinds.as_ref().is_some_and(same_kind)
    }

    /// How many pairs may share an edge.
    pub(crate) fn possible_pairs(&self) -> u64 {
        let nodes = self.names.len() as u64;
        let unordered = match &self.kinds {
            Some(kinds) => {
                let first = kinds.iter().filter(|&&kind| kind).count() as u64;
                first * (nodes - first)
            }
            None => nodes * nodes.saturating_sub(1) / 2,
        };
        if self.directed {
            2 * unordered
        } else {
            unordered
        }
    }

    /// The evidence on a possible pair, listed or not.
    pub(crate) fn evidence(&self, pair: Pair) -> Evidence {
        match self
            .listed
            .binary_search_by_key(&pair, |&(listed, _)| listed)
        {
            Ok(index) => self.listed[index].1,
            Err(_) => self.unlisted,
        }
    }

    /// The listed pairs of the observed network, in order.
    pub(crate) fn observed(&self) -> impl Iterator<Item = Pair> + '_ {
        self.listed
            .iter()
            .filter(|(_, evidence)| evidence.is_observed())
            .map(|&(pair, _)| pair)
    }
}

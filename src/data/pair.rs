//! Pairs of nodes, and what may be known of one.

use super::limits::MAX_COUNT;

/// The position of a node in the list of names.
pub type NodeId = u32;

/// Two different nodes. In an undirected network `source < target`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pair {
    pub source: NodeId,
    pub target: NodeId,
}

impl Pair {
    pub(crate) fn other_end(self, node: NodeId) -> NodeId {
        if self.source == node {
            self.target
        } else {
            self.source
        }
    }

    pub(crate) fn reversed(self) -> Self {
        Self {
            source: self.target,
            target: self.source,
        }
    }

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
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Evidence {
    /// Measured `n` times and seen `x` times; `n = 0` means not measured.
    Trials {
        /// Times measured.
        n: u32,
        /// Times seen.
        x: u32,
    },
    /// A probability of being an edge that came with the data.
    Probability(f64),
}

impl Evidence {
    /// Whether the pair is in the observed network: x > 0 or Q > ½.
    pub fn is_observed(self) -> bool {
        match self {
            Self::Trials { x, .. } => x > 0,
            Self::Probability(q) => q > 0.5,
        }
    }

    /// Whether anything speaks for an edge: x > 0 or Q > 0.
    pub fn is_positive(self) -> bool {
        match self {
            Self::Trials { x, .. } => x > 0,
            Self::Probability(q) => q > 0.0,
        }
    }

    pub(crate) fn is_probability(self) -> bool {
        matches!(self, Self::Probability(_))
    }

    /// Times measured; 0 for a probability.
    pub(crate) fn trials(self) -> u32 {
        match self {
            Self::Trials { n, .. } => n,
            Self::Probability(_) => 0,
        }
    }

    /// Times seen; 0 for a probability.
    pub(crate) fn sightings(self) -> u32 {
        match self {
            Self::Trials { x, .. } => x,
            Self::Probability(_) => 0,
        }
    }

    /// Refuses values that no measurement can give, with the reason.
    pub(crate) fn check(self) -> Result<(), String> {
        match self {
            Self::Trials { n, .. } if n > MAX_COUNT => {
                Err(format!("n = {n} is above the limit of {MAX_COUNT}"))
            }
            Self::Trials { n, x } if x > n => Err(format!(
                "x = {x} is above n = {n}, but a pair cannot be seen more often than it was measured"
            )),
            Self::Probability(q) if !(0.0..=1.0).contains(&q) => {
                Err(format!("q = {q} is not a probability from 0 to 1"))
            }
            _ => Ok(()),
        }
    }
}

impl std::fmt::Display for Evidence {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Trials { n, x } => write!(f, "n = {n}, x = {x}"),
            Self::Probability(q) => write!(f, "q = {q}"),
        }
    }
}

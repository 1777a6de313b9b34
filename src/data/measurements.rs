//! One checked set of measurements of a network.

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::limits::{MAX_COUNT, MAX_NODES, MAX_TOTAL_COUNT};
use crate::text::quoted;

/// The position of a node in the list of names.
pub type NodeId = u32;

/// Two different nodes. In an undirected network `source < target`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Evidence {
    /// Measured `n` times and seen `x` times; `n = 0` means not measured.
    Counts {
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
            Self::Counts { x, .. } => x > 0,
            Self::Probability(q) => q > 0.5,
        }
    }

    /// Whether anything speaks for an edge: x > 0 or Q > 0.
    pub fn is_positive(self) -> bool {
        match self {
            Self::Counts { x, .. } => x > 0,
            Self::Probability(q) => q > 0.0,
        }
    }

    pub(crate) fn is_probability(self) -> bool {
        matches!(self, Self::Probability(_))
    }

    /// Times measured; 0 for a probability.
    pub(crate) fn trials(self) -> u32 {
        match self {
            Self::Counts { n, .. } => n,
            Self::Probability(_) => 0,
        }
    }

    /// Refuses values that no measurement can give, with the reason.
    pub(crate) fn check(self) -> Result<(), String> {
        match self {
            Self::Counts { n, .. } if n > MAX_COUNT => {
                Err(format!("n = {n} is above the limit of {MAX_COUNT}"))
            }
            Self::Counts { n, x } if x > n => Err(format!(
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
            Self::Counts { n, x } => write!(f, "n = {n}, x = {x}"),
            Self::Probability(q) => write!(f, "q = {q}"),
        }
    }
}

/// Named nodes and the evidence on each pair of them.
#[derive(Clone, Debug, PartialEq)]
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
    /// Puts the pairs in order, then applies [`Self::check`].
    pub(crate) fn new(
        names: Vec<String>,
        directed: bool,
        mut listed: Vec<(Pair, Evidence)>,
        unlisted: Evidence,
        kinds: Option<Vec<bool>>,
    ) -> Result<Self, String> {
        for (pair, _) in &mut listed {
            *pair = Pair::new(pair.source, pair.target, directed);
        }
        listed.sort_unstable_by_key(|&(pair, _)| pair);
        let data = Self {
            names,
            directed,
            listed,
            unlisted,
            kinds,
        };
        data.check().map(|()| data)
    }

    /// Tests all that the other methods rely on. Saved values must pass it before use.
    pub(crate) fn check(&self) -> Result<(), String> {
        self.check_nodes()?;
        self.unlisted.check()?;
        if self.unlisted.is_observed() {
            return Err("unlisted pairs must have x = 0, or q of at most 0.5".into());
        }
        self.check_listed()?;
        let listed: u128 = (self.listed.iter())
            .map(|(_, evidence)| u128::from(evidence.trials()))
            .sum();
        let unlisted = u128::from(self.unlisted_pairs()) * u128::from(self.unlisted.trials());
        if listed + unlisted > u128::from(MAX_TOTAL_COUNT) {
            return Err(format!(
                "all pairs together have more than {MAX_TOTAL_COUNT} measurements"
            ));
        }
        Ok(())
    }

    fn check_nodes(&self) -> Result<(), String> {
        let nodes = self.names.len();
        if !(2..=MAX_NODES).contains(&nodes) {
            return Err(format!(
                "a network needs 2 to {MAX_NODES} nodes, and this has {nodes}"
            ));
        }
        let mut seen = FxHashSet::with_capacity_and_hasher(nodes, FxBuildHasher);
        if let Some(name) = self.names.iter().find(|name| !seen.insert(name.as_str())) {
            return Err(format!("two nodes are named {}", quoted(name)));
        }
        match &self.kinds {
            Some(kinds) if kinds.len() != nodes => Err("not every node has a kind".into()),
            Some(_) if self.possible_pairs() == 0 => Err("all nodes are of one kind".into()),
            _ => Ok(()),
        }
    }

    fn check_listed(&self) -> Result<(), String> {
        let mut previous = None;
        for &(pair, evidence) in &self.listed {
            if pair.source.max(pair.target) as usize >= self.names.len() {
                return Err("a pair names a node that does not exist".into());
            }
            let fault = if !self.is_possible(pair) {
                Err("it is a loop, or joins two nodes of one kind".into())
            } else if previous >= Some(pair) || pair != self.pair(pair.source, pair.target) {
                Err("it is repeated or out of order".into())
            } else if evidence.is_probability() != self.unlisted.is_probability() {
                Err("counts and scores are mixed".into())
            } else {
                evidence.check()
            };
            fault.map_err(|fault| format!("pair {}: {fault}", self.describe(pair)))?;
            previous = Some(pair);
        }
        Ok(())
    }

    /// The pair's two names, for a message.
    pub(crate) fn describe(&self, pair: Pair) -> String {
        let name = |node: NodeId| quoted(&self.names[node as usize]);
        let link = if self.directed { "->" } else { "-" };
        format!("{} {link} {}", name(pair.source), name(pair.target))
    }

    /// Finds nodes by name.
    pub(crate) fn ids(&self) -> FxHashMap<&str, NodeId> {
        self.names.iter().map(String::as_str).zip(0..).collect()
    }

    /// How many possible pairs are not listed.
    pub(crate) fn unlisted_pairs(&self) -> u64 {
        self.possible_pairs() - self.listed.len() as u64
    }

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

    /// Whether a pair is possible, and has no evidence of its own.
    pub(crate) fn is_unlisted(&self, pair: Pair) -> bool {
        self.is_possible(pair)
            && (self.listed.binary_search_by_key(&pair, |listed| listed.0)).is_err()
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

//! One checked set of measurements of a network.

use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::counts::Counts;
use super::design::Design;
use super::limits::{MAX_NODES, MAX_TOTAL_COUNT};
use super::node_table::{Attribute, NodeTable};
use super::observers::{Observer, Observers};
use super::pair::{Evidence, NodeId, Pair};
use super::side::Side;
use crate::counts::CountLaw;
use crate::text::quoted;

/// Named nodes and the evidence on each pair of them.
#[derive(Clone, Debug, PartialEq)]
pub struct Measurements {
    pub(crate) names: Vec<String>,
    pub(crate) directed: bool,
    /// Sorted by pair, without repeats, loops or impossible pairs; all of `unlisted`'s variant.
    pub(crate) listed: Vec<(Pair, Evidence)>,
    /// Stands for every possible pair that is not listed. As counts, it has x = 0. With respondents it
    /// is that on a pair that had all looks: see [`Self::evidence_if_unlisted`].
    pub(crate) unlisted: Evidence,
    /// In a two-mode network, the kind of each node. Pairs within a kind are impossible.
    pub(crate) kinds: Option<Vec<bool>>,
    /// Who made the measurements. The evidence on a pair is the sum over them.
    pub(crate) observers: Option<Observers>,
    pub(crate) counts: Option<Counts>,
    pub(crate) design: Design,
    pub(crate) node_table: NodeTable,
    pub(crate) side: Side,
}

impl Measurements {
    /// Puts the pairs in order. It has neither kinds, observers, counts nor attributes, and is not checked.
    pub(crate) fn new(
        names: Vec<String>,
        directed: bool,
        mut listed: Vec<(Pair, Evidence)>,
        unlisted: Evidence,
    ) -> Self {
        for (pair, _) in &mut listed {
            *pair = Pair::new(pair.source, pair.target, directed);
        }
        listed.sort_unstable_by_key(|&(pair, _)| pair);
        Self {
            names,
            directed,
            listed,
            unlisted,
            kinds: None,
            observers: None,
            counts: None,
            design: Design::default(),
            node_table: NodeTable::default(),
            side: Side::default(),
        }
    }

    /// Tests all that the other methods rely on. Saved values must pass it before use.
    pub(crate) fn check(&self) -> Result<(), String> {
        self.check_nodes()?;
        self.unlisted.check()?;
        if self.unlisted.is_observed() {
            return Err("unlisted pairs must have x = 0, or q of at most 0.5".into());
        }
        self.check_design()?;
        self.check_listed()?;
        self.node_table.check(self.names.len())?;
        self.side.check(self.names.len())?;
        if let Some(observers) = &self.observers {
            observers.check(&self.listed, self.unlisted)?;
        }
        if let Some(counts) = &self.counts {
            if self.unlisted.trials() > 1 || self.observers.is_some() {
                return Err("counts cannot be mixed with trials or observers".into());
            }
            counts.check(&self.listed, self.names.len())?;
        }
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
            Some(kinds) if kinds.iter().all(|&kind| kind == kinds[0]) => {
                Err("all nodes are of one kind".into())
            }
            _ => Ok(()),
        }
    }

    fn check_design(&self) -> Result<(), String> {
        let (
            Design {
                asked,
                is_by_sources,
                cap,
                forbidden,
            },
            nodes,
        ) = (&self.design, self.node_count());
        let suits = (asked.is_empty()
            || (asked.len() == nodes
                && self.observers.is_none()
                && !self.unlisted.is_probability()))
            && (self.directed || !is_by_sources)
            && self
                .survey()
                .is_none_or(|survey| survey.is_by_sources == *is_by_sources)
            && cap.iter().all(|cap| {
                cap.most > 0
                    && cap.named.len() == nodes
                    && cap.named.iter().all(|&names| (names as usize) < 2 * nodes)
            })
            && forbidden.is_sorted_by(|a, b| a < b)
            && forbidden
                .iter()
                .all(|&pair| self.has_pair(pair) && self.joins_partners(pair));
        suits
            .then_some(())
            .ok_or_else(|| "the respondents or the forbidden pairs do not suit the nodes".into())
    }

    fn check_listed(&self) -> Result<(), String> {
        let mut previous = None;
        for &(pair, evidence) in &self.listed {
            if pair.source.max(pair.target) as usize >= self.names.len() {
                return Err("a pair names a node that does not exist".into());
            }
            let fault = if !self.is_possible(pair) {
                Err("it is a loop, is forbidden, or joins two nodes of one kind".into())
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

    /// Takes sorted pairs, none of which was seen, out of the possible ones.
    pub(crate) fn forbid(&mut self, pairs: Vec<Pair>) -> Result<(), String> {
        self.design.forbidden = pairs;
        let stays: Vec<_> = self
            .listed
            .iter()
            .map(|listed| !self.design.forbids(listed.0))
            .collect();
        fn kept<T: Copy>(items: &[T], stays: &[bool]) -> Vec<T> {
            items
                .iter()
                .zip(stays)
                .filter(|own| *own.1)
                .map(|own| *own.0)
                .collect()
        }
        self.listed = kept(&self.listed, &stays);
        if let Some(counts) = &mut self.counts {
            counts.independent = kept(&counts.independent, &stays);
            (counts.seen, counts.pair_efforts) = (
                kept(&counts.seen, &stays),
                kept(&counts.pair_efforts, &stays),
            );
        }
        if let Some(observers) = &mut self.observers {
            observers.drop_reports(|pair| self.design.forbids(pair));
        }
        self.check()
    }

    /// What to call a node where people read it.
    pub(crate) fn label(&self, node: NodeId) -> &str {
        let shown = self.node_table.shown.get(node as usize);
        shown.unwrap_or(&self.names[node as usize])
    }

    /// False for names, for one value, and for the kinds of a two-mode network.
    pub(crate) fn tells_nodes_apart(&self, attribute: &Attribute) -> bool {
        // With more values than this for each node that has one, texts are names.
        const MOST_VALUES: f64 = 0.8;
        let (codes, values) = (attribute.codes(), attribute.values().len());
        let valued = codes.iter().filter(|&&code| code > 0).count();
        let is_kind = |(node, &code): (NodeId, &u32)| {
            code > 0 && (code == codes[0]) == (self.is_second_kind(node) == self.is_second_kind(0))
        };
        let are_names =
            values as f64 > MOST_VALUES * valued as f64 && attribute.numbers().is_none();
        values > 1 && !are_names && !(values == 2 && (0..).zip(codes).all(is_kind))
    }

    pub(crate) fn has_labels(&self) -> bool {
        !self.node_table.shown.is_empty()
    }

    /// The same for the observer at this position.
    pub(crate) fn observer_label(&self, position: usize) -> &str {
        let Some(member) = self.observers.as_ref().map(|all| &all.members()[position]) else {
            return "";
        };
        let own = member
            .node
            .filter(|&node| self.names[node as usize] == member.name);
        own.map_or(&member.name, |node| self.label(node))
    }

    /// The pair's two labels, for a message.
    pub(crate) fn describe(&self, pair: Pair) -> String {
        let name = |node: NodeId| quoted(self.label(node));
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

    /// As people read it. Without directions, the end that is of the first node's kind comes first.
    pub(crate) fn shown_ends(&self, Pair { source, target }: Pair) -> [NodeId; 2] {
        let is_swapped = !self.directed && self.is_second_kind(source) != self.is_second_kind(0);
        if is_swapped {
            [target, source]
        } else {
            [source, target]
        }
    }

    /// Whether a loaded pair names two nodes, in the order in which they are kept.
    pub(crate) fn has_pair(&self, pair: Pair) -> bool {
        (pair.source.max(pair.target) as usize) < self.node_count()
            && pair == self.pair(pair.source, pair.target)
    }

    /// Whether the two nodes may share an edge.
    #[inline]
    pub(crate) fn is_possible(&self, pair: Pair) -> bool {
        self.joins_partners(pair) && !self.design.forbids(pair)
    }

    /// Whether the pair is neither a loop nor within a kind.
    #[inline]
    pub(crate) fn joins_partners(&self, Pair { source, target }: Pair) -> bool {
        source != target
            && (self.kinds.is_none() || self.is_second_kind(source) != self.is_second_kind(target))
    }

    #[inline]
    pub(crate) fn is_second_kind(&self, node: NodeId) -> bool {
        self.kinds
            .as_ref()
            .is_some_and(|kinds| kinds[node as usize])
    }

    /// Whether a pair is possible, and has no evidence of its own.
    pub(crate) fn is_unlisted(&self, pair: Pair) -> bool {
        self.is_possible(pair) && self.position(pair).is_none()
    }

    /// Among the listed pairs.
    pub(crate) fn position(&self, pair: Pair) -> Option<usize> {
        (self.listed.binary_search_by_key(&pair, |listed| listed.0)).ok()
    }

    /// This and the next are absent unless the data hold counts.
    pub(crate) fn count(&self, pair: Pair) -> Option<u32> {
        let counts = self.counts.as_ref()?;
        Some(self.position(pair).map_or(0, |index| counts.seen[index]))
    }

    pub(crate) fn count_law(&self) -> Option<&Arc<CountLaw>> {
        let counts = self.counts.as_ref()?;
        Some(counts.law(&self.listed, self.node_count(), self.possible_pairs()))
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
        (unordered << u32::from(self.directed)) - self.design.forbidden.len() as u64
    }

    /// The evidence on a possible pair, listed or not.
    pub(crate) fn evidence(&self, pair: Pair) -> Evidence {
        match self.position(pair) {
            Some(index) => self.listed[index].1,
            None => self.evidence_if_unlisted(pair),
        }
    }

    /// Empty unless the data say who measured.
    pub(crate) fn observer_members(&self) -> &[Observer] {
        self.observers.as_ref().map_or(&[], Observers::members)
    }

    /// The nodes that one end of a possible pair comes from, and those that the other does.
    pub(crate) fn sides(&self) -> [Vec<NodeId>; 2] {
        let nodes = 0..self.node_count() as NodeId;
        match &self.kinds {
            Some(kinds) => nodes.partition(|&node| kinds[node as usize]).into(),
            None => [nodes.clone().collect(), nodes.collect()],
        }
    }

    /// Every possible pair, once.
    pub(crate) fn all_pairs(&self) -> impl Iterator<Item = Pair> + '_ {
        let [sources, targets] = self.sides();
        let from = move |source: NodeId| {
            let others =
                (targets.iter()).filter(|&&target| self.kinds.is_some() || source < target);
            let ways = 1 + usize::from(self.directed);
            let both = |&target| {
                [self.pair(source, target), self.pair(target, source)]
                    .into_iter()
                    .take(ways)
            };
            others.flat_map(both).collect::<Vec<_>>()
        };
        (sources.into_iter().flat_map(from)).filter(|&pair| !self.design.forbids(pair))
    }

    /// The observers, unless the unlisted pairs count as measured and it is not known by whom.
    pub(crate) fn accountable_observers(&self) -> Option<&Observers> {
        self.observers.as_ref().filter(|all| {
            all.is_survey()
                || self.unlisted_pairs() == 0
                || self.unlisted.trials() == all.common_looks()
        })
    }

    /// The listed pairs of the observed network, in order.
    pub(crate) fn observed(&self) -> impl Iterator<Item = Pair> + '_ {
        self.listed
            .iter()
            .filter(|(_, evidence)| evidence.is_observed())
            .map(|&(pair, _)| pair)
    }
}

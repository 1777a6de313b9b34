//! The nodes numbered by their names, so that the order of a file's rows leaves no trace.

use super::counts::Counts;
use super::design::Design;
use super::measurements::Measurements;
use super::node_table::{Attribute, NodeTable};
use super::observers::{Observer, Observers};
use super::pair::{NodeId, Pair};

pub struct Numbering {
    /// For each node of the data, its place among the sorted names.
    places: Vec<NodeId>,
    nodes: Vec<NodeId>,
    directed: bool,
}

impl Numbering {
    pub fn by_names(data: &Measurements) -> Self {
        let mut nodes: Vec<NodeId> = (0..data.node_count() as NodeId).collect();
        nodes.sort_unstable_by_key(|&node| &data.names[node as usize]);
        let mut places = vec![0; nodes.len()];
        (0..)
            .zip(&nodes)
            .for_each(|(place, &node)| places[node as usize] = place);
        Self {
            places,
            nodes,
            directed: data.directed,
        }
    }

    pub fn place(&self, node: NodeId) -> NodeId {
        self.places[node as usize]
    }

    pub fn node(&self, place: NodeId) -> NodeId {
        self.nodes[place as usize]
    }

    pub fn forth(&self, pair: Pair) -> Pair {
        Pair::new(
            self.place(pair.source),
            self.place(pair.target),
            self.directed,
        )
    }

    pub fn back(&self, pair: Pair) -> Pair {
        Pair::new(
            self.node(pair.source),
            self.node(pair.target),
            self.directed,
        )
    }

    /// The evidence, the counts, the kinds and the attributes under the new numbers. Names, efforts, caps,
    /// reports, features and similarities are left out.
    pub fn apply(&self, data: &Measurements) -> Measurements {
        let listed = data
            .listed
            .iter()
            .map(|&(pair, evidence)| (self.forth(pair), evidence));
        let names = vec![String::new(); self.nodes.len()];
        let attribute = |own: &Attribute| {
            Attribute::new(
                own.name.clone(),
                self.nodes
                    .iter()
                    .map(|&node| own.value(node).unwrap_or_default()),
            )
        };
        let attributes = data.node_table.attributes.iter().map(attribute).collect();
        let respondent = |own: &Observer| Observer {
            node: own.node.map(|node| self.place(node)),
            ..own.clone()
        };
        let survey = data
            .survey()
            .map(|survey| survey.members().iter().map(respondent).collect());
        let mut design = Design {
            asked: (self.nodes.iter())
                .filter_map(|&node| data.design.asked.get(node as usize).copied())
                .collect(),
            is_by_sources: data.design.is_by_sources,
            cap: None,
            forbidden: data
                .design
                .forbidden
                .iter()
                .map(|&pair| self.forth(pair))
                .collect(),
        };
        design.forbidden.sort_unstable();
        let mut renumbered = Measurements {
            kinds: data.kinds.as_ref().map(|kinds| {
                self.nodes
                    .iter()
                    .map(|&node| kinds[node as usize] == kinds[self.nodes[0] as usize])
                    .collect()
            }),
            observers: survey
                .and_then(|members| Observers::new(members, Vec::new(), names.len()).ok())
                .map(|survey| survey.by_sources(data.design.is_by_sources)),
            design,
            node_table: NodeTable::new(&names, Vec::new(), Vec::new(), attributes),
            ..Measurements::new(names, data.directed, listed.collect(), data.unlisted)
        };
        (renumbered.side).add_new_nodes(data.side.new_nodes.iter().map(|&node| self.place(node)));
        let count = |listed: &(Pair, _)| data.count(self.back(listed.0));
        let seen: Option<Vec<_>> = renumbered.listed.iter().map(count).collect();
        renumbered.counts = seen.map(|seen| Counts::new(seen, Vec::new(), Vec::new()));
        renumbered
    }
}

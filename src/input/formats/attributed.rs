//! Nodes and edges with named attributes, as GraphML, GEXF and GML have them.

use rustc_hash::FxHashMap;

use crate::data::NodeId;
use crate::input::draft::{Draft, Way};
use crate::input::error::{ReadError, Result};
use crate::input::meaning::{Cells, Meaning};
use crate::input::node_details::{DRAWN_LABEL, LABEL_NAMES};
use crate::input::options::ReadOptions;
use crate::input::values::{amount, plain};
use crate::text::quoted;

/// A node or an edge, by its position.
#[derive(Clone, Copy)]
pub enum Item {
    Node(NodeId),
    Edge(usize),
}

pub struct Edge {
    ends: [NodeId; 2],
    line: usize,
    /// Unstated until the edge or its graph says.
    pub way: Way,
    /// Each with the position of its name.
    values: Vec<(usize, String)>,
}

pub struct Graph<'a> {
    pub draft: &'a mut Draft,
    pub edges: Vec<Edge>,
    is_declared: Vec<bool>,

    node_defaults: Vec<(String, String)>,
    edge_names: FxHashMap<String, usize>,
    edge_defaults: FxHashMap<usize, String>,
}

impl<'a> Graph<'a> {
    pub fn new(draft: &'a mut Draft) -> Self {
        Self {
            draft,
            edges: Vec::new(),
            is_declared: Vec::new(),

            node_defaults: Vec::new(),
            edge_names: FxHashMap::default(),
            edge_defaults: FxHashMap::default(),
        }
    }

    pub fn add_node(&mut self, id: Option<&str>, line: usize) -> Result<Item> {
        let id = id.ok_or_else(|| ReadError::at(line, "a node has no id; give it one"))?;
        let node = self.draft.nodes.id(id, None, line)?;
        self.is_declared.resize(self.draft.nodes.count(), false);
        if std::mem::replace(&mut self.is_declared[node as usize], true) {
            return Err(ReadError::at(
                line,
                format!("two nodes have the id {}; change one", quoted(id)),
            ));
        }
        Ok(Item::Node(node))
    }

    pub fn add_edge(&mut self, ends: [Option<&str>; 2], way: Way, line: usize) -> Result<Item> {
        let [Some(source), Some(target)] = ends else {
            return Err(ReadError::at(
                line,
                "an edge lacks its source or target; add it",
            ));
        };
        let ends = self.draft.ends([source, target], false, line)?;
        self.edges.push(Edge {
            ends,
            line,
            way,
            values: Vec::new(),
        });
        Ok(Item::Edge(self.edges.len() - 1))
    }

    pub fn set(&mut self, item: Item, name: &str, value: &str) {
        match item {
            Item::Node(node) => self.draft.nodes.details.set(node, name, value),
            Item::Edge(edge) => {
                let name = self.edge_name(name);
                self.edges[edge].values.push((name, value.into()));
            }
        }
    }

    pub fn set_default(&mut self, is_for_edges: bool, name: &str, value: &str) {
        if is_for_edges {
            let name = self.edge_name(name);
            self.edge_defaults.insert(name, value.into());
        } else if !LABEL_NAMES.contains(&plain(name).as_str()) {
            self.node_defaults.push((name.into(), value.into()));
        }
    }

    fn edge_name(&mut self, name: &str) -> usize {
        let next = self.edge_names.len();
        self.edge_names
            .get(name)
            .copied()
            .unwrap_or_else(|| *self.edge_names.entry(name.into()).or_insert(next))
    }

    pub fn finish(mut self, options: &ReadOptions) -> Result<()> {
        self.check_ends()?;
        let mut names = vec![String::new(); self.edge_names.len()];
        for (name, position) in self.edge_names.drain() {
            names[position] = name;
        }
        let mut meaning = Meaning::new(names.clone(), &[], true, options)?;
        for edge in &self.edges {
            let all = |name| {
                edge.values
                    .iter()
                    .filter(move |value| value.0 == name)
                    .map(|value| &value.1)
            };
            if let Some((name, _)) = edge.values.iter().find(|(name, value)| {
                meaning.is_value(*name) && all(*name).any(|other| other != value)
            }) {
                return Err(ReadError::at(
                    edge.line,
                    format!(
                        "an edge has several values of {}, as over time; keep one, or use --pairs-only",
                        quoted(&names[*name])
                    ),
                ));
            }
            // An edge at any time is an edge.
            let size = |value: &str| amount(value).map(f64::abs);
            let own = |name| all(name).reduce(|a, b| if size(b) > size(a) { b } else { a });
            let cell = &|name| Some(own(name).or(self.edge_defaults.get(&name))?.as_str());
            let line = edge.line;
            meaning.add_row(edge.ends, edge.way, Cells { cell, line }, self.draft)?;
        }
        let nodes = &mut self.draft.nodes;
        for (name, value) in &self.node_defaults {
            (0..nodes.count()).for_each(|node| nodes.details.set(node as NodeId, name, value));
        }
        if options.label_column.is_none() {
            nodes.use_labels(&LABEL_NAMES, &mut self.draft.remarks);
        }
        nodes.details.take_column(DRAWN_LABEL);
        self.draft.find_kinds(options);
        meaning.finish(self.draft)
    }

    /// A file that declares no nodes at all is only a list of edges.
    fn check_ends(&self) -> Result<()> {
        let is_unknown = |&node: &NodeId| {
            !self.is_declared.is_empty() && self.is_declared.get(node as usize) != Some(&true)
        };
        match self
            .edges
            .iter()
            .find_map(|edge| Some((edge.ends.into_iter().find(is_unknown)?, edge.line)))
        {
            Some((node, line)) => {
                let id = quoted(&self.draft.nodes.names[node as usize]);
                Err(ReadError::at(
                    line,
                    format!(
                        "the edge ends at {id}, but no node has that id; add the node or correct the edge"
                    ),
                ))
            }
            None => Ok(()),
        }
    }
}

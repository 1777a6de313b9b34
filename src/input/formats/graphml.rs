//! GraphML, with the labels that yEd draws.

use rustc_hash::FxHashMap;

use super::attributed::{Graph, Item};
use super::xml::{self, Element, Visitor};
use crate::input::draft::{Draft, Way};
use crate::input::error::{ReadError, Result};
use crate::input::node_details::DRAWN_LABEL;
use crate::input::options::ReadOptions;

pub fn read(text: &str, draft: &mut Draft, options: &ReadOptions) -> Result<()> {
    xml::read::<Document>(text, draft, options)
}

#[derive(Default)]
struct Document {
    /// The attribute name for each key.
    names: FxHashMap<String, String>,
    /// The name of the key being declared, and what it is for.
    key: Option<(String, String)>,
    /// The default direction of each open graph.
    ways: Vec<Way>,
    /// The open nodes and edges.
    items: Vec<Item>,
    /// The open data elements, by attribute name. Elements inside them are not GraphML's.
    data: Vec<String>,
    graphs: usize,
    /// The open ports, whose data are not their node's.
    ports: usize,
}

impl Visitor for Document {
    fn open(&mut self, graph: &mut Graph, element: &Element) -> Result<()> {
        let inherited = self.ways.last().copied().unwrap_or(Way::Unstated);
        match element.name {
            "data" => {
                let key = element.get("key").unwrap_or("");
                self.data
                    .push(self.names.get(key).map_or(key, String::as_str).into());
            }
            _ if !self.data.is_empty() => {}
            "key" => {
                let id = element.get("id").unwrap_or("");
                // yEd's drawing data has no name.
                let blank = element.get("yfiles.type").map(|_| "");
                let name = element.get("attr.name").or(blank).unwrap_or(id);
                self.names.insert(id.into(), name.into());
                self.key = Some((name.into(), element.get("for").unwrap_or("all").into()));
            }
            "graph" => {
                self.graphs += usize::from(self.ways.is_empty());
                if self.graphs > 1 {
                    graph
                        .draft
                        .remarks
                        .warn("The file has several graphs. Only the first was read.");
                } else if !self.ways.is_empty() {
                    graph.draft.remarks.warn(
                        "Nested graphs were flattened. A node that holds a graph stays as a node.",
                    );
                }
                let stated = element.get("edgedefault").and_then(Way::named);
                self.ways.push(stated.unwrap_or(inherited));
            }
            "port" => self.ports += 1,
            _ if self.graphs > 1 => {}
            "node" => self
                .items
                .push(graph.add_node(element.get("id"), element.line)?),
            "edge" => {
                let own = element.get("directed").and_then(Way::flagged);
                let way = own.unwrap_or(inherited);
                let edge = graph.add_edge(element.ends(), way, element.line)?;
                self.items.push(edge);
            }
            "hyperedge" => {
                return Err(ReadError::at(
                    element.line,
                    "a hyperedge is not a pair; write it as edges, or as a node of a second kind",
                ));
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, graph: &mut Graph, name: &str, text: &str) -> Result<()> {
        let value = if text.trim().is_empty() { "" } else { text };
        match (name, self.items.last().filter(|_| self.ports == 0)) {
            ("data", item) => {
                let name = self.data.pop().unwrap_or_default();
                if let Some(&item) = item.filter(|_| !value.is_empty() && !name.is_empty()) {
                    graph.set(item, &name, value);
                }
            }
            ("NodeLabel" | "Label.Text", Some(&item @ Item::Node(_))) if !value.is_empty() => {
                graph.set(item, DRAWN_LABEL, value.trim())
            }
            _ if !self.data.is_empty() => {}
            ("default", _) if !value.is_empty() => {
                if let Some((name, domain)) = &self.key {
                    for (kind, is_for_edges) in [("node", false), ("edge", true)] {
                        if domain == kind || domain == "all" {
                            graph.set_default(is_for_edges, name, value);
                        }
                    }
                }
            }
            ("port", _) => self.ports -= 1,
            ("graph", _) => drop(self.ways.pop()),
            ("node" | "edge", _) => drop(self.items.pop()),
            _ => {}
        }
        Ok(())
    }
}

//! Gephi's GEXF, versions 1.0 to 1.3.

use rustc_hash::FxHashMap;

use super::attributed::{Graph, Item};
use super::xml::{self, Element, Visitor};
use crate::input::draft::{Draft, Way};
use crate::input::error::Result;
use crate::input::meaning::WEIGHT;
use crate::input::options::ReadOptions;

pub fn read(text: &str, draft: &mut Draft, options: &ReadOptions) -> Result<()> {
    let mut document = Document {
        graph: Graph::new(draft),
        titles: Default::default(),
        declares_for_edges: false,
        title: String::new(),
        way: Way::Edge,
        items: Vec::new(),
    };
    xml::walk(text, &mut document)?;
    document.graph.finish(options)
}

struct Document<'a> {
    graph: Graph<'a>,
    /// The titles of the node attributes and of the edge attributes, by id.
    titles: [FxHashMap<String, String>; 2],
    declares_for_edges: bool,
    /// The attribute being declared.
    title: String,
    way: Way,
    /// The open nodes and edges.
    items: Vec<Item>,
}

/// networkx writes an edge's own attribute `type` here too, which says nothing of direction.
fn way_of(kind: &str) -> Option<Way> {
    let kind = kind.to_lowercase();
    ["directed", "undirected", "mutual"]
        .contains(&kind.as_str())
        .then(|| Way::stated(kind == "directed"))
}

impl Document<'_> {
    fn enter(&mut self, item: Item, element: &Element, own_attribute: &str) {
        if let Some(value) = element.get(own_attribute) {
            self.graph.set(item, own_attribute, value);
        }
        self.items.push(item);
    }
}

impl Visitor for Document<'_> {
    fn open(&mut self, element: &Element) -> Result<()> {
        match element.name {
            "graph" => {
                self.way = element
                    .get("defaultedgetype")
                    .and_then(way_of)
                    .unwrap_or(Way::Edge);
                if element.get("mode") == Some("dynamic") {
                    self.graph.warn("The graph is dynamic. Its times were not used: an edge at any time is an edge.");
                }
            }
            "attributes" => self.declares_for_edges = element.get("class") == Some("edge"),
            "attribute" => {
                let id = element.get("id").unwrap_or("");
                self.title = element.get("title").unwrap_or(id).into();
                self.titles[usize::from(self.declares_for_edges)]
                    .insert(id.into(), self.title.clone());
            }
            "node" => {
                let node = self.graph.add_node(element.get("id"), element.line)?;
                self.enter(node, element, "label");
            }
            "edge" => {
                let way = element.get("type").and_then(way_of).unwrap_or(self.way);
                let edge = self.graph.add_edge(
                    [element.get("source"), element.get("target")],
                    way,
                    element.line,
                )?;
                self.enter(edge, element, WEIGHT);
            }
            "attvalue" => {
                if let (Some(&item), Some(id), Some(value)) = (
                    self.items.last(),
                    element.get("for").or(element.get("id")),
                    element.get("value"),
                ) {
                    let titles = &self.titles[usize::from(matches!(item, Item::Edge(_)))];
                    self.graph
                        .set(item, titles.get(id).map_or(id, String::as_str), value);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str, text: &str) -> Result<()> {
        match name {
            "default" => self
                .graph
                .set_default(self.declares_for_edges, &self.title, text.trim()),
            "node" | "edge" => drop(self.items.pop()),
            _ => {}
        }
        Ok(())
    }
}

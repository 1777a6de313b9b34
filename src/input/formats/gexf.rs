//! Gephi's GEXF, versions 1.0 to 1.3.

use rustc_hash::FxHashMap;

use super::attributed::{Graph, Item};
use super::xml::{self, Element, Visitor};
use crate::input::draft::{Draft, Way};
use crate::input::error::Result;
use crate::input::meaning::WEIGHT;
use crate::input::options::ReadOptions;

pub fn read(text: &str, draft: &mut Draft, options: &ReadOptions) -> Result<()> {
    xml::read::<Document>(text, draft, options)
}

#[derive(Default)]
struct Document {
    /// The titles of the node attributes and of the edge attributes, by id.
    titles: [FxHashMap<String, String>; 2],
    declares_for_edges: bool,
    /// The attribute being declared.
    title: String,
    /// The graph's own, if it gives one.
    way: Option<Way>,
    /// The open nodes and edges.
    items: Vec<Item>,
}

impl Document {
    fn enter(&mut self, graph: &mut Graph, item: Item, element: &Element, own_attribute: &str) {
        if let Some(value) = element.get(own_attribute) {
            graph.set(item, own_attribute, value);
        }
        self.items.push(item);
    }
}

impl Visitor for Document {
    fn open(&mut self, graph: &mut Graph, element: &Element) -> Result<()> {
        match element.name {
            "graph" => {
                self.way = element.get("defaultedgetype").and_then(Way::named);
                if element.get("mode") == Some("dynamic") {
                    graph.draft.remarks.warn("The graph is dynamic. Its times were not used: an edge at any time is an edge.");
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
                let node = graph.add_node(element.get("id"), element.line)?;
                self.enter(graph, node, element, "label");
            }
            "edge" => {
                let own = element.get("type").and_then(Way::named);
                let way = own.or(self.way).unwrap_or(Way::Edge);
                let edge = graph.add_edge(element.ends(), way, element.line)?;
                self.enter(graph, edge, element, WEIGHT);
            }
            "attvalue" => {
                if let (Some(&item), Some(id), Some(value)) = (
                    self.items.last(),
                    element.get("for").or(element.get("id")),
                    element.get("value"),
                ) {
                    let titles = &self.titles[usize::from(matches!(item, Item::Edge(_)))];
                    graph.set(item, titles.get(id).map_or(id, String::as_str), value);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, graph: &mut Graph, name: &str, text: &str) -> Result<()> {
        match name {
            "default" => graph.set_default(self.declares_for_edges, &self.title, text.trim()),
            "node" | "edge" => drop(self.items.pop()),
            _ => {}
        }
        Ok(())
    }
}

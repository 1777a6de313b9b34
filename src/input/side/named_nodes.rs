//! The nodes that a user means by a file, a list with commas, or `attribute=value`.

use std::collections::BTreeSet;
use std::path::Path;

use itertools::Itertools;

use super::further_nodes::NodeList;
use crate::data::{Measurements, NodeFinder, NodeId, NotFound};
use crate::input::error::{ReadError, Result};
use crate::input::options::ReadOptions;
use crate::input::report::{Remarks, some_of};
use crate::input::source::Source;
use crate::text::quoted;

/// A name of the network comes before any other meaning. Names that it lacks are refused.
pub fn named_nodes(texts: &[String], data: &Measurements) -> Result<BTreeSet<NodeId>> {
    let finder = NodeFinder::new(data);
    texts
        .iter()
        .map(|text| meant_by(text, &finder, data))
        .flatten_ok()
        .collect()
}

fn meant_by(text: &str, finder: &NodeFinder, data: &Measurements) -> Result<Vec<NodeId>> {
    if let Ok(node) = finder.find(text) {
        return Ok(vec![node]);
    }
    let (names, file): (Vec<String>, _) = match text.split_once('=') {
        _ if Path::new(text).is_file() => {
            let (source, options) = (Source::open(Path::new(text))?, ReadOptions::default());
            let list = NodeList::read(&source, finder, &options, &mut Remarks::default());
            let list = list.map_err(|error| error.in_file(text))?;
            (list.names.into_iter().map(|own| own.1).collect(), text)
        }
        Some((name, value)) => return with_value(name.trim(), value.trim(), data),
        None => (text.split(',').map(|name| name.trim().into()).collect(), ""),
    };
    let failing =
        |fault| Vec::from_iter(names.iter().filter(|name| finder.find(name) == Err(fault)));
    let fault = match (failing(NotFound::Unknown), failing(NotFound::Shared)) {
        (unknown, _) if !unknown.is_empty() => format!(
            "the network has no node {}{}; give a file of names, names with commas, or attribute=value",
            some_of(&unknown),
            like(unknown[0], &data.names)
        ),
        (_, shared) if !shared.is_empty() => format!(
            "more than one node has the label {}; write the id instead",
            some_of(&shared)
        ),
        _ => {
            return Ok(names
                .iter()
                .filter_map(|name| finder.find(name).ok())
                .collect());
        }
    };
    Err(ReadError::new(fault).in_file(file))
}

/// Words on those that hold the text, if any do.
fn like(text: &str, all: &[String]) -> String {
    let found = Vec::from_iter(
        all.iter()
            .filter(|own| own.to_lowercase().contains(&text.to_lowercase())),
    );
    if found.is_empty() || text.is_empty() {
        String::new()
    } else {
        format!(", but there is {}", some_of(&found))
    }
}

fn with_value(name: &str, value: &str, data: &Measurements) -> Result<Vec<NodeId>> {
    let (all, is_same) = (&data.node_table.attributes, |a: &str, b: &str| {
        a.to_lowercase() == b.to_lowercase()
    });
    let Some(attribute) = all.iter().find(|own| is_same(&own.name, name)) else {
        let names = Vec::from_iter(all.iter().map(|own| &own.name));
        let remedy = if names.is_empty() {
            "give attributes with --nodes".into()
        } else {
            format!("they have {}", some_of(&names))
        };
        return Err(ReadError::new(format!(
            "the nodes have no attribute {}; {remedy}",
            quoted(name)
        )));
    };
    let has_it = |&node: &NodeId| attribute.value(node).is_some_and(|own| is_same(own, value));
    let nodes: Vec<_> = (0..data.node_count() as NodeId).filter(has_it).collect();
    if nodes.is_empty() {
        let fault = format!(
            "no node has the {} {}{}; the values are {}",
            attribute.name,
            quoted(value),
            like(value, attribute.values()),
            some_of(attribute.values())
        );
        return Err(ReadError::new(fault));
    }
    Ok(nodes)
}

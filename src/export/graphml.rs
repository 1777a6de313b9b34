//! The reconstructed network as GraphML.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Write};

use itertools::iproduct;
use rustc_hash::FxHashSet;

use super::result_tables::{Given, given_columns};
use super::svg::tenths;
use super::xml::exact;
use super::{Findings, Out, report};
use crate::data::{Measurements, NodeId};
use crate::number::{cell, probability_cell};

/// What networkx and igraph call the kind of a node in a two-mode network.
const KINDS: [&str; 2] = ["bipartite", "type"];
/// The columns that Cytoscape makes for every node.
const CYTOSCAPE: [&str; 3] = ["suid", "shared name", "selected"];

pub fn write(out: &mut Out, findings: &Findings) -> io::Result<()> {
    let data = findings.data();
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#
    )?;
    let places = report::places(findings);
    let own = own_keys(findings, places.is_some());
    let given = given_keys(data, &own);
    write_keys(out, &own, &given, data)?;
    let direction = if data.directed {
        "directed"
    } else {
        "undirected"
    };
    writeln!(out, r#"<graph edgedefault="{direction}">"#)?;
    let ids = node_ids(&data.names);
    for (node, id) in ids.iter().enumerate() {
        write!(out, r#"<node id="{id}">"#)?;
        write_node_data(out, findings, node)?;
        if let Some(places) = &places {
            datum(out, "x", tenths(places[node].0))?;
            datum(out, "y", tenths(places[node].1))?;
        }
        for (number, (_, value)) in given.iter().enumerate() {
            value(node as NodeId).map_or(Ok(()), |value| {
                datum(out, format_args!("given_{number}"), exact(value))
            })?;
        }
        writeln!(out, "</node>")?;
    }
    for row in findings.results.ranking.mended() {
        let [source, target] = [row.pair.source, row.pair.target].map(|end| &ids[end as usize]);
        write!(out, r#"<edge source="{source}" target="{target}">"#)?;
        datum(out, "probability", probability_cell(row.probability))?;
        datum(out, "observed", row.evidence.is_observed())?;
        datum(out, "chance", probability_cell(row.chance()))?;
        match findings.verdict_name(row.pair) {
            "" => {}
            verdict => datum(out, "verdict", verdict)?,
        }
        writeln!(out, "</edge>")?;
    }
    writeln!(out, "</graph>\n</graphml>")
}

/// The schema allows only name tokens. Any other name is whole in its node's label.
fn node_ids(names: &[String]) -> Vec<Cow<'_, str>> {
    let is_token = |name: &str| {
        name.chars().all(|c| {
            c.is_ascii_alphanumeric()
                || "._-:".contains(c)
                || (('À'..='ÿ').contains(&c) && c.is_alphabetic())
        })
    };
    let taken: FxHashSet<&str> = names.iter().map(String::as_str).collect();
    let made_up = |node: usize| {
        let mut id = format!("n{node}");
        while taken.contains(id.as_str()) {
            id.push('_');
        }
        id
    };
    (0..)
        .zip(names)
        .map(|(node, name)| {
            if is_token(name) {
                name.into()
            } else {
                made_up(node).into()
            }
        })
        .collect()
}

/// Whom it is for, its name and its type.
type Key = (&'static str, String, &'static str);

fn own_keys(findings: &Findings, has_layout: bool) -> Vec<Key> {
    let key = |owner, name: &str, kind| (owner, name.to_owned(), kind);
    let mut keys = vec![
        key("node", "label", "string"),
        key("node", "group", "int"),
        key("node", "group_probability", "double"),
    ];
    for level in 1..findings.results.groups.levels.len() {
        keys.push(key("node", &format!("level_{level}"), "int"));
    }
    keys.push(key("node", "mean_degree", "double"));
    if findings.data().kinds.is_some() {
        keys.extend(KINDS.map(|name| key("node", name, "boolean")));
    }
    if has_layout {
        keys.extend(["x", "y"].map(|name| key("node", name, "double")));
    }
    keys.extend([
        // igraph finds a vertex by this one.
        key("node", "name", "string"),
        key("edge", "probability", "double"),
        key("edge", "observed", "boolean"),
        key("edge", "verdict", "string"),
        key("edge", "chance", "double"),
    ]);
    keys
}

/// Cytoscape ignores case, and lets a later column replace an earlier one of the same name.
fn given_keys<'a>(data: &'a Measurements, own: &[Key]) -> Vec<Given<'a>> {
    let own = own.iter().map(|key| key.1.as_str());
    let mut taken: FxHashSet<_> = own.chain(CYTOSCAPE).map(String::from).collect();
    let mut given = given_columns(data, Vec::new());
    for (name, _) in &mut given {
        while !taken.insert(name.to_lowercase()) {
            *name += "_given";
        }
    }
    given
}

fn write_keys(out: &mut Out, own: &[Key], given: &[Given], data: &Measurements) -> io::Result<()> {
    let mut key = |id: &str, owner: &str, name: &str, kind: &str| {
        writeln!(
            out,
            r#"<key id="{id}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>"#
        )
    };
    own.iter()
        .try_for_each(|(owner, name, kind)| key(name, owner, name, kind))?;
    for (number, (name, value)) in given.iter().enumerate() {
        let values = || (0..data.node_count() as NodeId).filter_map(value);
        // A code such as 007 is text, and so is a number too long for a float.
        let is_number = |text: &str| {
            text.parse::<f64>().is_ok_and(|number| {
                number.is_finite()
                    && text.len() < 16
                    && (number.fract() != 0.0 || text.contains('.') || number.to_string() == text)
            })
        };
        let kind = match values().all(is_number) {
            true if values().all(|text| text.parse::<i32>().is_ok()) => "int",
            true => "double",
            false => "string",
        };
        key(&format!("given_{number}"), "node", &exact(name), kind)?;
    }
    Ok(())
}

fn write_node_data(out: &mut Out, findings: &Findings, node: usize) -> io::Result<()> {
    let (data, groups) = (findings.data(), &findings.results.groups);
    datum(out, "label", exact(&data.names[node]))?;
    datum(out, "name", exact(&data.names[node]))?;
    datum(out, "group", groups.levels[0].group_of[node])?;
    datum(out, "group_probability", cell(groups.probability[node]))?;
    for (number, level) in groups.levels.iter().enumerate().skip(1) {
        datum(out, format_args!("level_{number}"), level.group_of[node])?;
    }
    datum(
        out,
        "mean_degree",
        cell(findings.results.degrees.nodes[node].mean),
    )?;
    iproduct!(&data.kinds, KINDS).try_for_each(|(kinds, key)| datum(out, key, kinds[node]))
}

fn datum(out: &mut Out, key: impl Display, value: impl Display) -> io::Result<()> {
    write!(out, r#"<data key="{key}">{value}</data>"#)
}

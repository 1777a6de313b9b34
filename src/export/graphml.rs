//! The reconstructed network as GraphML.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Write};

use super::xml::{exact, fits_xml};
use super::{Findings, Out};
use crate::number::{cell, probability_cell};

pub fn write(out: &mut Out, findings: &Findings) -> io::Result<()> {
    let data = findings.data();
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#
    )?;
    write_keys(out, findings)?;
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
        writeln!(out, "</node>")?;
    }
    for row in findings.results.ranking.reconstructed() {
        let (source, target) = (
            &ids[row.pair.source as usize],
            &ids[row.pair.target as usize],
        );
        write!(out, r#"<edge source="{source}" target="{target}">"#)?;
        datum(out, "probability", probability_cell(row.probability))?;
        datum(out, "observed", row.evidence.is_observed())?;
        match findings.verdict_name(row.pair) {
            "" => {}
            verdict => datum(out, "verdict", verdict)?,
        }
        writeln!(out, "</edge>")?;
    }
    writeln!(out, "</graph>\n</graphml>")
}

/// The names, unless one has a character that XML cannot hold: spelled out, it might equal another.
fn node_ids(names: &[String]) -> Vec<Cow<'_, str>> {
    if names.iter().all(|name| name.chars().all(fits_xml)) {
        names.iter().map(|name| exact(name)).collect()
    } else {
        (0..names.len())
            .map(|node| format!("n{node}").into())
            .collect()
    }
}

fn write_keys(out: &mut Out, findings: &Findings) -> io::Result<()> {
    let mut key = |owner: &str, name: &str, kind: &str| {
        writeln!(
            out,
            r#"<key id="{name}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>"#
        )
    };
    key("node", "label", "string")?;
    key("node", "group", "int")?;
    key("node", "group_probability", "double")?;
    for level in 1..findings.results.groups.levels.len() {
        key("node", &format!("level_{level}"), "int")?;
    }
    key("node", "mean_degree", "double")?;
    if findings.data().kinds.is_some() {
        key("node", "bipartite", "boolean")?;
    }
    key("edge", "probability", "double")?;
    key("edge", "observed", "boolean")?;
    key("edge", "verdict", "string")
}

fn write_node_data(out: &mut Out, findings: &Findings, node: usize) -> io::Result<()> {
    let (data, groups) = (findings.data(), &findings.results.groups);
    datum(out, "label", exact(&data.names[node]))?;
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
    (data.kinds.iter()).try_for_each(|kinds| datum(out, "bipartite", kinds[node]))
}

fn datum(out: &mut Out, key: impl Display, value: impl Display) -> io::Result<()> {
    write!(out, r#"<data key="{key}">{value}</data>"#)
}

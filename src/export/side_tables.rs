//! nodes.csv, observers.csv, asked.csv and tests.csv.

use std::io::{self, Write};
use std::path::Path;

use super::file::{Out, WriteError, write_atomically};
use super::findings::{Findings, Writer};
use super::side_files::{Signature, set_aside, write_keeping_lines};
use super::tables;
use crate::data::{Measurements, NodeId};
use crate::number::cell;
use crate::posterior::Centrality;
use crate::text::csv_cell;

const OBSERVERS_HEADER: &str = "observer,reports,p,p_low,p_high,q,q_low,q_high";
const TESTS_HEADER: &str = "source,target,result,origin";
const PARTS: [&str; 5] = ["observed", "mean", "low", "high", "top10"];

const NODES: &str = "nodes.csv";
const OBSERVERS: &str = "observers.csv";
const ASKED: &str = "asked.csv";
const TESTS: &str = "tests.csv";
pub const FILES: [(&str, Writer); 4] = [
    (NODES, nodes),
    (OBSERVERS, observers),
    (ASKED, asked),
    (TESTS, tests),
];

pub fn write_all(
    folder: &Path,
    findings: &Findings,
    notes: &mut Vec<String>,
) -> Result<(), WriteError> {
    let path = Signature::of("closeness_top10").place(folder.join(NODES), notes);
    write_atomically(&path, |out| nodes(out, findings))?;
    let (signature, path) = (Signature::of(OBSERVERS_HEADER), folder.join(OBSERVERS));
    if findings.results.reliabilities.observers.is_empty() {
        signature.remove_stale(&path)?;
    } else {
        write_atomically(&signature.place(path, notes), |out| {
            observers(out, findings)
        })?;
    }
    let (signature, path) = (Signature::of("chance,near_twin"), folder.join(ASKED));
    if findings.asked.is_empty() {
        signature.remove_stale(&path)?;
    } else {
        write_atomically(&signature.place(path, notes), |out| asked(out, findings))?;
    }
    let (signature, path) = (Signature::of(TESTS_HEADER), folder.join(TESTS));
    if findings.marks.values().all(|mark| mark.tests.is_empty()) {
        return signature
            .earlier(&path)
            .try_for_each(|path| set_aside(&path, notes));
    }
    write_keeping_lines(
        &signature.place(path, notes),
        |out| tests(out, findings),
        notes,
    )
}

/// A column's name, and its value for each node.
pub type Given<'a> = (String, Box<dyn Fn(NodeId) -> Option<&'a str> + 'a>);

/// The ids, labels and attributes. A name that is among `taken` gets `_given` added.
pub fn given_columns<'a>(data: &'a Measurements, mut taken: Vec<String>) -> Vec<Given<'a>> {
    let (table, mut columns) = (&data.node_table, Vec::<Given>::new());
    for (name, list) in [("id", &table.ids), ("label", &table.labels)]
        .into_iter()
        .filter(|list| !list.1.is_empty())
    {
        let value =
            |node: NodeId| Some(list[node as usize].as_str()).filter(|value| !value.is_empty());
        columns.push((name.into(), Box::new(value)));
    }
    for attribute in &table.attributes {
        columns.push((
            attribute.name.clone(),
            Box::new(|node| attribute.value(node)),
        ));
    }
    for (name, _) in &mut columns {
        while taken.contains(name) {
            *name += "_given";
        }
        taken.push(name.clone());
    }
    columns
}

fn nodes(out: &mut Out, findings: &Findings) -> io::Result<()> {
    let (data, standings) = (findings.data(), findings.results.centralities.standings());
    let measured = standings
        .iter()
        .flat_map(|each| PARTS.map(|part| format!("{}_{part}", each.measure.name())));
    let own: Vec<_> = ["node".into(), "group".into()]
        .into_iter()
        .chain(measured)
        .collect();
    let given = given_columns(data, own.clone());
    write!(out, "node")?;
    given
        .iter()
        .try_for_each(|(name, _)| write!(out, ",{}", csv_cell(name)))?;
    writeln!(out, ",{}", own[1..].join(","))?;
    for (node, name) in data.names.iter().enumerate() {
        write!(out, "{}", csv_cell(name))?;
        for (_, value) in &given {
            match value(node as NodeId).unwrap_or("") {
                number if number.parse::<f64>().is_ok_and(f64::is_finite) => {
                    write!(out, ",{number}")?
                }
                text => write!(out, ",{}", csv_cell(text))?,
            }
        }
        write!(out, ",{}", findings.results.groups.levels[0].group_of[node])?;
        for each in standings {
            let Centrality {
                observed,
                mean,
                low,
                high,
                top10,
            } = each.nodes[node];
            [observed, mean, low, high, top10]
                .iter()
                .try_for_each(|&value| write!(out, ",{}", cell(value)))?;
        }
        writeln!(out)?;
    }
    Ok(())
}

fn asked(out: &mut Out, findings: &Findings) -> io::Result<()> {
    let rows = findings
        .asked
        .iter()
        .filter_map(|&pair| findings.results.ranking.get(pair));
    tables::pairs(out, findings, rows)
}

fn observers(out: &mut Out, findings: &Findings) -> io::Result<()> {
    let members = findings.data().observer_members();
    writeln!(out, "{OBSERVERS_HEADER}")?;
    for (position, own) in findings.results.reliabilities.ranked() {
        write!(
            out,
            "{},{}",
            csv_cell(&members[position].name),
            own.reports()
        )?;
        for rate in [own.0.p, own.0.q] {
            let [low, high] = rate.interval().map(cell);
            write!(out, ",{},{low},{high}", cell(rate.mean))?;
        }
        writeln!(out)?;
    }
    Ok(())
}

fn tests(out: &mut Out, findings: &Findings) -> io::Result<()> {
    writeln!(out, "{TESTS_HEADER}")?;
    for (pair, mark) in findings.marks {
        let [source, target] =
            [pair.source, pair.target].map(|end| csv_cell(&findings.data().names[end as usize]));
        for test in &mark.tests {
            writeln!(
                out,
                "{source},{target},{},{}",
                test.result(),
                csv_cell(&test.origin)
            )?;
        }
    }
    Ok(())
}

//! The files of a comparison.

use std::io::{self, Write};
use std::path::Path;

use serde_json::{Map, Value, json};

use super::file::{self, Out, WriteError, write_atomically};
use super::report;
use super::result_tables::{evidence_cells, evidence_header, header, pair_row};
use super::sheet::{Cell, Column, Columns, Csv, Sheet};
use super::side_files::write_figures;
use crate::compare::{Comparison, Grounds, Shift};
use crate::data::Measurements;
use crate::wording::comparison::{answer, assumption};

type Table = fn(&mut dyn Sheet, &Comparison) -> io::Result<()>;

const TABLES: [(&str, Table); 2] = [
    ("differences.csv", differences),
    ("node-changes.csv", nodes),
];
const REPORT: &str = "report.html";
const SUMMARY: &str = "summary.json";

fn seen_header(data: &Measurements) -> &'static str {
    if data.counts.is_some() {
        "count"
    } else {
        evidence_header(data)
    }
}

fn differences(sheet: &mut dyn Sheet, found: &Comparison) -> io::Result<()> {
    let data = found.data();
    let seen = data.iter().zip(["a", "b"]).flat_map(|(own, side)| {
        seen_header(own)
            .split(',')
            .map(move |name| format!("{name}_{side},"))
    });
    header(
        sheet,
        &format!(
            "source,target,{}chance_differs,chance_both",
            String::from_iter(seen)
        ),
    )?;
    found.differences.iter().try_for_each(|own| {
        let seen = data
            .iter()
            .zip(own.pairs)
            .flat_map(|(data, pair)| match data.count(pair) {
                Some(count) => vec![Cell::Count(count.into())],
                None => evidence_cells(data.evidence(pair)),
            });
        let chances = [own.chance_differs, own.chance_both].map(Cell::Probability);
        pair_row(
            sheet,
            data[0],
            own.pairs[0],
            &Vec::from_iter(seen.chain(chances)),
        )
    })
}

fn nodes(sheet: &mut dyn Sheet, found: &Comparison) -> io::Result<()> {
    header(sheet, "node,edges_a,edges_b,expected_differences")?;
    found.nodes.iter().try_for_each(|own| {
        let [a, b] = own.degrees.map(|degree| Cell::Count(degree as u64));
        sheet.row(&[Cell::Node(Some(own.node)), a, b, Cell::Number(own.changes)])
    })
}

pub fn summary(found: &Comparison) -> Value {
    let ([expected, low, high], [differ, both]) = (found.expected_range(), found.sure());
    let side = |side: usize| {
        json!({
            "source": found.names[side],
            "nodes_only_here": found.other_nodes()[side],
            "edges_of_those": found.of_other_nodes[side],
            "edges_measured_only_here": found.unmeasured[side],
            "stable": found.sides[side].convergence.is_stable(),
        })
    };
    let shift = |own: &Shift| {
        let [mean, low, high] = own.difference;
        (
            own.quantity.name().to_owned(),
            json!({"a": own.sides[0].mean, "b": own.sides[1].mean, "difference": mean, "low": low, "high": high}),
        )
    };
    json!({
        "version": env!("CARGO_PKG_VERSION"),
        "differs": found.differs(),
        "p_value": found.p_value,
        "answer": answer(found),
        "basis": match found.grounds {
            Grounds::Counts => "counts",
            Grounds::Repeats => "repeats",
            Grounds::Belief => "belief",
        },
        "assumes": assumption(found),
        "dissimilarity": {
            "observed": found.observed, "expected": expected, "low": low, "high": high,
            "with_other_nodes": found.with_other_nodes,
        },
        "shared_nodes": found.nodes.len(),
        "surely_differ": differ,
        "surely_in_both": both,
        "a": side(0),
        "b": side(1),
        "stats": Map::from_iter(found.shifts.iter().map(shift)),
    })
}

/// Absent unless a table has this name. Its nodes are those of the first side.
pub fn columns(name: &str, found: &Comparison) -> Option<Vec<(String, Column)>> {
    let mut columns = Columns::default();
    TABLES.iter().find(|table| table.0 == name)?.1(&mut columns, found)
        .expect("memory takes every write");
    Some(columns.named)
}

/// Refuses the folder of a run, whose report and summary would be replaced, and one in which an input would be.
pub fn check_folder(folder: &Path, inputs: &[&Path]) -> Result<(), WriteError> {
    let is_input = |path: &Path| inputs.iter().any(|input| file::is_same_file(path, input));
    let reason = if folder.join("session.toml").exists() {
        "it holds the results of a run; choose another folder"
    } else if TABLES.iter().any(|table| is_input(&folder.join(table.0))) {
        "a result would replace an input there; choose another folder"
    } else {
        return file::make_folder(folder);
    };
    Err(WriteError::new(folder, io::Error::other(reason)))
}

/// summary.json comes last. Returns notes on earlier files that were in the way.
pub fn write(folder: &Path, found: &Comparison) -> Result<Vec<String>, WriteError> {
    check_folder(folder, &[])?;
    for (name, table) in TABLES {
        write_atomically(&folder.join(name), |out: &mut Out| {
            table(&mut Csv::new(out, found.data()[0]), found)
        })?;
    }
    let ((page, figures), mut notes) = (report::comparison::compose(found), Vec::new());
    write_atomically(&folder.join(REPORT), |out| writeln!(out, "{}", page.0))?;
    write_figures(&folder.join("figures"), &figures, &mut notes)?;
    write_atomically(&folder.join(SUMMARY), |out| {
        writeln!(out, "{:#}", summary(found))
    })?;
    Ok(notes)
}

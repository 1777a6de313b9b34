//! The CSV files that are no tables of results: networks, what is known of a simulated one, and batches.

use std::io::{self, Write};
use std::path::Path;

use super::result_tables::{evidence_cells, evidence_header, header, pair_row};
use super::sheet::{Cell, Csv};
use super::{Out, WriteError, write_atomically};
use crate::data::{Measurements, Pair, RowKey};
use crate::forecast::Batch;
use crate::number::cell;
use crate::text::csv_cell;

/// Writes pairs with further columns, and a last one that marks a directed network, as Gephi's tables do.
fn network<'a>(
    out: &mut Out,
    data: &Measurements,
    names: &str,
    rows: impl Iterator<Item = (Pair, Vec<Cell<'a>>)>,
) -> io::Result<()> {
    let (sheet, last) = (
        &mut Csv::new(out, data),
        if data.directed { ",type" } else { "" },
    );
    header(sheet, &format!("source,target{names}{last}"))?;
    for (pair, mut cells) in rows {
        cells.extend(data.directed.then_some(Cell::Text("directed")));
        pair_row(sheet, data, pair, &cells)?;
    }
    Ok(())
}

pub fn edge_list(
    out: &mut Out,
    data: &Measurements,
    edges: impl Iterator<Item = Pair>,
) -> io::Result<()> {
    network(out, data, "", edges.map(|pair| (pair, Vec::new())))
}

/// Writes the observed network as `source,target`.
pub fn write_edge_list(path: &Path, data: &Measurements) -> Result<(), WriteError> {
    write_atomically(path, |out| edge_list(out, data, data.observed()))
}

/// Writes every listed pair with its evidence.
pub fn write_measurements(path: &Path, data: &Measurements) -> Result<(), WriteError> {
    let rows = (data.listed.iter()).map(|&(pair, evidence)| (pair, evidence_cells(evidence)));
    write_atomically(path, |out| {
        network(out, data, &format!(",{}", evidence_header(data)), rows)
    })
}

/// Every listed pair with its evidence and any count.
pub fn listed(out: &mut Out, data: &Measurements) -> io::Result<()> {
    let (sheet, evidence) = (&mut Csv::new(out, data), evidence_header(data));
    let has_counts = data.counts.is_some() && !data.has_gatherings();
    let last = if has_counts { ",count" } else { "" };
    header(sheet, &format!("source,target,{evidence}{last}"))?;
    data.listed.iter().try_for_each(|&(pair, evidence)| {
        let mut cells = evidence_cells(data.shown_evidence(pair, evidence));
        let count = data.count(pair).filter(|_| has_counts);
        cells.extend(count.map(|count| Cell::Count(count.into())));
        pair_row(sheet, data, pair, &cells)
    })
}

/// Writes `node,group`.
pub fn write_partition(path: &Path, data: &Measurements, groups: &[u32]) -> Result<(), WriteError> {
    write_atomically(path, |out| {
        writeln!(out, "node,group")?;
        (data.names.iter().zip(groups))
            .try_for_each(|(name, group)| writeln!(out, "{},{group}", csv_cell(name)))
    })
}

/// Writes `source,target,observer`, from each observer's name and sightings.
pub fn write_reports(
    path: &Path,
    data: &Measurements,
    reports: &[(&str, &[Pair])],
) -> Result<(), WriteError> {
    let rows = (reports.iter()).flat_map(|&(observer, pairs)| {
        pairs
            .iter()
            .map(move |&pair| (pair, vec![Cell::Text(observer)]))
    });
    write_atomically(path, |out| network(out, data, ",observer", rows))
}

/// Writes `observer,p,q`.
pub fn write_true_rates<'a>(
    path: &Path,
    mut rates: impl Iterator<Item = (&'a str, [f64; 2])>,
) -> Result<(), WriteError> {
    write_atomically(path, |out| {
        writeln!(out, "observer,p,q")?;
        rates.try_for_each(|(name, [p, q])| {
            writeln!(out, "{},{},{}", csv_cell(name), cell(p), cell(q))
        })
    })
}

/// With `result` filled in, it is a file of tests.
pub fn batch(out: &mut Out, data: &Measurements, batch: &Batch) -> io::Result<()> {
    let sheet = &mut Csv::new(out, data);
    let labels = if data.has_labels() {
        ",source_label,target_label"
    } else {
        ""
    };
    header(
        sheet,
        &format!("source,target,chance,hit_chance,result,key,role,hit_low,hit_high{labels}"),
    )?;
    let rows = batch.rows.iter().zip(RowKey::of_batch(data, &batch.rows));
    for (row, ((pair, promise), key)) in rows.enumerate() {
        let key = key.to_string();
        let cells = [
            &[promise.chance, promise.hit_chance].map(Cell::Number)[..],
            &["", &key, batch.role(row)].map(Cell::Text),
            &promise.hit_range.map(Cell::Number),
            &data
                .shown_ends(*pair)
                .map(|end| Cell::Text(data.label(end)))[..2 * usize::from(data.has_labels())],
        ];
        pair_row(sheet, data, *pair, &cells.concat())?;
    }
    Ok(())
}

//! Files that add to measurements which have been read already: features of pairs, similarities, and nodes.
//!
//! The names of the nodes are known here, so they settle the layout. `entries` finds the pairs of a list or a matrix.

mod entries;
mod features;
mod further_nodes;
mod named_nodes;
mod similarity;

use std::sync::Arc;

pub use named_nodes::named_nodes;

use super::content::Text;
use super::error::Result;
use super::options::{Format, ReadOptions};
use super::report::{ReadReport, Remarks, some_of};
use super::source::Source;
use super::table::Table;
use crate::data::{Measurements, NodeId, Pair, PairTable};
use crate::text::counted;
use entries::Entries;

#[derive(Clone, Copy, PartialEq)]
pub enum SideFile {
    Nodes,
    Features,
    Similarity,
}

/// A file takes the place of an earlier one of its name on the same nodes, and so do its remarks in the report.
pub fn add_side_file(
    (kind, source, file): (SideFile, &Source, &str),
    options: &ReadOptions,
    data: &mut Measurements,
    report: &mut ReadReport,
) -> Result<()> {
    let mut remarks = Remarks::default();
    let add = |table: &Table| {
        let entries = Entries::find(table, data)?;
        let table = match kind {
            SideFile::Features => features::read(&entries, file, data, &mut remarks)?,
            _ => similarity::read(&entries, file, data, &mut remarks)?,
        };
        if table.is_similarity && options.respondents.is_none() && !data.has_respondents() {
            take_as_new(
                table.pairs.iter().map(|pair| pair.source),
                data,
                &mut remarks,
            );
        }
        let is_earlier = |own: &Arc<PairTable>| {
            let has_node = |pair: &Pair| {
                table
                    .pairs
                    .binary_search_by_key(&pair.source, |pair| pair.source)
                    .is_ok()
            };
            (&*own.file, own.is_similarity) == (file, table.is_similarity)
                && own.pairs.iter().any(has_node)
        };
        let tables = &mut data.side.tables;
        match tables.iter().position(is_earlier) {
            Some(place) => tables[place] = Arc::new(table),
            None => tables.push(Arc::new(table)),
        }
        Ok(())
    };
    match kind {
        SideFile::Nodes => further_nodes::add(source, options, data, &mut remarks)
            .map_err(|error| error.in_file(&source.name))?,
        _ => with_table(source, options, add)?,
    }
    let (start, fresh) = (
        format!("{file}: "),
        ReadReport::of(&report.source, &report.format, data),
    );
    (report.nodes, report.unmeasured) = (fresh.nodes, fresh.unmeasured);
    for (all, own) in [
        (&mut report.notes, remarks.notes),
        (&mut report.warnings, remarks.warnings),
    ] {
        all.retain(|line| !line.starts_with(&start));
        all.extend(own.iter().map(|line| format!("{start}{line}")));
    }
    Ok(())
}

fn with_table<T>(
    source: &Source,
    options: &ReadOptions,
    read: impl FnOnce(&Table) -> Result<T>,
) -> Result<T> {
    let reading = ReadOptions {
        format: Some(Format::EdgeList),
        ..options.for_other_file()
    };
    let text = Text::of(source, &reading, &mut Remarks::default());
    text.and_then(|text| read(text.readings(&reading)?.table()))
        .map_err(|error| error.in_file(&source.name))
}

/// Those of the nodes that have no row in the data.
fn take_as_new(
    nodes: impl Iterator<Item = NodeId>,
    data: &mut Measurements,
    remarks: &mut Remarks,
) {
    let mut is_new = vec![false; data.node_count()];
    nodes.for_each(|node| is_new[node as usize] = true);
    for end in data
        .listed
        .iter()
        .flat_map(|own| [own.0.source, own.0.target])
    {
        is_new[end as usize] = false;
    }
    let new: Vec<_> = (0..is_new.len() as NodeId)
        .filter(|&node| is_new[node as usize] && !data.side.is_new(node))
        .collect();
    if !new.is_empty() {
        remarks.warn(format!(
            "Took {} without an edge as new, and not yet measured: {}. If they were measured, add --respondents all.",
            counted(new.len(), "node"),
            some_of(&Vec::from_iter(new.iter().map(|&node| data.label(node))))
        ));
        data.side.add_new_nodes(new);
    }
}

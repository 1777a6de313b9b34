//! `--nodes` for a session: further nodes, and further attributes.

use itertools::Itertools;

use super::entries::is_gap;
use crate::data::limits::MAX_ATTRIBUTES;
use crate::data::{Measurements, NodeFinder, NodeId, NotFound};
use crate::input::error::{ReadError, Result};
use crate::input::options::ReadOptions;
use crate::input::report::{Remarks, some_of};
use crate::input::table::Table;
use crate::input::values::plain;
use crate::input::vocabulary::is_node_word;
use crate::text::{counted, quoted};

/// The names of some nodes, and what else the table says of them.
pub struct NodeList {
    /// Each with its line.
    pub names: Vec<(usize, String)>,
    columns: Vec<(String, Vec<String>)>,
}

impl NodeList {
    pub fn read(table: &Table, finder: &NodeFinder) -> Result<Self> {
        let mut rows = Vec::new();
        table.each_row(0, |row, _| {
            let mut cells =
                Vec::from_iter((0..row.width()).map(|column| row.name(column).to_owned()));
            // In a list of one column, a name may hold spaces and commas without quotes.
            if table.sample.rows[0].width() == 1 || finder.find(row.text).is_ok() {
                cells.splice(
                    ..,
                    (cells.len() > 1)
                        .then(|| row.text.into())
                        .or(cells.first().cloned()),
                );
            }
            rows.push((row.line, cells));
            Ok(())
        })?;
        let is_node = |cell: &String| finder.find(cell) != Err(NotFound::Unknown);
        let has_header = rows.first().is_some_and(|(_, first)| {
            !first.iter().any(is_node)
                && (first.len() > 1 || is_node_word(&first[0]) || first[0] == "x")
        });
        let header = if has_header {
            rows.remove(0).1
        } else {
            Vec::new()
        };
        let cells = |column: usize| {
            rows.iter()
                .map(move |row| row.1.get(column).cloned().unwrap_or_default())
        };
        let rank = |&column: &usize| {
            (
                is_node_word(&header[column]),
                cells(column).filter(is_node).count(),
                !header[column].is_empty(),
            )
        };
        let of_names = (0..header.len()).rev().max_by_key(rank).unwrap_or(0);
        let others = header
            .iter()
            .enumerate()
            .filter(|own| own.0 != of_names && !own.1.is_empty());
        let list = Self {
            names: rows.iter().map(|row| row.0).zip(cells(of_names)).collect(),
            columns: others
                .map(|(column, name)| (name.clone(), cells(column).collect()))
                .collect(),
        };
        match list.names.iter().find(|own| own.1.is_empty()) {
            Some(&(line, _)) => Err(ReadError::at(line, "a name is missing; fill it in")),
            None if list.names.is_empty() => Err(ReadError::new(
                "the list has no names; write one on each line",
            )),
            None => Ok(list),
        }
    }
}

pub fn add(
    table: &Table,
    options: &ReadOptions,
    data: &mut Measurements,
    remarks: &mut Remarks,
) -> Result<()> {
    let finder = NodeFinder::new(data);
    let list = NodeList::read(table, &finder)?;
    if let Some((line, name)) = list.names.iter().duplicates_by(|own| &own.1).next() {
        return Err(ReadError::at(
            *line,
            format!("{} is listed twice; keep one row", quoted(name)),
        ));
    }
    let known: Vec<_> = list
        .names
        .iter()
        .map(|own| finder.find(&own.1).ok())
        .collect();
    let kinds = kinds(&list, &known, data);
    let (mut nodes, mut new) = (Vec::new(), Vec::new());
    for (((line, name), known), kind) in list.names.iter().zip(known).zip(kinds) {
        nodes.push(known.map_or(data.node_count() + new.len(), |node| node as usize));
        if known.is_none() {
            let fault = || {
                format!(
                    "the network is two-mode, but the kind of {} is not known; put a node of the network that has its kind in the same list",
                    quoted(name)
                )
            };
            new.push((
                name.clone(),
                kind.ok_or_else(|| ReadError::at(*line, fault()))?,
            ));
        }
    }
    data.add_nodes(&new).map_err(ReadError::new)?;
    if !new.is_empty() {
        let names = Vec::from_iter(new.iter().map(|own| &own.0));
        remarks.warn(format!(
            "Added {} as new, and not yet measured: {}.",
            counted(new.len(), "node"),
            some_of(&names)
        ));
    }
    for (name, cells) in list.columns.iter().take(MAX_ATTRIBUTES) {
        let mut values = vec![""; data.node_count()];
        for (&node, cell) in nodes.iter().zip(cells).filter(|own| !is_gap(own.1)) {
            values[node] = cell;
        }
        match plain(name)
            == options
                .label_column
                .as_deref()
                .map_or("label".into(), plain)
        {
            true => data.set_labels(&values),
            false => data.set_attribute(name, &values),
        }
    }
    if !list.columns.is_empty() {
        remarks.note(format!(
            "Took the values of {}.",
            some_of(&Vec::from_iter(list.columns.iter().map(|own| &own.0)))
        ));
    }
    Ok(())
}

/// For each row, whether it is of the second kind. It has the kind of the nodes that share its value in a column that
/// tells the kinds apart, or else the one kind of the list's other nodes.
fn kinds(list: &NodeList, known: &[Option<NodeId>], data: &Measurements) -> Vec<Option<bool>> {
    let Some(kinds) = &data.kinds else {
        return vec![Some(false); known.len()];
    };
    let kind = |node: NodeId| kinds[node as usize];
    let by_column = |(name, cells): &(String, Vec<String>)| {
        let saved = data
            .node_table
            .attributes
            .iter()
            .filter(|own| own.name == *name);
        let saved = saved.flat_map(|own| {
            (0..kinds.len() as NodeId).filter_map(|node| Some((own.value(node)?, kind(node))))
        });
        let listed = cells
            .iter()
            .zip(known)
            .filter_map(|(cell, &node)| Some((cell.as_str(), kind(node?))));
        let examples: Vec<_> = saved
            .chain(listed)
            .filter(|own| !own.0.is_empty())
            .unique()
            .collect();
        let kind_of = |cell: &String| examples.iter().find(|own| own.0 == cell).map(|own| own.1);
        (examples.iter().map(|own| own.0).all_unique())
            .then(|| Vec::from_iter(cells.iter().map(kind_of)))
    };
    let by_columns: Vec<_> = list.columns.iter().filter_map(by_column).collect();
    let only = known
        .iter()
        .flatten()
        .map(|&node| kind(node))
        .all_equal_value()
        .ok();
    (0..known.len())
        .map(|row| by_columns.iter().find_map(|own| own[row]).or(only))
        .collect()
}

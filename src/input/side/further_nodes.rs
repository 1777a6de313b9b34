//! `--nodes` for a session: further nodes, and further attributes.

use itertools::Itertools;

use crate::data::limits::MAX_ATTRIBUTES;
use crate::data::{Measurements, NodeFinder, NodeId, NotFound};
use crate::input::error::{ReadError, Result};
use crate::input::listing::Listing;
use crate::input::options::ReadOptions;
use crate::input::report::{Remarks, some_of};
use crate::input::source::Source;
use crate::input::values::{is_gap, plain};
use crate::input::vocabulary::heads_nodes;
use crate::text::{counted, quoted};

/// The names of some nodes, and what else the table says of them.
pub struct NodeList {
    /// Each with its line.
    pub names: Vec<(usize, String)>,
    columns: Vec<(String, Vec<String>)>,
}

impl NodeList {
    pub fn read(
        source: &Source,
        finder: &NodeFinder,
        options: &ReadOptions,
        remarks: &mut Remarks,
    ) -> Result<Self> {
        let is_node = |name: &str| finder.find(name) != Err(NotFound::Unknown);
        let mut all = Listing::read(source, [&is_node, &heads_nodes], options)?;
        remarks.append(std::mem::take(&mut all.remarks), "");
        let others =
            (all.header.iter().enumerate()).filter(|own| own.0 != all.column && !own.1.is_empty());
        let cells = |column| all.cells(column).map(|own| own.1.to_owned()).collect();
        let list = Self {
            names: all.names().map(|own| (own.0, own.1.into())).collect(),
            columns: others
                .map(|(column, name)| (name.clone(), cells(column)))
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
    source: &Source,
    options: &ReadOptions,
    data: &mut Measurements,
    remarks: &mut Remarks,
) -> Result<()> {
    let finder = NodeFinder::new(data);
    let list = NodeList::read(source, &finder, options, remarks)?;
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

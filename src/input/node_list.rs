//! The lists given with `--nodes` and `--respondents`: names, and perhaps attributes.

use std::collections::BTreeMap;
use std::path::Path;

use rustc_hash::FxHashSet;

use super::draft::Draft;
use super::error::{ReadError, Result};
use super::listing::Listing;
use super::nodes::Side;
use super::options::ReadOptions;
use super::report::some_of;
use super::values::plain;
use super::vocabulary::heads_nodes;
use crate::data::NodeId;
use crate::text::{counted, file_name, quoted};

/// A list may add this many nodes without a warning, however few the pairs have.
const FEW_NODES: usize = 10;

/// Reads a list, and hands it to `take`.
pub fn with_list<T>(
    path: &Path,
    draft: &mut Draft,
    options: &ReadOptions,
    take: fn(&Listing, &mut Draft, &ReadOptions) -> Result<T>,
) -> Result<T> {
    draft.nodes.join_sides(&mut draft.remarks);
    let known = draft.nodes.by_id();
    let is_known = |name: &str| known.contains_key(name);
    let source = options.held.open(path)?;
    let mut list = Listing::read(&source, [&is_known, &heads_nodes], options)?;
    let about = format!("{}: ", file_name(&list.file));
    (draft.remarks).append(std::mem::take(&mut list.remarks), &about);
    let taken = match list.rows.is_empty() {
        true => Err(ReadError::new(
            "the list has no names; write one on each line",
        )),
        false => take(&list, draft, options),
    };
    taken.map_err(|error| error.in_file(&list.file))
}

/// Gives their names. One who named nobody and was not named is added, unless a list has all the nodes.
pub fn add_respondents(
    list: &Listing,
    draft: &mut Draft,
    options: &ReadOptions,
) -> Result<Vec<String>> {
    let known = draft.nodes.by_id();
    let first = list.names().find_map(|(_, name)| known.get(name).copied());
    let new = Vec::from_iter(list.names().filter(|own| !known.contains_key(own.1)));
    let kind = first.and_then(|node| draft.nodes.kinds.get(node as usize));
    let side = kind.map(|&is_right| if is_right { Side::Right } else { Side::Left });
    for &(line, name) in &new {
        if first.is_none() || options.nodes.is_some() {
            let fault = format!(
                "the network has no node {}; correct the name, or add it with --nodes",
                quoted(name)
            );
            return Err(ReadError::at(line, fault));
        }
        draft.nodes.id(name, side, line)?;
    }
    if !new.is_empty() {
        let names: Vec<_> = new.iter().map(|own| own.1).collect();
        let (all, some) = (counted(names.len(), "respondent"), some_of(&names));
        draft.remarks.warn(format!(
            "Added {all} that no row names: {some}. Check their spelling."
        ));
    }
    Ok(list.names().map(|own| own.1.into()).collect())
}

pub fn add_nodes(list: &Listing, draft: &mut Draft, options: &ReadOptions) -> Result<()> {
    let before = draft.nodes.count();
    let nodes = nodes_of(list, draft)?;
    describe(&nodes, before, draft);
    // The list's values come before those of a graph file.
    let earlier = std::mem::take(&mut draft.nodes.details.columns);
    let width = list.rows.iter().map(|row| row.1.len()).max().unwrap_or(0);
    for column in (0..width).filter(|&at| at != list.column && !list.name_of(at).is_empty()) {
        add_attribute(list, column, &nodes, draft, options)?;
    }
    settle_kinds(before, draft, options)?;
    if plain(&list.name_of(list.column)) == "id" && options.label_column.is_none() {
        draft.nodes.use_labels(&["label"], &mut draft.remarks);
    }
    for (name, values) in &earlier {
        for (node, value) in (0..).zip(values) {
            draft.nodes.details.set(node, name, value);
        }
    }
    Ok(())
}

/// The node of each row. A list names the nodes throughout by name, or by the file's own ids.
fn nodes_of(list: &Listing, draft: &mut Draft) -> Result<Vec<NodeId>> {
    let by_id = draft.nodes.by_id();
    let found: Vec<_> = list.names().map(|own| by_id.get(own.1).copied()).collect();
    let by_name = list.names().filter_map(|own| draft.nodes.find(own.1));
    let uses_ids = found.iter().flatten().count() > 2 * by_name.count();
    let node = |((line, name), found): (_, Option<_>)| {
        (found.filter(|_| uses_ids)).map_or_else(|| draft.nodes.id(name, None, line), Ok)
    };
    list.names().zip(found).map(node).collect()
}

/// A node whose rows disagree gets no value.
fn add_attribute(
    list: &Listing,
    column: usize,
    nodes: &[NodeId],
    draft: &mut Draft,
    options: &ReadOptions,
) -> Result<()> {
    let (mut values, mut disputes, name) = (BTreeMap::new(), BTreeMap::new(), list.name_of(column));
    for (&node, (line, cell)) in
        (nodes.iter().zip(list.cells(column))).filter(|own| !own.1.1.is_empty())
    {
        let (first_line, first) = *values.entry(node).or_insert((line, cell));
        if first != cell {
            let who = &draft.nodes.names[node as usize];
            let [who, name, first, cell] = [who, &name, first, cell].map(quoted);
            disputes.insert(node, format!("--nodes gives {who} the {name} {first} on line {first_line} and {cell} on line {line}"));
        }
    }
    if let Some(first) = disputes.values().next() {
        if options.columns.effort.as_deref().map(plain) == Some(plain(&name)) {
            return Err(ReadError::new(format!(
                "{first}; give it one row, with its whole effort"
            )));
        }
        let all = counted(disputes.len(), "such node");
        draft.remarks.warn(format!(
            "{first}, so it has neither ({all}). Keep the right one."
        ));
    }
    for (&node, own) in values.iter().filter(|own| !disputes.contains_key(own.0)) {
        draft.nodes.details.set(node, &name, own.1);
    }
    Ok(())
}

/// `before` is the number of nodes that the pairs have.
fn describe(listed: &[NodeId], before: usize, draft: &mut Draft) {
    let listed: FxHashSet<_> = listed.iter().collect();
    let names = (0..).zip(&draft.nodes.names[..before]);
    let lacking =
        Vec::from_iter(names.filter_map(|own| (!listed.contains(&own.0)).then_some(own.1)));
    if !lacking.is_empty() {
        draft.remarks.warn(format!(
            "The node list lacks {} that the pairs have: {}. They were kept.",
            counted(lacking.len(), "node"),
            some_of(&lacking)
        ));
    }
    let added = draft.nodes.count() - before;
    let message = format!("The node list adds {}.", counted(added, "node"));
    match added > before.max(FEW_NODES) {
        true => draft.remarks.warn(format!(
            "{message} That is more than the {before} that the pairs have, and each counts as measured and without edges. List only the nodes that were measured."
        )),
        false => draft.remarks.note(message),
    }
}

fn settle_kinds(before: usize, draft: &mut Draft, options: &ReadOptions) -> Result<()> {
    let old_kinds = std::mem::take(&mut draft.nodes.kinds);
    draft.find_kinds(options);
    if draft.nodes.kinds.is_empty() && !old_kinds.is_empty() && options.two_mode != Some(false) {
        if let Some(name) = draft.nodes.names.get(before) {
            return Err(ReadError::new(format!(
                "the network is two-mode, but the kind of {} is not known; give every node one of two values in a column named bipartite",
                quoted(name)
            )));
        }
        draft.nodes.kinds = old_kinds;
    }
    Ok(())
}

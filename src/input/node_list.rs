//! The lists given with `--nodes` and `--respondents`: names, and perhaps attributes.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::content::Text;
use super::draft::Draft;
use super::error::{ReadError, Result};
use super::nodes::Side;
use super::options::ReadOptions;
use super::report::{Remarks, some_of};
use super::source::Source;
use super::table::{Separator, Table};
use super::values::{is_number, plain};
use super::vocabulary::is_node_word;
use crate::data::NodeId;
use crate::text::{counted, quoted};

/// A list may add this many nodes without a warning, however few the pairs have.
const FEW_NODES: usize = 10;

type Known<'a> = FxHashMap<&'a str, NodeId>;

pub fn add(source: &Source, draft: &mut Draft, options: &ReadOptions) -> Result<()> {
    draft.nodes.join_sides(&mut draft.remarks);
    List::read(source, &draft.nodes.by_id(), options)?.apply(draft, options)
}

/// Gives their names. One who named nobody and was not named is added, unless a list has all the nodes.
pub fn read_respondents(
    path: &Path,
    draft: &mut Draft,
    options: &ReadOptions,
) -> Result<Vec<String>> {
    let source = options.held.open(path)?;
    add_respondents(&source, draft, options).map_err(|error| error.in_file(&source.name))
}

fn add_respondents(
    source: &Source,
    draft: &mut Draft,
    options: &ReadOptions,
) -> Result<Vec<String>> {
    let known = draft.nodes.by_id();
    let list = List::read(source, &known, options)?;
    let first = list.names().find_map(|(_, name)| known.get(name).copied());
    let new: Vec<_> = list
        .names()
        .filter(|(_, name)| !known.contains_key(name))
        .collect();
    if let Some(&(line, name)) = new
        .first()
        .filter(|_| first.is_none() || options.nodes.is_some())
    {
        return Err(ReadError::at(
            line,
            format!(
                "the network has no node {}; correct the name, or add it with --nodes",
                quoted(name)
            ),
        ));
    }
    let kind = first.and_then(|node| draft.nodes.kinds.get(node as usize).copied());
    for &(line, name) in &new {
        draft.nodes.id(
            name,
            kind.map(|is_right| if is_right { Side::Right } else { Side::Left }),
            line,
        )?;
    }
    if !new.is_empty() {
        let names: Vec<_> = new.iter().map(|own| own.1).collect();
        draft.remarks.warn(format!(
            "Added {} that no row names: {}. Check their spelling.",
            counted(names.len(), "respondent"),
            some_of(&names)
        ));
    }
    Ok(list.names().map(|own| own.1.into()).collect())
}

struct List {
    /// Empty if there is none.
    header: Vec<String>,
    /// Each with its line.
    rows: Vec<(usize, Vec<String>)>,
    /// The column of names, and how many of them the pairs have.
    column: usize,
    known: usize,
}

/// Whether the first cell of a column is unlike the rest: text above numbers, or a value of its own
/// above values that repeat.
fn is_set_apart<'a>(first: &str, mut below: impl Iterator<Item = &'a str> + Clone) -> bool {
    let (count, values) = (
        below.clone().count(),
        below.clone().collect::<FxHashSet<_>>(),
    );
    let is_text = !first.is_empty() && !is_number(first);
    is_text
        && count > 0
        && ((2 * values.len() <= count && !values.contains(first)) || below.all(is_number))
}

impl List {
    fn read(source: &Source, known: &Known, options: &ReadOptions) -> Result<Self> {
        let reading = ReadOptions {
            encoding: options.encoding.clone(),
            ..ReadOptions::default()
        };
        // One workbook may hold both the edges and the nodes.
        let text_in = |sheet| {
            Text::of(
                source,
                &ReadOptions {
                    sheet,
                    ..reading.clone()
                },
                &mut Remarks::default(),
            )
        };
        let text = text_in(Some("nodes".into())).or_else(|_| text_in(None))?;
        // Names in a list of one column hold spaces and commas without quotes.
        let whole = Self::of(
            &Table::new(&text.content, Separator::None, &reading),
            known,
            options,
        );
        let split = Self::of(&text.table()?, known, options)?;
        let list = match whole {
            Ok(whole)
                if !text.is_sheet
                    && (whole.known, split.header.len() < 2) > (split.known, false) =>
            {
                whole
            }
            _ => split,
        };
        if list.rows.is_empty() {
            return Err(ReadError::new(
                "the node list has no names; write one on each line",
            ));
        }
        Ok(list)
    }

    fn of(table: &Table, known: &Known, options: &ReadOptions) -> Result<Self> {
        let mut rows: Vec<(usize, Vec<String>)> = Vec::new();
        table.each_row(0, &mut Remarks::default(), |row| {
            rows.push((
                row.line,
                (0..row.width())
                    .map(|column| row.name(column).into())
                    .collect(),
            ));
            Ok(())
        })?;
        let mut matches = vec![0; rows.iter().map(|row| row.1.len()).max().unwrap_or(1)];
        for (column, name) in rows.iter().flat_map(|row| row.1.iter().enumerate()) {
            matches[column] += usize::from(known.contains_key(name.as_str()));
        }
        let has_header = rows.split_first().is_some_and(|((_, first), below)| {
            let cells = |column: usize| {
                below
                    .iter()
                    .filter_map(move |row| Some(row.1.get(column)?.as_str()))
            };
            let is_unlike = first
                .iter()
                .enumerate()
                .any(|(column, name)| is_set_apart(name, cells(column)))
                && !first.iter().any(|name| is_number(name));
            // R calls the only column of a vector x.
            let is_wordy = (first.iter()).any(|name| {
                is_node_word(name)
                    || name == "x"
                    || name == "V1"
                    || Some(name) == options.label_column.as_ref()
            });
            (is_wordy || is_unlike) && first.iter().all(|name| !known.contains_key(name.as_str()))
        });
        let header = if has_header {
            rows.remove(0).1
        } else {
            Vec::new()
        };
        let is_named = |column: usize| header.get(column).is_some_and(|name| is_node_word(name));
        let rank = |&column: &usize| {
            (
                matches[column] > 0 && is_named(column),
                matches[column],
                is_named(column),
            )
        };
        let column = (0..matches.len()).rev().max_by_key(rank).unwrap_or(0);
        Ok(Self {
            header,
            rows,
            column,
            known: matches[column],
        })
    }

    fn names(&self) -> impl Iterator<Item = (usize, &str)> {
        (self.rows.iter())
            .map(|(line, cells)| (*line, cells.get(self.column).map_or("", String::as_str)))
    }

    /// The node of each row. A list names the nodes throughout by name, or by the file's own ids.
    fn nodes(&self, draft: &mut Draft) -> Result<Vec<NodeId>> {
        let by_id = draft.nodes.by_id();
        let found: Vec<_> = self
            .names()
            .map(|(_, name)| by_id.get(name).copied())
            .collect();
        let by_name = self
            .names()
            .filter(|(_, name)| draft.nodes.find(name).is_some())
            .count();
        let uses_ids = self
            .names()
            .filter(|(_, name)| by_id.contains_key(name))
            .count()
            > 2 * by_name;
        let rows = self.names().zip(found);
        rows.map(|((line, name), found)| {
            found
                .filter(|_| uses_ids)
                .map_or_else(|| draft.nodes.id(name, None, line), Ok)
        })
        .collect()
    }

    fn apply(&self, draft: &mut Draft, options: &ReadOptions) -> Result<()> {
        let before = draft.nodes.count();
        let nodes = self.nodes(draft)?;
        describe(&nodes, before, draft);
        // The list's values come before those of a graph file.
        let earlier = std::mem::take(&mut draft.nodes.details.columns);
        for (&node, (_, cells)) in nodes.iter().zip(&self.rows) {
            for (column, cell) in cells
                .iter()
                .enumerate()
                .filter(|cell| cell.0 != self.column)
            {
                match self.header.get(column) {
                    // R and pandas write row numbers under no name.
                    Some(name) if name.is_empty() => {}
                    Some(name) => draft.nodes.details.set(node, name, cell),
                    None => draft
                        .nodes
                        .details
                        .set(node, &format!("column {}", column + 1), cell),
                }
            }
        }
        settle_kinds(before, draft, options)?;
        let has_ids = self
            .header
            .get(self.column)
            .is_some_and(|name| plain(name) == "id");
        if has_ids && options.label_column.is_none() {
            draft.nodes.use_labels(&["label"], &mut draft.remarks);
        }
        for (name, values) in &earlier {
            (0..)
                .zip(values)
                .for_each(|(node, value)| draft.nodes.details.set(node, name, value));
        }
        Ok(())
    }
}

/// `before` is the number of nodes that the pairs have.
fn describe(listed: &[NodeId], before: usize, draft: &mut Draft) {
    let listed: FxHashSet<_> = listed.iter().collect();
    let names = (0..).zip(&draft.nodes.names[..before]);
    let lacking: Vec<_> = names
        .filter(|(node, _)| !listed.contains(node))
        .map(|(_, name)| name)
        .collect();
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

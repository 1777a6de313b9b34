//! The list given with `--nodes`: names, and perhaps labels and kinds.

use super::columns::is_node_word;
use super::content::Text;
use super::draft::{Draft, KIND_NAMES};
use super::error::{ReadError, Result};
use super::options::ReadOptions;
use super::report::{Remarks, some_of};
use super::source::Source;
use super::table::{Separator, Table};
use super::values::{is_number, plain};
use crate::text::{counted, quoted};

pub fn add(source: &Source, draft: &mut Draft, options: &ReadOptions) -> Result<()> {
    draft.nodes.join_sides(&mut draft.remarks);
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
    let whole = List::of(&Table::split_at(&text.content, Separator::None, 0), draft);
    let split = List::of(&text.table(&reading)?, draft)?;
    let list = match whole {
        Ok(whole)
            if !text.is_sheet && (whole.known, split.header.len() < 2) > (split.known, false) =>
        {
            whole
        }
        _ => split,
    };
    list.apply(draft, options)
}

struct List {
    /// As `plain` gives the names; empty if there is none.
    header: Vec<String>,
    /// Each with its line.
    rows: Vec<(usize, Vec<String>)>,
    /// The column of names, and how many of them the pairs have.
    column: usize,
    known: usize,
}

impl List {
    fn of(table: &Table, draft: &Draft) -> Result<Self> {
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
            matches[column] += usize::from(draft.nodes.find(name).is_some());
        }
        let has_header = rows.split_first().is_some_and(|((_, first), below)| {
            let heads_numbers = !is_number(&first[0])
                && !below.is_empty()
                && below.iter().all(|row| is_number(&row.1[0]));
            // R calls the only column of a vector x.
            let is_wordy = first
                .iter()
                .any(|name| is_node_word(name) || name == "x" || name == "V1");
            (is_wordy || heads_numbers) && first.iter().all(|name| draft.nodes.find(name).is_none())
        });
        let header: Vec<String> = if has_header {
            rows.remove(0).1.iter().map(|name| plain(name)).collect()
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

    fn apply(&self, draft: &mut Draft, options: &ReadOptions) -> Result<()> {
        if self.rows.is_empty() {
            return Err(ReadError::new(
                "the node list has no names; write one on each line",
            ));
        }
        let before = draft.nodes.count();
        let ids = (self.rows.iter())
            .map(|(line, cells)| {
                draft.nodes.id(
                    cells.get(self.column).map_or("", String::as_str),
                    None,
                    *line,
                )
            })
            .collect::<Result<Vec<_>>>()?;
        let count = draft.nodes.count();
        let by_node = |column: usize| {
            let mut values = vec![None; count];
            for (&node, (_, cells)) in ids.iter().zip(&self.rows) {
                values[node as usize] = cells.get(column).cloned();
            }
            values
        };
        let find = |name: &str| {
            self.header
                .iter()
                .position(|head| head == name)
                .filter(|&column| column != self.column)
        };
        let listed = by_node(self.column);
        let unlisted: Vec<_> = (0..before)
            .filter(|&node| listed[node].is_none())
            .map(|node| &draft.nodes.names[node])
            .collect();
        if !unlisted.is_empty() {
            draft.remarks.warn(format!(
                "The node list lacks {} that the pairs have: {}. They were kept.",
                counted(unlisted.len(), "node"),
                some_of(&unlisted)
            ));
        }
        draft.remarks.note(format!(
            "The node list adds {}.",
            counted(count - before, "node")
        ));

        let old_kinds = std::mem::take(&mut draft.nodes.kinds);
        for name in KIND_NAMES {
            if let Some(column) = find(name) {
                draft.offer_kinds(name, &by_node(column), options);
            }
        }
        if draft.nodes.kinds.is_empty() && !old_kinds.is_empty() && options.two_mode != Some(false)
        {
            if count > before {
                let name = quoted(&draft.nodes.names[before]);
                return Err(ReadError::new(format!(
                    "the network is two-mode, but the kind of {name} is not known; give every node one of two values in a column named bipartite"
                )));
            }
            draft.nodes.kinds = old_kinds;
        }
        if let Some(column) = find("label").filter(|_| {
            self.header
                .get(self.column)
                .is_some_and(|name| name == "id")
        }) {
            draft
                .nodes
                .use_labels(&[by_node(column)], &mut draft.remarks);
        }
        Ok(())
    }
}

//! Lists with a Python dictionary after each pair, as networkx writes them.

use super::attributed::Graph;
use crate::input::draft::{Draft, Way};
use crate::input::error::Result;
use crate::input::options::ReadOptions;
use crate::input::table::{Separator, Table};

/// Whether every row has one.
pub fn fill(table: &Table) -> bool {
    let rows = &table.sample.rows;
    table.separator() == Separator::Blanks
        && !rows.is_empty()
        && rows.iter().all(|row| row.cell(2).starts_with('{'))
}

pub fn read(table: &Table, draft: &mut Draft, options: &ReadOptions) -> Result<()> {
    let mut graph = Graph::new(draft);
    let remarks = table.each_row(0, |row, _| {
        let edge = graph.add_edge(
            [0, 1].map(|end| Some(row.name(end))),
            Way::Unstated,
            row.line,
        )?;
        let inside = row
            .text
            .split_once('{')
            .map_or("", |(_, rest)| rest.trim_end_matches('}'));
        for (name, value) in entries(inside).filter_map(|entry| entry.split_once(':')) {
            graph.set(edge, bare(name), bare(value));
        }
        Ok(())
    })?;
    graph.draft.remarks.append(remarks, "");
    graph.finish(options)
}

/// Splits at the commas outside quotes and brackets.
fn entries(text: &str) -> impl Iterator<Item = &str> {
    let (mut quote, mut depth) = (None, 0);
    text.split(move |c: char| {
        match (quote, c) {
            (Some(open), _) => quote = Some(open).filter(|&open| open != c),
            (None, '\'' | '"') => quote = Some(c),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth -= 1,
            (None, _) => return c == ',' && depth == 0,
        }
        false
    })
}

/// Without quotes, or the `np.float64(…)` around a NumPy number.
fn bare(text: &str) -> &str {
    let text = text.trim();
    let wrapped = text
        .strip_prefix("np.")
        .and_then(|rest| rest.strip_suffix(')')?.split_once('('));
    wrapped.map_or(text.trim_matches(['\'', '"']), |(_, number)| number)
}

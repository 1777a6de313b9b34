//! Tables beside the network: groups, and netmend's own results.

use std::path::Path;

use super::content::Text;
use super::error::{ReadError, Result};
use super::options::ReadOptions;
use super::report::Remarks;
use super::source::Source;
use super::table::{Record, Table};
use super::values::plain;
use super::vocabulary::is_node_word;
use crate::text::quoted;

fn with_table<T>(path: &Path, read: impl FnOnce(&Table) -> Result<T>) -> Result<T> {
    let source = Source::open(path)?;
    let options = ReadOptions::default();
    let text = Text::of(&source, &options, &mut Remarks::default());
    text.and_then(|text| read(&text.table()?))
        .map_err(|error| error.in_file(&source.name))
}

fn first_row<'a>(table: &'a Table) -> Result<&'a Record<'a>> {
    (table.sample.rows.first()).ok_or_else(|| ReadError::new("the file is empty"))
}

/// Calls `each` with the cells of every row under the named columns of a table with a header.
/// An `Err` from it is reported with the file and line.
pub fn read_columns<const N: usize>(
    path: &Path,
    names: [&str; N],
    mut each: impl FnMut([&str; N]) -> std::result::Result<(), String>,
) -> Result<()> {
    with_table(path, |table| {
        let header = first_row(table)?;
        let mut columns = [0; N];
        for (column, name) in columns.iter_mut().zip(names) {
            let found = (header.cells.iter()).position(|cell| plain(cell) == plain(name));
            let fault = || format!("the header has no column {}; add it", quoted(name));
            *column = found.ok_or_else(|| ReadError::at(header.line, fault()))?;
        }
        table.each_row(header.line + 1, &mut Remarks::default(), |row| {
            each(columns.map(|column| row.name(column)))
                .map_err(|fault| ReadError::at(row.line, fault))
        })
    })
}

/// Reads each node's name and group: the columns `node` and `group`, or else the first two.
pub fn read_groups(path: &Path) -> Result<Vec<(String, String)>> {
    const GROUP_NAMES: [&str; 6] = ["group", "community", "block", "cluster", "class", "module"];
    with_table(path, |table| {
        let first = first_row(table)?;
        let node = first.cells.iter().position(|cell| is_node_word(cell));
        let group = first
            .cells
            .iter()
            .position(|cell| GROUP_NAMES.contains(&plain(cell).as_str()));
        let first_line = first.line + usize::from(node.or(group).is_some());
        let node = node.unwrap_or(usize::from(group == Some(0)));
        let group = group.unwrap_or(usize::from(node == 0));
        let mut groups = Vec::new();
        table.each_row(first_line, &mut Remarks::default(), |row| {
            if row.cell(node).is_empty() || row.cell(group).is_empty() {
                return Err(ReadError::at(
                    row.line,
                    format!("{} should have a node and its group", quoted(row.text)),
                ));
            }
            groups.push((row.name(node).into(), row.name(group).into()));
            Ok(())
        })?;
        Ok(groups)
    })
}

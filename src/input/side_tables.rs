//! Tables beside the network: groups, and netmend's own results.

use std::path::Path;

use super::error::{ReadError, Result};
use super::listing::Listing;
use super::options::ReadOptions;
use super::source::Source;
use super::table::Record;
use super::values::plain;
use super::vocabulary::{is_node_word, lists};
use crate::data::{Measurements, NodeFinder};
use crate::text::quoted;

/// Calls `each` with the cells of every row under the named columns of a table that netmend wrote.
/// An `Err` from it is reported with the file and line.
pub fn read_columns<const N: usize>(
    path: &Path,
    names: [&str; N],
    mut each: impl FnMut([&str; N]) -> std::result::Result<(), String>,
) -> Result<()> {
    let is_heading = |name: &str| names.contains(&name);
    let read_row = |table: &mut Listing, row: &Record| {
        let columns = names.map(|name| table.header.iter().position(|own| own == name));
        let done = match columns.iter().position(Option::is_none) {
            Some(at) => Err(format!(
                "the header has no column {}; add it",
                quoted(names[at])
            )),
            None => each(columns.map(|at| row.name(at.unwrap_or(0)))),
        };
        done.map_err(|fault| ReadError::at(row.line, fault))
    };
    Listing::visit(
        &Source::open(path)?,
        [&|_| false, &is_heading],
        &ReadOptions::default(),
        read_row,
    )
    .map(drop)
}

/// Reads each node's name and group: the column `group`, or else the first beside the names.
pub fn read_groups(
    path: &Path,
    data: &Measurements,
    options: &ReadOptions,
) -> Result<Vec<(String, String)>> {
    let is_group = |name: &str| lists("group community block cluster class module", &plain(name));
    let finder = NodeFinder::new(data);
    let is_known = |name: &str| finder.find(name).is_ok();
    let table = Listing::read(&Source::open(path)?, [&is_known, &is_node_word], options)?;
    let group = table.header.iter().position(|name| is_group(name));
    let groups = table.cells(group.unwrap_or(usize::from(table.column == 0)));
    let row = |((line, node), (_, group)): ((usize, &str), (usize, &str))| match [node, group]
        .contains(&"")
    {
        true => Err(
            ReadError::at(line, "the row should have a node and its group").in_file(&table.file),
        ),
        false => Ok((node.into(), group.into())),
    };
    table.names().zip(groups).map(row).collect()
}

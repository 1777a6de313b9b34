//! One reader for each format, and the choice among them by content.

mod attributed;
mod dl;
mod edge_list;
mod entries;
mod gexf;
mod gml;
mod graphml;
mod matrix;
mod matrix_layout;
mod matrix_market;
mod neighbours;
mod pajek;
mod preamble;
mod xml;

use super::content::Text;
use super::draft::Draft;
use super::error::{ReadError, Result};
use super::lines::{check_lengths, lines};
use super::options::{Format, ReadOptions};
use super::session_head::declared_format;
use super::table::{Header, Table};
use matrix_layout::{Layout, refuse_broken_matrix};

/// Fills the draft, and returns the format that it was read as.
pub fn read(source: &Text, draft: &mut Draft, options: &ReadOptions) -> Result<Format> {
    let text = &source.content;
    let format = match options.format {
        _ if source.is_sheet => None,
        Some(format) => Some(format),
        None => recognise(text)?,
    };
    let reader = match format {
        Some(Format::GraphMl) => graphml::read,
        Some(Format::Gexf) => gexf::read,
        Some(Format::Gml) => gml::read,
        Some(Format::Pajek) => check_lengths(text).map(|()| pajek::read)?,
        Some(Format::MatrixMarket) => check_lengths(text).map(|()| matrix_market::read)?,
        Some(Format::Dl) => check_lengths(text).map(|()| dl::read)?,
        _ => {
            let table = source.table(options)?;
            if !source.is_sheet {
                draft.remarks.note(format!(
                    "Cells are separated by {}.",
                    table.describe_separator()
                ));
            }
            return read_table(&table, draft, options);
        }
    };
    reader(text, draft, options)?;
    Ok(format.unwrap_or(Format::EdgeList))
}

fn read_table(table: &Table, draft: &mut Draft, options: &ReadOptions) -> Result<Format> {
    let names_ends = options.columns.source.is_some() || options.columns.target.is_some();
    let format = match options.format {
        Some(format) => format,
        None if names_ends || Header::by_names(table, options).is_some() => Format::EdgeList,
        None if preamble::is_konect(table) => Format::EdgeList,
        None if Layout::recognise(table, options).is_some() => Format::Matrix,
        None if neighbours::is_sif(table) => Format::Sif,
        None => refuse_broken_matrix(table).map(|()| Format::EdgeList)?,
    };
    match format {
        Format::EdgeList => edge_list::read(table, draft, options)?,
        Format::Matrix => matrix::read(table, draft, options)?,
        Format::Sif | Format::AdjacencyList => {
            neighbours::read(table, format == Format::Sif, draft, options)?
        }
        _ => {
            return Err(ReadError::new(format!(
                "a workbook cannot be read as {format}; use --format edgelist or matrix"
            )));
        }
    }
    Ok(format)
}

/// The format, if the text starts as only one does. Everything else is a table.
fn recognise(text: &str) -> Result<Option<Format>> {
    let Some((_, first)) = lines(text).next() else {
        return Err(ReadError::new(
            "the file is empty; check that the export or download finished",
        ));
    };
    if matrix_market::is_banner(first) {
        return Ok(Some(Format::MatrixMarket));
    }
    let mut content = lines(text)
        .map(|(_, line)| line)
        .filter(|line| !line.starts_with(['#', '%']));
    let (first, second) = (content.next().unwrap_or(""), content.next().unwrap_or(""));
    if let Some(format) = xml::recognise(text)? {
        Ok(Some(format))
    } else if pajek::is_start(first) {
        Ok(Some(Format::Pajek))
    } else if dl::is_start(first, second) {
        Ok(Some(Format::Dl))
    } else if gml::is_start(text) {
        Ok(Some(Format::Gml))
    } else if declared_format(first.as_bytes()).is_some() {
        Err(ReadError::new(
            "this is a saved session, and a network is needed here; give the data file, or the edges.csv that `netmend export` writes",
        ))
    } else if let Some(name) = foreign_format(first, second) {
        Err(ReadError::new(format!(
            "this looks like {name}, which netmend does not read; export the network as CSV or GraphML, or use --format edgelist if it is a list of pairs"
        )))
    } else {
        Ok(None)
    }
}

/// Text formats that would otherwise pass for a list of oddly named pairs.
fn foreign_format(first: &str, second: &str) -> Option<&'static str> {
    let start: String = first
        .chars()
        .chain(second.chars())
        .filter(|c| !c.is_whitespace())
        .take(12)
        .collect();
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| start.starts_with(prefix));
    if starts(&["{\"", "{}", "[{", "[[", "[\"", "[]"]) {
        Some("JSON")
    } else if starts(&["graph", "digraph", "strict"])
        && (first.ends_with(['{', '}']) || second == "{")
    {
        Some("Graphviz DOT")
    } else if starts(&["nodedef>"]) {
        Some("GDF")
    } else if starts(&["*Nodedata", "*nodedata", "*Tiedata", "*tiedata"]) {
        Some("NetDraw VNA")
    } else if first.starts_with("version https://git-lfs") {
        Some("a Git LFS pointer in place of the data")
    } else {
        None
    }
}

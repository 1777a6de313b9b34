//! One reader for each format, and the choice among them by content.

mod attributed;
mod dictionaries;
mod dl;
mod edge_list;
mod entries;
mod gatherings;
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

use std::collections::BTreeSet;

use super::content::Text;
use super::draft::Draft;
use super::error::{ReadError, Result};
use super::exports;
use super::lines::{check_lengths, lines};
use super::options::{Format, ReadOptions};
use super::session_head::declared_format;
use super::table::{Header, Record, Table};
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

fn read_table(whole: &Table, draft: &mut Draft, options: &ReadOptions) -> Result<Format> {
    let is_told = options.columns.has_an_end();
    let is_list =
        || is_told || Header::by_names(whole, options).is_some() || preamble::is_konect(whole);
    if options
        .format
        .map_or_else(is_list, |format| format == Format::EdgeList)
    {
        return read_list(whole, draft, options);
    }
    // In a list the other columns keep their positions. Elsewhere an ignored one must go.
    let table = &whole.without_ignored(options)?;
    let mut rest = options.clone();
    rest.columns.ignored = None;
    let format = options.format.map_or_else(|| guess(table, &rest), Ok)?;
    match format {
        Format::EdgeList => return read_list(whole, draft, options),
        _ if is_told => {
            return Err(ReadError::new(format!(
                "--source-column and --target-column cannot apply to --format {format}; leave them out"
            )));
        }
        Format::Matrix => matrix::read(table, draft, &rest)?,
        Format::GroupByIndividual => gatherings::read(table, draft, &rest)?,
        Format::Sif | Format::AdjacencyList => {
            neighbours::read(table, format == Format::Sif, draft, &rest)?
        }
        _ => {
            return Err(ReadError::new(format!(
                "a workbook cannot be read as {format}; use --format edgelist or matrix"
            )));
        }
    }
    Ok(format)
}

fn read_list(table: &Table, draft: &mut Draft, options: &ReadOptions) -> Result<Format> {
    let read = if dictionaries::fill(table) {
        dictionaries::read
    } else {
        edge_list::read
    };
    read(table, draft, options).map(|()| Format::EdgeList)
}

/// The format of a table whose header does not name two ends.
fn guess(table: &Table, options: &ReadOptions) -> Result<Format> {
    let rows = &table.sample.rows;
    if let Some(advice) = rows
        .first()
        .and_then(|first| exports::why_unreadable(&first.cells))
    {
        Err(ReadError::new(advice))
    } else if is_transposed(rows) {
        Err(ReadError::new(
            "two long rows look like a transposed list of pairs; transpose it into two columns, or use --format matrix",
        ))
    } else if dictionaries::fill(table) {
        Ok(Format::EdgeList)
    } else if Layout::recognise(table, options).is_some() {
        Ok(Format::Matrix)
    } else if neighbours::is_sif(table) {
        Ok(Format::Sif)
    } else {
        refuse_broken_matrix(table).map(|()| Format::EdgeList)
    }
}

fn is_transposed(rows: &[Record]) -> bool {
    let [sources, targets] = rows else {
        return false;
    };
    let ids = |row: &Record| {
        row.cells
            .iter()
            .map(|cell| cell.parse().ok())
            .collect::<Option<BTreeSet<u64>>>()
    };
    let share_ids = ids(sources)
        .zip(ids(targets))
        .is_some_and(|(a, b)| a.intersection(&b).count() > 2);
    sources.width() > 5 && sources.width() == targets.width() && share_ids
}

/// The format, if the text starts as only one does. Everything else is a table.
pub fn recognise(text: &str) -> Result<Option<Format>> {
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

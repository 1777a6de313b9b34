//! One reader for each format, and the choice among them by content.

mod attributed;
mod crosstab;
mod dictionaries;
mod dl;
mod edge_list;
mod entries;
mod gatherings;
mod gexf;
mod gml;
mod graphml;
mod matrix;
mod matrix_market;
mod neighbours;
mod odd_lines;
mod pajek;
mod preamble;
mod xml;
mod zeros;

use itertools::Itertools;

use super::content::Text;
use super::draft::Draft;
use super::error::{ReadError, Result};
use super::lines::{check_lengths, lines};
use super::options::{Format, ReadOptions};
use super::report::some_of;
use super::session_head::declared_format;
use super::table::{Record, Shape};
use super::{exports, foreign};
use crate::text::quoted;
use crosstab::Crosstab;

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
        _ => return read_table(source, draft, options),
    };
    reader(text, draft, options)?;
    Ok(format.unwrap_or(Format::EdgeList))
}

fn read_table(source: &Text, draft: &mut Draft, options: &ReadOptions) -> Result<Format> {
    let options = &preamble::complete(&source.content, options);
    let readings = source.readings(options)?;
    let table = readings.table();
    let Some((header, shape)) = readings.best() else {
        // Reports any fault that kept the first row from being read.
        table.each_row(0, |_, _| Ok(()))?;
        return Ok(Format::EdgeList);
    };
    if exports::is_cytoscapes(&header.names) && !options.columns.has_an_end() {
        return Err(ReadError::new(
            "this is Cytoscape's edge table, which has both ends in one cell; export the network itself, as SIF or GraphML",
        ));
    }
    let has_individuals = matches!(shape, Shape::Matrix(own) if own.entries(header.names.len()).len() > 2 || own.attributes.is_empty());
    if options.format == Some(Format::GroupByIndividual) && !has_individuals {
        return Err(gatherings::no_table());
    }
    let (_, ignored) = header.chosen(options)?;
    readings.settle(options, &mut draft.remarks)?;
    if !source.is_sheet {
        draft
            .remarks
            .note(format!("Cells are separated by {}.", table.separator()));
    }
    let others = match shape {
        Shape::Matrix(labels) => &labels.attributes[..],
        Shape::Neighbours(others) => others,
        _ => &[],
    };
    let names = others
        .iter()
        .filter_map(|&at| header.names.get(at))
        .collect_vec();
    if !names.is_empty() {
        let choices = others.iter().map(|&at| header.choice(at)).join(",");
        draft.remarks.warn(format!(
            "Left out {} as not part of the network, as with --ignore-columns {choices}.",
            some_of(&names)
        ));
    }
    if *shape == Shape::Pairs([0, 1]) && dictionaries::fill(table) {
        return dictionaries::read(table, draft, options).map(|()| Format::EdgeList);
    }
    draft.takes_codes = true;
    let read = match (shape, options.format) {
        (Shape::Pairs(ends), _) => edge_list::read(table, header, *ends, draft, options),
        (Shape::Matrix(labels), format) => {
            let cells = Crosstab::open(table, header, labels, options, &mut draft.remarks)?;
            if format == Some(Format::GroupByIndividual) {
                return gatherings::read(&cells, draft, options)
                    .map(|()| Format::GroupByIndividual);
            }
            matrix::read(&cells, draft, options)
        }
        (Shape::Sif | Shape::Neighbours(_), _) => {
            let unused = [&ignored[..], others].concat();
            neighbours::read(table, header, &unused, *shape == Shape::Sif, draft, options)
        }
        (Shape::Transposed, _) => Err(ReadError::new(
            "two long rows look like a transposed list of pairs; transpose it into two columns, or use --format matrix",
        )),
        (_, Some(format)) if format != Format::EdgeList => {
            Err(ReadError::new(match options.columns.has_an_end() {
                true => format!(
                    "--source-column and --target-column cannot apply to --format {format}; leave them out"
                ),
                false => format!(
                    "a workbook cannot be read as {format}; use --format edgelist or matrix"
                ),
            }))
        }
        _ => {
            let line = header.line.unwrap_or(header.first_line);
            let first = table.sample.rows.iter().find(|row| row.line >= line);
            let remedy = match first.map_or(0, Record::width) {
                ..2 => "say what parts its cells with --separator",
                _ => "name them with --source-column and --target-column",
            };
            let start = quoted(first.map_or("", |row| row.text));
            Err(ReadError::at(
                line,
                format!(
                    "two columns of node names are needed, but the table starts with {start}; {remedy}"
                ),
            ))
        }
    };
    read.map(|()| shape.format().unwrap_or(Format::EdgeList))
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
    } else if let Some(name) = foreign::text_format(first, second) {
        Err(ReadError::new(format!(
            "this looks like {name}, which netmend does not read; export the network as CSV or GraphML, or use --format edgelist if it is a list of pairs"
        )))
    } else {
        Ok(None)
    }
}

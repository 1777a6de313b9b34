//! Lines with a node and all its neighbours. Cytoscape's SIF has a kind of link between them.

use rustc_hash::FxHashSet;

use crate::input::draft::{Draft, SEEN, Way};
use crate::input::error::{ReadError, Result};
use crate::input::meaning::Meaning;
use crate::input::options::ReadOptions;
use crate::input::report::{Remarks, some_of};
use crate::input::table::{Header, Record, Table};
use crate::input::values::is_na;
use crate::text::quoted;

pub fn read(
    table: &Table,
    header: &Header,
    ignored: &[usize],
    has_link: bool,
    draft: &mut Draft,
    options: &ReadOptions,
) -> Result<()> {
    let meaning = Meaning::of_weights(options)?;
    let mut remarks = Remarks::default();
    if options.threshold.is_some() || options.columns.x.is_some() || options.columns.q.is_some() {
        return Err(ReadError::new(
            "lists of neighbours have no values, so --threshold, --x-column and --q-column cannot apply",
        ));
    }
    // Short rows are padded with NA. A node of that name has a row of its own.
    let mut heads = FxHashSet::default();
    let first = (0..).find(|column| !ignored.contains(column)).unwrap_or(0);
    table.each_row(header.first_line, &mut Remarks::default(), |row| {
        heads.extend(is_na(row.cell(first)).then(|| row.cell(first).to_owned()));
        Ok(())
    })?;
    let is_gap = |cell: &str| {
        cell.is_empty()
            || (is_na(cell) && !heads.contains(cell) && (!has_link || !options.na_codes.is_empty()))
    };
    let mut links = FxHashSet::default();
    table.each_row(header.first_line, &mut remarks, |row| {
        let source = draft.nodes.id(row.name(first), None, row.line)?;
        let link = if has_link { link_of(row)? } else { "" };
        if row.width() > 1 {
            meaning.enter_relation(link, row.line, draft)?;
            links.insert(link.to_owned());
        }
        let way = if link == "->" {
            Way::Arc
        } else {
            Way::Unstated
        };
        let further = first + 1 + usize::from(has_link)..row.width();
        for column in further.filter(|at| !ignored.contains(at) && !is_gap(row.cell(*at))) {
            let target = draft.nodes.id(row.name(column), None, row.line)?;
            draft.push([source, target], SEEN, way, row.line)?;
        }
        Ok(())
    })?;
    let mut links: Vec<_> = links.into_iter().collect();
    links.sort_unstable();
    match links.len() {
        _ if !has_link => remarks.note("Each line has a node and then its neighbours."),
        0 | 1 => remarks.note(format!("Each line has a node, the kind of link ({}), and its neighbours.", some_of(&links))),
        _ => remarks.warn(format!("The second column has kinds of link, which were pooled: {}. If it has nodes, use --format edgelist.", some_of(&links))),
    }
    if !has_link && header.line.is_some() && options.directed.is_none() {
        remarks.warn("Each row names its own neighbours, but the network was read as undirected. If naming someone need not be mutual, use --directed.");
    }
    draft.remarks.append(remarks);
    meaning.finish(draft)
}

fn link_of<'a>(row: &'a Record) -> Result<&'a str> {
    if row.width() == 2 {
        let message = format!(
            "{} has a kind of link but no target; add one, or use --format edgelist",
            quoted(row.text)
        );
        return Err(ReadError::at(row.line, message));
    }
    Ok(row.cell(1))
}

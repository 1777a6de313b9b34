//! Lines with a node and all its neighbours. Cytoscape's SIF has a kind of link between them.

use crate::input::draft::{Draft, SEEN, Way};
use crate::input::error::{ReadError, Result};
use crate::input::meaning::Meaning;
use crate::input::options::ReadOptions;
use crate::input::table::{Header, Table};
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
    let mut rest = options.clone();
    rest.columns.ignored = None;
    let mut meaning = Meaning::of_weights(&rest)?;
    if options.threshold.is_some() || options.columns.x.is_some() || options.columns.q.is_some() {
        return Err(ReadError::new(
            "lists of neighbours have no values, so --threshold, --x-column and --q-column cannot apply",
        ));
    }
    let first = (0..).find(|column| !ignored.contains(column)).unwrap_or(0);
    // Short rows are padded with NA.
    let is_gap = |cell: &str| {
        cell.is_empty() || (is_na(cell) && (!has_link || !options.na_codes.is_empty()))
    };
    let passed = table.each_row(header.first_line, |row, _| {
        if options.is_no_name(row.cell(first)) {
            return Ok(());
        }
        let source = draft.nodes.id(row.name(first), None, row.line)?;
        let link = if has_link { row.cell(1) } else { "" };
        if has_link && row.width() == 2 {
            let fault = format!(
                "{} has a kind of link but no target; add one, or use --format edgelist",
                quoted(row.text)
            );
            return Err(ReadError::at(row.line, fault));
        }
        if row.width() > 1 {
            meaning.enter_relation(link, row.line, draft)?;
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
    let remarks = &mut draft.remarks;
    remarks.append(passed, "");
    remarks.note(match has_link {
        true => "Each line has a node, the kind of link, and its neighbours. If the second column has nodes, use --format edgelist.",
        false => "Each line has a node and then its neighbours.",
    });
    if !has_link && header.line.is_some() && options.directed.is_none() {
        remarks.warn("Each row names its own neighbours, but the network was read as undirected. If naming someone need not be mutual, use --directed.");
    }
    meaning.finish(draft)
}

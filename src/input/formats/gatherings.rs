//! A group-by-individual matrix: who was at each gathering.
//!
//! A pair was measured at each gathering that had either of them, and seen at each that had both.

use super::matrix::warn_of_attributes;
use crate::data::Evidence;
use crate::input::draft::{Draft, Way};
use crate::input::error::{ReadError, Result};
use crate::input::options::{Na, ReadOptions};
use crate::input::table::{Header, Labels, Table};
use crate::input::values::entry;
use crate::text::{counted, quoted, unguarded};

/// Every pair gets a row, so their number is what counts.
const MOST_INDIVIDUALS: usize = 10_000;

pub fn read(
    table: &Table,
    header: &Header,
    labels: &Labels,
    draft: &mut Draft,
    options: &ReadOptions,
) -> Result<()> {
    if options.columns.all().next().is_some() {
        return Err(ReadError::new(
            "a group-by-individual matrix has no columns to give a role; only --ignore-columns applies",
        ));
    }
    warn_of_attributes(header, labels, &mut draft.remarks);
    let (width, line) = (header.names.len(), header.line.unwrap_or(header.first_line));
    let named = header.names.iter().rposition(|name| !name.is_empty());
    let individuals = labels.entries(named.map_or(0, |last| last + 1));
    if individuals.len() > MOST_INDIVIDUALS {
        return Err(ReadError::at(
            line,
            format!("there are more individuals than the limit of {MOST_INDIVIDUALS}"),
        ));
    }
    for (node, &column) in individuals.iter().enumerate() {
        let name = header.line.map_or((node + 1).to_string(), |_| {
            unguarded(&header.names[column]).into()
        });
        if draft.nodes.id(&name, None, line)? as usize != node {
            return Err(ReadError::at(
                line,
                format!("two columns are named {}; rename one", quoted(&name)),
            ));
        }
    }
    // For each individual, a bit for each gathering: whether it was there, and whether that is known.
    let (mut bits, mut gatherings) = (vec![Vec::<[u64; 2]>::new(); draft.nodes.count()], 0);
    table.each_row(header.first_line, &mut draft.remarks, |row| {
        if row.width() > width || Some(row.cells.len()) <= named {
            return Err(ReadError::at(
                row.line,
                format!("the row should have {width} cells; the file may be cut short"),
            ));
        }
        for (own, cell) in bits
            .iter_mut()
            .zip(individuals.iter().map(|&at| row.cell(at)))
        {
            let value = if cell.is_empty() {
                0.0
            } else {
                options.sightings(entry(cell, row.line)?)
            };
            own.resize(gatherings / 64 + 1, [0; 2]);
            let facts = [
                value > 0.0,
                !value.is_nan() || options.na == Some(Na::Absent),
            ];
            (0..2).for_each(|fact| {
                own[gatherings / 64][fact] |= u64::from(facts[fact]) << (gatherings % 64)
            });
        }
        gatherings += 1;
        Ok(())
    })?;
    for (a, first) in (0..).zip(&bits) {
        for (b, second) in (0..a).zip(&bits) {
            let words = || first.iter().zip(second);
            let n = words()
                .map(|(a, b)| ((a[0] | b[0]) & a[1] & b[1]).count_ones())
                .sum();
            let x = words().map(|(a, b)| (a[0] & b[0]).count_ones()).sum();
            draft.push([b, a], Evidence::Trials { n, x }, Way::Mirrored, 0)?;
        }
    }
    draft.has_values = true;
    draft.remarks.note(format!(
        "Of the {}, n counts those with either of a pair, and x those with both.",
        counted(gatherings, "gathering")
    ));
    Ok(())
}

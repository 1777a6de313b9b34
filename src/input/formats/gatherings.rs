//! A group-by-individual matrix: who was at each gathering.
//!
//! A pair was measured at each gathering that had either of them, and seen at each that had both.

use super::matrix_layout::Layout;
use crate::data::Evidence;
use crate::input::draft::{Draft, Way};
use crate::input::error::{ReadError, Result};
use crate::input::options::{Na, ReadOptions};
use crate::input::table::Table;
use crate::input::values::entry;
use crate::text::{counted, quoted};

/// Every pair gets a row, so their number is what counts.
const MOST_INDIVIDUALS: usize = 10_000;

pub fn read(table: &Table, draft: &mut Draft, options: &ReadOptions) -> Result<()> {
    if options.columns.all().next().is_some() {
        return Err(ReadError::new(
            "a group-by-individual matrix has no columns to give a role; only --ignore-columns applies",
        ));
    }
    let layout = Layout::of(table, options);
    table.warn_of_titles(layout.titles, &mut draft.remarks);
    let rows = &table.sample.rows[layout.titles..];
    let (Some(first), Some(last)) = (rows.first(), rows.last()) else {
        return Ok(());
    };
    let (start, width) = (
        usize::from(layout.has_row_labels),
        last.cells.len().max(first.width()),
    );
    if width > MOST_INDIVIDUALS {
        return Err(ReadError::at(
            first.line,
            format!("there are more individuals than the limit of {MOST_INDIVIDUALS}"),
        ));
    }
    // R leaves out the corner.
    let shift = usize::from(start == 1 && first.cells.len() < width);
    for column in start..width {
        let name = if layout.has_header {
            first.name(column - shift).into()
        } else {
            (column - start + 1).to_string()
        };
        if draft.nodes.id(&name, None, first.line)? as usize != column - start {
            return Err(ReadError::at(
                first.line,
                format!("two columns are named {}; rename one", quoted(&name)),
            ));
        }
    }
    // For each individual, a bit for each gathering: whether it was there, and whether that is known.
    let (mut bits, mut gatherings) = (vec![Vec::<[u64; 2]>::new(); draft.nodes.count()], 0);
    table.each_row(
        first.line + usize::from(layout.has_header),
        &mut draft.remarks,
        |row| {
            if row.width() > width || row.cells.len() < width {
                return Err(ReadError::at(
                    row.line,
                    format!("the row should have {width} cells; the file may be cut short"),
                ));
            }
            for (own, cell) in bits.iter_mut().zip(&row.cells[start..]) {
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
        },
    )?;
    for (a, first) in (0..).zip(&bits) {
        for (b, second) in (0..a).zip(&bits) {
            let words = || first.iter().zip(second);
            let n = words()
                .map(|(a, b)| ((a[0] | b[0]) & a[1] & b[1]).count_ones())
                .sum();
            let x = words().map(|(a, b)| (a[0] & b[0]).count_ones()).sum();
            draft.push([b, a], Evidence::Counts { n, x }, Way::Mirrored, 0)?;
        }
    }
    draft.has_values = true;
    draft.remarks.note(format!(
        "Of the {}, n counts those with either of a pair, and x those with both.",
        counted(gatherings, "gathering")
    ));
    Ok(())
}

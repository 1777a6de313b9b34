//! The points of a table that has a row for each node, or other things than pairs.

use itertools::Itertools;

use super::frame::{Frame, when};
use super::records::{Separator, filled_width};
use super::shape::Shape;
use crate::input::values::is_number;

/// A test of one cell.
pub type Test<'a> = &'a dyn Fn(&str) -> bool;

/// `is_known` tells the names of the network, and `is_heading` the words that the header may have.
pub fn shape(frame: &Frame, [is_known, is_heading]: [Test; 2]) -> (Shape, f64) {
    let (body, all) = (frame.body, 0..frame.body.columns.len());
    let rank = |at: usize| {
        let names = frame.rows().map(|row| frame.header.name_in(row, at));
        let known = names.filter(|name| is_known(name)).unique().count();
        let name = frame.header.name(at);
        let is_named = is_heading(name);
        (known > 0 && is_named, known, is_named, !name.is_empty())
    };
    let column = all.clone().rev().max_by_key(|&at| rank(at)).unwrap_or(0);
    let heads = all.clone().map(|at| frame.header.name(at));
    // A table of several columns seldom goes without a header, whose words then occur in no other row.
    let is_own = |at: usize| body.columns[at].count(frame.header.name(at)) == 0;
    let is_likely = frame.is_headed && body.first.width() > 1 && all.into_iter().all(is_own);
    // A title stands apart, or has fewer cells than the table.
    let gap = |row: usize| body.below.get(row).map(|own| own.line - body.first.line);
    let stands_apart = gap(0) > Some(1) && gap(1) == gap(0).map(|own| own + 1);
    let is_short = frame.is_headed && filled_width(&frame.header.names) < body.width;
    let is_title = (stands_apart || is_short)
        && !(body.first.filled()).any(|cell| is_known(cell) || is_heading(cell));
    let of_header = when(heads.clone().any(is_heading), 5.0) + when(is_likely, 2.0)
        - when(heads.clone().any(is_number), 3.0)
        - when(heads.into_iter().any(is_known), 20.0);
    // Names in a list of one column hold spaces and commas without quotes.
    let of_lines = when(body.table.separator() == Separator::None, 0.6) - frame.residue(&[column]);
    let points = 4.0 * rank(column).1 as f64 + of_header + of_lines - when(is_title, 3.0);
    (Shape::Names(column), points)
}

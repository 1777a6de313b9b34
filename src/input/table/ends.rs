//! Keeps the points from choosing among columns that could all be the ends.
//!
//! Points favour the columns on the left and those that look alike, which is no reason to take the order and the family
//! of a host for a network. Only the header, or names that two columns share, can settle that.

use itertools::Itertools;

use super::frame::{Frame, when};
use super::shape::Shape;
use crate::input::vocabulary::{Cue, cue};

/// Gives the best points to every pair of columns that has the best pair's `evidence`, so that the user is asked.
pub fn level(
    frame: &Frame,
    shapes: &mut [(Shape, f64)],
    could_be_end: impl Fn(usize) -> bool,
    evidence: impl Fn([usize; 2]) -> [f64; 2],
) {
    let Some(&(Shape::Pairs(best), most)) = shapes.iter().max_by(|a, b| a.1.total_cmp(&b.1)) else {
        return;
    };
    let (columns, least) = (&frame.body.columns, evidence(best));
    let is_open = |at: &usize| best.contains(at) || could_be_end(*at);
    let is_of_nodes = |&at: &usize| is_open(&at) && cue(frame.header.name(at)) == Some(Cue::Node);
    let is_named = (0..columns.len())
        .filter(is_of_nodes)
        .eq(best.into_iter().sorted());
    if (0..columns.len()).filter(is_open).count() < 3 || (is_named && !are_nested(frame, best)) {
        return;
    }
    for (shape, points) in shapes {
        if let Shape::Pairs(ends) = *shape
            && ends.iter().all(is_open)
            && evidence(ends) >= least
        {
            // The finest names are offered first, as species before their families.
            let pairs = (1 + columns[ends[0]].distinct * columns[ends[1]].distinct) as f64;
            let order = 0.001 * (*points - most) - 0.2 / pairs.ln().max(1.0);
            *points = most + order - when(are_nested(frame, ends), 0.3);
        }
    }
}

/// Whether one column all but follows from the other, as a family does from a genus, or a tidied name from a name.
fn are_nested(frame: &Frame, ends: [usize; 2]) -> bool {
    let pairs = frame.rows().map(|row| ends.map(|at| row.cell(at)));
    let (rows, different) = (pairs.clone().count(), pairs.clone().unique().count());
    (0..2).any(|end| {
        let names = pairs.clone().unique_by(|pair| pair[end]).count();
        // Of the rows that repeat a name, nine in ten repeat its partner.
        rows - names >= 4 && 10 * (different - names) <= rows - names
    })
}

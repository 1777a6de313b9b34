//! The points of the shapes in which columns stand for nodes or pairs: matrices, and lists on their side.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::frame::{Frame, when};
use super::profile::{Profile, is_sequence, ratio};
use super::records::Record;
use super::shape::{Labels, Shape};
use crate::input::values::{amount, is_number};
use crate::input::vocabulary::{Cue, cue};

pub fn shapes(frame: &Frame) -> Vec<(Shape, f64)> {
    if frame.chosen != [None; 2] {
        return Vec::new();
    }
    let columns = &frame.body.columns;
    let heads: FxHashSet<&str> = (0..columns.len()).map(|at| frame.header.name(at)).collect();
    // A few bad cells should be reported as that.
    let is_text = |&column: &usize| 2 * text_cells(&columns[column]) > columns[column].rows;
    let texts: Vec<usize> = (0..columns.len()).filter(is_text).collect();
    let is_used = |&at: &usize| !frame.ignored.contains(&at) && !frame.header.is_first_part(at);
    let leftmost = (0..columns.len()).find(|&at| is_used(&at) && columns[at].filled > 0);
    let labels = leftmost
        .filter(|at| !texts.contains(at))
        .into_iter()
        .chain(texts.iter().copied().filter(is_used).take(6));
    let labels = labels.map(Some).chain([None]);
    let mut shapes: Vec<_> = labels
        .map(|column| matrix(frame, column, &texts, &heads))
        .collect();
    shapes.extend(is_transposed(frame).then_some((Shape::Transposed, 15.0)));
    shapes
}

/// People cross out the diagonal with an x.
fn text_cells(column: &Profile) -> usize {
    (column.words + column.dates).saturating_sub(column.count("x") + column.count("X"))
}

fn matrix(
    frame: &Frame,
    column: Option<usize>,
    texts: &[usize],
    heads: &FxHashSet<&str>,
) -> (Shape, f64) {
    let (body, has_header) = (frame.body, frame.header.line.is_some());
    let top = || {
        frame
            .rows()
            .take(body.table.sample.top - body.titles - usize::from(frame.is_headed))
    };
    let is_counted = |at: usize| is_sequence(top().map(|row| row.cell(at)));
    let is_beside = |at: usize| {
        let is_blank = || frame.rows().all(|row| row.cell(at).is_empty());
        let is_nameless = has_header && frame.header.name(at).is_empty();
        let is_before = column.is_some_and(|labels| at < labels);
        (is_before && (is_nameless || is_blank() || is_counted(at))) || (is_nameless && is_blank())
    };
    let is_attribute = |at: &usize| {
        Some(*at) != column && !frame.ignored.contains(at) && !frame.header.is_first_part(*at)
    };
    let labels = Labels {
        column,
        attributes: texts.iter().copied().filter(is_attribute).collect(),
        skipped: (0..body.columns.len())
            .filter(|&at| {
                Some(at) == column
                    || texts.contains(&at)
                    || frame.ignored.contains(&at)
                    || is_beside(at)
            })
            .collect(),
    };
    let entries = labels.entries(body.columns.len());
    let (width, height) = (
        entries.len(),
        frame.rows().count() + body.table.sample.left_out,
    );
    let has_entries = entries.iter().any(|&at| body.columns[at].filled > 0);
    if width < 2 || height < 2 || !has_entries {
        return (
            Shape::Matrix(labels),
            -20.0 - frame.residue(column.as_slice()),
        );
    }

    let is_nothing = |cell: &str| !amount(cell).is_some_and(|value| value.abs() > 0.0);
    let is_square = 5 * width.abs_diff(height) <= body.table.sample.left_out.min(width);
    let has_empty_diagonal = top()
        .zip(entries.iter().cycle())
        .all(|(row, &at)| is_nothing(row.cell(at)));
    let sum =
        |count: fn(&Profile) -> usize| entries.iter().map(|&at| count(&body.columns[at])).sum();
    let (nothing, words) = (
        sum(|own| own.rows - own.filled + own.zeros),
        sum(text_cells),
    );
    let emptiness = (ratio(nothing, width * body.below.len()) / 0.3).min(1.0);
    // Ids fill the second column of a list, so a list cannot be sparse there.
    let second = entries[usize::from(column.is_none())];
    let small =
        frame.share_of_rows(|row| !amount(row.cell(second)).is_some_and(|value| value > 1.0));
    let sparseness = emptiness * small * small;
    let of_entries = 2.0 * (width as f64 / 2.0).ln().min(3.0)
        + sparseness * if width > 2 { 6.0 } else { 3.0 }
        + when(
            is_square && width > 2,
            when(has_empty_diagonal, 6.0) + when(width > 4, 4.0),
        )
        - 40.0 * ratio(words, sum(|own| own.filled))
        - when(
            column.is_none() && body.columns[entries[0]].has_unique_numbers(),
            2.0 * emptiness * (height - 2).min(5) as f64,
        )
        - (3.0 * labels.attributes.len() as f64).min(6.0)
        - 8.0 * frame.share_of_rows(|row| has_header && row.width() > frame.header.names.len());

    let names = || entries.iter().map(|&at| frame.header.name(at));
    let is_known = |row: &Record| {
        column.is_some_and(|at| heads.contains(row.cell(at)) && !row.cell(at).is_empty())
    };
    let is_matched =
        frame.share_of_rows(is_known) > 0.6 && !is_number(frame.header.name(column.unwrap_or(0)));
    let has_corner = column.is_some_and(|at| has_header && frame.header.name(at).is_empty());
    let is_measure = |name: &str| cue(name) == Some(Cue::Measure);
    let of_header = when(is_matched, 12.0) + when(has_corner, 4.0)
        - when(has_header && frame.header.name(entries[0]).is_empty(), 15.0)
        + when(
            has_header && names().any(is_number) && !is_matched && !has_corner,
            if is_sequence(names()) && width > 2 {
                2.0
            } else {
                -7.0
            },
        )
        - when(
            has_header && names().collect::<FxHashSet<_>>().len() < width,
            6.0,
        )
        - when(
            !is_matched,
            8.0 * ratio(names().filter(|name| is_measure(name)).count(), width).sqrt(),
        )
        - when(frame.header.lacks_corner && column != Some(0), 20.0);

    let of_labels = column.map_or(0.0, |at| {
        let own = &body.columns[at];
        let whole = body.below.iter().map(|row| frame.header.name_in(row, at));
        let repeats =
            (4.0 * ratio(own.filled.saturating_sub(whole.unique().count()), own.rows)).min(1.0);
        // Beside a list's two columns of names there are seldom many sparse columns.
        let breadth = emptiness * ((width - 2) as f64 / 4.0).min(1.0);
        let is_named = matches!(cue(frame.header.name(at)), Some(Cue::Node | Cue::Context));
        let as_labels = when(is_named && width > 2, 3.0)
            + match texts.contains(&at) {
                true if labels.attributes.is_empty() => when(has_header, 7.0),
                true => 12.0 * breadth,
                false if is_matched || has_corner => 0.0,
                false => {
                    when(is_counted(at), 2.0)
                        + when(own.has_unique_numbers() && has_header, 4.0 * breadth)
                        - 5.0
                }
            };
        as_labels * if as_labels > 0.0 { 1.0 - repeats } else { 1.0 } - 8.0 * repeats
    });
    let points = of_entries + of_header + of_labels - 4.0 - frame.residue(column.as_slice());
    (Shape::Matrix(labels), points)
}

/// Two long rows of the same ids, as PyTorch Geometric keeps a list of pairs.
fn is_transposed(frame: &Frame) -> bool {
    let ([targets], sources) = (&frame.body.below[..], frame.body.first) else {
        return false;
    };
    let ids = |row: &Record| {
        row.cells
            .iter()
            .map(|cell| cell.parse().ok())
            .collect::<Option<FxHashSet<u64>>>()
    };
    let shared = ids(sources)
        .zip(ids(targets))
        .map_or(0, |(a, b)| a.intersection(&b).count());
    !frame.is_headed && sources.width() > 5 && sources.width() == targets.width() && shared > 2
}

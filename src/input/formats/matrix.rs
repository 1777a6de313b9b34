//! Adjacency and incidence matrices, as R, pandas and spreadsheets write them.

use itertools::{Itertools, iproduct};
use rustc_hash::FxHashSet;

use super::crosstab::{Crosstab, SIDES};
use super::entries::{Entries, Shape};
use super::odd_lines;
use crate::data::NodeId;
use crate::input::draft::{Draft, UNMEASURED};
use crate::input::error::{ReadError, Result};
use crate::input::meaning::Meaning;
use crate::input::nodes::Side;
use crate::input::options::{Format, Na, ReadOptions};
use crate::input::question::{Answer, Choice, kinds_or_one};
use crate::input::report::Remarks;
use crate::input::table::is_sequence;
use crate::input::values::amount;
use crate::text::{counted, quoted};

const BOTH: &str = "rows and columns";

pub fn read(cells: &Crosstab, draft: &mut Draft, options: &ReadOptions) -> Result<()> {
    let mut labels = unique_labels(cells)?;
    let is_matched_by_order = match_sides(&mut labels, cells, options, &mut draft.remarks);
    let two_mode = (options.two_mode).map_or_else(|| is_two_mode(&labels, cells), Ok)?;
    if two_mode {
        odd_lines::settle(
            cells,
            Choice::TwoMode(true),
            options.two_mode.is_some(),
            &mut draft.remarks,
        )?;
    }
    let mut ids = |at: usize, side| -> Result<Vec<NodeId>> {
        let id = |label: &String| draft.nodes.id(label, two_mode.then_some(side), 0);
        labels[at].iter().map(id).collect()
    };
    let (rows, columns) = (ids(0, Side::Left)?, ids(1, Side::Right)?);
    let (side, efforts) = &cells.efforts;
    let efforts = [&rows, &columns][*side].iter().zip(efforts);
    for (name, (&node, effort)) in iproduct!(&options.columns.effort, efforts) {
        draft.nodes.details.set(node, name, effort);
    }
    let filling = Filling::of(cells, &rows, &columns)?;
    let empty_triangle = filling
        .empty_triangle()
        .filter(|_| rows == columns && options.directed != Some(true));
    let mut entries = Entries::new(Shape::of(two_mode, empty_triangle.is_some()), options);
    match empty_triangle {
        Some(_) => draft.remarks.warn("One triangle of the matrix is empty, so it was read as undirected. --directed takes it as not measured."),
        None => cells.check_lengths()?,
    }
    if is_matched_by_order && filling.diagonal > 0 && options.two_mode.is_none() {
        let doubt = "the matrix is square, but its rows and columns are not named alike, and its diagonal is not empty";
        if filling.diagonal < rows.len() {
            return Err(ReadError::asking(doubt, kinds_or_one(BOTH)));
        }
        draft.remarks.doubt(format!("It was read as with --one-mode: {doubt}. If they are two kinds of node, use --two-mode."));
    }
    if two_mode && options.two_mode.is_none() && cells.header.line.is_some() && !filling.has_weights
    {
        let case = "if each row is a group that was seen together, and each column an individual";
        let answer = Answer::new(case, [Choice::Format(Format::GroupByIndividual)]);
        draft
            .remarks
            .offer("The matrix has only 0 and 1.", [answer]);
    }
    let mut rest = options.clone();
    rest.columns.ignored = None;
    rest.needs_counts |= rest.columns.effort.take().is_some();
    let mut meaning = Meaning::of_weights(&rest)?;
    draft.unlisted = Some(meaning.zero());
    let has_gaps = !two_mode && rows.len().min(columns.len()) < draft.nodes.count();
    if has_gaps && options.na != Some(Na::Absent) && !meaning.zero().is_probability() {
        entries.keeps_zeros = true;
        draft.unlisted = Some(UNMEASURED);
        draft.remarks.warn("Pairs that have no cell in the matrix count as not measured. If they are absent, use --na absent.");
    }
    // A sheet in which nobody typed a 0 leaves its zeros blank.
    let are_absent = !filling.has_zero && options.na.is_none();
    let is_given = |&triangle: &usize| empty_triangle != Some(triangle);
    let blanks: usize = (0..2).filter(is_given).map(|own| filling.blanks[own]).sum();
    if blanks > 0 && are_absent {
        let blanks = counted(blanks, "empty cell");
        draft.remarks.warn(format!(
            "The matrix has no zeros, so {blanks} count as absent. --na unmeasured changes that."
        ));
    }
    cells.each_cell(|[row, column], cell, line| {
        let ends = [rows[row], columns[column]];
        let value = match cell {
            _ if ends[0] == ends[1] => amount(cell).unwrap_or(0.0),
            _ if !is_given(&usize::from(row < column)) => return Ok(()),
            "" if are_absent => 0.0,
            "" => f64::NAN,
            _ => cells.value(cell, line)?,
        };
        entries.add(ends, value, line);
        Ok(())
    })?;
    entries.finish(&mut meaning, draft)?;
    meaning.finish(draft)
}

#[derive(Default)]
struct Filling {
    /// Whether any entry off the diagonal is 0.
    has_zero: bool,
    /// Whether any is neither 0 nor 1.
    has_weights: bool,
    /// How many entries on the diagonal are not 0.
    diagonal: usize,
    /// Whether there is a number below, and above, the diagonal.
    has_number: [bool; 2],
    /// The empty cells there.
    blanks: [usize; 2],
}

impl Filling {
    fn of(cells: &Crosstab, rows: &[NodeId], columns: &[NodeId]) -> Result<Self> {
        let mut filling = Self::default();
        cells.each_cell(|[row, column], cell, line| {
            let triangle = usize::from(row < column);
            if rows[row] == columns[column] {
                filling.diagonal +=
                    usize::from(amount(cell).is_some_and(|value| value.abs() > 0.0));
            } else if cell.is_empty() {
                filling.blanks[triangle] += 1;
            } else {
                let value = cells.value(cell, line)?;
                filling.has_zero |= value == 0.0;
                filling.has_weights |= value.abs() > 0.0 && value != 1.0;
                filling.has_number[triangle] |= !value.is_nan();
            }
            Ok(())
        })?;
        Ok(filling)
    }

    /// The one that was left out.
    fn empty_triangle(&self) -> Option<usize> {
        let is_empty = |&own: &usize| !self.has_number[own] && self.has_number[1 - own];
        (0..2)
            .filter(is_empty)
            .find(|&own| self.has_zero || self.blanks[own] > 0)
    }
}

fn unique_labels(cells: &Crosstab) -> Result<[Vec<String>; 2]> {
    let labels = cells.labels();
    for (side, own) in labels.iter().enumerate() {
        let mut seen = FxHashSet::default();
        if let Some(at) =
            (own.iter()).position(|label| label.trim().is_empty() || !seen.insert(label))
        {
            let fault = match own[at].trim() {
                "" => "is empty; fill it in".into(),
                label => format!("{} occurs twice; rename one", quoted(label)),
            };
            let without = cells.without(side, &[at]);
            let or_groups = [
                ", or --format gbi if each row is a group that was seen together",
                "",
            ][side];
            let message = format!(
                "the label of a {} of the matrix {fault}, or use {without}{or_groups}",
                SIDES[side]
            );
            return Err(ReadError::at(cells.sides[side][at].line, message));
        }
    }
    Ok(labels)
}

/// Gives both sides of a square matrix the same names, where one has only default or mangled ones. Says if it had
/// default ones.
fn match_sides(
    [rows, columns]: &mut [Vec<String>; 2],
    cells: &Crosstab,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> bool {
    let (height, width) = (counted(rows.len(), "row"), counted(columns.len(), "column"));
    remarks.note(format!("A matrix of {height} by {width}."));
    let names: FxHashSet<_> = columns.iter().collect();
    // Numbers that were made up here match nothing, though the other side be numbered too.
    let are_given = cells.label_column.is_some() == cells.header.line.is_some();
    let are_same = rows == columns || (are_given && rows.iter().all(|row| names.contains(row)));
    if rows.len() != columns.len() || options.two_mode == Some(true) || are_same {
        return false;
    }
    let is_default = |labels: &[String]| {
        is_sequence(
            labels
                .iter()
                .map(|label| label.trim_start_matches(['V', 'X'])),
        )
    };
    let is_mangled = (rows.iter().zip(&*columns))
        .all(|(row, column)| is_r_name(column.trim(), row.trim()))
        || (options.two_mode == Some(false) && differ_in_case(rows, columns));
    if is_mangled || (is_default(columns) && cells.label_column.is_some()) {
        columns.clone_from(rows);
    } else if is_default(rows) {
        rows.clone_from(columns);
    } else {
        return false;
    }
    remarks.note("The rows and the columns were taken to be the same nodes, in the same order.");
    !is_mangled
}

fn differ_in_case(rows: &[String], columns: &[String]) -> bool {
    let [left, right] = [rows, columns].map(|own| own.iter().map(|label| label.to_lowercase()));
    rows != columns && left.eq(right)
}

fn is_two_mode(labels: &[Vec<String>; 2], cells: &Crosstab) -> Result<bool> {
    let mut answers = kinds_or_one(BOTH);
    if differ_in_case(&labels[0], &labels[1]) {
        let doubt = "the names of the rows and of the columns differ only in case";
        return Err(ReadError::asking(doubt, answers));
    }
    let names = labels.each_ref().map(FxHashSet::from_iter);
    let odd = [0, 1].map(|side| {
        Vec::from_iter(
            labels[side]
                .iter()
                .positions(|name| !names[1 - side].contains(name)),
        )
    });
    let ([height, width], side) = (
        labels.each_ref().map(Vec::len),
        usize::from(odd[0].is_empty()),
    );
    let Some(&first) = odd[side].first() else {
        return Ok(false);
    };
    if odd[0].len() == height
        || labels
            .iter()
            .all(|own| is_sequence(own.iter().map(String::as_str)))
    {
        return Ok(true);
    }
    let (shared, first) = (
        counted(height - odd[0].len(), "name"),
        quoted(&labels[side][first]),
    );
    let doubt = format!(
        "the {height} rows and {width} columns share {shared}, but not {first}; the file may be cut short or a name misspelt"
    );
    if odd[1 - side].is_empty() {
        let without = cells.without(side, &odd[side]);
        answers.push(Answer::new(
            format!("for {}s that are not nodes", SIDES[side]),
            [without],
        ));
    }
    Err(ReadError::asking(&doubt, answers))
}

/// Whether R's read.csv would have made `column` of `name`: points for signs, and an X in front.
fn is_r_name(column: &str, name: &str) -> bool {
    let dotted = name.replace(|c: char| !c.is_alphanumeric() && c != '_', ".");
    column == name || column == dotted || column.strip_prefix('X') == Some(&dotted)
}

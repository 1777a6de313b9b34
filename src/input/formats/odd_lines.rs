//! Finds the rows and columns of a matrix that are unlike the rest, such as efforts, sums and sites.

use itertools::Itertools;

use super::crosstab::{Crosstab, SIDES};
use crate::input::error::{ReadError, Result};
use crate::input::meaning::WEIGHT;
use crate::input::question::{Answer, Choice};
use crate::input::report::{Remarks, some_of};
use crate::input::role::Role;
use crate::input::values::{is_gap, plain};
use crate::input::vocabulary::is_margin;
use crate::text::quoted;

/// Of the entries other than 0 in a row, a column or the whole.
#[derive(Clone, Default)]
struct Entries {
    count: usize,
    sum: f64,
    sum_of_logs: f64,
    least: Option<f64>,
    /// How many are not 1, how many are no count, and how many are no number.
    beyond: [usize; 3],
    /// The first that is not 1, with its line.
    example: String,
}

impl Entries {
    fn add(&mut self, value: Option<f64>, cell: &str, line: usize) {
        if value != Some(1.0) && self.example.is_empty() {
            self.example = format!(" ({} on line {line})", quoted(cell));
        }
        let kinds = [
            value != Some(1.0),
            value.is_none_or(|own| own < 0.0 || own.fract() != 0.0),
            value.is_none(),
        ];
        (0..3).for_each(|kind| self.beyond[kind] += usize::from(kinds[kind]));
        let value = value.unwrap_or(1.0).abs();
        (self.count, self.sum) = (self.count + 1, self.sum + value);
        self.sum_of_logs += value.ln();
        self.least = Some(self.least.map_or(value, |least| least.min(value)));
    }
}

/// The positions of the odd ones among the `lines` of one side, each of which has so many cells.
fn odd_among(lines: &[Entries], names: &[String], all: &Entries, cells: usize) -> Vec<usize> {
    let is_full_of = |own: &Entries, kind: usize| own.beyond[kind] >= 3.max(cells / 3);
    let is_confined = [0, 1, 2].map(|kind| {
        lines
            .iter()
            .all(|own| own.beyond[kind] == 0 || is_full_of(own, kind))
    });
    let is_odd = |(own, name): (&Entries, &String)| {
        let others = all.count - own.count;
        let typical = ((all.sum_of_logs - own.sum_of_logs) / others as f64).exp();
        // Even the commonest species has a gap or a rare partner.
        let towers = cells >= 5
            && 4 * others < 3 * cells * (lines.len() - 1)
            && own.least >= Some(2.0 * typical);
        let is_sum = lines.len() > 3 && own.beyond[0] > 1 && 2.0 * own.sum == all.sum;
        is_margin(name)
            || (0..3).any(|kind| is_confined[kind] && is_full_of(own, kind))
            || (own.count == cells && (towers || is_sum))
    };
    let odd = lines.iter().zip(names).positions(is_odd).collect_vec();
    Some(odd)
        .filter(|odd| 2 * odd.len() < lines.len())
        .unwrap_or_default()
}

/// Asks about them. `as_they_are` is the option that says that all belong, and with it there is only a warning.
pub fn settle(
    cells: &Crosstab,
    as_they_are: Choice,
    is_given: bool,
    remarks: &mut Remarks,
) -> Result<()> {
    let (labels, mut all) = (cells.labels(), Entries::default());
    let mut lines = (labels.each_ref()).map(|own| vec![Entries::default(); own.len()]);
    cells.each_cell(|[row, column], cell, line| {
        let (value, [rows, columns]) = (cells.value(cell, line).ok(), &mut lines);
        if !is_gap(cell) && value != Some(0.0) {
            for own in [&mut all, &mut rows[row], &mut columns[column]] {
                own.add(value, cell, line);
            }
        }
        Ok(())
    })?;
    for side in [1, 0] {
        let odd = odd_among(&lines[side], &labels[side], &all, labels[1 - side].len());
        let Some(&first) = odd.first() else { continue };
        let names = some_of(&odd.iter().map(|&at| &labels[side][at]).collect_vec());
        let Entries {
            example, beyond, ..
        } = &lines[side][first];
        let doubt = format!(
            "{} {names}{example} of the matrix is unlike the rest, and may hold sums, effort or an attribute",
            SIDES[side]
        );
        let without = cells.without(side, &odd);
        let mut answers = vec![Answer::new("if it is not part of the network", [without])];
        let has_counts = all.beyond[0] > beyond[0] && all.beyond[1] == beyond[1];
        if has_counts && odd.len() == 1 && as_they_are == Choice::TwoMode(true) {
            let counts = Choice::Column(Role::Count, WEIGHT.into());
            let effort = Choice::Column(Role::Effort, plain(&labels[side][first]));
            answers.push(Answer::new("if it is the effort", [counts, effort]));
        }
        if !is_given {
            let keep = Answer::new("if it is like the others", [as_they_are]);
            answers.extend((all.beyond[2] == 0).then_some(keep));
            return Err(ReadError::asking(&format!("the {doubt}"), answers));
        }
        remarks.offer(format!("The {doubt}."), answers);
    }
    Ok(())
}

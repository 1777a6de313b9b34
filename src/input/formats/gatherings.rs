//! A group-by-individual matrix: who was at each gathering.
//!
//! A pair's count is of the gatherings that had both, and its association index divides that by those with either.

use super::crosstab::Crosstab;
use super::odd_lines;
use crate::data::{Evidence, NodeId};
use crate::input::draft::{Counting, Draft, SEEN, Way};
use crate::input::error::{ReadError, Result, check_limit};
use crate::input::options::{Na, ReadOptions};
use crate::input::question::{Answer, Choice};
use crate::input::report::some_of;
use crate::input::table::are_numbered;
use crate::input::values::plain;
use crate::text::{counted, quoted};

/// Every pair is looked at, so their number is what counts.
const MOST_INDIVIDUALS: usize = 10_000;
const GATHERINGS: &str = "group flock gathering event party sample date";

/// For one individual, a bit for each gathering: whether it was there, and whether that is known.
#[derive(Clone, Default)]
struct Attendance(Vec<[u64; 2]>);

impl Attendance {
    fn note(&mut self, gathering: usize, facts: [bool; 2]) {
        self.0.resize(gathering / 64 + 1, [0; 2]);
        (0..2).for_each(|fact| {
            self.0[gathering / 64][fact] |= u64::from(facts[fact]) << (gathering % 64)
        });
    }

    /// The gatherings with either, and with both.
    fn beside(&self, other: &Self) -> [u32; 2] {
        let add = |[n, x]: [u32; 2], (a, b): (&[u64; 2], &[u64; 2])| {
            [
                n + ((a[0] | b[0]) & a[1] & b[1]).count_ones(),
                x + (a[0] & b[0]).count_ones(),
            ]
        };
        self.0.iter().zip(&other.0).fold([0; 2], add)
    }
}

pub fn no_table() -> ReadError {
    ReadError::new(
        "gatherings need a column of 0 and 1 for each individual; make that of a list of sightings, as table(flock, bird) does in R",
    )
}

pub fn read(cells: &Crosstab, draft: &mut Draft, options: &ReadOptions) -> Result<()> {
    if options.columns.all().count() > usize::from(options.columns.ignored.is_some()) {
        return Err(ReadError::new(
            "a group-by-individual matrix has no columns to give a role; only --ignore-columns applies",
        ));
    }
    cells.check_lengths()?;
    let as_presence = Choice::Threshold(1_f64.to_bits());
    odd_lines::settle(
        cells,
        as_presence,
        options.threshold.is_some(),
        &mut draft.remarks,
    )?;
    let (labels, line) = (cells.labels(), cells.header.line.unwrap_or(0));
    let corner = (cells.label_column).and_then(|column| cells.header.names.get(column));
    let corner = corner.map_or("", String::as_str);
    let side = usize::from(!are_individuals_in_rows(corner, &labels, draft, options)?);
    let (names, gatherings) = (&labels[side], labels[1 - side].len());
    check_limit(names.len(), MOST_INDIVIDUALS, "individuals", line)?;
    if names.len() < 2 {
        return Err(no_table());
    }
    for (node, name) in names.iter().enumerate() {
        if draft.nodes.id(name, None, line)? as usize != node {
            return Err(ReadError::at(
                line,
                format!("two individuals are named {}; rename one", quoted(name)),
            ));
        }
    }
    let mut individuals = vec![Attendance::default(); names.len()];
    cells.each_cell(|place, cell, line| {
        let value = match cell {
            "" => 0.0,
            _ => options.sightings(cells.value(cell, line)?),
        };
        let is_known = !value.is_nan() || options.na == Some(Na::Absent);
        individuals[place[side]].note(place[1 - side], [value > 0.0, is_known]);
        Ok(())
    })?;
    draft.remarks.note(format!(
        "Of the {}, n counts those with either of a pair, and x those with both.",
        counted(gatherings, "gathering")
    ));
    add_pairs(&individuals, draft, options.is_for_paper)
}

/// Most studies have more gatherings than individuals, and only number the gatherings.
fn are_individuals_in_rows(
    corner: &str,
    [rows, columns]: &[Vec<String>; 2],
    draft: &mut Draft,
    options: &ReadOptions,
) -> Result<bool> {
    if let Some(are_in_rows) = options.individuals_in_rows {
        return Ok(are_in_rows);
    }
    let says_gatherings = GATHERINGS
        .split(' ')
        .any(|word| plain(corner).starts_with(word));
    match [are_numbered(rows), are_numbered(columns)] {
        _ if says_gatherings || rows.len() >= columns.len() => Ok(false),
        [true, _] => Ok(false),
        [false, true] => {
            draft.remarks.warn(format!("The rows were taken for the individuals ({}), since the columns are many and only numbered. --individuals-in columns turns that round.", some_of(rows)));
            Ok(true)
        }
        [false, false] => {
            let answer = |(names, are_rows): (&Vec<_>, _)| {
                Answer::new(
                    format!("if they are {}", some_of(names)),
                    [Choice::IndividualsInRows(are_rows)],
                )
            };
            let doubt = "the table has more columns than rows, so the individuals may be in either";
            Err(ReadError::asking(
                doubt,
                [(rows, true), (columns, false)].map(answer).into(),
            ))
        }
    }
}

fn add_pairs(individuals: &[Attendance], draft: &mut Draft, as_trials: bool) -> Result<()> {
    for (a, first) in (0..).zip(individuals) {
        for (b, second) in (0..a as NodeId).zip(individuals) {
            let [n, x] = first.beside(second);
            if as_trials {
                draft.push([b, a], Evidence::Trials { n, x }, Way::Mirrored, 0)?;
            } else if x > 0 {
                let row = draft.push([b, a], SEEN, Way::Mirrored, 0)?;
                (row.count, row.effort) = (x, n as f32);
            }
        }
    }
    draft.has_values = as_trials;
    let at = |own: &Attendance| own.beside(own)[1].into();
    draft.counting = (!as_trials).then(|| Counting {
        gatherings: Some(individuals.iter().map(at).collect()),
        ..Counting::default()
    });
    Ok(())
}

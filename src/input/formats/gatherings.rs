//! A group-by-individual matrix: who was at each gathering.
//!
//! A pair's count is of the gatherings that had both, and its association index divides that by those with either.

use super::matrix::warn_of_attributes;
use crate::data::{Evidence, NodeId};
use crate::input::draft::{Counting, Draft, SEEN, Way};
use crate::input::error::{ReadError, Result};
use crate::input::options::{Na, ReadOptions};
use crate::input::question::{Answer, Choice};
use crate::input::report::some_of;
use crate::input::table::{Header, Labels, Table};
use crate::input::values::{entry, plain};
use crate::text::{counted, quoted, unguarded};

/// Every pair is looked at, so their number is what counts.
const MOST_INDIVIDUALS: usize = 10_000;
const GATHERINGS: [&str; 7] = [
    "group",
    "flock",
    "gathering",
    "event",
    "party",
    "sample",
    "date",
];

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
    let columns = labels.entries(named.map_or(0, |last| last + 1));
    let title = |(at, &column): (usize, &usize)| {
        header.line.map_or((at + 1).to_string(), |_| {
            unguarded(&header.names[column]).into()
        })
    };
    let (titles, mut labelled): (Vec<String>, Vec<String>) =
        (columns.iter().enumerate().map(title).collect(), Vec::new());
    let (mut of_columns, mut of_rows) = (vec![Attendance::default(); columns.len()], Vec::new());
    table.each_row(header.first_line, &mut draft.remarks, |row| {
        if row.width() > width || Some(row.cells.len()) <= named {
            return Err(ReadError::at(
                row.line,
                format!("the row should have {width} cells; the file may be cut short"),
            ));
        }
        let mut own = Attendance::default();
        for (at, cell) in columns.iter().map(|&at| row.cell(at)).enumerate() {
            let value = if cell.is_empty() {
                0.0
            } else {
                options.sightings(entry(cell, row.line)?)
            };
            let facts = [
                value > 0.0,
                !value.is_nan() || options.na == Some(Na::Absent),
            ];
            of_columns[at].note(of_rows.len(), facts);
            own.note(at, facts);
        }
        of_rows.push(own);
        labelled.push(
            (labels.column).map_or(of_rows.len().to_string(), |column| row.name(column).into()),
        );
        Ok(())
    })?;
    let corner = labels.column.map_or("", |column| &header.names[column]);
    let (names, individuals, gatherings) =
        match are_individuals_in_rows(corner, &labelled, &titles, draft, options)? {
            true => (labelled, of_rows, titles.len()),
            false => (titles, of_columns, labelled.len()),
        };
    if names.len() > MOST_INDIVIDUALS {
        return Err(ReadError::at(
            line,
            format!("there are more individuals than the limit of {MOST_INDIVIDUALS}"),
        ));
    }
    for (node, name) in names.iter().enumerate() {
        if draft.nodes.id(name, None, line)? as usize != node {
            return Err(ReadError::at(
                line,
                format!("two individuals are named {}; rename one", quoted(name)),
            ));
        }
    }
    draft.remarks.note(format!(
        "Of the {}, n counts those with either of a pair, and x those with both.",
        counted(gatherings, "gathering")
    ));
    add_pairs(&individuals, draft, options.is_for_paper)
}

/// Whether the names are one text with the numbers from 1 or 0 on, as a program gives them.
fn are_numbered(names: &[String]) -> bool {
    let split = |name: &'_ str| {
        let stem = name
            .trim_end_matches(|letter: char| letter.is_ascii_digit())
            .len();
        Some((plain(&name[..stem]), name[stem..].parse::<usize>().ok()?))
    };
    let first = names
        .first()
        .and_then(|name| split(name))
        .filter(|first| first.1 <= 1);
    first.is_some_and(|(stem, first)| {
        (first..)
            .zip(names)
            .all(|(number, name)| split(name) == Some((stem.clone(), number)))
    })
}

/// Most studies have more gatherings than individuals, and only number the gatherings.
fn are_individuals_in_rows(
    corner: &str,
    rows: &[String],
    columns: &[String],
    draft: &mut Draft,
    options: &ReadOptions,
) -> Result<bool> {
    if let Some(are_in_rows) = options.individuals_in_rows {
        return Ok(are_in_rows);
    }
    let says_gatherings = GATHERINGS
        .iter()
        .any(|word| plain(corner).starts_with(word));
    match [rows, columns].map(are_numbered) {
        _ if says_gatherings || rows.len() >= columns.len() => Ok(false),
        [true, _] => Ok(false),
        [false, true] => {
            draft.remarks.warn(format!("The rows were taken for the individuals ({}), since the columns are many and only numbered. --individuals-in columns turns that round.", some_of(rows)));
            Ok(true)
        }
        [false, false] => Err(ReadError::asking(
            "the table has more columns than rows, so the individuals may be in either",
            vec![
                Answer::new(
                    format!("if they are {}", some_of(rows)),
                    [Choice::IndividualsInRows(true)],
                ),
                Answer::new(
                    format!("if they are {}", some_of(columns)),
                    [Choice::IndividualsInRows(false)],
                ),
            ],
        )),
    }
}

fn add_pairs(individuals: &[Attendance], draft: &mut Draft, as_trials: bool) -> Result<()> {
    for (a, first) in (0..).zip(individuals) {
        for (b, second) in (0..a as NodeId).zip(individuals) {
            let [n, x] = first.beside(second);
            if as_trials {
                draft.push([b, a], Evidence::Trials { n, x }, Way::Mirrored, 0)?;
            } else if x > 0 {
                draft.push([b, a], SEEN, Way::Mirrored, 0)?;
                (draft.rows.last_mut().into_iter())
                    .for_each(|row| (row.count, row.effort) = (x, n as f32));
            }
        }
    }
    draft.has_values = as_trials;
    let gatherings = Some(
        individuals
            .iter()
            .map(|own| own.beside(own)[1].into())
            .collect(),
    );
    draft.counting = (!as_trials).then(|| Counting {
        gatherings,
        ..Counting::default()
    });
    Ok(())
}

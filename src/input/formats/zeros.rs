//! Finds the column whose 0 means that a pair has no tie, where no usual name says so.

use itertools::Itertools;

use crate::input::error::{ReadError, Result};
use crate::input::meaning::Meaning;
use crate::input::options::ReadOptions;
use crate::input::question::{self, Answer, Choice};
use crate::input::report::{Remarks, some_of};
use crate::input::role::Role;
use crate::input::table::{Header, Table};
use crate::input::values::amount;
use crate::input::vocabulary::{Zero, zero_means};

/// A measure such as a length is 0 now and then. Pairs without a tie are more common than this.
const RARE: f64 = 0.05;

struct Column {
    at: usize,
    meaning: Zero,
    /// The lines that have a 0.
    zeros: Vec<usize>,
    /// Of the values above 0.
    least: f64,
    most: f64,
    last: f64,
    has_fallen: bool,
}

impl Column {
    fn is_binary(&self) -> bool {
        self.least == 1.0 && self.most == 1.0
    }

    /// A time that starts at 0.
    fn is_clock(&self) -> bool {
        !self.has_fallen && self.most > self.least
    }
}

/// Makes that column the weight. Asks if rows may or may not be edges.
pub fn find_weight(
    table: &Table,
    header: &Header,
    ends: [usize; 2],
    meaning: &mut Meaning,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<()> {
    let (unused, has_weight, mut rows) = (meaning.unused(), meaning.has_weight(), 0);
    let is_amount = |cell: &str| cell.is_empty() || amount(cell).is_some();
    let column = |&at: &usize| Column {
        at,
        meaning: zero_means(header.name(at)),
        zeros: Vec::new(),
        least: f64::MAX,
        most: 0.0,
        last: f64::MIN,
        has_fallen: false,
    };
    let mut columns = unused.iter().map(column).collect_vec();
    columns.retain(|own| {
        own.meaning != Zero::Value && header.body(table).all(|row| is_amount(row.cell(own.at)))
    });
    if columns.is_empty() || options.threshold.is_some() {
        return Ok(());
    }
    header.each_row(table, &ends, |row, _| {
        for own in &mut columns {
            let value = amount(row.cell(own.at)).map_or(f64::NAN, |it| options.decoded(it));
            (own.has_fallen, own.last) = (own.has_fallen || value < own.last, own.last.max(value));
            if value > 0.0 {
                (own.least, own.most) = (own.least.min(value), own.most.max(value));
            } else if value == 0.0 && row.cell(ends[0]) != row.cell(ends[1]) {
                own.zeros.push(row.line);
            }
        }
        rows += 1;
        Ok(())
    })?;
    let is_common =
        |own: &Column| own.is_binary() || own.zeros.len() as f64 >= RARE * f64::from(rows);
    // Row numbers and moments begin at 0, and few rows have that.
    let has_gaps = |own: &Column| match own.meaning {
        Zero::Time => !own.is_clock() && own.zeros.len() > 1 && is_common(own),
        _ => own.zeros.len() > usize::from(own.is_clock()),
    };
    columns.retain(|own| has_gaps(own) && own.most > 0.0 && (own.is_binary() || !has_weight));
    // By custom the third column of a list without a header is its weight.
    let is_sure = |own: &Column| {
        let is_value = (unused.len() == 1 && own.meaning != Zero::Time)
            || (header.line.is_none() && own.at == 2);
        !own.is_clock()
            && (is_value || (is_common(own) && has_all_pairs(table, header, ends, rows)))
    };
    let named = columns.iter().filter(|own| own.meaning == Zero::NoTie);
    let only = (columns.iter().exactly_one().ok()).filter(|own| is_sure(own));
    if let Some(own) = named.exactly_one().ok().or(only).filter(|_| !has_weight) {
        meaning.set_weight(own.at);
        return Ok(());
    }
    let Some((first, others)) = columns.split_first() else {
        return Ok(());
    };

    let choices = Vec::from_iter(columns.iter().map(|own| header.choice(own.at)));
    let as_weight = |(own, choice): (&Column, &String)| {
        let choices = [
            Choice::Column(Role::X, choice.clone()),
            Choice::Threshold(own.least.to_bits()),
        ];
        Answer::new(format!("if a 0 in column {choice} means no edge"), choices)
    };
    let (all, mut answers) = (choices.join(","), Vec::new());
    if !others.is_empty() && columns.iter().all(Column::is_binary) {
        answers.push(Answer::new(
            "if they are replicates",
            [Choice::Column(Role::X, all.clone())],
        ));
    }
    answers.extend(columns.iter().zip(&choices).take(3).map(as_weight));
    answers.push(Answer::new(
        "if every row is an edge",
        [options.ignoring(&all)],
    ));
    let names = some_of(&choices);
    let doubt =
        format!("some rows have a 0 or false in {names}, which may mean that the pair has no edge");
    let is_in_all = |line| (others.iter()).all(|own| own.zeros.binary_search(line).is_ok());
    if !has_weight && first.zeros.iter().any(is_in_all) && columns.iter().any(is_common) {
        return Err(ReadError::asking(&doubt, answers));
    }
    let doubt = format!("Each row was read as an edge, but {doubt}");
    remarks.doubt(question::put(&doubt, &answers) + ".");
    Ok(())
}

/// Whether the table has a row for every pair, so that it would otherwise be a complete network.
fn has_all_pairs(table: &Table, header: &Header, ends: [usize; 2], rows: u32) -> bool {
    let pairs = header.body(table).map(|row| ends.map(|end| row.cell(end)));
    let [sources, targets] = [0, 1].map(|end| pairs.clone().unique_by(|own| own[end]).count());
    // One triangle is enough where both ends are one set of nodes.
    let share = [0.9, 0.45][usize::from(header.share_names(table, ends))];
    pairs.clone().all_unique() && rows >= 6 && f64::from(rows) >= share * (sources * targets) as f64
}

//! Finds the column whose 0 means that a pair has no tie, where no usual name says so.

use rustc_hash::FxHashSet;

use crate::input::error::{ReadError, Result};
use crate::input::meaning::Meaning;
use crate::input::options::ReadOptions;
use crate::input::question::{self, Answer, Choice};
use crate::input::report::{Remarks, some_of};
use crate::input::table::{Header, Table};
use crate::input::values::amount;
use crate::input::vocabulary::zero_is_no_tie;

/// A measure such as a length is 0 now and then. Pairs without a tie are more common than this.
const RARE: f64 = 0.05;

struct Column {
    at: usize,
    zeros: usize,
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

/// The column to take as the weight. Asks if rows may or may not be edges.
pub fn find_weight(
    table: &Table,
    header: &Header,
    ends: [usize; 2],
    meaning: &Meaning,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Option<usize>> {
    let unused = meaning.unused();
    let name = |column: usize| header.line.map_or("", |_| &header.names[column]);
    let could_tell = |&&at: &&usize| {
        let is_amount = |cell: &str| cell.is_empty() || amount(cell).is_some();
        zero_is_no_tie(name(at)) != Some(false)
            && header.body(table).all(|row| is_amount(row.cell(at)))
    };
    let mut columns: Vec<_> = (unused.iter().filter(could_tell))
        .map(|&at| Column {
            at,
            zeros: 0,
            least: f64::MAX,
            most: 0.0,
            last: f64::MIN,
            has_fallen: false,
        })
        .collect();
    if columns.is_empty() || options.threshold.is_some() {
        return Ok(None);
    }
    // Each pattern has a bit for each column that is 0 in some row.
    let (mut rows, mut patterns) = (0, FxHashSet::default());
    columns.truncate(128);
    table.each_row(header.first_line, &mut Remarks::default(), |row| {
        let mut pattern = 0_u128;
        for (bit, own) in columns.iter_mut().enumerate() {
            let Some(value) = amount(row.cell(own.at)).filter(|&it| !options.decoded(it).is_nan())
            else {
                continue;
            };
            own.has_fallen |= value < std::mem::replace(&mut own.last, value);
            if value > 0.0 {
                (own.least, own.most) = (own.least.min(value), own.most.max(value));
            } else if value == 0.0 && row.cell(ends[0]) != row.cell(ends[1]) {
                own.zeros += 1;
                pattern |= 1 << bit;
            }
        }
        patterns.insert(pattern);
        rows += 1;
        Ok(())
    })?;
    let is_mixed = |own: &Column| {
        let is_row_number = own.is_clock() && own.zeros == 1;
        own.zeros > 0
            && own.most > 0.0
            && !is_row_number
            && (own.is_binary() || !meaning.has_weight())
    };
    let all = (0..columns.len())
        .filter(|&bit| is_mixed(&columns[bit]))
        .fold(0, |all, bit| all | 1 << bit);
    columns.retain(is_mixed);
    let (named, others): (Vec<_>, Vec<_>) = columns
        .iter()
        .partition(|own| zero_is_no_tie(name(own.at)) == Some(true));
    let is_common = |own: &&Column| own.is_binary() || own.zeros as f64 >= RARE * f64::from(rows);
    // By custom the third column of a list without a header is its weight.
    let is_sure = |own: &Column| {
        let is_value = unused.len() == 1 || (header.line.is_none() && own.at == 2);
        !own.is_clock()
            && (is_value || (is_common(&own) && has_all_pairs(table, header, ends, rows)))
    };
    match (&named[..], &others[..]) {
        ([], []) => return Ok(None),
        _ if meaning.has_weight() => {}
        ([own], _) => return Ok(Some(own.at)),
        ([], [own]) if is_sure(own) => return Ok(Some(own.at)),
        _ => {}
    }

    let choices: Vec<_> = columns.iter().map(|own| header.choice(own.at)).collect();
    let as_weight = |(own, choice): (&Column, &String)| {
        let choices = [
            Choice::X(choice.clone()),
            Choice::Threshold(own.least.to_bits()),
        ];
        Answer::new(format!("if a 0 in column {choice} means no edge"), choices)
    };
    let mut answers: Vec<_> = columns
        .iter()
        .zip(&choices)
        .take(3)
        .map(as_weight)
        .collect();
    if columns.len() > 1 && columns.iter().all(Column::is_binary) {
        answers.insert(
            0,
            Answer::new("if they are replicates", [Choice::X(choices.join(","))]),
        );
    }
    answers.push(Answer::new(
        "if every row is an edge",
        [options.ignoring(&choices.join(","))],
    ));
    let doubt = format!(
        "rows have a 0 or false in {}, which may mean that the pair has no edge",
        some_of(&choices)
    );
    if !meaning.has_weight()
        && patterns.iter().any(|pattern| pattern & all == all)
        && columns.iter().any(|own| is_common(&own))
    {
        return Err(ReadError::asking(&format!("some {doubt}"), answers));
    }
    remarks.doubt(
        question::put(
            &format!("Each row was read as an edge, but some {doubt}"),
            &answers,
        ) + ".",
    );
    Ok(None)
}

/// Whether the table has a row for every pair, so that it would otherwise be a complete network.
fn has_all_pairs(table: &Table, header: &Header, ends: [usize; 2], rows: u32) -> bool {
    let pairs: Vec<_> = header
        .body(table)
        .map(|row| ends.map(|end| row.cell(end)))
        .collect();
    let [sources, targets] =
        [0, 1].map(|end| pairs.iter().map(|pair| pair[end]).collect::<FxHashSet<_>>());
    // One triangle is enough where both ends are one set of nodes.
    let share = if sources.is_disjoint(&targets) {
        0.9
    } else {
        0.45
    };
    pairs.iter().collect::<FxHashSet<_>>().len() == pairs.len()
        && rows >= 6
        && f64::from(rows) >= share * (sources.len() * targets.len()) as f64
}

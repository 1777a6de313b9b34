//! `--pair-features`: numbers or classes for pairs.

use rustc_hash::FxHashMap;

use super::entries::{Entries, stem};
use crate::data::{GAP, Measurements, Pair, PairColumn, PairTable};
use crate::input::error::{ReadError, Result};
use crate::input::report::{Remarks, some_of};
use crate::input::values::{amount, is_gap};
use crate::text::{counted, quoted};

const MOST_COLUMNS: usize = 64;
/// A column with more different texts holds names or remarks.
const MOST_CLASSES: usize = 250;
/// Texts in less than this share of a column's entries are slips among numbers.
const FEW_TEXTS: f64 = 0.2;

#[derive(Default)]
struct Column {
    values: Vec<f32>,
    /// The rows whose value is a position among the classes.
    texts: Vec<u32>,
    classes: FxHashMap<String, usize>,
    first_text: Option<(usize, String)>,
}

impl Column {
    fn push(&mut self, cell: &str, line: usize) {
        let number = amount(cell).or_else(|| cell.parse().ok());
        let value = match number {
            Some(number) if !number.is_nan() => (number as f32).clamp(GAP / 2.0, f32::MAX),
            _ if is_gap(cell) => GAP,
            _ => {
                self.first_text.get_or_insert_with(|| (line, cell.into()));
                self.texts.push(self.values.len() as u32);
                self.class(cell)
            }
        };
        self.values.push(value);
    }

    fn class(&mut self, text: &str) -> f32 {
        let next = self.classes.len();
        (match self.classes.get(text) {
            Some(&known) => known,
            None if next > MOST_CLASSES => 0,
            None => *self.classes.entry(text.into()).or_insert(next),
        }) as f32
    }

    /// Absent for a column that is empty, or has too many classes.
    fn finish(mut self, name: String) -> Result<Option<PairColumn>> {
        let filled = self.values.iter().filter(|&&value| value != GAP).count();
        if let Some((line, text)) = self.first_text.take() {
            if (self.texts.len() as f64) < FEW_TEXTS * filled as f64 {
                let fault = format!(
                    "{} has numbers, but {} is none; write a number or NA",
                    quoted(&name),
                    quoted(&text)
                );
                return Err(ReadError::at(line, fault));
            }
            for row in 0..self.values.len() {
                if self.values[row] != GAP && self.texts.binary_search(&(row as u32)).is_err() {
                    self.values[row] = self.class(&self.values[row].to_string());
                }
            }
        }
        let mut classes = vec![String::new(); self.classes.len()];
        self.classes
            .into_iter()
            .for_each(|(text, place)| classes[place] = text);
        Ok(
            (filled > 0 && classes.len() <= MOST_CLASSES).then_some(PairColumn {
                name,
                values: self.values,
                classes,
            }),
        )
    }
}

pub fn read(
    entries: &Entries,
    file: &str,
    data: &Measurements,
    remarks: &mut Remarks,
) -> Result<PairTable> {
    if entries.names.len() > MOST_COLUMNS {
        return Err(ReadError::new(format!(
            "the list has {} columns of features; keep {MOST_COLUMNS} at most",
            entries.names.len()
        )));
    }
    // A list without further columns marks its pairs.
    let mut columns = Vec::from_iter((0..entries.names.len().max(1)).map(|_| Column::default()));
    let mut rows = Vec::new();
    entries.each(remarks, |[source, target], row, places| {
        let pair = data.pair(source, target);
        if data.is_possible(pair)
            && (places.is_empty() || !places.iter().all(|&place| is_gap(row.cell(place))))
        {
            rows.push((pair, rows.len() as u32));
            for (at, column) in columns.iter_mut().enumerate() {
                column.push(
                    places.get(at).map_or("1", |&place| row.name(place)),
                    row.line,
                );
            }
        }
        Ok(())
    })?;
    if rows.is_empty() {
        return Err(ReadError::new(
            "no pair with a value could be an edge; for values among the nodes of one kind, use --similarity",
        ));
    }
    rows.sort_unstable();
    let by_pair = || rows.chunk_by(|a, b| a.0 == b.0);
    let (mut kept, mut dropped) = (Vec::new(), Vec::new());
    for (at, column) in columns.into_iter().enumerate() {
        let name = entries
            .names
            .get(at)
            .filter(|name| !name.is_empty())
            .map_or(stem(file), String::as_str);
        match column.finish(name.into())? {
            Some(column) => kept.push(one_for_each_pair(column, by_pair(), data, remarks)),
            None => dropped.push(name),
        }
    }
    let fault = format!(
        "{}, with no value or with more than {MOST_CLASSES} different texts",
        some_of(&dropped)
    );
    if kept.is_empty() {
        return Err(ReadError::new(format!(
            "the file has only {fault}; give numbers, or a few classes"
        )));
    } else if !dropped.is_empty() {
        remarks.warn(format!("Left out {fault}."));
    }
    let pairs: Vec<_> = by_pair().map(|rows| rows[0].0).collect();
    let names = Vec::from_iter(kept.iter().map(|column| &column.name));
    remarks.note(format!(
        "Features of {}: {}.",
        counted(pairs.len(), "pair"),
        some_of(&names)
    ));
    Ok(PairTable {
        file: file.into(),
        is_similarity: false,
        pairs,
        columns: kept,
    })
}

/// A pair with several rows gets the mean of their numbers, or the first of their classes.
fn one_for_each_pair<'a>(
    column: PairColumn,
    by_pair: impl Iterator<Item = &'a [(Pair, u32)]>,
    data: &Measurements,
    remarks: &mut Remarks,
) -> PairColumn {
    let (mut differing, are_numbers) = (Vec::new(), column.classes.is_empty());
    let value = |rows: &[(Pair, u32)]| {
        let values = rows
            .iter()
            .map(|row| column.values[row.1 as usize])
            .filter(|&value| value != GAP);
        let first = values.clone().next().unwrap_or(GAP);
        if values.clone().all(|value| value == first) {
            return first;
        }
        differing.push(rows[0].0);
        let mean = values.clone().map(f64::from).sum::<f64>() / values.count() as f64;
        if are_numbers { mean as f32 } else { first }
    };
    let values = by_pair.map(value).collect();
    if let Some(&first) = differing.first() {
        remarks.warn(format!(
            "{} has several values for {}, such as {}. Each got {}.",
            quoted(&column.name),
            counted(differing.len(), "pair"),
            data.describe(first),
            if are_numbers {
                "their mean"
            } else {
                "the first"
            }
        ));
    }
    PairColumn { values, ..column }
}

//! Finds what separates the cells of a table.

use super::records::{Record, Separator};
use super::{Sample, most_common};
use crate::input::columns::find_ends;
use crate::input::values::is_number;

const COMMA: Separator = Separator::Byte(b',');
const TAB: Separator = Separator::Byte(b'\t');
const PIPE: Separator = Separator::Byte(b'|');

/// A separator that is rarer in names and numbers comes first, and wins a tie.
const CANDIDATES: [Separator; 5] = [TAB, Separator::Byte(b';'), COMMA, PIPE, Separator::Blanks];

/// `sample` gives the first rows under a separator.
pub fn detect<'a>(sample: impl Fn(Separator) -> Sample<'a>) -> Separator {
    let samples = CANDIDATES.map(sample);
    let [.., by_blanks] = &samples;
    let candidates = || {
        CANDIDATES
            .into_iter()
            .zip(&samples)
            .filter(|(_, sample)| sample.splits())
    };
    if let Some((separator, _)) = candidates().find(|(_, sample)| sample.has_usual_header()) {
        return separator;
    }
    let mut best = (Separator::Blanks, 0.0);
    for (separator, sample) in candidates() {
        let evenness = sample.evenness() / if sample.has_fault { 2.0 } else { 1.0 };
        if separator != Separator::Blanks
            && !is_inside_cells(separator, sample, by_blanks)
            && evenness > best.1
        {
            best = (separator, evenness);
        }
    }
    best.0
}

/// Whether the character is only part of the cells of a table that blanks separate.
fn is_inside_cells(separator: Separator, sample: &Sample, by_blanks: &Sample) -> bool {
    let rows = || by_blanks.rows.iter();
    let has_decimal_commas = || {
        rows().all(|row| {
            row.width() >= 3
                && !row.cells[..2].concat().contains(',')
                && row
                    .cells
                    .iter()
                    .all(|cell| !cell.contains(',') || is_number(cell))
        })
    };
    let has_dictionaries =
        rows().all(|row| row.cell(2).starts_with('{') && !row.cell(0).contains(','));
    let mixes_blanks = || {
        let is_numeric = rows().all(|row| row.cells.iter().all(|cell| is_number(cell)));
        let ends = |name: &str| {
            rows()
                .filter(|row| row.cell(0) == name || row.cell(1) == name)
                .count()
        };
        let is_pair = |row: &Record| {
            row.width() == 1
                && row
                    .text
                    .split_whitespace()
                    .take(2)
                    .any(|name| ends(name) > 1)
        };
        let has_space = |row: &Record| row.cells.iter().any(|cell| cell.contains(' '));
        sample.rows.iter().any(|row| {
            has_space(row) && (is_numeric || (is_pair(row) && by_blanks.evenness() == 1.0))
        })
    };
    match separator {
        _ if !by_blanks.splits() => false,
        COMMA => has_dictionaries || has_decimal_commas(),
        TAB => mixes_blanks(),
        // Database ids look like sp|P04637|P53.
        PIPE => by_blanks.usual_width() < sample.usual_width(),
        _ => false,
    }
}

impl Sample<'_> {
    /// Whether the rows fall into cells. Titles do not, nor do the lone nodes of a list.
    fn splits(&self) -> bool {
        let split = self.rows.iter().filter(|row| row.width() >= 2).count();
        let ends_split = self.rows.last().is_some_and(|row| row.width() >= 2);
        split > 0 && (2 * split >= self.rows.len() || (ends_split && split >= 2))
    }

    /// Free text may hold "from" and "to" too, but the rows below it do not line up.
    fn has_usual_header(&self) -> bool {
        let mut top = self.rows.iter().take(super::MAX_TITLE_ROWS).enumerate();
        top.any(|(index, row)| {
            let below = &self.rows[index + 1..];
            let lines_up = |other: &&Record| {
                (other.width()..=other.cells.len()).contains(&row.width())
                    || other.width() == row.width() + 1
            };
            let is_wordy = !row
                .cells
                .iter()
                .any(|cell| is_number(cell) || cell.contains([',', ';']));
            find_ends(&row.cells).is_some()
                && is_wordy
                && 3 * below.iter().filter(lines_up).count() > 2 * below.len()
        })
    }

    /// The share of rows that have the most common number of cells, if that is above one.
    fn evenness(&self) -> f64 {
        let widths = self
            .rows
            .iter()
            .map(|row| row.cells.len())
            .filter(|&width| width >= 2);
        most_common(widths).map_or(0.0, |(_, rows)| rows as f64 / self.rows.len() as f64)
    }
}

pub fn describe(separator: Separator) -> String {
    match separator {
        COMMA => "commas".into(),
        TAB => "tabs".into(),
        Separator::Byte(b';') => "semicolons".into(),
        Separator::Byte(byte) => format!("\"{}\"", char::from(byte)),
        Separator::Blanks | Separator::None => "spaces".into(),
    }
}

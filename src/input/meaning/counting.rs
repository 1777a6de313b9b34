//! Which columns hold counts and efforts, and whether their cells can be such.

use crate::input::columns::{find_chosen, find_usual};
use crate::input::draft::{Counting, Draft, Row, UNMEASURED};
use crate::input::error::{ReadError, Result};
use crate::input::options::ReadOptions;
use crate::input::values::{count, is_gap, number, whole};
use crate::input::vocabulary::is_count;
use crate::text::quoted;

pub struct Counter {
    /// Absent if each row is one event.
    pub column: Option<usize>,
    pub effort: Option<usize>,
    /// Otherwise only the column's name says that it holds counts.
    pub is_asked_for: bool,
    /// The first cell that is no count, and how many are not.
    fault: Option<(ReadError, usize)>,
    /// The first row that has a count and no effort.
    fault_of_effort: Option<ReadError>,
}

impl Counter {
    /// `weight` is the column of weights, if there is one.
    pub fn find(
        names: &[String],
        taken: &[usize],
        weight: Option<usize>,
        options: &ReadOptions,
    ) -> Result<Option<Self>> {
        let is_named = |column: &usize| !taken.contains(column) && is_count(&names[*column]);
        let named: Vec<_> = (0..names.len()).filter(is_named).collect();
        // Repeats without a number of trials are counts.
        let is_asked_for =
            options.asks_for_counts() || (options.count_repeats && options.n_default.is_none());
        let column = match (&named[..], weight) {
            _ if options.columns.count.is_some() => {
                find_chosen(names, options.columns.count.as_deref(), "--count-column")?
            }
            _ if options.pairs_only => None,
            ([only], _) if is_asked_for || weight.is_none_or(|own| own == *only) => Some(*only),
            (_, weight) => weight.filter(|_| is_asked_for),
        };
        if column.is_none() && !is_asked_for {
            return Ok(None);
        }
        // A name that no column has may be that of an attribute of the nodes.
        let effort = match &options.columns.effort {
            Some(name) => find_chosen(names, Some(name), "").ok().flatten(),
            None => find_usual(names, "effort", taken)?,
        };
        Ok(Some(Self {
            column,
            effort,
            is_asked_for,
            fault: None,
            fault_of_effort: None,
        }))
    }

    /// Gives a row the count and the effort in its cells.
    pub fn note<'c>(
        &mut self,
        cell: impl Fn(usize) -> &'c str,
        row: &mut Row,
        options: &ReadOptions,
    ) {
        match self.column.map(&cell) {
            Some("") | None => {}
            Some(text) => self.note_count(whole(text).map(|own| options.decoded(own)), row),
        }
        self.effort.inspect(|&at| self.note_effort(cell(at), row));
    }

    /// NaN stands for NA.
    pub fn note_count(&mut self, value: std::result::Result<f64, String>, row: &mut Row) {
        let checked = value.and_then(|value| match value.is_nan() {
            true => Ok(0),
            false => count("count", value).map_err(|fault| fault + "; correct it"),
        });
        match checked {
            Ok(count) => row.count = count,
            Err(fault) => {
                let message = format!("{fault}, or use --pairs-only to read only the names");
                let first = || (ReadError::at(row.line as usize, message), 0);
                self.fault.get_or_insert_with(first).1 += 1;
            }
        }
    }

    fn note_effort(&mut self, cell: &str, row: &mut Row) {
        let fault = match (number(cell), row.count) {
            (Some(effort), _) if effort > 0.0 && effort < 1e30 => {
                return row.effort = effort as f32;
            }
            (Some(0.0), 0) => return row.evidence = UNMEASURED,
            (None, 0) if is_gap(cell) => return,
            (None, count) if is_gap(cell) => {
                format!("the count {count} has no effort")
            }
            (Some(0.0), count) => format!("the count {count} has an effort of 0"),
            _ => format!("the effort {} is not a number above 0", quoted(cell)),
        };
        let message = format!("{fault}; say how long the pair was watched");
        (self.fault_of_effort).get_or_insert_with(|| ReadError::at(row.line as usize, message));
    }

    /// Says whether the rows are counts. A column that is only named so may hold something else.
    pub fn finish(self, names: &[String], draft: &mut Draft) -> Result<bool> {
        let name = |column: Option<usize>| column.map(|column| names[column].clone());
        let has = |test: fn(u32) -> bool| draft.rows.iter().any(|row| test(row.count));
        match self.fault {
            Some((_, faults)) if !self.is_asked_for && 2 * faults > draft.rows.len() => {
                return Ok(false);
            }
            Some((error, _)) => return Err(error),
            // Without a 1, the rare pairs have probably been cut off.
            None if !(self.is_asked_for || has(|own| own == 1) && has(|own| own > 1)) => {
                return Ok(false);
            }
            None => self.fault_of_effort.map_or(Ok(()), Err)?,
        }
        draft.counting = Some(Counting {
            column: name(self.column),
            effort_column: name(self.effort),
            ..Counting::default()
        });
        Ok(true)
    }
}

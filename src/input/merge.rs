//! Makes one piece of evidence from all the rows of a pair.

use super::counts::add_up;
use super::draft::{Draft, Row, Way};
use super::error::{ReadError, Result};
use super::options::ReadOptions;
use super::question::{Answer, Choice};
use crate::data::limits::MAX_COUNT;
use crate::data::{Counts, Evidence, Observers, Pair, Report};
use crate::text::counted;

/// The listed pairs in order, who measured them, and their counts.
pub type Merged = (Vec<(Pair, Evidence)>, Option<Observers>, Option<Counts>);

pub fn merge(draft: &mut Draft, directed: bool, options: &ReadOptions) -> Result<Merged> {
    let mut rows = std::mem::take(&mut draft.rows);
    let key = |row: &Row| Pair::new(row.pair.source, row.pair.target, directed);
    rows.sort_unstable_by_key(|row| (key(row), row.wave, row.line));
    let by_pair = rows.chunk_by(|a, b| key(a) == key(b));
    let added_up = add_up(by_pair.clone(), draft, options)?;
    let mut merger = Merger {
        draft,
        options,
        repeats: 0,
        reversed: 0,
        first_repeat: u32::MAX,
    };
    let (listed, observers) = if draft.waves.is_empty() || options.count_repeats {
        let listed = by_pair.map(|rows| Ok((key(&rows[0]), merger.pair(rows)?)));
        (listed.collect::<Result<Vec<_>>>()?, None)
    } else {
        let by_wave = by_pair
            .clone()
            .flat_map(|rows| rows.chunk_by(|a, b| a.wave == b.wave));
        let reports = by_wave.map(|rows| {
            let (n, x) = counts(merger.one_measurement(rows)?);
            Ok(Report {
                pair: key(&rows[0]),
                observer: rows[0].wave.into(),
                n: n as u32,
                x: x as u32,
            })
        });
        let reports = reports.collect::<Result<_>>()?;
        let observers = Observers::new(draft.waves.members.clone(), reports, draft.nodes.count())
            .map_err(ReadError::new)?
            .by_sources(draft.waves.are_by_sources);
        let listed = observers.by_pair().zip(by_pair).map(|(reports, rows)| {
            let (n, x) = observers.sum(reports);
            Ok((reports[0].pair, merger.total(n, x, &rows[0])?))
        });
        (listed.collect::<Result<_>>()?, Some(observers))
    };
    if let Some(warning) = merger.warning(listed.len()) {
        let is_plain = !draft.has_values && draft.waves.is_empty() && draft.counting.is_none();
        let answers = [
            Answer::new(
                "if each row is an event, such as a visit",
                [Choice::CountRepeats],
            ),
            Answer::new(
                "if every pair had a fixed number N of trials",
                [Choice::CountRepeats, Choice::Trials],
            ),
        ];
        draft
            .remarks
            .offer(warning, answers.into_iter().filter(|_| is_plain));
    }
    if options.count_repeats && draft.counting.is_none() {
        draft
            .remarks
            .note("Each repeat of a pair counts as one more measurement.");
    }
    let looks = observers.as_ref().map_or(0, Observers::most_looks);
    if looks > 0 {
        draft.unlisted = Some(Evidence::Trials { n: looks, x: 0 });
    }
    Ok((listed, observers, added_up))
}

struct Merger<'a> {
    draft: &'a Draft,
    options: &'a ReadOptions,
    repeats: usize,
    /// Pairs that the file has in both orders, without saying that order matters.
    reversed: usize,
    first_repeat: u32,
}

impl Merger<'_> {
    fn pair(&mut self, rows: &[Row]) -> Result<Evidence> {
        match self.options.count_repeats && self.draft.counting.is_none() {
            true => self.add_repeats(rows),
            false => self.one_measurement(rows),
        }
    }

    fn one_measurement(&mut self, rows: &[Row]) -> Result<Evidence> {
        let first = &rows[0];
        let told = |row: &&Row| self.draft.has_values || row.evidence.is_positive();
        if let Some(second) = rows.iter().filter(told).nth(1) {
            self.repeats += rows.iter().filter(told).count() - 1;
            self.first_repeat = self.first_repeat.min(second.line);
            self.reversed += usize::from(
                first.way == Way::Unstated && rows.iter().any(|row| row.pair != first.pair),
            );
        }
        match rows.iter().find(|row| row.evidence != first.evidence) {
            None => Ok(first.evidence),
            Some(other) if self.draft.has_values => Err(self.conflict(first, other)),
            // Seen outranks absent, which outranks not measured.
            Some(_) => Ok((rows.iter().map(|row| row.evidence))
                .max_by_key(|&evidence| counts(evidence))
                .unwrap_or(first.evidence)),
        }
    }

    fn add_repeats(&self, rows: &[Row]) -> Result<Evidence> {
        if rows[0].evidence.is_probability() {
            return Err(ReadError::new(
                "--count-repeats cannot add probabilities; add --pairs-only to count the rows",
            ));
        }
        let (n, x) = rows
            .iter()
            .map(|row| counts(row.evidence))
            .fold((0, 0), |sum, (n, x)| (sum.0 + n, sum.1 + x));
        if self.draft.has_values {
            return self.total(n, x, &rows[0]);
        }
        let trials = self.options.n_default.unwrap_or(1);
        self.total(if n == 0 { 0 } else { trials.into() }, x, &rows[0])
    }

    fn total(&self, n: u64, x: u64, row: &Row) -> Result<Evidence> {
        let fault = if n > MAX_COUNT.into() {
            format!("were measured {n} times in all, above the limit of {MAX_COUNT}")
        } else if x > n {
            format!(
                "were seen {x} times, but --n-default is {n}. It must be the number of trials that every pair had; for sightings without such a limit, leave it out"
            )
        } else {
            return Ok(Evidence::Trials {
                n: n as u32,
                x: x as u32,
            });
        };
        Err(ReadError::at(
            row.line as usize,
            format!("{} {fault}", self.draft.describe(row.pair)),
        ))
    }

    fn conflict(&self, first: &Row, other: &Row) -> ReadError {
        let show = |row: &Row| match row.line {
            0 => row.evidence.to_string(),
            line => format!("{} on line {line}", row.evidence),
        };
        let mut message = format!(
            "the pair {} has {} but {}; correct one",
            self.draft.describe(first.pair),
            show(first),
            show(other)
        );
        if first.pair != other.pair {
            message += ", or use --directed if the order of the names matters";
        }
        if !first.evidence.is_probability() {
            message += ", or use --count-repeats to add them up";
        }
        ReadError::at(other.line as usize, message)
    }

    fn warning(&self, pairs: usize) -> Option<String> {
        if self.repeats == 0 {
            return None;
        }
        let place = if self.first_repeat == 0 {
            String::new()
        } else {
            format!(" (first on line {})", self.first_repeat)
        };
        let rows = counted(self.repeats, "repeated row");
        let mut warning = match self.draft.counting {
            Some(_) if self.reversed == 0 || self.options.directed.is_some() => return None,
            Some(_) => format!("Joined {rows}{place}."),
            None => format!(
                "Merged {rows}{place}: a pair counts once, and a repeat is not another measurement."
            ),
        };
        if self.reversed > 0 && self.options.directed.is_none() && self.draft.waves.is_empty() {
            warning += &format!(
                " Both orders are listed for {}; with --directed there would be {} pairs.",
                counted(self.reversed, "pair"),
                pairs + self.reversed
            );
        }
        Some(warning)
    }
}

fn counts(evidence: Evidence) -> (u64, u64) {
    match evidence {
        Evidence::Trials { n, x } => (n.into(), x.into()),
        Evidence::Probability(_) => (0, 0),
    }
}

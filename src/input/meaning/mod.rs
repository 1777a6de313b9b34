//! What the values beside a pair mean: trials, a count, a score, a wave, or a weight that is not used.

mod counting;
mod finish;

use super::columns::{
    SCORES, SUCCESSES, TRIALS, WAVES, WEIGHTS, choice_of, find_chosen, find_several, find_usual,
};
use super::draft::{ABSENT, Draft, SEEN, UNMEASURED, Way};
use super::error::{ReadError, Result};
use super::options::{Na, ReadOptions};
use super::values::{amount, count, is_na, may_have_thousands, number, plain};
use crate::data::{Evidence, NodeId};
use crate::text::{quoted, unguarded};
use counting::Counter;

/// The attribute name of a matrix entry, or of the number after a pair in a format without names.
pub const WEIGHT: &str = "weight";
/// The attribute name of the matrix or section that a pair is in.
pub const RELATION: &str = "relation";

#[derive(Clone, Copy, PartialEq)]
enum Values {
    None,
    Trials { n: Option<usize>, x: usize },
    Score(usize),
}

pub struct Meaning<'a> {
    options: &'a ReadOptions,
    names: Vec<String>,
    /// Columns that the reader uses itself.
    taken: Vec<usize>,
    values: Values,
    /// The columns that name a row's wave together. The first may name a node.
    waves: Vec<usize>,
    /// Where x has a column for each replicate, all of them.
    replicates: Vec<usize>,
    weight: Option<usize>,
    /// Its column is the weight.
    counter: Option<Counter>,
    /// False for the third column of a list without a header, until its zeros are known to be no times.
    zero_is_absent: bool,
    /// Whether a column `q` was passed over, since it stands beside a p-value.
    has_discovery_rate: bool,
    oddities: Oddities,
}

#[derive(Default)]
struct Oddities {
    weighted: usize,
    zero: usize,
    negative: usize,
    fractional: usize,
    na: usize,
    /// Rows with x = 0.
    unseen: usize,
}

impl<'a> Meaning<'a> {
    pub fn new(
        names: Vec<String>,
        taken: &[usize],
        zero_is_absent: bool,
        options: &'a ReadOptions,
    ) -> Result<Self> {
        let ignored = options.columns.ignored_in(&names)?;
        let taken = &[taken, &ignored].concat();
        let usual = |usual: &[&str]| {
            if options.pairs_only || options.columns.count.is_some() {
                Ok(None)
            } else {
                find_usual(&names, usual, taken)
            }
        };
        let chosen = |choice: &Option<String>, role| find_chosen(&names, choice.as_deref(), role);
        let columns = &options.columns;
        let replicates = find_several(&names, columns.x.as_deref(), "--x-column")?;
        let (n, x, q) = (
            chosen(&columns.n, "--n-column")?,
            replicates.first().copied(),
            chosen(&columns.q, "--q-column")?,
        );
        let has_p_value = names
            .iter()
            .any(|name| ["p", "pval", "pvalue"].contains(&plain(name).as_str()));
        let (score, is_rate) = (usual(&SCORES)?, |column: &usize| {
            has_p_value && plain(&names[*column]) == "q"
        });
        let values = match (
            n.or(usual(&TRIALS)?),
            x.or(usual(&SUCCESSES)?),
            q,
            score.filter(|column| !is_rate(column) && options.threshold.is_none()),
        ) {
            (_, _, Some(q), _) => Values::Score(q),
            (Some(_), None, ..) if n.is_some() => {
                return Err(ReadError::new(
                    "--n-column needs --x-column, the times that each pair was seen",
                ));
            }
            (Some(n), Some(x), ..) => Values::Trials {
                n: (n != x).then_some(n),
                x,
            },
            (None, Some(_), _, Some(q)) if x.is_none() => Values::Score(q),
            (None, Some(x), ..) => Values::Trials { n: None, x },
            (_, None, _, Some(q)) => Values::Score(q),
            _ => Values::None,
        };
        let mut waves: Vec<_> = [
            chosen(&columns.observer, "--observer-column")?,
            chosen(&columns.wave, "--wave-column")?,
        ]
        .into_iter()
        .flatten()
        .collect();
        waves.dedup();
        match (waves.is_empty(), values) {
            (false, Values::Score(_)) => {
                return Err(ReadError::new(
                    "waves and observers cannot hold probabilities; use --pairs-only to count the rows as sightings",
                ));
            }
            (true, Values::None | Values::Trials { .. })
                if !options.count_repeats && !options.asks_for_counts() =>
            {
                waves.extend(usual(&WAVES)?)
            }
            _ => {}
        }
        // A column that is cut at a threshold is a weight, and its repeated rows may differ.
        let is_cut = options.threshold.is_some()
            && replicates.len() == 1
            && waves.is_empty()
            && options.n_default.is_none()
            && !options.count_repeats;
        let (values, cut) = match values {
            Values::Trials { n: None, x } if is_cut => (Values::None, Some(x)),
            _ => (values, None),
        };
        let is_weight = |column: &usize| WEIGHTS.contains(&plain(&names[*column]).as_str());
        let weight = cut
            .or((0..names.len())
                .filter(|column| !taken.contains(column))
                .find(is_weight))
            .or(score.filter(|_| options.threshold.is_some()));
        if options.threshold.is_some() && weight.is_none() && values == Values::None {
            return Err(ReadError::new(
                "--threshold cannot apply, since no column is known to hold weights; name one with --x-column",
            ));
        }
        // Repeats without a number of trials are counts.
        let repeats = ReadOptions {
            needs_counts: options.needs_counts
                || (options.count_repeats && options.n_default.is_none()),
            ..options.clone()
        };
        let counter = match values {
            Values::None
                if (waves.is_empty() || !options.needs_trials)
                    && options.against_counts().is_none() =>
            {
                Counter::find(&names, taken, weight, &repeats)?
            }
            _ => None,
        };
        let counted = counter.as_ref().and_then(|counter| counter.column);
        Ok(Self {
            has_discovery_rate: score.as_ref().is_some_and(is_rate) && values == Values::None,
            options,
            taken: taken.to_vec(),
            values,
            waves,
            replicates: if replicates.len() > 1 {
                replicates
            } else {
                Vec::new()
            },
            weight: counted.or(weight).filter(|_| values == Values::None),
            zero_is_absent: counted.is_some()
                || ((zero_is_absent || options.threshold.is_some()) && !options.pairs_only),
            counter,
            names,
            oddities: Oddities::default(),
        })
    }

    /// For a format whose pairs have one number, and lie in one or more relations.
    pub fn of_weights(options: &'a ReadOptions) -> Result<Self> {
        let mut meaning = Self::new(vec![WEIGHT.into(), RELATION.into()], &[], true, options)?;
        if meaning.waves.contains(&0)
            || !meaning.replicates.is_empty()
            || matches!(
                meaning.values,
                Values::Score(1) | Values::Trials { n: Some(_), .. } | Values::Trials { x: 1, .. }
            )
        {
            return Err(ReadError::new(
                "this format has only \"weight\", for --count-column, --x-column or --q-column, and \"relation\", for --wave-column",
            ));
        }
        meaning.taken.push(1);
        Ok(meaning)
    }

    /// Whether a column gives n, x or q.
    pub fn is_value(&self, column: usize) -> bool {
        match self.values {
            Values::None => false,
            Values::Trials { n, x } => {
                n == Some(column) || x == column || self.replicates.contains(&column)
            }
            Values::Score(q) => q == column,
        }
    }

    /// The columns without a role, while every row counts as a sighting.
    pub fn unused(&self) -> Vec<usize> {
        let is_counted = self.counter.as_ref().is_some_and(|own| own.is_asked_for);
        let is_open = self.values == Values::None && !self.options.pairs_only && !is_counted;
        let weight = self.weight.filter(|_| self.has_weight());
        let is_free = |column: &usize| {
            let has_role = self.taken.contains(column) || self.waves.contains(column);
            !has_role && !self.names[*column].is_empty() && weight != Some(*column)
        };
        (0..self.names.len())
            .filter(|column| is_open && is_free(column))
            .collect()
    }

    /// Whether a column is known to say which pairs were seen.
    pub fn has_weight(&self) -> bool {
        self.weight.is_some() && self.zero_is_absent
    }

    pub fn set_weight(&mut self, column: usize) {
        (self.weight, self.zero_is_absent) = (Some(column), true);
    }

    /// Starts a relation, which is a wave if the user said so.
    pub fn enter_relation(&self, name: &str, line: usize, draft: &mut Draft) -> Result<()> {
        if !self.waves.is_empty() {
            draft.wave = draft.waves.position(name, name, line)?;
        }
        Ok(())
    }

    /// Adds the evidence in a row's cells to the draft.
    pub fn add_row<'c>(
        &mut self,
        ends: [NodeId; 2],
        way: Way,
        cell: impl Fn(usize) -> Option<&'c str>,
        line: usize,
        draft: &mut Draft,
    ) -> Result<()> {
        let wave = (self.waves.iter())
            .map(|&column| self.needed(column, cell(column), line).map(unguarded))
            .collect::<Result<Vec<_>>>()?;
        for replicate in 0..self.replicates.len().max(1) {
            if let (Some(&column), Values::Trials { x, .. }) =
                (self.replicates.get(replicate), &mut self.values)
            {
                *x = column;
            }

            if let Some(person) = wave
                .first()
                .copied()
                .or(self.replicates.first().map(|_| ""))
            {
                let own = self
                    .replicates
                    .get(replicate)
                    .map(|&column| self.names[column].as_str());
                let name: Vec<&str> = wave.iter().copied().chain(own).collect();
                draft.wave = draft.waves.position(&name.join(": "), person, line)?;
            }
            let evidence = self.evidence(&cell, line)?;
            draft.push(ends, evidence, way, line)?;
        }
        let Some(counter) = &mut self.counter else {
            return Ok(());
        };
        let text = |column: usize| cell(column).unwrap_or("").trim();
        if let Some(column) = counter.column {
            let value = match text(column) {
                "" if draft.rows.last().is_some_and(|row| row.count > 0) => Some(1.0),
                "" => Some(f64::NAN),
                text if may_have_thousands(text) => None,
                text => amount(text).map(|value| self.options.decoded(value)),
            };
            counter.note_count(value, draft);
        }
        if let Some(column) = counter.effort {
            counter.note_effort(text(column), draft);
        }
        Ok(())
    }

    /// The same for a pair's only number, which is NaN for NA.
    pub fn add_weight(
        &mut self,
        ends: [NodeId; 2],
        way: Way,
        value: f64,
        line: usize,
        draft: &mut Draft,
    ) -> Result<()> {
        draft.push(ends, self.weigh(value, line)?, way, line)?;
        if let Some(counter) = self.counter.as_mut().filter(|own| own.column.is_some()) {
            counter.note_count(Some(value), draft);
        }
        Ok(())
    }

    fn needed<'c>(&self, column: usize, text: Option<&'c str>, line: usize) -> Result<&'c str> {
        let is_allowed = |text: &&str| {
            !text.is_empty() || (self.options.na.is_some() && !self.waves.contains(&column))
        };
        text.map(str::trim).filter(is_allowed).ok_or_else(|| {
let name = quoted(&self.names[column]);
ReadError::at(line, format!("there is no value for {name}; the file may be cut short. Fill it in, or use --pairs-only to read only the names"))
})
    }

    fn evidence<'c>(
        &mut self,
        cell: impl Fn(usize) -> Option<&'c str>,
        line: usize,
    ) -> Result<Evidence> {
        let needed = |column| self.needed(column, cell(column), line);
        match self.values {
            Values::None => {
                let read = |text: &str| match text.trim() {
                    text if !self.zero_is_absent => number(text),
                    "" => Some(f64::NAN),
                    text => amount(text),
                };
                match self.weight.and_then(&cell).and_then(read) {
                    Some(weight) => self.weigh(self.options.sightings(weight), line),
                    // A word cannot be compared with a threshold.
                    None if self.options.threshold.is_some() => {
                        let column = self.weight.unwrap_or(0);
                        cell(column)
                            .map(|text| self.parse(column, text, line))
                            .transpose()?;
                        Ok(SEEN)
                    }
                    None => Ok(SEEN),
                }
            }
            Values::Trials { n, x } => {
                let n = n.map(|n| self.parse(n, needed(n)?, line)).transpose()?;
                let x = self.parse(x, needed(x)?, line)?;
                self.counts(n, self.options.sightings(x), line)
            }
            Values::Score(q) => {
                let q = self.parse(q, needed(q)?, line)?;
                self.score(q, line)
            }
        }
    }

    fn weigh(&mut self, value: f64, line: usize) -> Result<Evidence> {
        match self.values {
            Values::Trials { .. } => self.counts(None, value, line),
            Values::Score(_) => self.score(value, line),
            Values::None if value.is_nan() => Ok(self.na(ABSENT)),
            Values::None => {
                self.oddities.zero += usize::from(value == 0.0);
                self.oddities.unseen += usize::from(value == 0.0 && self.zero_is_absent);
                self.oddities.negative += usize::from(value < 0.0);
                self.oddities.fractional += usize::from(value.fract() != 0.0);
                self.oddities.weighted += usize::from(value != 1.0 && value != 0.0);
                Ok(if value == 0.0 && self.zero_is_absent {
                    ABSENT
                } else {
                    SEEN
                })
            }
        }
    }

    /// The evidence in a matrix entry of 0.
    pub fn zero(&self) -> Evidence {
        match self.values {
            Values::None => ABSENT,
            Values::Trials { .. } => Evidence::Trials {
                n: self.implied_n(),
                x: 0,
            },
            Values::Score(_) => Evidence::Probability(0.0),
        }
    }

    fn parse(&self, column: usize, text: &str, line: usize) -> Result<f64> {
        let is_probability = self.values == Values::Score(column);
        let percent = || Some(number(text.strip_suffix('%').filter(|_| is_probability)?)? / 100.0);
        let fault = match amount(text).or_else(percent) {
            _ if text.is_empty() || is_na(text) => return Ok(f64::NAN),
            Some(_)
                if !is_probability
                    && self.options.threshold.is_none()
                    && may_have_thousands(text) =>
            {
                "could have decimals or a thousands mark; write the count in digits only"
            }
            Some(value) => return Ok(self.options.decoded(value)),
            None => "is not a number; correct it, or use --pairs-only to read only the names",
        };
        Err(ReadError::at(
            line,
            format!(
                "{} in column {} {fault}",
                quoted(text),
                quoted(&self.names[column])
            ),
        ))
    }

    fn na(&mut self, absent: Evidence) -> Evidence {
        self.oddities.na += 1;
        if self.options.na == Some(Na::Absent) {
            absent
        } else {
            UNMEASURED
        }
    }

    /// The n of a row that has only x.
    fn implied_n(&self) -> u32 {
        let is_one_look =
            !self.waves.is_empty() || !self.replicates.is_empty() || self.options.count_repeats;
        self.options
            .n_default
            .filter(|_| !is_one_look)
            .unwrap_or(1)
            .max(1)
    }

    fn counts(&mut self, n: Option<f64>, x: f64, line: usize) -> Result<Evidence> {
        let checked = |name, value| {
            count(name, value).map_err(|fault| ReadError::at(line, format!("{fault}; correct it")))
        };
        let trials = match n {
            Some(n) if n.is_nan() && x > 0.0 => {
                return Err(ReadError::at(
                    line,
                    format!("x = {x} but n is missing; fill it in"),
                ));
            }
            Some(n) if !n.is_nan() => checked("n", n)?,
            _ => self.implied_n(),
        };
        if x.is_nan() || n.is_some_and(f64::is_nan) {
            return Ok(self.na(Evidence::Trials { n: trials, x: 0 }));
        }
        let evidence = Evidence::Trials {
            n: trials,
            x: checked("x", x)?,
        };
        self.oddities.unseen += usize::from(x == 0.0);
        let Values::Trials { n: of_n, x: of_x } = self.values else {
            return Ok(evidence);
        };
        let remedy = || {
            let counts = format!("use --count-column {}", choice_of(&self.names, of_x));
            match of_n.map(|column| choice_of(&self.names, column)) {
                Some(effort) => format!(
                    "if x is a count with no upper limit and n the effort, {counts} --effort-column {effort}. Otherwise correct the row, or use --n-column and --x-column if the columns are swapped"
                ),
                None => format!(
                    "if it is a count with no upper limit, {counts}. Only if each pair had a fixed number of trials, give that with --n-column or --n-default"
                ),
            }
        };
        evidence
            .check()
            .map_err(|fault| ReadError::at(line, format!("{fault}; {}", remedy())))?;
        Ok(evidence)
    }

    /// The score is checked later, once the whole column shows its scale.
    fn score(&mut self, q: f64, line: usize) -> Result<Evidence> {
        if !q.is_nan() {
            Ok(Evidence::Probability(q))
        } else if self.options.na == Some(Na::Absent) {
            Ok(self.na(Evidence::Probability(0.0)))
        } else {
            Err(ReadError::at(
                line,
                "the probability is NA or NaN; give one from 0 to 1, use --na absent to take it as 0, or use --pairs-only",
            ))
        }
    }
}

//! What the values beside a pair mean: trials, a count, a score, a wave, or a weight that is not used.

mod counting;
mod finish;

use std::collections::BTreeSet;

use super::columns::{choice_of, find_chosen, find_several, find_usual};
use super::draft::{ABSENT, Draft, SEEN, UNMEASURED, Way};
use super::error::{ReadError, Result};
use super::options::{Na, ReadOptions};
use super::values::{amount, count, number, plain, whole};
use super::vocabulary::{SCORES, SUCCESSES, TRIALS, WAVES, WEIGHTS, lists};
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

/// The cells of a row, or the attributes of an edge.
#[derive(Clone, Copy)]
pub struct Cells<'c> {
    /// Absent where the row has none.
    pub cell: &'c dyn Fn(usize) -> Option<&'c str>,
    pub line: usize,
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
    /// The columns that have a number in the first row.
    numbered: Vec<usize>,
    oddities: Oddities,
}

#[derive(Default)]
struct Oddities {
    weighted: usize,
    negative: usize,
    fractional: usize,
    na: usize,
    relations: BTreeSet<String>,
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
        let is_guessed = !options.pairs_only && options.columns.count.is_none();
        let usual = |usual: &str| find_usual(if is_guessed { &names } else { &[] }, usual, taken);
        let chosen = |choice: &Option<String>, role| find_chosen(&names, choice.as_deref(), role);
        let columns = &options.columns;
        let replicates = find_several(&names, columns.x.as_deref(), "--x-column")?;
        let (n, x) = (
            chosen(&columns.n, "--n-column")?,
            replicates.first().copied(),
        );
        let (q, score) = (chosen(&columns.q, "--q-column")?, usual(SCORES)?);
        let has_p_value = (names.iter()).any(|name| lists("p pval pvalue", &plain(name)));
        let is_rate = |column: &usize| has_p_value && plain(&names[*column]) == "q";
        let values = match (
            n.or(usual(TRIALS)?),
            x.or(usual(SUCCESSES)?),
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
        let mut waves = Vec::from_iter(chosen(&columns.observer, "--observer-column")?);
        waves.extend(chosen(&columns.wave, "--wave-column")?);
        waves.dedup();
        let is_score = matches!(values, Values::Score(_));
        if is_score && !waves.is_empty() {
            return Err(ReadError::new(
                "waves and observers cannot hold probabilities; use --pairs-only to count the rows as sightings",
            ));
        } else if !is_score
            && waves.is_empty()
            && !options.count_repeats
            && !options.asks_for_counts()
        {
            waves.extend(usual(WAVES)?);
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
        let is_weight = |column: &usize| lists(WEIGHTS, &plain(&names[*column]));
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
        let may_count = values == Values::None && (waves.is_empty() || !options.needs_trials);
        let counter = match may_count && options.against_counts().is_none() {
            true => Counter::find(&names, taken, weight, options)?,
            false => None,
        };
        let counted = counter.as_ref().and_then(|counter| counter.column);
        Ok(Self {
            has_discovery_rate: score.as_ref().is_some_and(is_rate) && values == Values::None,
            options,
            taken: taken.to_vec(),
            values,
            waves,
            replicates: Some(replicates)
                .filter(|own| own.len() > 1)
                .unwrap_or_default(),
            weight: counted.or(weight).filter(|_| values == Values::None),
            zero_is_absent: counted.is_some()
                || ((zero_is_absent || options.threshold.is_some()) && !options.pairs_only),
            counter,
            names,
            numbered: Vec::new(),
            oddities: Oddities::default(),
        })
    }

    /// For a format whose pairs have one number, and lie in one or more relations.
    pub fn of_weights(options: &'a ReadOptions) -> Result<Self> {
        let mut meaning = Self::new(vec![WEIGHT.into(), RELATION.into()], &[], true, options)?;
        let has_n = options.columns.n.is_some();
        if meaning.waves.contains(&0) || meaning.is_value(1) || has_n {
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
        let mut columns = self.free_columns();
        columns.retain(|&at| is_open && weight != Some(at));
        columns
    }

    fn free_columns(&self) -> Vec<usize> {
        let used = [&self.taken[..], &self.waves, &self.replicates].concat();
        let is_free = |at: &usize| !used.contains(at) && !self.names[*at].is_empty();
        (0..self.names.len()).filter(is_free).collect()
    }

    /// Whether a column is known to say which pairs were seen.
    pub fn has_weight(&self) -> bool {
        self.weight.is_some() && self.zero_is_absent
    }

    pub fn set_weight(&mut self, column: usize) {
        (self.weight, self.zero_is_absent) = (Some(column), true);
    }

    /// Starts a relation, which is a wave if the user said so.
    pub fn enter_relation(&mut self, name: &str, line: usize, draft: &mut Draft) -> Result<()> {
        self.oddities.relations.insert(name.into());
        if !self.waves.is_empty() {
            draft.wave = draft.waves.position(name, name, line)?;
        }
        Ok(())
    }

    /// Adds the evidence in a row's cells to the draft.
    pub fn add_row(
        &mut self,
        ends: [NodeId; 2],
        way: Way,
        row: Cells,
        draft: &mut Draft,
    ) -> Result<()> {
        if draft.rows.is_empty() {
            let is_number = |&column: &usize| (row.cell)(column).and_then(amount).is_some();
            self.numbered = (0..self.names.len()).filter(is_number).collect();
        }
        for replicate in 0..self.replicates.len().max(1) {
            let replicate = self.replicates.get(replicate).copied();
            if let (Some(column), Values::Trials { x, .. }) = (replicate, &mut self.values) {
                *x = column;
            }
            self.enter_wave(row, replicate, draft)?;
            let added = draft.push(ends, self.evidence(row)?, way, row.line)?;
            if let Some(counter) = &mut self.counter {
                counter.note(
                    |at| (row.cell)(at).unwrap_or("").trim(),
                    added,
                    self.options,
                );
            }
        }
        Ok(())
    }

    fn enter_wave(&self, row: Cells, replicate: Option<usize>, draft: &mut Draft) -> Result<()> {
        let wave = self
            .waves
            .iter()
            .map(|&at| self.needed(at, row).map(unguarded));
        let wave = wave.collect::<Result<Vec<_>>>()?;
        if let Some(person) = wave.first().copied().or(replicate.map(|_| "")) {
            let own = replicate.map(|column| self.names[column].as_str());
            let name: Vec<&str> = wave.iter().copied().chain(own).collect();
            draft.wave = draft.waves.position(&name.join(": "), person, row.line)?;
        }
        Ok(())
    }

    /// A row with one node still tells who looked, and for how long. It is kept as a loop that was not seen.
    pub fn add_watch(&self, node: NodeId, row: Cells, draft: &mut Draft) -> Result<()> {
        let effort = (self.counter.as_ref()).and_then(|own| number((row.cell)(own.effort?)?));
        if self.replicates.is_empty() && self.enter_wave(row, None, draft).is_ok() {
            let watch = draft.push([node; 2], ABSENT, Way::Unstated, row.line)?;
            watch.effort = effort.unwrap_or(0.0) as f32;
        }
        Ok(())
    }

    /// Adds a pair's only number, which is NaN for NA.
    pub fn add_weight(
        &mut self,
        ends: [NodeId; 2],
        way: Way,
        value: f64,
        line: usize,
        draft: &mut Draft,
    ) -> Result<()> {
        let added = draft.push(ends, self.weigh(value, line)?, way, line)?;
        if let Some(counter) = self.counter.as_mut().filter(|own| own.column.is_some()) {
            counter.note_count(Ok(value), added);
        }
        Ok(())
    }

    fn needed<'c>(&self, column: usize, row: Cells<'c>) -> Result<&'c str> {
        let may_be_empty = self.options.na.is_some() && !self.waves.contains(&column);
        let text = (row.cell)(column).map(str::trim);
        text.filter(|own| may_be_empty || !own.is_empty()).ok_or_else(|| {
            let name = quoted(&self.names[column]);
            ReadError::at(row.line, format!("there is no value for {name}; the file may be cut short. Fill it in, or use --pairs-only to read only the names"))
        })
    }

    fn evidence(&mut self, row: Cells) -> Result<Evidence> {
        let (line, options) = (row.line, self.options);
        let value = |column| self.parse(column, self.needed(column, row)?, line);
        match self.values {
            Values::None => {
                let weight = match self
                    .weight
                    .and_then(|at| Some((at, (row.cell)(at)?.trim())))
                {
                    // A word cannot be compared with a threshold.
                    Some((at, text)) if options.threshold.is_some() => {
                        Some(self.parse(at, text, line)?)
                    }
                    Some((_, text)) if !self.zero_is_absent => number(text),
                    Some((_, "")) => Some(f64::NAN),
                    weight => weight.and_then(|own| amount(own.1)),
                };
                weight.map_or(Ok(SEEN), |own| self.weigh(options.sightings(own), line))
            }
            Values::Trials { n, x } => self.counts(
                n.map(value).transpose()?,
                options.sightings(value(x)?),
                line,
            ),
            Values::Score(q) => self.score(value(q)?, line),
        }
    }

    fn weigh(&mut self, value: f64, line: usize) -> Result<Evidence> {
        match self.values {
            Values::Trials { .. } => self.counts(None, value, line),
            Values::Score(_) => self.score(value, line),
            Values::None if value.is_nan() => Ok(self.na(ABSENT)),
            Values::None => {
                let (odd, is_absent) = (&mut self.oddities, value == 0.0 && self.zero_is_absent);
                odd.unseen += usize::from(is_absent);
                odd.negative += usize::from(value < 0.0);
                odd.fractional += usize::from(value.fract() != 0.0);
                odd.weighted += usize::from(value != 1.0 && value != 0.0);
                Ok(if is_absent { ABSENT } else { SEEN })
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
        let value = match text.is_empty() {
            true => Ok(f64::NAN),
            false if !is_probability && self.options.threshold.is_none() => whole(text),
            false => (amount(text).or_else(percent)).map_or_else(|| whole(text), Ok),
        };
        value
            .map(|value| self.options.decoded(value))
            .map_err(|fault| {
                let name = quoted(&self.names[column]);
                ReadError::at(
                    line,
                    format!(
                        "in column {name}, {fault}, or use --pairs-only to read only the names"
                    ),
                )
            })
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

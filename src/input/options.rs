//! What the user can say about a file when it does not say so itself.

use std::path::PathBuf;

use super::columns::find_several;
use super::error::ReadError;
pub use super::format::Format;
use super::question::{Answer, Choice};
use super::source::Held;
use super::values::number;
use crate::data::limits::MAX_COUNT;

/// Choices that override what the reader would find or assume. The default overrides nothing.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ReadOptions {
    pub format: Option<Format>,
    pub directed: Option<bool>,
    /// A list of nodes, for those that have no pair.
    pub nodes: Option<PathBuf>,
    /// Whether there are two kinds of node, with edges only between the kinds.
    pub two_mode: Option<bool>,
    pub na: Option<Na>,
    /// Further cells that mean NA. A number among them does so only as a value, never as a name.
    pub na_codes: Vec<String>,
    /// A value from this up is a sighting, and a lower one is not.
    pub threshold: Option<f64>,
    pub n_default: Option<u32>,
    pub q_default: Option<f64>,
    pub columns: Columns,
    /// Whether a table's first row names its columns.
    pub header: Option<bool>,
    /// A space stands for any run of spaces and tabs.
    pub separator: Option<char>,
    /// A label such as `shift_jis`.
    pub encoding: Option<String>,
    /// Lines to pass over at the top of a table.
    pub skip_lines: Option<usize>,
    /// The sheet of a workbook, by name or by position from 1.
    pub sheet: Option<String>,
    /// The score that means certainty.
    pub score_max: Option<f64>,
    /// Take each row as one observed edge, whatever its other columns hold.
    pub pairs_only: bool,
    /// Take each repeat of a pair as one more sighting.
    pub count_repeats: bool,
    /// The error model is that of counts, so the weights or else the rows are read as such.
    pub needs_counts: bool,
    /// The error model is one of trials, so each wave is a trial whatever counts it has.
    pub needs_trials: bool,
    /// The paper has no counts, so gatherings are trials too.
    pub is_for_paper: bool,
    pub effort_of: Option<EffortOf>,
    /// Whether a table of gatherings has a row for each individual, and not a column.
    pub individuals_in_rows: Option<bool>,
    /// Further files, each one more measurement of the same network.
    pub waves: Vec<PathBuf>,
    pub coverage: Option<Coverage>,
    /// Who was asked in a survey, beside those who reported something.
    pub respondents: Option<Respondents>,
    pub most_nominations: Option<u32>,
    /// A file of pairs that cannot be edges.
    pub forbidden: Option<PathBuf>,
    /// The column of the node list, or the node attribute, to show for each node.
    pub label_column: Option<String>,
    pub held: Held,
}

impl ReadOptions {
    pub fn take_answer(&mut self, answer: &Answer) {
        for choice in answer.choices.iter().cloned() {
            match choice {
                Choice::Separator(character) => self.separator = Some(character),
                Choice::SkipLines(lines) => self.skip_lines = Some(lines),
                Choice::Header(has_one) => self.header = Some(has_one),
                Choice::Format(format) => self.format = Some(format),
                Choice::Source(column) => self.columns.source = Some(column),
                Choice::Target(column) => self.columns.target = Some(column),
                Choice::X(column) => self.columns.x = Some(column),
                Choice::Ignored(columns) => self.columns.ignored = Some(columns),
                Choice::Threshold(bits) => self.threshold = Some(f64::from_bits(bits)),
                Choice::TwoMode(is_so) => self.two_mode = Some(is_so),
                Choice::IndividualsInRows(is_so) => self.individuals_in_rows = Some(is_so),
                Choice::CoverageAll => self.coverage = Some(Coverage::All),
            }
        }
    }

    /// Leaves out these columns beside any that the options do.
    pub(super) fn ignoring(&self, columns: &str) -> Choice {
        Choice::Ignored(match &self.columns.ignored {
            Some(earlier) => format!("{earlier},{columns}"),
            None => columns.into(),
        })
    }

    /// NaN for a code of NA.
    pub(super) fn decoded(&self, value: f64) -> f64 {
        let is_code = self.na_codes.iter().any(|code| number(code) == Some(value));
        if is_code { f64::NAN } else { value }
    }

    /// What a weight or a count of sightings stands for.
    pub(super) fn sightings(&self, value: f64) -> f64 {
        match (self.decoded(value), self.threshold) {
            (value, Some(least)) if !value.is_nan() => f64::from(value >= least),
            (value, _) => value,
        }
    }

    pub(super) fn asks_for_counts(&self) -> bool {
        self.needs_counts || self.columns.count.is_some() || self.columns.effort.is_some()
    }

    /// The option that says that the file holds something other than counts.
    pub(super) fn against_counts(&self) -> Option<&'static str> {
        let columns = &self.columns;
        let given = [
            (columns.n.is_some(), "--n-column"),
            (columns.x.is_some(), "--x-column"),
            (columns.q.is_some(), "--q-column"),
            (self.threshold.is_some(), "--threshold"),
            (self.n_default > Some(1), "--n-default"),
        ];
        given.iter().find(|option| option.0).map(|option| option.1)
    }

    /// Whether a pair that the file leaves out differs from one that it gives a 0.
    pub(super) fn tells_zeros_from_gaps(&self) -> bool {
        let counts_looks = self.columns.x.is_some() || self.count_repeats;
        self.n_default
            .is_some_and(|n| n == 0 || (n > 1 && !counts_looks))
            || self.q_default.is_some_and(|q| q > 0.0)
            || self.coverage == Some(Coverage::Listed)
    }

    pub(super) fn check(&self) -> Result<(), ReadError> {
        if let Some(option) = self.against_counts().filter(|_| self.asks_for_counts()) {
            return Err(ReadError::new(format!(
                "counts have no trials or scores, so {option} cannot apply to them; leave it out"
            )));
        }
        let fault = match (self.q_default, self.n_default, self.score_max) {
            (Some(q), ..) if q > 0.5 && q <= 1.0 => format!(
                "--q-default {q} would make every unlisted pair an observed edge; give a value from 0 to 0.5"
            ),
            (Some(q), ..) if !(0.0..=0.5).contains(&q) => {
                format!("--q-default {q:?} is not a probability; give a value from 0 to 0.5")
            }
            (_, Some(n), _) if n > MAX_COUNT => {
                format!("--n-default {n} is above the limit of {MAX_COUNT}")
            }
            (.., Some(top)) if !(top.is_finite() && top > 0.0) => {
                format!("--score-max {top:?} is not the top of a scale; give a number above 0")
            }
            _ if self.threshold.is_some_and(|least| !least.is_finite()) => "--threshold needs a finite number".into(),
_ if self.most_nominations == Some(0) => "--most-nominations must be at least 1".into(),
_ if self.count_repeats && self.n_default.is_some() && (self.columns.wave.is_some() || self.columns.observer.is_some()) => "--count-repeats --n-default takes the rows as trials, and so do waves and observers; leave one out".into(),
_ if self.respondents.is_none() => return Ok(()),
_ if self.coverage == Some(Coverage::Listed) => "--respondents says whose pairs were measured, and --coverage listed that only the rows were; leave one out".into(),
_ => return Ok(()),
        };
        Err(ReadError::new(fault))
    }
}

/// Columns or edge attributes, each by name or by position from 1.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Columns {
    pub source: Option<String>,
    pub target: Option<String>,
    pub n: Option<String>,
    pub x: Option<String>,
    pub q: Option<String>,
    pub count: Option<String>,
    /// It may be an attribute of the nodes.
    pub effort: Option<String>,
    pub wave: Option<String>,
    pub observer: Option<String>,
    /// Several, with commas.
    pub ignored: Option<String>,
}

impl Columns {
    pub(super) fn has_an_end(&self) -> bool {
        self.source.is_some() || self.target.is_some()
    }

    pub(super) fn ignored_in(&self, header: &[String]) -> Result<Vec<usize>, ReadError> {
        find_several(header, self.ignored.as_deref(), "--ignore-columns")
    }
    pub(super) fn all(&self) -> impl Iterator<Item = &str> {
        [
            &self.source,
            &self.target,
            &self.n,
            &self.x,
            &self.q,
            &self.count,
            &self.wave,
            &self.observer,
            &self.ignored,
        ]
        .into_iter()
        .flatten()
        .map(String::as_str)
    }
}

/// Which pairs an observer measured, beside those that it has a row for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coverage {
    /// Every possible pair.
    All,
    /// The pairs that have the observer's own node at either end, as in a survey.
    Ends,
    /// None.
    Listed,
    /// The pairs that start at the observer's own node, as where people name only their own ties. Without observers,
    /// the pairs of the nodes that are the source of some row.
    Sources,
}

/// How the efforts of two nodes make that of their pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EffortOf {
    /// Their product, as for two tags that must both be on.
    Both,
    /// Their sum, as where each node was followed in turn.
    Either,
}

/// Who was asked in a survey, or used as a bait.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Respondents {
    /// Every node.
    All,
    /// The nodes that this file names.
    File(PathBuf),
}

/// What NA or an empty cell means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Na {
    /// The pair was not measured.
    #[default]
    Unmeasured,
    /// The pair was measured and not seen.
    Absent,
}

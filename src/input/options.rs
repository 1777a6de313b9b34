//! What the user can say about a file when it does not say so itself.

use std::path::PathBuf;

use itertools::Itertools;

use super::columns::find_several;
use super::error::ReadError;
pub use super::format::Format;
use super::question::{Answer, Choice};
use super::role::Role;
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
    /// Rows of a matrix to leave out, by label or by position from 1, with commas between them.
    pub ignored_rows: Option<String>,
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
                Choice::Column(role, column) => *self.columns.of(role) = Some(column),
                Choice::IgnoredRows(rows) => self.ignored_rows = Some(rows),
                Choice::Threshold(bits) => self.threshold = Some(f64::from_bits(bits)),
                Choice::TwoMode(is_so) => self.two_mode = Some(is_so),
                Choice::IndividualsInRows(is_so) => self.individuals_in_rows = Some(is_so),
                Choice::CoverageAll => self.coverage = Some(Coverage::All),
                Choice::CountRepeats => self.count_repeats = true,
                Choice::NaAbsent => self.na = Some(Na::Absent),
                Choice::Trials => self.n_default = Some(MAX_COUNT / 1000),
            }
        }
    }

    /// What the workbench lets a user choose, as a script would give them.
    pub fn layout_flags(&self) -> String {
        let roles =
            Role::ALL.map(|role| Some(Choice::Column(role, self.columns.clone().of(role).take()?)));
        let others = [
            self.ignored_rows.clone().map(Choice::IgnoredRows),
            self.separator.map(Choice::Separator),
            self.skip_lines.map(Choice::SkipLines),
            self.format.map(Choice::Format),
            self.header.map(Choice::Header),
            self.threshold.map(f64::to_bits).map(Choice::Threshold),
            self.two_mode.map(Choice::TwoMode),
            (self.coverage == Some(Coverage::All)).then_some(Choice::CoverageAll),
            self.count_repeats.then_some(Choice::CountRepeats),
            (self.na == Some(Na::Absent)).then_some(Choice::NaAbsent),
            self.individuals_in_rows.map(Choice::IndividualsInRows),
        ];
        let direction =
            (self.directed).map(|is_so| if is_so { "--directed" } else { "--undirected" });
        let choices = roles.iter().chain(&others).flatten().map(Choice::to_string);
        choices.chain(direction.map(String::from)).join(" ")
    }

    /// Leaves out these columns beside any that the options do.
    pub(super) fn ignoring(&self, columns: &str) -> Choice {
        let earlier = self.columns.ignored.as_deref();
        Choice::Column(
            Role::Ignored,
            earlier.into_iter().chain([columns]).join(","),
        )
    }

    /// Those that reach a file beside the data.
    pub(super) fn for_other_file(&self) -> Self {
        Self {
            encoding: self.encoding.clone(),
            ..Self::default()
        }
    }

    /// Without those that bring in other files, or are about all files together.
    pub(super) fn for_one_file(&self) -> Self {
        let mut own = Self {
            nodes: None,
            respondents: None,
            most_nominations: None,
            forbidden: None,
            effort_of: None,
            coverage: self.coverage.filter(|&own| own != Coverage::Sources),
            label_column: None,
            waves: Vec::new(),
            ..self.clone()
        };
        own.needs_counts |= (own.columns.effort.take_if(|_| self.nodes.is_some())).is_some();
        own
    }

    /// Whether a word was given as a code, which the readers then see as NA.
    pub(super) fn is_no_name(&self, name: &str) -> bool {
        name == "NA" && self.na_codes.iter().any(|code| number(code).is_none())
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
        let has_waves = self.columns.wave.is_some() || self.columns.observer.is_some();
        let fault = if let Some(q) = self.q_default.filter(|q| !(0.0..=0.5).contains(q)) {
            let fault = match (0.5..=1.0).contains(&q) {
                true => "would make every unlisted pair an observed edge",
                false => "is not a probability",
            };
            &format!("--q-default {q:?} {fault}; give a value from 0 to 0.5")
        } else if let Some(n) = self.n_default.filter(|&n| n > MAX_COUNT) {
            &format!("--n-default {n} is above the limit of {MAX_COUNT}")
        } else if let Some(top) = self
            .score_max
            .filter(|&top| !(top.is_finite() && top > 0.0))
        {
            &format!("--score-max {top:?} is not the top of a scale; give a number above 0")
        } else if self.threshold.is_some_and(|least| !least.is_finite()) {
            "--threshold needs a finite number"
        } else if self.most_nominations == Some(0) {
            "--most-nominations must be at least 1"
        } else if self.count_repeats && self.n_default.is_some() && has_waves {
            "--count-repeats --n-default takes the rows as trials, and so do waves and observers; leave one out"
        } else if self.respondents.is_some() && self.coverage == Some(Coverage::Listed) {
            "--respondents says whose pairs were measured, and --coverage listed that only the rows were; leave one out"
        } else {
            return Ok(());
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

    pub(super) fn of(&mut self, role: Role) -> &mut Option<String> {
        match role {
            Role::Source => &mut self.source,
            Role::Target => &mut self.target,
            Role::N => &mut self.n,
            Role::X => &mut self.x,
            Role::Q => &mut self.q,
            Role::Count => &mut self.count,
            Role::Effort => &mut self.effort,
            Role::Wave => &mut self.wave,
            Role::Observer => &mut self.observer,
            Role::Ignored => &mut self.ignored,
        }
    }

    /// But for the effort, which another file may have.
    pub(super) fn all(&self) -> impl Iterator<Item = String> {
        let own = Role::ALL.into_iter().filter(|&role| role != Role::Effort);
        own.filter_map(|role| self.clone().of(role).take())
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

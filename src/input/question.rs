//! Asks the user where a guess would change the network.
//!
//! An answer is made of options, so the words in the message and what the workbench does agree.

use std::fmt;

use itertools::Itertools;

use super::format::Format;
use super::role::Role;

/// One option with its value. Columns are named as a flag would name them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Choice {
    Separator(char),
    SkipLines(usize),
    Header(bool),
    Format(Format),
    Column(Role, String),
    IgnoredRows(String),
    /// The bits of a float.
    Threshold(u64),
    TwoMode(bool),
    CoverageAll,
    CountRepeats,
    NaAbsent,
    /// Only the user knows how many.
    Trials,
    IndividualsInRows(bool),
}

impl fmt::Display for Choice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Separator(' ') => write!(f, "--separator space"),
            Self::Separator('\t') => write!(f, "--separator tab"),
            Self::Separator(character) => write!(f, "--separator '{character}'"),
            Self::SkipLines(lines) => write!(f, "--skip-lines {lines}"),
            Self::Header(true) => write!(f, "--header"),
            Self::Header(false) => write!(f, "--no-header"),
            Self::Format(format) => write!(f, "--format {format}"),
            Self::Column(Role::Ignored, columns) => write!(f, "--ignore-columns {columns}"),
            Self::Column(role, column) => write!(f, "--{}-column {column}", role.name()),
            Self::IgnoredRows(rows) => write!(f, "--ignore-rows {rows}"),
            Self::Threshold(bits) => write!(f, "--threshold {}", f64::from_bits(*bits)),
            Self::TwoMode(true) => write!(f, "--two-mode"),
            Self::TwoMode(false) => write!(f, "--one-mode"),
            Self::IndividualsInRows(true) => write!(f, "--individuals-in rows"),
            Self::IndividualsInRows(false) => write!(f, "--individuals-in columns"),
            Self::CoverageAll => write!(f, "--coverage all"),
            Self::CountRepeats => write!(f, "--count-repeats"),
            Self::NaAbsent => write!(f, "--na absent"),
            Self::Trials => write!(f, "--n-default N"),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    /// When it is the right one, as a clause that starts with "if" or "for".
    pub case: String,
    pub choices: Vec<Choice>,
}

impl Answer {
    pub fn new(case: impl Into<String>, choices: impl Into<Vec<Choice>>) -> Self {
        Self {
            case: case.into(),
            choices: choices.into(),
        }
    }

    pub(super) fn flags(&self) -> String {
        self.choices.iter().join(" ")
    }
}

pub fn kinds_or_one(what: &str) -> Vec<Answer> {
    vec![
        Answer::new(
            format!("if {what} are one set of nodes"),
            [Choice::TwoMode(false)],
        ),
        Answer::new("if they are two kinds", [Choice::TwoMode(true)]),
    ]
}

/// The doubt, and then a sentence for each answer, without a final point.
pub fn put(doubt: &str, answers: &[Answer]) -> String {
    let sentence = |own: &Answer| format!(". Use {} {}", own.flags(), own.case);
    doubt.to_owned() + &answers.iter().map(sentence).join("")
}

//! Asks the user where a guess would change the network.
//!
//! An answer is made of options, so the words in the message and what the workbench does agree.

use std::fmt;

use super::format::Format;

/// One option with its value. Columns are named as a flag would name them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Choice {
    Separator(char),
    SkipLines(usize),
    Header(bool),
    Format(Format),
    Source(String),
    Target(String),
    X(String),
    Ignored(String),
    /// The bits of a float.
    Threshold(u64),
    TwoMode(bool),
    CoverageAll,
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
            Self::Source(column) => write!(f, "--source-column {column}"),
            Self::Target(column) => write!(f, "--target-column {column}"),
            Self::X(column) => write!(f, "--x-column {column}"),
            Self::Ignored(columns) => write!(f, "--ignore-columns {columns}"),
            Self::Threshold(bits) => write!(f, "--threshold {}", f64::from_bits(*bits)),
            Self::TwoMode(true) => write!(f, "--two-mode"),
            Self::TwoMode(false) => write!(f, "--one-mode"),
            Self::IndividualsInRows(true) => write!(f, "--individuals-in rows"),
            Self::IndividualsInRows(false) => write!(f, "--individuals-in columns"),
            Self::CoverageAll => write!(f, "--coverage all"),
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
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Use")?;
        (self.choices.iter()).try_for_each(|choice| write!(f, " {choice}"))?;
        write!(f, " {}", self.case)
    }
}

/// The doubt, and then a sentence for each answer, without a final point.
pub fn put(doubt: &str, answers: &[Answer]) -> String {
    (answers.iter()).fold(doubt.into(), |text, answer| format!("{text}. {answer}"))
}

//! Why input was refused, and where.

use std::fmt;

use super::question::{self, Answer};
use crate::text::visible;

/// Input that could not be read. Its message has the file, the line, the value and the remedy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    file: String,
    line: Option<usize>,
    message: String,
    answers: Vec<Answer>,
}

impl ReadError {
    /// The line at fault, counted from 1, if the fault is on one line.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    pub(crate) fn is_in(&self, file: &str) -> bool {
        self.file == file
    }

    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self::at(0, message)
    }

    /// Line 0 stands for no line.
    pub(crate) fn at(line: usize, message: impl Into<String>) -> Self {
        Self {
            file: String::new(),
            line: (line > 0).then_some(line),
            message: message.into(),
            answers: Vec::new(),
        }
    }

    pub(super) fn cut_short(line: usize, fault: &str) -> Self {
        Self::at(line, format!("{fault}; the file may be cut short"))
    }

    /// The input has several meanings, and each answer gives one.
    pub(super) fn asking(doubt: &str, answers: Vec<Answer>) -> Self {
        Self {
            message: question::put(doubt, &answers),
            answers,
            ..Self::new("")
        }
    }

    pub(super) fn on_line(self, line: usize) -> Self {
        Self {
            line: Some(line),
            ..self
        }
    }

    pub(crate) fn answers(&self) -> &[Answer] {
        &self.answers
    }

    /// A doubt about the layout may be the real cause.
    pub(super) fn with_advice(mut self, doubts: &[String]) -> Self {
        doubts
            .iter()
            .for_each(|doubt| self.message += &format!(". {}", doubt.trim_end_matches('.')));
        self
    }

    /// Names the file, unless the error already has one.
    pub(crate) fn in_file(mut self, file: &str) -> Self {
        if self.file.is_empty() {
            self.file = file.into();
        }
        self
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file = visible(&self.file);
        match self.line {
            Some(line) => write!(f, "{file}, line {line}: ")?,
            None if file.is_empty() => {}
            None => write!(f, "{file}: ")?,
        }
        f.write_str(&visible(&self.message))
    }
}

impl std::error::Error for ReadError {}

pub(super) type Result<T> = std::result::Result<T, ReadError>;

pub(super) fn check_limit(count: usize, limit: usize, things: &str, line: usize) -> Result<()> {
    let fault = || format!("there are more {things} than the limit of {limit}");
    (count <= limit)
        .then_some(())
        .ok_or_else(|| ReadError::at(line, fault()))
}

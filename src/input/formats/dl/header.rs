//! The keywords and labels above `DATA:`.

use std::collections::BTreeSet;

use crate::data::limits::MAX_WAVES;
use crate::input::error::{ReadError, Result, check_limit};
use crate::input::lines::words;
use crate::input::values::node_count;
use crate::text::quoted;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Form {
    #[default]
    FullMatrix,
    LowerHalf,
    UpperHalf,
    EdgeList,
    NodeList,
}

/// The rows or the columns.
#[derive(Default)]
pub struct Axis<'a> {
    pub count: Option<usize>,
    pub labels: Vec<&'a str>,
    /// Whether the data name the nodes, in place of numbering them.
    pub is_embedded: bool,
}

#[derive(Default)]
pub struct Header<'a> {
    pub axes: [Axis<'a>; 2],
    pub matrices: usize,
    pub matrix_labels: Vec<&'a str>,
    pub form: Form,
    pub lacks_diagonal: bool,
    /// Whether the file counts rows and columns apart.
    pub is_rectangular: bool,
    /// Whether the format's name ends in 2.
    pub is_two_mode: bool,
}

/// A word and its line.
pub type Word<'a> = (usize, &'a str);

pub fn split(line: &str) -> impl Iterator<Item = &str> + Clone {
    words(line, |c| c.is_whitespace() || c == ',')
}

impl<'a> Header<'a> {
    /// Reads up to `DATA:`, and returns what follows it on that line.
    pub fn read(lines: &mut impl Iterator<Item = (usize, &'a str)>) -> Result<(Self, Word<'a>)> {
        let mut header = Self {
            matrices: 1,
            ..Self::default()
        };
        let mut keywords: Vec<Word> = Vec::new();
        // The axes that the lines of labels now belong to; none for the labels of matrices.
        let mut labelled: Option<&[usize]> = None;
        for (line, text) in lines {
            let (head, rest) = match text.split_once(':') {
                Some((head, rest)) if labelled.is_none() || is_heading(head) => (Some(head), rest),
                _ if labelled.is_none() || is_heading(text) || is_setting(text) => (Some(text), ""),
                _ => (None, text),
            };
            if let Some(head) = head {
                keywords.extend(
                    words(head, |c| c.is_whitespace() || matches!(c, ',' | '='))
                        .map(|word| (line, word)),
                );
                let last = |back: usize| {
                    keywords
                        .iter()
                        .rev()
                        .nth(back)
                        .map_or(String::new(), |word| word.1.to_lowercase())
                };
                match (last(1).as_str(), last(0).as_str()) {
                    (_, "data") => return header.apply(&keywords).map(|()| (header, (line, rest))),
                    ("row", "labels") => labelled = Some(&[0]),
                    ("col" | "column", "labels") => labelled = Some(&[1]),
                    ("matrix" | "level", "labels") => labelled = Some(&[]),
                    (_, "labels") => labelled = Some(&[0, 1]),
                    _ => labelled = None,
                }
            }
            if labelled == Some(&[]) {
                header.matrix_labels.extend(split(rest));
            }
            for &axis in labelled.unwrap_or_default() {
                header.axes[axis].labels.extend(split(rest));
            }
        }
        Err(ReadError::cut_short(0, "there is no line DATA:"))
    }

    /// Reads ahead for the labels that a full matrix has above and beside its entries.
    pub fn take_embedded_labels(&mut self, body: &[Word<'a>]) {
        let is_open = |axis: &Axis| axis.is_embedded && axis.labels.is_empty();
        if let [Some(rows), Some(columns)] = self
            .axes
            .each_ref()
            .map(|axis| axis.count.filter(|_| is_open(axis)))
            && self.form == Form::FullMatrix
        {
            let mut words = body.iter().flat_map(|&(_, text)| split(text));
            self.axes[1].labels = words.by_ref().take(columns).collect();
            self.axes[0].labels = words.step_by(columns + 1).take(rows).collect();
        }
    }

    /// Labels on both axes say more than N, or NR and NC, do.
    pub fn has_two_kinds(&self) -> bool {
        let [rows, columns] = self.axes.each_ref().map(|axis| {
            axis.labels
                .iter()
                .map(|label| label.to_lowercase())
                .collect::<BTreeSet<_>>()
        });
        let differ = match rows.is_empty() || columns.is_empty() {
            true => self.is_rectangular,
            false if self.is_rectangular => rows != columns,
            false => rows.is_disjoint(&columns),
        };
        differ
            || self.is_two_mode
            || (self.is_rectangular && self.axes[0].count != self.axes[1].count)
    }

    fn apply(&mut self, keywords: &[Word]) -> Result<()> {
        let mut axes: &[usize] = &[0, 1];
        let mut keywords = keywords.iter();
        while let Some(&(line, word)) = keywords.next() {
            let mut number = || node_count(keywords.next().map_or("", |word| word.1), line);
            match word.to_lowercase().as_str() {
                "n" => {
                    let count = Some(number()?);
                    self.axes.iter_mut().for_each(|axis| axis.count = count);
                }
                "nr" => (self.axes[0].count, self.is_rectangular) = (Some(number()?), true),
                "nc" => (self.axes[1].count, self.is_rectangular) = (Some(number()?), true),
                "nm" => {
                    self.matrices = number()?.max(1);
                    check_limit(self.matrices, MAX_WAVES, "matrices", line)?;
                }
                "absent" => self.lacks_diagonal = true,
                "row" => axes = &[0],
                "col" | "column" => axes = &[1],
                "labels"
                    if keywords
                        .as_slice()
                        .first()
                        .is_some_and(|next| next.1.eq_ignore_ascii_case("embedded")) => {}
                "labels" => axes = &[0, 1],
                "embedded" => {
                    axes.iter()
                        .for_each(|&axis| self.axes[axis].is_embedded = true);
                    axes = &[0, 1];
                }
                "dl" | "format" | "diagonal" | "present" | "matrix" | "level" | "data" => {}
                name => self.set_form(name, line)?,
            }
        }
        Ok(())
    }

    fn set_form(&mut self, name: &str, line: usize) -> Result<()> {
        self.is_two_mode = name.ends_with('2');
        self.form = match name.trim_end_matches(['1', '2']) {
            "fullmatrix" | "fm" => Form::FullMatrix,
            "lowerhalf" | "lh" => Form::LowerHalf,
            "upperhalf" | "uh" => Form::UpperHalf,
            "edgelist" | "el" => Form::EdgeList,
            "nodelist" | "nl" => Form::NodeList,
            _ => {
                return Err(ReadError::at(
                    line,
                    format!(
                        "{} is not a DL keyword that netmend reads; export as fullmatrix, lowerhalf, upperhalf, edgelist or nodelist",
                        quoted(name)
                    ),
                ));
            }
        };
        Ok(())
    }
}

/// Whether the text starts a section, and so ends a list of labels.
fn is_heading(text: &str) -> bool {
    let mut words = text.split_whitespace().map(str::to_lowercase);
    let first = words.next().unwrap_or_default();
    let is_qualified = ["row", "col", "column", "matrix", "level"].contains(&first.as_str());
    first == "data"
        || first == "labels"
        || (is_qualified && words.next().as_deref() == Some("labels"))
}

fn is_setting(text: &str) -> bool {
    let key = text
        .split_once('=')
        .map_or(String::new(), |(key, _)| key.trim().to_lowercase());
    ["format", "diagonal", "n", "nr", "nc", "nm"].contains(&key.as_str())
}

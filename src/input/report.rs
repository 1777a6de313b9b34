//! How a file was read, for the user to check before trusting a result.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::question::Answer;
use crate::data::{Evidence, Measurements};
use crate::text::{counted, file_name, quoted};

/// What was found in the input, and what was assumed, merged or left out.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ReadReport {
    /// The file's path, `standard input` or `example:NAME`.
    pub source: String,
    /// The format, as `--format` names it.
    pub format: String,
    /// All nodes, with or without a pair.
    pub nodes: usize,
    /// Pairs with x > 0 or Q > 0.
    pub pairs: usize,
    /// Pairs with n = 0.
    pub unmeasured: u64,
    /// Whether a → b and b → a are different pairs.
    pub directed: bool,
    /// Whether there are two kinds of node, with edges only between the kinds.
    pub two_mode: bool,
    /// The waves, observers or replicates that are told apart.
    pub observers: usize,
    /// Plain facts: separator, columns, the evidence on unlisted pairs.
    pub notes: Vec<String>,
    /// What was guessed, merged, dropped or ignored, and which option changes it.
    pub warnings: Vec<String>,
    /// Whether another reading of the table is nearly as likely.
    #[serde(skip)]
    pub(crate) is_doubtful: bool,
}

impl ReadReport {
    /// The counts of the measurements, with no notes yet.
    pub(crate) fn of(source: &str, format: &str, data: &Measurements) -> Self {
        let listed = data.listed.iter().map(|own| (own.1, 1));
        let is_unmeasured = |own: &(Evidence, u64)| matches!(own.0, Evidence::Trials { n: 0, .. });
        let unmeasured = (listed.clone().chain(data.unlisted_census())).filter(is_unmeasured);
        Self {
            source: source.into(),
            format: format.into(),
            nodes: data.node_count(),
            pairs: listed.filter(|own| own.0.is_positive()).count(),
            unmeasured: unmeasured.map(|own| own.1).sum(),
            directed: data.directed,
            two_mode: data.kinds.is_some(),
            observers: data.observer_members().len(),
            ..Self::default()
        }
    }

    /// For files that people share: each file has its name, without the folders above it.
    pub(crate) fn without_paths(&self) -> Self {
        // Each wave has a note of its path and its headline, and its warnings begin with that path.
        let waves = self
            .notes
            .iter()
            .filter(|note| note.ends_with(").") && note.contains(" node"));
        let paths = waves.filter_map(|note| Some(note.rsplit_once(": ")?.0));
        let shorten = |line: &String| {
            let path = paths.clone().find(|&path| line.starts_with(path));
            path.map_or(line.clone(), |path| line.replacen(path, file_name(path), 1))
        };
        Self {
            source: file_name(&self.source).into(),
            notes: self.notes.iter().map(shorten).collect(),
            warnings: self.warnings.iter().map(shorten).collect(),
            ..self.clone()
        }
    }

    /// One line, such as "34 nodes, 78 pairs, undirected (edgelist)".
    pub(crate) fn headline(&self) -> String {
        let parts = [
            Some(counted(self.nodes, "node")),
            Some(counted(self.pairs, "pair")),
            (self.unmeasured > 0).then(|| format!("{} not measured", self.unmeasured)),
            Some(["undirected", "directed"][usize::from(self.directed)].into()),
            self.two_mode.then(|| "two-mode".into()),
        ];
        format!("{} ({})", parts.iter().flatten().join(", "), self.format)
    }
}

/// The notes and warnings of a report, as they come up.
#[derive(Default)]
pub(super) struct Remarks {
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    /// Those of the warnings that are about a choice between two readings.
    pub doubts: Vec<String>,
    /// Other ways to read the file, each with the warning that it is to follow.
    offers: Vec<(String, Answer)>,
    /// Warnings on rows of one kind, each with their lines.
    tallies: BTreeMap<&'static str, BTreeSet<usize>>,
}

impl Remarks {
    /// Warns of a choice between two readings, which a workbench puts to the user.
    pub fn doubt(&mut self, text: impl Into<String>) {
        let text = text.into();
        self.warn(&text);
        self.doubts.push(text);
    }

    /// Warns, and suggests those of the `answers` that turn out to read the file.
    pub fn offer(&mut self, text: impl Into<String>, answers: impl IntoIterator<Item = Answer>) {
        let text = text.into();
        self.offers
            .extend(answers.into_iter().map(|answer| (text.clone(), answer)));
        self.warn(text);
    }

    /// Counts a row for one warning on all like it, in which `{}` stands for those rows.
    pub fn tally(&mut self, text: &'static str, line: usize) {
        self.tallies.entry(text).or_default().insert(line);
    }

    /// Takes over the warnings on the rows of a table, with the name of its file if it is not the data.
    pub fn append(&mut self, other: Self, file: &str) {
        for (text, lines) in other.tallies {
            let (rows, first) = (counted(lines.len(), "row"), lines.first().unwrap_or(&0));
            let rows = format!("{rows} (first on line {first})");
            self.warn(file.to_owned() + &text.replace("{}", &rows));
        }
        (other.warnings.iter()).for_each(|own| self.warn(format!("{file}{own}")));
        self.notes.extend(other.notes);
    }

    pub fn into_report(
        mut self,
        works: &dyn Fn(&Answer) -> bool,
        counts: ReadReport,
    ) -> ReadReport {
        for (text, answer) in self.offers.iter().filter(|offer| works(&offer.1)) {
            let sentence = format!(" I{}, use {}.", &answer.case[1..], answer.flags());
            let own = self.warnings.iter_mut().filter(|own| own.starts_with(text));
            own.for_each(|warning| *warning += &sentence);
        }
        ReadReport {
            notes: self.notes,
            warnings: self.warnings,
            is_doubtful: !self.doubts.is_empty(),
            ..counts
        }
    }

    pub fn note(&mut self, text: impl Into<String>) {
        add_once(&mut self.notes, text.into());
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        add_once(&mut self.warnings, text.into());
    }
}

fn add_once(list: &mut Vec<String>, text: String) {
    if !list.contains(&text) {
        list.push(text);
    }
}

/// The first few names in quotes, and how many more there are.
pub(super) fn some_of(names: &[impl AsRef<str>]) -> String {
    const SHOWN: usize = 6;
    let shown = names
        .iter()
        .take(SHOWN)
        .map(|name| quoted(name.as_ref()))
        .join(", ");
    match names.len().saturating_sub(SHOWN) {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

//! How a file was read, for the user to check before trusting a result.

use serde::{Deserialize, Serialize};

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
        let count = |test: fn(Evidence) -> bool| {
            (data.listed.iter())
                .filter(|&&(_, evidence)| test(evidence))
                .count()
        };
        let is_unmeasured = |evidence| matches!(evidence, Evidence::Trials { n: 0, .. });
        let classes = data.unlisted_census().into_iter();
        let unlisted: u64 = classes
            .filter(|class| is_unmeasured(class.0))
            .map(|class| class.1)
            .sum();
        Self {
            source: source.into(),
            format: format.into(),
            nodes: data.node_count(),
            pairs: count(Evidence::is_positive),
            unmeasured: count(is_unmeasured) as u64 + unlisted,
            directed: data.directed,
            two_mode: data.kinds.is_some(),
            observers: data.observer_members().len(),
            notes: Vec::new(),
            warnings: Vec::new(),
            is_doubtful: false,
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
        let mut parts = vec![counted(self.nodes, "node"), counted(self.pairs, "pair")];
        if self.unmeasured > 0 {
            parts.push(format!("{} not measured", self.unmeasured));
        }
        parts.push(
            if self.directed {
                "directed"
            } else {
                "undirected"
            }
            .into(),
        );
        if self.two_mode {
            parts.push("two-mode".into());
        }
        format!("{} ({})", parts.join(", "), self.format)
    }
}

/// The notes and warnings of a report, as they come up.
#[derive(Default)]
pub(super) struct Remarks {
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    /// Those of the warnings that are about a choice between two readings.
    pub doubts: Vec<String>,
}

impl Remarks {
    /// Warns of a choice between two readings, which a workbench puts to the user.
    pub fn doubt(&mut self, text: impl Into<String>) {
        let text = text.into();
        self.warn(&text);
        self.doubts.push(text);
    }
    pub fn note(&mut self, text: impl Into<String>) {
        add_once(&mut self.notes, text.into());
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        add_once(&mut self.warnings, text.into());
    }

    pub fn append(&mut self, other: Self) {
        self.doubts.extend(other.doubts);
        self.notes.extend(other.notes);
        self.warnings.extend(other.warnings);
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
    let shown: Vec<_> = names
        .iter()
        .take(SHOWN)
        .map(|name| quoted(name.as_ref()))
        .collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

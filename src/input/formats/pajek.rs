//! Pajek networks (.net), and the first network of a project (.paj).

use super::entries::{Entries, Shape};
use crate::data::NodeId;
use crate::input::draft::{Draft, Way};
use crate::input::error::{ReadError, Result};
use crate::input::lines::{lines, words};
use crate::input::meaning::Meaning;
use crate::input::options::ReadOptions;
use crate::input::values::{amount, entry, node_count, position};
use crate::text::quoted;

/// A line's number and text.
type Line<'a> = (usize, &'a str);

pub fn is_start(line: &str) -> bool {
    ["network", "vertices"].contains(&keyword(line).as_str())
}

/// The word after a section's `*`, in lower case.
fn keyword(line: &str) -> String {
    let word = line.strip_prefix('*').unwrap_or("").trim_start();
    word.chars()
        .take_while(char::is_ascii_alphabetic)
        .collect::<String>()
        .to_lowercase()
}

fn split(line: &str) -> impl Iterator<Item = &str> {
    words(line, char::is_whitespace)
}

pub fn read(text: &str, draft: &mut Draft, options: &ReadOptions) -> Result<()> {
    let lines: Vec<Line> = lines(text)
        .filter(|(_, line)| !line.starts_with(['%', '#']))
        .collect();
    let mut network = Network {
        meaning: Meaning::of_weights(options)?,
        draft,
        options,
        labels: Vec::new(),
        first_mode: None,
        titles: Vec::new(),
    };
    let mut sections = lines.chunk_by(|_, next| !next.1.starts_with('*'));
    while let Some([head, body @ ..]) = sections.next() {
        let has_nodes = !network.labels.is_empty();
        let title = head
            .1
            .split_once(':')
            .and_then(|(_, rest)| split(rest).nth(1));
        network
            .titles
            .extend(title.map(|title| (relation_of(head.1).into(), title.into())));
        match keyword(head.1).as_str() {
            "network" if !has_nodes => {}
            "vertices" if !has_nodes => network.read_vertices(*head, body)?,
            "arcs" if has_nodes => network.read_links(*head, body, Way::Arc, false)?,
            "edges" if has_nodes => network.read_links(*head, body, Way::Edge, false)?,
            "arcslist" if has_nodes => network.read_links(*head, body, Way::Arc, true)?,
            "edgeslist" if has_nodes => network.read_links(*head, body, Way::Edge, true)?,
            "matrix" if has_nodes => network.read_matrix(*head, body)?,
            "network" | "partition" | "vector" | "permutation" | "cluster" | "hierarchy"
                if has_nodes =>
            {
                network.draft.remarks.warn(format!(
                    "Only the first network of the project was read, up to {} on line {}.",
                    quoted(head.1),
                    head.0
                ));
                break;
            }
            _ => {
                let expected = if has_nodes {
                    "*Arcs, *Edges, *Arcslist, *Edgeslist or *Matrix"
                } else {
                    "*Vertices and their number"
                };
                return Err(ReadError::at(
                    head.0,
                    format!("found {} where Pajek has {expected}", quoted(head.1)),
                ));
            }
        }
    }
    network.finish()
}

struct Network<'a> {
    draft: &'a mut Draft,
    options: &'a ReadOptions,
    meaning: Meaning<'a>,
    /// One for each vertex.
    labels: Vec<Option<String>>,
    /// In a two-mode network, how many vertices are of the first kind.
    first_mode: Option<usize>,
    /// The number of each relation that has a title, and that title.
    titles: Vec<(String, String)>,
}

impl Network<'_> {
    fn read_vertices(&mut self, (line, head): Line, body: &[Line]) -> Result<()> {
        let mut sizes = split(head.trim_start_matches('*'))
            .skip(1)
            .take_while(|word| !word.starts_with('%'));
        let count = node_count(sizes.next().unwrap_or(""), line)?;
        self.first_mode = sizes
            .next()
            .map(|word| node_count(word, line))
            .transpose()?
            .filter(|&first| first > 0 && first != count);
        if self.first_mode.is_some_and(|first| first > count) {
            return Err(ReadError::at(
                line,
                format!(
                    "{} has more vertices of the first kind than in all; correct it",
                    quoted(head)
                ),
            ));
        }
        self.labels = vec![None; count];
        for &(line, text) in body {
            let mut words = split(text);
            let vertex = position(words.next().unwrap_or(""), count, line)?;
            if self.labels[vertex]
                .replace(words.next().unwrap_or("").into())
                .is_some()
            {
                return Err(ReadError::at(
                    line,
                    format!(
                        "vertex {} is listed twice; a line *Edges or *Arcs may be missing",
                        vertex + 1
                    ),
                ));
            }
        }
        self.draft.nodes.numbered(count, None)?;
        Ok(())
    }

    /// A line has one link and its weight or, in a list, a vertex and all its neighbours.
    fn read_links(
        &mut self,
        (head_line, head): Line,
        body: &[Line],
        way: Way,
        is_list: bool,
    ) -> Result<()> {
        let count = self.labels.len();
        if body.is_empty() && head.contains(':') {
            self.meaning
                .enter_relation(relation_of(head), head_line, self.draft)?;
        }
        for &(line, text) in body {
            let (relation, text) = match text.split_once(':') {
                Some((relation, rest)) if relation.trim().parse::<u32>().is_ok() => {
                    (relation.trim(), rest)
                }
                _ => (relation_of(head), text),
            };
            self.meaning.enter_relation(relation, line, self.draft)?;
            // Old files mark some lists with a minus sign.
            let vertex = |word: &str| {
                position(word.trim_start_matches('-'), count, line).map(|index| index as NodeId)
            };
            let mut words = split(text);
            let source = vertex(words.next().unwrap_or(""))?;
            let mut link = |target, weight| {
                let ends = [source, vertex(target)?];
                self.meaning.add_weight(ends, way, weight, line, self.draft)
            };
            if is_list {
                words.try_for_each(|target| link(target, 1.0))?;
            } else {
                let fault = || ReadError::cut_short(line, "the link has no target");
                let target = words.next().ok_or_else(fault)?;
                let weight = words.next().and_then(amount).unwrap_or(1.0);
                link(target, self.options.sightings(weight))?;
            }
        }
        Ok(())
    }

    fn read_matrix(&mut self, (head_line, head): Line, body: &[Line]) -> Result<()> {
        let count = self.labels.len();
        let cells = || {
            body.iter()
                .flat_map(|&(line, text)| split(text).map(move |word| (line, word)))
        };
        let found = cells().count();
        let (rows, offset, shape) = match self.first_mode {
            Some(first) if found != count * count => (first, first, Shape::TwoMode),
            _ => (count, 0, Shape::Square),
        };
        let columns = count - offset;
        if found != rows * columns {
            let fault = format!("the matrix of {rows} by {columns} has {found} entries");
            return Err(ReadError::cut_short(head_line, &fault));
        }
        self.meaning
            .enter_relation(relation_of(head), head_line, self.draft)?;
        let mut entries = Entries::new(shape, self.options);
        for (index, (line, word)) in cells().enumerate() {
            entries.add(
                [
                    (index / columns) as NodeId,
                    (offset + index % columns) as NodeId,
                ],
                entry(word, line)?,
                line,
            );
        }
        entries.finish(&mut self.meaning, self.draft)
    }

    fn finish(self) -> Result<()> {
        let Self { draft, labels, .. } = self;
        if let Some(first) = self.first_mode {
            draft.nodes.kinds = (0..labels.len()).map(|vertex| vertex >= first).collect();
        }
        let labels = labels.into_iter().map(Option::unwrap_or_default).collect();
        draft.nodes.use_own_labels(labels, &mut draft.remarks);
        for (number, title) in &self.titles {
            draft.waves.entitle(number, title);
        }
        self.meaning.finish(draft)
    }
}

/// The 2 of `*Arcs :2 "advice"`.
fn relation_of(head: &str) -> &str {
    head.split_once(':')
        .and_then(|(_, rest)| split(rest).next())
        .unwrap_or("1")
}

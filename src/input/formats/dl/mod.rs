//! UCINET's DL: full and half matrices, edge lists and node lists, of one or two modes.

mod header;

use rustc_hash::FxHashMap;

use super::entries::{Entries, Shape};
use crate::data::NodeId;
use crate::input::draft::Draft;
use crate::input::error::{ReadError, Result};
use crate::input::lines::lines;
use crate::input::meaning::Meaning;
use crate::input::nodes::Side;
use crate::input::options::ReadOptions;
use crate::input::values::{entry, position};
use crate::text::quoted;
use header::{Axis, Form, Header, Word, split};

/// A list of pairs may start with a node named DL, so a keyword must follow.
pub fn is_start(first: &str, second: &str) -> bool {
    let is_gap = |c: char| !c.is_alphanumeric();
    let mut words = first
        .split(is_gap)
        .chain(second.split(is_gap))
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase);
    words.next().as_deref() == Some("dl")
        && words.next().is_some_and(|word| {
            ["n", "nr", "nc", "nm", "format", "labels"].contains(&word.as_str())
        })
}

pub fn read(text: &str, draft: &mut Draft, options: &ReadOptions) -> Result<()> {
    let mut lines = lines(text).skip_while(|(_, line)| line.starts_with(['#', '%']));
    let (mut header, first) = Header::read(&mut lines)?;
    let body: Vec<Word> = std::iter::once(first).chain(lines).collect();
    header.take_embedded_labels(&body);
    let [rows, columns] = &header.axes;
    let two_mode = header.has_two_kinds()
        || (options.two_mode == Some(true) && header.form == Form::FullMatrix);
    let is_unlabelled = rows.labels.is_empty() && !two_mode;
    let leading = if is_unlabelled { columns } else { rows };
    let mut sets = vec![NodeSet::new(leading, first.0)?];
    if two_mode {
        sets.push(NodeSet::new(columns, first.0)?);
    }
    let is_half = matches!(header.form, Form::LowerHalf | Form::UpperHalf);
    if is_half && two_mode {
        return Err(ReadError::at(
            first.0,
            "a half matrix must be square; give its size as N",
        ));
    }
    let mut data = Data {
        header: &header,
        options,
        sets,
        shape: Shape::of(two_mode, is_half),
    };
    let relations = match header.form {
        Form::EdgeList | Form::NodeList => data.read_lists(&body)?,
        _ => data.read_matrices(&body)?,
    };
    name_nodes(&data.sets, draft)?;
    let mut meaning = Meaning::of_weights(options)?;
    for (index, entries) in relations.into_iter().enumerate() {
        let number = (index + 1).to_string();
        meaning.enter_relation(&number, 0, draft)?;
        if let Some(title) = header.matrix_labels.get(index) {
            draft.waves.entitle(&number, title);
        }
        entries.finish(&mut meaning, draft)?;
    }
    meaning.finish(draft)
}

/// The nodes of one mode, and the labels met so far.
struct NodeSet<'a> {
    count: usize,
    labels: Vec<&'a str>,
    /// By lower-case label, since UCINET ignores case.
    positions: FxHashMap<String, usize>,
}

impl<'a> NodeSet<'a> {
    fn new(axis: &Axis<'a>, line: usize) -> Result<Self> {
        let count = axis.count.filter(|&count| count > 0).ok_or_else(|| {
            ReadError::at(
                line,
                "the header does not give the number of nodes; add N, or NR and NC",
            )
        })?;
        if axis.labels.len() > count {
            let message = format!(
                "the header has {} labels for {count} nodes; put labels that hold spaces in quotes",
                axis.labels.len()
            );
            return Err(ReadError::at(line, message));
        }
        let positions = axis
            .labels
            .iter()
            .map(|label| label.to_lowercase())
            .zip(0..)
            .collect();
        Ok(Self {
            count,
            labels: axis.labels.clone(),
            positions,
        })
    }

    fn find(&mut self, (line, label): Word<'a>) -> Result<usize> {
        let next = self.labels.len();
        let position = *self.positions.entry(label.to_lowercase()).or_insert(next);
        if position == self.count {
            return Err(ReadError::at(
                line,
                format!(
                    "{} is one node more than the {} in the header; correct the name or the count",
                    quoted(label),
                    self.count
                ),
            ));
        }
        if position == next {
            self.labels.push(label);
        }
        Ok(position)
    }
}

/// Nodes get their ids in order: all of the first mode, then all of the second.
fn name_nodes(sets: &[NodeSet], draft: &mut Draft) -> Result<()> {
    let mut labels = Vec::new();
    for (set, side) in sets.iter().zip([Side::Left, Side::Right]) {
        draft
            .nodes
            .numbered(set.count, (sets.len() == 2).then_some(side))?;
        // A label may be the number of a node that has none.
        let free = (set.labels.len() + 1..)
            .map(|number| number.to_string())
            .filter(|number| !set.positions.contains_key(number));
        let spare = free.map(|number| {
            if set.labels.is_empty() {
                String::new()
            } else {
                number
            }
        });
        labels.extend(
            set.labels
                .iter()
                .map(ToString::to_string)
                .chain(spare)
                .take(set.count),
        );
    }
    draft.nodes.use_own_labels(labels, &mut draft.remarks);
    // The numbers were not the file's.
    draft.nodes.details.ids.clear();
    Ok(())
}

struct Data<'a> {
    header: &'a Header<'a>,
    options: &'a ReadOptions,
    /// One set, or two in a two-mode network.
    sets: Vec<NodeSet<'a>>,
    shape: Shape,
}

impl<'a> Data<'a> {
    fn set(&mut self, axis: usize) -> &mut NodeSet<'a> {
        let last = self.sets.len() - 1;
        &mut self.sets[axis.min(last)]
    }

    fn id(&self, axis: usize, position: usize) -> NodeId {
        let offset = if axis == 1 && self.sets.len() == 2 {
            self.sets[0].count
        } else {
            0
        };
        (offset + position) as NodeId
    }

    /// The node that a word names or numbers.
    fn node(&mut self, axis: usize, word: Word<'a>) -> Result<NodeId> {
        let position = if self.header.axes[axis].is_embedded {
            self.set(axis).find(word)?
        } else {
            position(word.1, self.set(axis).count, word.0)?
        };
        Ok(self.id(axis, position))
    }

    /// A line with `!` parts one relation from the next.
    fn read_lists(&mut self, body: &[Word<'a>]) -> Result<Vec<Entries<'a>>> {
        let mut relations = Vec::new();
        let promised = self.header.matrices;
        let parts = body
            .split(|(_, text)| ["!", "|"].contains(text))
            .enumerate();
        for (_, relation) in parts.filter(|(index, lines)| *index < promised || !lines.is_empty()) {
            let mut entries = Entries::new(self.shape, self.options);
            for &(line, text) in relation {
                let mut words = split(text);
                let Some(source) = words.next() else { continue };
                let source = self.node(0, (line, source))?;
                if self.header.form == Form::NodeList {
                    for target in words {
                        entries.add([source, self.node(1, (line, target))?], 1.0, line);
                    }
                } else if let Some(target) = words.next() {
                    let value = words.next().map_or(Ok(1.0), |word| entry(word, line))?;
                    entries.add([source, self.node(1, (line, target))?], value, line);
                }
            }
            relations.push(entries);
        }
        if relations.len() < promised {
            let fault = format!("{} of {promised} matrices follow", relations.len());
            return Err(ReadError::cut_short(0, &fault));
        }
        Ok(relations)
    }

    fn read_matrices(&mut self, body: &[Word<'a>]) -> Result<Vec<Entries<'a>>> {
        let mut words = body
            .iter()
            .flat_map(|&(line, text)| split(text).map(move |word| (line, word)))
            .filter(|word| word.1 != "!");
        let last_line = body.last().map_or(0, |line| line.0);
        let fault = || ReadError::cut_short(last_line, "the data end before the matrix is full");
        let mut next = || words.next().ok_or_else(fault);
        let matrices = (0..self.header.matrices)
            .map(|_| self.read_matrix(&mut next))
            .collect::<Result<_>>()?;
        match next() {
            Ok((line, word)) => Err(ReadError::at(
                line,
                format!(
                    "the matrix is full, but {} follows; correct N, NM or the format in the header",
                    quoted(word)
                ),
            )),
            Err(_) => Ok(matrices),
        }
    }

    fn read_matrix(&mut self, next: &mut impl FnMut() -> Result<Word<'a>>) -> Result<Entries<'a>> {
        let mut entries = Entries::new(self.shape, self.options);
        let (rows, columns) = (self.set(0).count, self.set(1).count);
        let mut heads = Vec::new();
        if self.header.axes[1].is_embedded {
            for _ in 0..columns {
                heads.push(self.node(1, next()?)?);
            }
        } else if self.sets.len() == 1
            && self
                .header
                .axes
                .iter()
                .all(|axis| axis.labels.len() == columns)
        {
            // The columns may list the same nodes in another order.
            for &label in &self.header.axes[1].labels {
                heads.push(self.set(0).find((0, label))? as NodeId);
            }
        }
        let skips_diagonal = self.header.lacks_diagonal && self.shape != Shape::TwoMode;
        for row in 0..rows {
            let source = if self.header.axes[0].is_embedded {
                self.node(0, next()?)?
            } else {
                self.id(0, row)
            };
            let span = match self.header.form {
                Form::LowerHalf => 0..row + 1,
                Form::UpperHalf => row..columns,
                _ => 0..columns,
            };
            for column in span.filter(|&column| !(skips_diagonal && column == row)) {
                let (line, word) = next()?;
                entries.add(
                    [
                        source,
                        heads.get(column).copied().unwrap_or(self.id(1, column)),
                    ],
                    entry(word, line)?,
                    line,
                );
            }
        }
        Ok(entries)
    }
}

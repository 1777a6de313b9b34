//! What the comments above a list say about it, as SNAP and KONECT write them.

use crate::input::draft::{Draft, Way};
use crate::input::error::Result;
use crate::input::lines::lines;
use crate::input::nodes::Side;
use crate::input::options::{Format, ReadOptions};
use crate::input::table::{Record, Table};
use crate::input::values::{is_number, node_count, plain};

pub struct Preamble {
    pub way: Way,
    pub two_mode: bool,
    pub is_konect: bool,
    /// Rows that the file says it has.
    edges: Option<usize>,
    /// SNAP's count. Its ids have gaps, so they cannot be made up from it.
    nodes: Option<usize>,
    /// KONECT's counts of sources and targets, which are numbered from 1.
    sides: Option<[usize; 2]>,
}

fn words(comment: &Record) -> Vec<String> {
    comment
        .remark()
        .split_whitespace()
        .take(8)
        .map(plain)
        .collect()
}

fn konect_kind(first_line: &str) -> Option<String> {
    let word = first_line.strip_prefix('%')?.split_whitespace().next();
    word.map(plain)
        .filter(|kind| ["sym", "asym", "bip"].contains(&kind.as_str()))
}

/// The options, with the layout that KONECT's first line stands for.
pub fn complete(text: &str, options: &ReadOptions) -> ReadOptions {
    let mut options = options.clone();
    let is_konect = lines(text)
        .next()
        .is_some_and(|first| konect_kind(first.1).is_some());
    if is_konect
        && options
            .format
            .is_none_or(|format| format == Format::EdgeList)
        && !options.columns.has_an_end()
    {
        (options.columns.source, options.columns.target) = (Some("1".into()), Some("2".into()));
        options.skip_lines.get_or_insert(0);
    }
    options
}

impl Preamble {
    pub fn of(table: &Table) -> Result<Self> {
        let kind = table
            .sample
            .comments
            .first()
            .and_then(|first| konect_kind(first.text));
        let mut preamble = Self {
            way: kind
                .as_ref()
                .map_or(Way::Unstated, |kind| Way::stated(kind == "asym")),
            two_mode: kind.as_deref() == Some("bip"),
            is_konect: kind.is_some(),
            edges: None,
            nodes: None,
            sides: None,
        };
        for comment in &table.sample.comments {
            let words = words(comment);
            let words: Vec<&str> = words.iter().map(String::as_str).collect();
            match words[..] {
                [edges, sources, targets]
                    if preamble.is_konect && words.iter().all(|word| is_number(word)) =>
                {
                    preamble.edges = edges.parse().ok();
                    preamble.sides = Some([
                        node_count(sources, comment.line)?,
                        node_count(targets, comment.line)?,
                    ]);
                }
                ["nodes", nodes, "edges", edges, ..] if is_number(nodes) => {
                    preamble.nodes = Some(node_count(nodes, comment.line)?);
                    preamble.edges = edges.parse().ok();
                }
                ["undirected", ..] | ["directed", "false" | "no"] => preamble.way = Way::Edge,
                ["directed"]
                | [
                    "directed",
                    "graph" | "network" | "edges" | "true" | "yes",
                    ..,
                ] => preamble.way = Way::Arc,
                _ => {}
            }
        }
        Ok(preamble)
    }

    /// Compares the promised sizes with the rows, and adds declared nodes that have no pair.
    pub fn finish(&self, two_mode: bool, draft: &mut Draft) -> Result<()> {
        let (rows, found) = (draft.rows.len(), draft.nodes.count());
        if self.way == Way::Arc {
            draft
                .remarks
                .note("A comment says that the network is directed.");
        }
        if let Some(edges) = self.edges.filter(|&edges| rows < edges) {
            draft.remarks.warn(format!("A comment promises {edges} edges, but there are only {rows} rows. The file may be cut short."));
        } else if let Some(nodes) = self.nodes.filter(|&nodes| found < nodes) {
            draft.remarks.warn(format!("A comment promises {nodes} nodes, but only {found} have a pair. --nodes adds the others."));
        } else if let Some([sources, targets]) = self.sides {
            let largest = sources.max(targets);
            if !draft
                .nodes
                .names
                .iter()
                .all(|name| name.parse().is_ok_and(|id| (1..=largest).contains(&id)))
            {
                return Ok(());
            }
            if two_mode {
                draft.nodes.numbered(sources, Some(Side::Left))?;
                draft.nodes.numbered(targets, Some(Side::Right))?;
            } else {
                draft.nodes.numbered(largest, None)?;
            }
        }
        Ok(())
    }
}

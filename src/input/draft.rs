//! What a reader collects: rows as the file has them, before any are merged or dropped.

use super::error::{Result, check_limit};
use super::examples::Example;
use super::node_details::KIND_NAMES;
use super::nodes::{Nodes, Side};
use super::options::ReadOptions;
use super::report::Remarks;
use super::values::amount;
use super::waves::Waves;
use crate::data::limits::MAX_PAIRS;
use crate::data::{Evidence, NodeId, Pair};
use crate::text::quoted;

pub const SEEN: Evidence = Evidence::Trials { n: 1, x: 1 };
pub const ABSENT: Evidence = Evidence::Trials { n: 1, x: 0 };
pub const UNMEASURED: Evidence = Evidence::Trials { n: 0, x: 0 };

/// What the file says about a row's direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Unstated,
    /// Directed, which makes the network directed.
    Arc,
    /// Undirected, so it runs both ways if the file also has arcs.
    Edge,
    /// Half of a symmetric matrix: it runs both ways in any directed reading.
    Mirrored,
}

impl Way {
    pub fn stated(directed: bool) -> Self {
        if directed { Self::Arc } else { Self::Edge }
    }

    /// From a word for the kind of edge.
    pub fn named(word: &str) -> Option<Self> {
        let is = |known: &str| word.eq_ignore_ascii_case(known);
        (is("directed") || is("undirected") || is("mutual")).then(|| Self::stated(is("directed")))
    }

    /// From the value of something called "directed".
    pub fn flagged(value: &str) -> Option<Self> {
        Some(Self::stated(
            amount(value).filter(|own| !own.is_nan())? != 0.0,
        ))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Row {
    /// The ends as written.
    pub pair: Pair,
    pub evidence: Evidence,
    /// Used where the draft holds counts. An effort of 0 is none that the file gives.
    pub count: u32,
    pub effort: f32,
    pub line: u32,
    pub wave: u16,
    pub way: Way,
}

/// How a file gives its counts.
#[derive(Clone, Default)]
pub struct Counting {
    /// The name of their column. Absent if each row is one event.
    pub column: Option<String>,
    /// The same for the efforts, if the rows have any.
    pub effort_column: Option<String>,
    /// Whether each of several files had counts of its own.
    pub is_from_files: bool,
    /// Whether a row's wave is the watch in which it was recorded.
    pub has_watches: bool,
    /// For a table of gatherings, how many each node was at.
    pub gatherings: Option<Vec<f64>>,
}

#[derive(Default)]
pub struct Draft {
    pub nodes: Nodes,
    pub rows: Vec<Row>,
    /// Watches in which nothing was seen, each with the node that was watched at both ends.
    pub empty_watches: Vec<Row>,
    pub remarks: Remarks,
    /// Whether rows carry the file's own numbers, so that two which differ are in conflict.
    pub has_values: bool,
    /// The evidence on unlisted pairs, where the file settles it.
    pub unlisted: Option<Evidence>,
    pub counting: Option<Counting>,
    /// The name of the column of sources, in a list that has one.
    pub source_column: String,
    /// Whether codes for NA apply to the names, as they do in a table.
    pub takes_codes: bool,
    pub waves: Waves,
    /// The wave of the rows that follow.
    pub wave: u16,
}

impl Draft {
    pub fn push(
        &mut self,
        [source, target]: [NodeId; 2],
        evidence: Evidence,
        way: Way,
        line: usize,
    ) -> Result<&mut Row> {
        check_limit(self.rows.len() + 1, MAX_PAIRS, "rows", line)?;
        self.rows.push(Row {
            pair: Pair { source, target },
            evidence,
            count: evidence.is_positive().into(),
            effort: 0.0,
            line: line as u32,
            wave: self.wave,
            way,
        });
        Ok(self.rows.last_mut().expect("one was added"))
    }

    /// The two ends of a row, in separate id spaces if the file is two-mode.
    pub fn ends(&mut self, names: [&str; 2], two_mode: bool, line: usize) -> Result<[NodeId; 2]> {
        Ok([
            self.nodes
                .id(names[0], two_mode.then_some(Side::Left), line)?,
            self.nodes
                .id(names[1], two_mode.then_some(Side::Right), line)?,
        ])
    }

    /// Adds what an example's list of pairs does not say.
    pub fn complete(&mut self, example: &Example) -> Result<()> {
        let credit = format!("{}. Data: {}.", example.about, example.credit);
        self.remarks.notes.insert(0, credit);
        for name in example.nodes.unwrap_or("").lines().skip(1) {
            self.nodes.id(name, None, 0)?;
        }
        if example.directed {
            self.rows.iter_mut().for_each(|row| row.way = Way::Arc);
        }
        Ok(())
    }

    /// Looks among the attributes of the nodes for their kinds.
    pub fn find_kinds(&mut self, options: &ReadOptions) {
        for name in KIND_NAMES {
            if let Some(values) = self.nodes.details.column(name).map(<[String]>::to_vec) {
                self.offer_kinds(name, &values, options);
            }
        }
    }

    /// Takes a node attribute for the two kinds, if every node has one of two values. An attribute
    /// with a general name such as `type` counts only if all edges run between the kinds.
    fn offer_kinds(&mut self, attribute: &str, values: &[String], options: &ReadOptions) {
        let values: Vec<&str> = values.iter().map(|value| value.trim()).collect();
        let is_open = self.nodes.kinds.is_empty() && options.two_mode != Some(false);
        if !is_open || values.len() != self.nodes.count() || values.contains(&"") {
            return;
        }
        let Some(second) = values.iter().find(|&value| *value != values[0]) else {
            return;
        };
        let kinds: Vec<bool> = values.iter().map(|value| value == second).collect();
        let is_declared = attribute == "bipartite" || options.two_mode == Some(true);
        if values
            .iter()
            .all(|value| value == second || *value == values[0])
            && (is_declared || self.edge_within(&kinds).is_none())
        {
            self.remarks.note(format!(
                "The kinds of node come from {}.",
                quoted(attribute)
            ));
            self.nodes.kinds = kinds;
        }
    }

    /// The first row that speaks for an edge between two nodes of one kind.
    pub fn edge_within(&self, kinds: &[bool]) -> Option<&Row> {
        self.rows.iter().find(|row| {
            let Pair { source, target } = row.pair;
            source != target
                && kinds[source as usize] == kinds[target as usize]
                && row.evidence.is_positive()
        })
    }

    pub fn describe(&self, pair: Pair) -> String {
        let name = |node: NodeId| quoted(&self.nodes.names[node as usize]);
        format!("{} and {}", name(pair.source), name(pair.target))
    }
}

//! Measurements in: from a file, from pairs, or from a petgraph graph.

use std::collections::HashSet;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use petgraph::graph::IndexType;
use petgraph::{EdgeType, Graph};

use super::Error;
use crate::data::Evidence;
use crate::input::{
    self, Coverage, EffortOf, Format, Input, Na, ReadError, ReadOptions, ReadReport, Respondents,
};
use crate::text::quoted;

const SEEN_ONCE: Evidence = Evidence::Trials { n: 1, x: 1 };

/// Checked measurements of one network. A [`Reader`] makes one in any other way than these three.
#[derive(Clone, Debug)]
pub struct Dataset {
    pub(super) input: Input,
}

impl Dataset {
    /// Reads a file in any format that the command line reads, or `example:NAME`.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        Reader::new().read(path)
    }

    /// An undirected network that was measured once, from the edges that were seen.
    ///
    /// ```
    /// let data = netmend::Dataset::from_pairs([("ant", "bee"), ("bee", "cat")])?;
    /// assert_eq!(data.nodes(), ["ant", "bee", "cat"]);
    /// # Ok::<(), netmend::Error>(())
    /// ```
    pub fn from_pairs<N: Display>(pairs: impl IntoIterator<Item = (N, N)>) -> Result<Self, Error> {
        Reader::new().pairs(pairs)
    }

    /// A network that was measured once, directed if the graph is.
    ///
    /// Nodes keep their indices, and are named by their weights, which must differ. For a graph
    /// without names, pass `graph.map(|node, _| node.index(), |_, _| ())`. Edge weights are unused.
    ///
    /// ```
    /// let mut graph = netmend::petgraph::Graph::new();
    /// let [grass, hare, _owl] = ["grass", "hare", "owl"].map(|name| graph.add_node(name));
    /// graph.add_edge(grass, hare, ());
    /// let data = netmend::Dataset::from_graph(&graph)?;
    /// assert!(data.report().directed);
    /// assert_eq!(data.nodes().len(), 3);
    /// # Ok::<(), netmend::Error>(())
    /// ```
    pub fn from_graph<N: Display, E, Ty: EdgeType, Ix: IndexType>(
        graph: &Graph<N, E, Ty, Ix>,
    ) -> Result<Self, Error> {
        let reader = Reader::new().nodes(graph.node_weights());
        let mut seen = HashSet::new();
        if let Some(name) = reader.nodes.iter().find(|&name| !seen.insert(name)) {
            return Err(ReadError::new(format!("two nodes are named {}", quoted(name))).into());
        }
        let edges = graph.raw_edges().iter();
        (reader.directed(graph.is_directed()))
            .pairs(edges.map(|edge| (&graph[edge.source()], &graph[edge.target()])))
    }

    /// The names of the nodes. A node's position here is its index everywhere else.
    pub fn nodes(&self) -> &[String] {
        &self.input.data.names
    }

    /// How the input was read: its counts, and what was guessed, merged or dropped.
    pub fn report(&self) -> &ReadReport {
        &self.input.report
    }
}

/// Says what the input does not say itself, and then makes a [`Dataset`].
///
/// ```
/// // Three surveys. Each row has the times that a pair was measured, and the times it was seen.
/// let data = netmend::Reader::new()
///     .directed(true)
///     .nodes(["ant", "bee", "cat", "dog"])
///     .counts([("ant", "bee", 3, 3), ("bee", "cat", 3, 1)])?;
/// assert_eq!((data.report().nodes, data.report().pairs), (4, 2));
/// # Ok::<(), netmend::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    options: ReadOptions,
    nodes: Vec<String>,
}

impl Reader {
    /// A reader that overrides nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether a → b and b → a are different pairs. They are not, unless a file's format says so.
    pub fn directed(mut self, directed: bool) -> Self {
        self.options.directed = Some(directed);
        self
    }

    /// Further values that mean NA, such as 9 and 99.
    pub fn na_codes(mut self, codes: impl IntoIterator<Item = impl Display>) -> Self {
        self.options.na_codes = codes.into_iter().map(|code| code.to_string()).collect();
        self
    }

    /// Takes a weight from this up as a sighting, and a lower one as none.
    pub fn threshold(mut self, least: f64) -> Self {
        self.options.threshold = Some(least);
        self
    }

    /// Columns to leave out, by name or by position from 1, with commas between them.
    pub fn ignore_columns(mut self, list: impl Into<String>) -> Self {
        self.options.columns.ignored = Some(list.into());
        self
    }

    /// Rows of a matrix to leave out, by label or by position from 1, with commas between them.
    pub fn ignore_rows(mut self, list: impl Into<String>) -> Self {
        self.options.ignored_rows = Some(list.into());
        self
    }

    /// Times that each unlisted pair was measured, and not seen.
    pub fn n_default(mut self, n: u32) -> Self {
        self.options.n_default = Some(n);
        self
    }

    /// The probability of each unlisted pair, where the listed ones come with theirs.
    pub fn q_default(mut self, q: f64) -> Self {
        self.options.q_default = Some(q);
        self
    }

    /// For values in memory: nodes that come first, in this order, whether or not they have a pair.
    pub fn nodes(mut self, names: impl IntoIterator<Item = impl Display>) -> Self {
        self.nodes = names.into_iter().map(|name| name.to_string()).collect();
        self
    }

    /// For a file: another file that lists all nodes.
    pub fn node_file(mut self, path: impl Into<PathBuf>) -> Self {
        self.options.nodes = Some(path.into());
        self
    }

    /// For a file: its format, in place of the one found from its content.
    pub fn format(mut self, format: Format) -> Self {
        self.options.format = Some(format);
        self
    }

    /// For a file: what NA means.
    pub fn na(mut self, na: Na) -> Self {
        self.options.na = Some(na);
        self
    }

    /// For a file: whether there are two kinds of node, with edges only between the kinds.
    pub fn two_mode(mut self, two_mode: bool) -> Self {
        self.options.two_mode = Some(two_mode);
        self
    }

    /// Which pairs each observer measured. In a survey the default is [`Coverage::Sources`] or
    /// [`Coverage::Ends`], by its rows.
    pub fn coverage(mut self, coverage: Coverage) -> Self {
        self.options.coverage = Some(coverage);
        self
    }

    /// Who was asked in a survey, or used as a bait. By default, the observers that reported something.
    pub fn respondents(mut self, respondents: Respondents) -> Self {
        self.options.respondents = Some(respondents);
        self
    }

    /// No one could give more names than this.
    pub fn most_nominations(mut self, most: u32) -> Self {
        self.options.most_nominations = Some(most);
        self
    }

    /// A file of pairs that cannot be edges.
    pub fn forbidden(mut self, path: impl Into<PathBuf>) -> Self {
        self.options.forbidden = Some(path.into());
        self
    }

    /// For a file: how the efforts of two nodes make a pair's. By default, whichever fits the counts.
    pub fn effort_of(mut self, rule: EffortOf) -> Self {
        self.options.effort_of = Some(rule);
        self
    }

    /// For a file of gatherings: whether it has a row for each individual, and not a column.
    pub fn individuals_in_rows(mut self, are_in_rows: bool) -> Self {
        self.options.individuals_in_rows = Some(are_in_rows);
        self
    }

    /// For a file: the columns with the two nodes of each pair, by name or by position from 1.
    pub fn pair_columns(mut self, source: impl Into<String>, target: impl Into<String>) -> Self {
        self.options.columns.source = Some(source.into());
        self.options.columns.target = Some(target.into());
        self
    }

    /// For a file: the column with the times seen, or one for each replicate with commas between them.
    pub fn x_column(mut self, list: impl Into<String>) -> Self {
        self.options.columns.x = Some(list.into());
        self
    }

    /// For a file: the column with the times seen, with no upper limit; `weight` for the entries of a matrix.
    pub fn count_column(mut self, name: impl Into<String>) -> Self {
        self.options.columns.count = Some(name.into());
        self
    }

    /// For a file: the column with the time for which a pair was watched, or a node if it is in the node file.
    pub fn effort_column(mut self, name: impl Into<String>) -> Self {
        self.options.columns.effort = Some(name.into());
        self
    }

    /// For a file: the column that says who made each measurement.
    pub fn observer_column(mut self, name: impl Into<String>) -> Self {
        self.options.columns.observer = Some(name.into());
        self
    }

    /// For a file: the attribute to show for each node in the report. The names stay.
    pub fn label_column(mut self, name: impl Into<String>) -> Self {
        self.options.label_column = Some(name.into());
        self
    }

    /// For a file: another file that measures the same network, as one more observer.
    pub fn wave(mut self, path: impl Into<PathBuf>) -> Self {
        self.options.waves.push(path.into());
        self
    }

    /// Reads a file, or `example:NAME`.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Dataset, Error> {
        if !self.nodes.is_empty() {
            return Err(
                ReadError::new("a file takes its nodes from `node_file`, not `nodes`").into(),
            );
        }
        let input = input::read(path.as_ref(), &self.options)?;
        Ok(Dataset { input })
    }

    /// From `(source, target)`: the edges that one measurement saw.
    pub fn pairs<N: Display>(
        &self,
        rows: impl IntoIterator<Item = (N, N)>,
    ) -> Result<Dataset, Error> {
        self.gather(rows.into_iter().map(|(a, b)| (a, b, SEEN_ONCE)))
    }

    /// From `(source, target, n, x)`: measured `n` times and seen `x` times. `n` may be 0.
    pub fn counts<N: Display>(
        &self,
        rows: impl IntoIterator<Item = (N, N, u32, u32)>,
    ) -> Result<Dataset, Error> {
        self.gather((rows.into_iter()).map(|(a, b, n, x)| (a, b, Evidence::Trials { n, x })))
    }

    /// From `(source, target, observer)`: who saw which edge.
    pub fn reports<N: Display>(
        &self,
        rows: impl IntoIterator<Item = (N, N, N)>,
    ) -> Result<Dataset, Error> {
        self.gather_reports(
            rows.into_iter()
                .map(|(a, b, observer)| (a, b, Some(observer), SEEN_ONCE)),
        )
    }

    /// From `(source, target, q)`, where `q` is the probability that the pair is an edge.
    pub fn scores<N: Display>(
        &self,
        rows: impl IntoIterator<Item = (N, N, f64)>,
    ) -> Result<Dataset, Error> {
        self.gather(
            rows.into_iter()
                .map(|(a, b, q)| (a, b, Evidence::Probability(q))),
        )
    }

    fn gather<N: Display>(
        &self,
        rows: impl Iterator<Item = (N, N, Evidence)>,
    ) -> Result<Dataset, Error> {
        self.gather_reports(rows.map(|(a, b, evidence)| (a, b, None, evidence)))
    }

    fn gather_reports<N: Display>(
        &self,
        rows: impl Iterator<Item = (N, N, Option<N>, Evidence)>,
    ) -> Result<Dataset, Error> {
        let for_values = ReadOptions {
            directed: self.options.directed,
            n_default: self.options.n_default,
            q_default: self.options.q_default,
            coverage: self.options.coverage,
            respondents: self.options.respondents.clone(),
            most_nominations: self.options.most_nominations,
            forbidden: self.options.forbidden.clone(),
            ..ReadOptions::default()
        };
        if self.options != for_values {
            let fault = "`node_file`, `format`, `na`, `two_mode`, `wave` and the columns apply to a file only";
            return Err(ReadError::new(fault).into());
        }
        let text = |name: N| name.to_string();
        let rows =
            rows.map(|(a, b, observer, evidence)| (text(a), text(b), observer.map(text), evidence));
        let input = input::from_rows(self.nodes.iter().cloned(), rows, &self.options)?;
        Ok(Dataset { input })
    }
}

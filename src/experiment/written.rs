//! Reads a folder of result files back.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::str::FromStr;

use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::EvaluationError;
use crate::data::{Evidence, NodeId, Pair};
use crate::export::{DEGREE_DISTRIBUTION, EDGES, GROUPS, SUMMARY};
use crate::input::{ReadError, read_columns};
use crate::model::RatesFrom;
use crate::text::quoted;

/// What `evaluate` needs of a run's files.
pub struct WrittenResults {
    pub(super) summary: Summary,
    pub(super) ids: FxHashMap<String, NodeId>,
    /// Each node's group at the finest level.
    pub(super) groups: Vec<u32>,
    pub(super) rows: Vec<Row>,
    /// The posterior mean of the number of nodes of each degree.
    pub(super) degree_counts: Vec<f64>,
}

#[derive(Deserialize)]
pub struct Summary {
    pub directed: bool,
    pub possible_pairs: u64,
    /// Absent where the data are scores.
    pub n_default: Option<u32>,
    pub converged: bool,
    #[serde(default)]
    pub model: Model,
    pub stats: BTreeMap<String, Posterior>,
}

#[derive(Default, Deserialize)]
pub struct Model {
    pub rates_from: Option<RatesFrom>,
}

#[derive(Clone, Copy, Default, Deserialize, serde::Serialize)]
pub struct Posterior {
    pub mean: Option<f64>,
    pub sd: Option<f64>,
    pub low: Option<f64>,
    pub high: Option<f64>,
}

/// One row of edges.csv.
pub struct Row {
    pub pair: Pair,
    pub evidence: Evidence,
    pub probability: f64,
    pub score: f64,
}

impl WrittenResults {
    pub fn read(folder: &Path) -> Result<Self, EvaluationError> {
        let mut written = Self {
            summary: read_summary(&folder.join(SUMMARY))?,
            ids: FxHashMap::default(),
            groups: Vec::new(),
            rows: Vec::new(),
            degree_counts: Vec::new(),
        };
        read_columns(&folder.join(GROUPS), ["node", "group"], |[node, group]| {
            let id = written.groups.len() as NodeId;
            written.groups.push(number(group)?);
            match written.ids.insert(node.to_owned(), id) {
                Some(_) => Err(format!("{} is listed twice", quoted(node))),
                None => Ok(()),
            }
        })?;
        written.rows = written.read_rows(&folder.join(EDGES))?;
        read_columns(
            &folder.join(DEGREE_DISTRIBUTION),
            ["posterior"],
            |[count]| number(count).map(|count| written.degree_counts.push(count)),
        )?;
        Ok(written)
    }

    pub fn is_directed(&self) -> bool {
        self.summary.directed
    }

    fn read_rows(&self, path: &Path) -> Result<Vec<Row>, ReadError> {
        let mut rows = Vec::new();
        if self.summary.n_default.is_some() {
            let columns = ["n", "x", "source", "target", "probability", "score"];
            read_columns(path, columns, |[n, x, rest @ ..]| {
                let (n, x) = (number(n)?, number(x)?);
                self.row(Evidence::Trials { n, x }, rest)
                    .map(|row| rows.push(row))
            })?;
        } else {
            let columns = ["q", "source", "target", "probability", "score"];
            read_columns(path, columns, |[q, rest @ ..]| {
                self.row(Evidence::Probability(number(q)?), rest)
                    .map(|row| rows.push(row))
            })?;
        }
        Ok(rows)
    }

    fn row(&self, evidence: Evidence, cells: [&str; 4]) -> Result<Row, String> {
        let [source, target, probability, score] = cells;
        let id = |name: &str| {
            let unknown = || {
                format!(
                    "{} is not in {GROUPS}, so the files are of different runs",
                    quoted(name)
                )
            };
            self.ids.get(name).copied().ok_or_else(unknown)
        };
        Ok(Row {
            pair: Pair::new(id(source)?, id(target)?, self.summary.directed),
            evidence,
            probability: number(probability)?,
            score: number(score)?,
        })
    }
}

fn read_summary(path: &Path) -> Result<Summary, EvaluationError> {
    let bytes = fs::read(path).map_err(|error| error.to_string());
    (bytes.and_then(|bytes| serde_json::from_slice(&bytes).map_err(|error| error.to_string())))
        .map_err(|reason| EvaluationError::NoSummary {
            path: path.display().to_string(),
            reason,
        })
}

fn number<T: FromStr>(cell: &str) -> Result<T, String> {
    (cell.parse())
        .map_err(|_| format!("{} is not the number that netmend wrote here", quoted(cell)))
}

//! Reads files into checked measurements, and says how it read them.

mod error;
mod examples;
mod options;
mod report;
mod source;

use std::path::Path;

pub use error::ReadError;
pub use examples::EXAMPLES;
pub use options::{Columns, Format, Na, ReadOptions};
pub use report::ReadReport;
pub use source::Source;

use crate::data::{Evidence, Measurements, Pair, Verdict};
use error::Result;

/// Measurements, and how they were read.
#[derive(Clone, Debug)]
pub struct Input {
    pub data: Measurements,
    pub report: ReadReport,
}

/// Reads a path, `-` or `example:NAME`.
pub fn read(path: &Path, options: &ReadOptions) -> Result<Input> {
    read_source(&Source::open(path)?, options)
}

pub fn read_source(source: &Source, options: &ReadOptions) -> Result<Input> {
    // A stand-in for clean CSV, until the readers land.
    let mut names: Vec<String> = Vec::new();
    let mut ids = std::collections::HashMap::new();
    let directed = options
        .directed
        .unwrap_or(source.example.is_some_and(|e| e.directed));
    let mut listed = Vec::new();
    for row in csv::Reader::from_reader(&source.bytes[..]).records() {
        let row = row.map_err(|error| ReadError::new(error.to_string()))?;
        let mut id = |name: &str| {
            *ids.entry(name.to_owned()).or_insert_with(|| {
                names.push(name.into());
                names.len() as u32 - 1
            })
        };
        let evidence = match row.len() {
            3 => Evidence::Score(row[2].parse().unwrap()),
            4 => Evidence::Counts {
                n: row[2].parse().unwrap(),
                x: row[3].parse().unwrap(),
            },
            _ => Evidence::Counts { n: 1, x: 1 },
        };
        listed.push((Pair::new(id(&row[0]), id(&row[1]), directed), evidence));
    }
    let n = listed
        .iter()
        .map(|(_, evidence)| evidence.trials())
        .max()
        .unwrap_or(1);
    let unlisted = match n {
        0 => Evidence::Score(options.q_default.unwrap_or(0.0)),
        _ => Evidence::Counts {
            n: options.n_default.unwrap_or(n),
            x: 0,
        },
    };
    let data =
        Measurements::new(names, directed, listed, unlisted, None).map_err(ReadError::new)?;
    let report = ReadReport::of(&source.name, "edgelist", &data);
    Ok(Input { data, report })
}

/// Measurements from values in memory, by the rules for a file: loops are dropped, repeats merged,
/// and the options' direction and defaults apply. `nodes` come first, in their order.
pub fn from_pairs<N: AsRef<str>>(
    _nodes: impl IntoIterator<Item = N>,
    _pairs: impl IntoIterator<Item = (N, N, Evidence)>,
    _options: &ReadOptions,
) -> Result<Input> {
    todo!()
}

/// One row of a verdict file. Each pair has at most one.
#[derive(Clone, Debug, PartialEq)]
pub struct VerdictRow {
    pub line: usize,
    pub pair: Pair,
    /// Absent on a row that is deferred or only has a note.
    pub verdict: Option<Verdict>,
    pub deferred: bool,
    pub note: String,
}

/// Reads `source,target,verdict` and an optional `note`. Rows that say nothing are passed over.
pub fn read_verdicts(_path: &Path, _data: &Measurements) -> Result<Vec<VerdictRow>> {
    todo!()
}

/// Calls `each` with the cells of every row under the named columns of a table with a header.
/// An `Err` from it is reported with the file and line.
pub fn read_columns<const N: usize>(
    _path: &Path,
    _columns: [&str; N],
    _each: impl FnMut([&str; N]) -> std::result::Result<(), String>,
) -> Result<()> {
    todo!()
}

/// Reads each node's name and group: the columns `node` and `group`, or else the first two.
pub fn read_groups(_path: &Path) -> Result<Vec<(String, String)>> {
    todo!()
}

//! The layouts that a file may have, and their names.

use std::fmt;
use std::str::FromStr;

use crate::text::quoted;

/// The layout of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// One pair to a row, in text or in a workbook.
    EdgeList,
    /// A node and then all its neighbours on each line.
    AdjacencyList,
    /// An adjacency or incidence matrix, in text or in a workbook.
    Matrix,
    /// Cytoscape's simple interaction format.
    Sif,
    /// GraphML.
    GraphMl,
    /// Graph Modelling Language.
    Gml,
    /// Gephi's GEXF.
    Gexf,
    /// A Pajek network or project.
    Pajek,
    /// Matrix Market, coordinate or array.
    MatrixMarket,
    /// UCINET DL.
    Dl,
    /// A row for each gathering and a column for each individual, as animal studies keep them.
    GroupByIndividual,
}

impl Format {
    /// Each format with its name, and then other names that are accepted for it.
    const NAMES: [(Self, &'static [&'static str]); 11] = [
        (
            Self::EdgeList,
            &[
                "edgelist", "edges", "csv", "tsv", "snap", "konect", "string",
            ],
        ),
        (Self::AdjacencyList, &["adjlist"]),
        (Self::Matrix, &["matrix", "adjacency", "incidence"]),
        (Self::Sif, &["sif"]),
        (Self::GraphMl, &["graphml"]),
        (Self::Gml, &["gml"]),
        (Self::Gexf, &["gexf"]),
        (Self::Pajek, &["pajek", "net", "paj"]),
        (Self::MatrixMarket, &["mtx", "matrixmarket"]),
        (Self::Dl, &["dl", "ucinet"]),
        (Self::GroupByIndividual, &["gbi"]),
    ];

    pub(crate) fn names() -> impl Iterator<Item = &'static str> {
        Self::NAMES.iter().map(|(_, names)| names[0])
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entry = Self::NAMES.iter().find(|(format, _)| format == self);
        f.write_str(entry.map_or("", |(_, names)| names[0]))
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let plain = name.to_lowercase().replace(['-', '_', ' '], "");
        (Self::NAMES.iter())
            .find(|(_, names)| names.contains(&plain.as_str()))
            .map(|&(format, _)| format)
            .ok_or_else(|| {
                let known = Self::names().collect::<Vec<_>>().join(", ");
                format!("{} is not a format; use one of {known}", quoted(name))
            })
    }
}

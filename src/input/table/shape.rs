//! The ways in which a table may hold a network.

use crate::input::options::Format;

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// The columns of the source and the target.
    Pairs([usize; 2]),
    Sif,
    /// With the columns that hold something else.
    Neighbours(Vec<usize>),
    Matrix(Labels),
    /// A list of pairs on its side.
    Transposed,
    /// A list of nodes, with the column of their names.
    Names(usize),
    NoNetwork,
}

/// The columns of a matrix that are not entries.
#[derive(Clone, Debug, PartialEq)]
pub struct Labels {
    /// The one that names the rows.
    pub column: Option<usize>,
    /// Further columns of text.
    pub attributes: Vec<usize>,
    /// Those, and any that are blank, ignored or row numbers, in order.
    pub(super) skipped: Vec<usize>,
}

impl Labels {
    pub fn entries(&self, width: usize) -> Vec<usize> {
        let is_entry = |column: &usize| self.skipped.binary_search(column).is_err();
        (0..width).filter(is_entry).collect()
    }
}

impl Shape {
    /// The column that names the rows of a matrix.
    pub(super) fn labels(&self) -> Option<usize> {
        let Self::Matrix(labels) = self else {
            return None;
        };
        labels.column
    }

    pub fn format(&self) -> Option<Format> {
        match self {
            Self::Pairs(_) => Some(Format::EdgeList),
            Self::Sif => Some(Format::Sif),
            Self::Neighbours(_) => Some(Format::AdjacencyList),
            Self::Matrix(_) => Some(Format::Matrix),
            Self::Transposed | Self::Names(_) | Self::NoNetwork => None,
        }
    }
}

//! One row of a list.

use crate::data::RowKey;

pub struct Row {
    pub line: usize,
    pub cells: Vec<String>,
    /// Whether it starts as a comment does, and not with a node's name.
    pub is_comment: bool,
}

impl Row {
    /// Empty beyond the end of the row.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells
            .iter()
            .map(String::as_str)
            .filter(|cell| !cell.is_empty())
    }

    pub fn key(&self) -> Option<RowKey> {
        self.filled().find_map(RowKey::parse)
    }
}

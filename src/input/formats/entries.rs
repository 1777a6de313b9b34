//! The entries of a matrix from any format. A matrix is directed unless it is symmetric.

use crate::data::NodeId;
use crate::input::draft::{Draft, Way};
use crate::input::error::Result;
use crate::input::meaning::Meaning;
use crate::input::options::ReadOptions;
use crate::input::report::Remarks;

/// What a file stores of its matrix.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// Both triangles.
    Square,
    /// One triangle, which stands for the other too.
    Triangle,
    /// Rows of one kind of node and columns of another.
    TwoMode,
}

impl Shape {
    pub fn of(two_mode: bool, is_triangle: bool) -> Self {
        match (two_mode, is_triangle) {
            (true, _) => Self::TwoMode,
            (false, true) => Self::Triangle,
            (false, false) => Self::Square,
        }
    }
}

struct Entry {
    ends: [NodeId; 2],
    /// NaN for NA.
    value: f64,
    line: usize,
}

pub struct Entries<'a> {
    options: &'a ReadOptions,
    shape: Shape,
    /// Whether pairs without an entry differ from those with a 0.
    pub keeps_zeros: bool,
    entries: Vec<Entry>,
}

impl<'a> Entries<'a> {
    pub fn new(shape: Shape, options: &'a ReadOptions) -> Self {
        Self {
            options,
            shape,
            keeps_zeros: options.tells_zeros_from_gaps(),
            entries: Vec::new(),
        }
    }

    pub fn add(&mut self, ends: [NodeId; 2], value: f64, line: usize) {
        let value = self.options.sightings(value);
        let is_blank_diagonal = ends[0] == ends[1] && value.is_nan();
        if (value != 0.0 || self.keeps_zeros) && !is_blank_diagonal {
            self.entries.push(Entry { ends, value, line });
        }
    }

    /// Moves the entries to the draft.
    pub fn finish(mut self, meaning: &mut Meaning, draft: &mut Draft) -> Result<()> {
        let options = self.options;
        self.entries.sort_by_key(|entry| entry.ends);
        let is_square = self.shape == Shape::Square;
        let is_mirrored = |entry: &Entry| {
            self.mirror(entry)
                .is_some_and(|value| value.to_bits() == entry.value.to_bits())
        };
        let is_symmetric = is_square && self.entries.iter().all(is_mirrored);
        let way = match self.shape {
            Shape::TwoMode => Way::Unstated,
            Shape::Square if !is_symmetric => Way::Arc,
            _ => Way::Mirrored,
        };
        for entry in &self.entries {
            // Without direction, a 0 on the other side is a measurement of this pair.
            let is_answered = || {
                is_square
                    && options.directed == Some(false)
                    && !self.keeps_zeros
                    && self.mirror(entry).is_none()
            };
            if !((is_symmetric && entry.ends[0] > entry.ends[1])
                || (entry.value.is_nan() && is_answered()))
            {
                let before = draft.rows.len();
                if entry.value == 0.0 {
                    draft.push(entry.ends, meaning.zero(), way, entry.line)?;
                } else {
                    meaning.add_weight(entry.ends, way, entry.value, entry.line, draft)?;
                }
                if !self.keeps_zeros && draft.rows[before].evidence == meaning.zero() {
                    draft.rows.pop();
                }
            }
        }
        if is_square && options.directed.is_none() && draft.waves.is_empty() {
            self.describe_symmetry(is_symmetric, &mut draft.remarks);
        }
        Ok(())
    }

    fn mirror(&self, entry: &Entry) -> Option<f64> {
        let mirrored = [entry.ends[1], entry.ends[0]];
        let index = self
            .entries
            .binary_search_by_key(&mirrored, |entry| entry.ends)
            .ok()?;
        Some(self.entries[index].value)
    }

    fn describe_symmetry(&self, is_symmetric: bool, remarks: &mut Remarks) {
        let has = |side: fn(&NodeId, &NodeId) -> bool| {
            self.entries
                .iter()
                .any(|entry| entry.value != 0.0 && side(&entry.ends[0], &entry.ends[1]))
        };
        match (is_symmetric, has(NodeId::lt) && has(NodeId::gt)) {
            (true, _) => remarks.note("The matrix is symmetric, so it was read as undirected."),
            (_, true) => remarks.note("The matrix is not symmetric, so it was read as directed, from row to column."),
            _ => remarks.warn("All entries are in one triangle of the matrix, which was read as directed. If it stands for both, use --undirected."),
        }
    }
}

//! Which places of a row of signals are whose.

use super::side::SideSignals;

#[derive(Clone)]
pub struct Layout {
    /// So many places come from the edges alone.
    pub of_edges: usize,
    /// For each further place, the position of its piece of side evidence.
    pub pieces: Vec<usize>,
    /// The places that the trend looks at.
    pub plainest: Vec<usize>,
}

impl Layout {
    pub fn new(of_edges: usize, mut plainest: Vec<usize>, side: Option<&SideSignals>) -> Self {
        plainest.extend(
            side.iter()
                .flat_map(|side| side.plainest())
                .map(|place| of_edges + place),
        );
        Self {
            of_edges,
            pieces: side.iter().flat_map(|side| side.places()).collect(),
            plainest,
        }
    }

    pub fn width(&self) -> usize {
        self.of_edges + self.pieces.len()
    }

    /// With only so many of the pieces.
    pub fn width_with(&self, pieces: usize) -> usize {
        self.of_edges + self.pieces.partition_point(|&piece| piece < pieces)
    }
}

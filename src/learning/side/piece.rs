//! What each kind of side evidence must do.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::ties::{Ends, Ties};
use crate::data::NodeId;
use crate::graph::Graph;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Origin {
    /// By its position among the data's.
    Attribute(usize),
    /// By its position among the columns of the features and the similarities.
    Column(usize),
}

/// Fills in the signals of a pair, on the ties that it was made for.
pub type Describer = Box<dyn Fn(&Ties, Ends, &mut [f32]) + Send + Sync>;

pub trait Piece: Send + Sync {
    fn width(&self) -> usize;

    /// So many of its first signals are never below 0, and the odds of an edge rise with them.
    fn plain(&self) -> usize;

    /// Whether the edges nearly reproduce it. It would then give away the hidden edges, and not the missing ones.
    fn is_echo(&self, graph: &Graph) -> bool;

    fn on(self: Arc<Self>, ties: &Ties) -> Describer;

    /// Up to about `count` pairs of these sorted nodes that it speaks for, the best first.
    fn proposals(&self, ties: &Ties, sources: &[NodeId], count: usize) -> Vec<Ends>;
}

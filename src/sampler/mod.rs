//! One Markov chain over networks and hierarchies. No threads, clock or files.

mod births;
mod bisection;
mod chain;
mod clique_split;
mod edge_moves;
mod fit;
mod hyper_moves;
mod inner_edges;
mod kin;
mod latent;
mod merge_split;
mod metropolis;
mod node_moves;
mod random;
mod rates;
mod refresh;
mod saved;
mod schedule;
#[cfg(test)]
mod tests;

pub use crate::model::Rate;
pub use chain::{Chain, Draw};
pub use latent::{Odds, Target};
pub use saved::ChainState;

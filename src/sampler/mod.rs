//! One Markov chain over networks and hierarchies. No threads, clock or files.

mod births;
mod bisection;
mod chain;
mod clique_split;
mod edge_moves;
mod fit;
mod forced_split;
mod inner_edges;
mod kin;
mod latent;

mod merge_split;
mod metropolis;
mod mirror;
mod node_moves;
mod poisson_means;
mod random;
mod refresh;

mod saved;
mod schedule;
mod start;
mod target;
#[cfg(test)]
mod tests;

mod tuning;

pub use chain::{Chain, Draw};
pub use latent::Odds;
pub use random::Random;
pub use saved::ChainState;
pub use start::{Origin, Start};
pub use target::Target;

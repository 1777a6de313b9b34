//! The log-probability of a state, and its change under each kind of edit. No randomness.
//!
//! Directed and undirected networks share their code through [`Ports`].

mod block_counts;
mod block_model;
mod degrees;
mod edge_change;
mod errors;
mod level;
mod multigraph;
mod partition_count;
mod ports;
mod recount;
mod special;
mod tally;
#[cfg(test)]
pub mod tests;
mod transfer;
mod transfer_delta;

pub use block_counts::BlockCounts;
pub use block_model::{BlockModel, PriorForm};
pub use errors::{Errors, EvidenceClass, Rate};
pub use multigraph::{Link, LinkId, Multigraph};
pub use ports::Ports;
pub use special::ln_gamma;
pub use tally::Tally;
pub use transfer::Transfer;

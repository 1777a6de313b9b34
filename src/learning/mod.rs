//! Learns from one network what its missing edges look like, by hiding edges and finding them again.
//!
//! Nothing here knows of the chains, and nothing is trained beforehand.

mod attributes;
mod examples;
mod learner;
mod neighbourhoods;
mod path_model;
mod self_test;
mod shortlist;
mod signals;
mod trees;
mod twins;
mod unseen;
mod walks;

pub use examples::random_pairs;
pub use learner::{Learned, Learner};
pub use self_test::{Hits, SelfTest};
pub use signals::Clue;
pub use twins::Twins;
pub use unseen::of_unseen;

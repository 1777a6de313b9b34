//! Learns from one network what its missing edges look like, by hiding edges and finding them again.
//!
//! Nothing here knows of the chains, and nothing is trained beforehand.

mod attributes;

mod examples;
mod learned;
mod learner;
mod memory;
mod neighbourhoods;
mod path_model;
mod predictor;
mod self_test;
mod shortlist;
mod signals;
mod stand_ins;
mod trees;
mod trend;
mod twins;
mod walks;

pub use learned::Learned;
pub use learner::Learner;
pub use path_model::Paths;
pub use self_test::{Hits, SelfTest};
pub use signals::Clue;
pub use stand_ins::stand_ins;
pub use trend::{PLAIN_SIGNALS, Profile};
pub use twins::Twins;

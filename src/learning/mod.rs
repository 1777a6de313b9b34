//! Learns from one network what its missing edges look like, by hiding edges and finding them again.
//!
//! Nothing here knows of the chains, and nothing is trained beforehand.

mod examples;
mod layers;
mod layout;
mod learned;
mod learner;
mod memory;
mod neighbourhoods;
mod newcomers;
mod partners;
mod path_model;
mod predictor;
mod self_test;
mod shortlist;
mod shortlisted;
mod side;
mod signals;
mod stand_ins;
mod trees;
mod trend;
mod trust;
mod twins;
mod walks;

pub use learned::{Learned, Piece};
pub use learner::Learner;
pub use newcomers::NewNodeTest;
pub use path_model::Paths;
pub use self_test::{Hits, SelfTest};
pub use side::Origin;
pub use signals::Clue;
pub use stand_ins::stand_ins;
pub use trend::{PLAIN_SIGNALS, PROFILED_PIECES, Profile};
pub use trust::{Parts, TRUSTS, Trusts};
pub use twins::Twins;

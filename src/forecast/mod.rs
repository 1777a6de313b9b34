//! From what the chains pooled, what the trees learned, the belief and the tests to one chance for each pair.
//!
//! Everything here is a pure function of those. `structure` joins the trees and the block model,
//! `untested` allows for the belief, and `calibration` and `effects` learn from the tests.

mod batch;
mod calibration;
mod effects;
mod expectation;
mod grid;
mod knowledge;
mod likeness;
mod mended;
mod ranking;
mod results;
mod structure;
mod untested;

pub use batch::Batch;
pub use calibration::test_evidence;
pub use expectation::{Expectation, Round, TrackRecord};
pub use knowledge::Knowledge;
pub use ranking::{PairEstimate, Ranking};
pub use results::Results;
pub use structure::pairs_to_follow;

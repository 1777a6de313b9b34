//! Whether two measured networks differ by more than their errors explain, and where.
//!
//! `matching` finds the pairs that both measured. Where counts or repeats show the errors, `dealing` deals each pair's
//! sightings out again, and otherwise `believing` takes the errors from each side's law. `changes` turns what either
//! says of each pair into its chance of differing.

mod believing;
mod changes;
mod comparison;
mod dealing;
mod matching;
mod verdict;

pub use comparison::{Comparison, Difference, NodeChange, Shift};
pub use matching::{Grounds, check};

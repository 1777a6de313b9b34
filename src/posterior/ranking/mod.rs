//! Orders the pairs, by probability and by chance.

mod batch;
mod chance;
mod lessons;
mod lists;
mod logistic;
mod mixture;
mod neighbourhood;
mod pair_estimate;

pub use batch::Batch;
pub use chance::{Odds, PATHS_WEIGHT, test_rates};
pub use lists::{ErrorFloor, Ranking};
pub use pair_estimate::PairEstimate;

//! Orders the pairs, by probability and by score.

mod lists;
mod logistic;
mod neighbourhood;
mod pair_estimate;
mod score;

pub use lists::{ErrorFloor, Ranking};
pub use pair_estimate::PairEstimate;

//! Orders the pairs, by probability and by score.

mod lists;
mod logistic;
mod neighbourhood;
mod pair_estimate;
mod score;

pub use lists::{DISPUTE, Ranking};
pub use pair_estimate::PairEstimate;

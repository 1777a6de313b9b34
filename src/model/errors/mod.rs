//! P(data | A) under each error model.
//!
//! A model is one file that fills in a `Definition`, and one variant of `ErrorModel`. The rest of
//! the program knows it only through those.

mod definition;
mod error_model;
mod extrinsic;
mod heterogeneous;
mod rate;
mod state;
mod uniform;

pub use definition::{Dice, Fitted, Means, Parameter, ParameterValues, Reads, Unset, value_of};
pub use error_model::ErrorModel;
pub use rate::{ErrorPriors, Hyperparameter, PerRate, Rate, RateLaw, RatePrior};
pub use state::Errors;

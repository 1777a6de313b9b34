//! P(data | A) under each error model.
//!
//! A model is one file that fills in a `Definition`, and one variant of `ErrorModel`. The rest of
//! the program knows it only through those.

mod counts;
mod definition;
mod error_model;
mod extrinsic;
mod follow_ups;
mod heterogeneous;
mod observer_counts;
mod observer_rates;
mod observers;
mod rate;
mod state;
mod trials;
mod uniform;

pub use definition::{
    Dice, ErrorCounts, Fitted, Means, OwnRates, Parameter, ParameterValues, Reads, Unset,
    beta_with_moments, value_of,
};
pub use error_model::ErrorModel;
pub use rate::{ErrorPriors, Hyperparameter, PerRate, Rate, RateLaw, RatePrior, ln_belief};
pub use state::Errors;
pub use trials::ln_likelihoods;

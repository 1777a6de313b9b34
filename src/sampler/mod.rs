//! One Markov chain over networks and hierarchies. No threads, clock or files.

mod births;
mod bisection;
mod chain;
mod edge_moves;
mod fit;
mod hyper_moves;
mod kin;
mod latent;
mod merge_split;
mod metropolis;
mod node_moves;
mod random;
mod rates;
mod refresh;
mod saved;
mod schedule;
#[cfg(test)]
mod tests;

pub use crate::model::Rate;
pub use chain::{Chain, Draw};
pub use latent::{Odds, Target};
pub use saved::ChainState;

pub fn knob(name: &str, default: f64) -> f64 {
    std::env::var(name)
        .ok()
        .map_or(default, |v| v.parse().unwrap())
}
#[doc(hidden)]
#[macro_export]
macro_rules! knob {
    ($name:literal, $default:expr) => {{
        static VALUE: std::sync::LazyLock<f64> =
            std::sync::LazyLock::new(|| $crate::sampler::knob($name, $default));
        *VALUE
    }};
}

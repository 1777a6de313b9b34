//! Finds the missing and spurious edges of a measured network.

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod data;
mod engine;
mod export;
mod graph;
mod input;
mod posterior;
mod sampler;
mod session;
mod text;

//! Finds the missing and spurious edges of a measured network.

mod data;
mod input;
mod sampler;
mod text;

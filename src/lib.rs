//! Finds the missing and spurious edges of a measured network.

mod data;
mod sampler;

//! Finds the missing and spurious edges of a measured network.

mod data;
mod posterior;
mod graph;
mod engine;
mod input;
mod sampler;
mod text;

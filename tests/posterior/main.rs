//! The binary's estimates against values computed by other programs.
#![cfg(feature = "cli")]

mod changes;
mod counts;
mod defaults;
mod field;
mod observers;
mod published;
mod reference;
mod statistics;
#[path = "../support/mod.rs"]
pub mod support;

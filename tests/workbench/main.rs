//! Drives the real binary in a pseudo-terminal.

#![cfg(all(feature = "cli", unix))]

mod columns;
mod finding;
mod keeping;
mod pty;
#[path = "../support/mod.rs"]
pub mod support;
mod terminal;
mod working;

//! Reading files, as seen through `netmend inspect`.
#![cfg(feature = "cli")]

#[path = "../support/mod.rs"]
pub mod support;

mod advice;
mod counts;
mod design;
mod edge_lists;
mod field_files;
mod graph_formats;
mod layouts;
mod matrices;
mod observers;
mod outside_files;
mod reading;
mod refusals;
mod repeated;
mod round_trip;
mod side;
mod side_files;
mod suggestions;
mod tables;
mod workbooks;

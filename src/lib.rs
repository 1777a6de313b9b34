//! Finds the missing and spurious edges of a measured network.
//!
//! netmend samples the posterior of the true network, with a nested stochastic block model as the
//! prior and the error rates inferred alongside (Peixoto, Phys. Rev. X 8, 041011, 2018).
//!
//! A [`Dataset`] holds the measurements: from a file, from pairs or from a [`petgraph`] graph.
//! [`Settings`] chooses the model and runs it, to the end or as a [`Run`] that can be watched and
//! changed. A [`Reconstruction`] holds the results.
//!
//! ```
//! use netmend::{Dataset, Settings};
//!
//! let data = Dataset::read("example:karate")?;
//! let result = Settings::new().seed(1).sweeps(500).run(&data)?;
//! let edges = result.estimates.edges;
//! println!("{:.0} ± {:.0} edges; checks pass: {}", edges.mean, edges.sd, result.converged);
//! for pair in result.missing().take(5) {
//!     println!("{} - {}: {:.2}", pair.source, pair.target, pair.probability);
//! }
//! # Ok::<(), netmend::Error>(())
//! ```
//!
//! The default feature, `cli`, builds the `netmend` program. Turn it off to leave out the terminal
//! crates.

#![deny(missing_docs)]
#![cfg_attr(
    not(feature = "cli"),
    allow(
        dead_code,
        unused_imports,
        reason = "the lower layers also serve the program, whose build checks that all is used"
    )
)]

mod api;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

mod compare;
mod cores;
mod counts;
mod data;
mod diagnostics;
mod engine;
#[cfg(feature = "cli")]
mod experiment;
mod export;
mod forecast;
mod graph;
mod input;
mod learning;
mod model;
mod number;
mod posterior;
mod priors;
mod sampler;
mod session;
mod tempering;
mod text;
#[cfg(feature = "cli")]
mod tui;
mod wording;

pub use petgraph;

pub use api::{
    Aim, Comparison, Dataset, Draw, Error, ErrorRates, Estimate, Estimates, HitRate, Node,
    NodePair, Progress, Reader, Reconstruction, Run, SelfTest, Settings, Statistic, TestBatch,
    Trace,
};
pub use counts::Accumulation;
pub use input::{Coverage, EffortOf, Format, Na, ReadError, ReadReport, Respondents};
pub use model::{DirectedDegrees, ErrorModel, Prior, RatesFrom, SettingsError};
pub use posterior::{Centrality, Measure};

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct ManualPage;

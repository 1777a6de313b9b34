//! Why a run gave no results.

use std::panic::{AssertUnwindSafe, catch_unwind};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum EngineError {
    #[error("stopped during the start-up fit, before there were any results")]
    Cancelled,
    #[error("a chain failed: {0}")]
    Panicked(String),
    #[error("the saved chains cannot be used: {0}")]
    BadCheckpoint(String),
    #[error(
        "chains of seed {0} appear twice, and would count the same draws twice; give each run its own --seed"
    )]
    RepeatedSeed(u64),
    #[error(
        "the chains were sampled under different settings, verdicts or tests; resume each with the same ones first"
    )]
    DifferentPosteriors,
}

/// Turns a panic of `work` into an error.
pub fn catching<T>(work: impl FnOnce() -> Result<T, EngineError>) -> Result<T, EngineError> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = (panic.downcast_ref::<&str>().map(ToString::to_string))
            .or_else(|| panic.downcast_ref::<String>().cloned());
        Err(EngineError::Panicked(
            text.unwrap_or_else(|| "no reason was given".into()),
        ))
    })
}

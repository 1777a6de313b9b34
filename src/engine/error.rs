//! Why a run gave no results.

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

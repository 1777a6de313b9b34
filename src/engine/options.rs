//! How a run is carried out, as opposed to what it samples.

use std::sync::Arc;
use std::time::Instant;

use crate::data::Pair;

/// A statistic of the caller's, given the edges of a draw in no set order. It runs on the chains'
/// threads.
pub type DrawStatistic = Arc<dyn Fn(&[Pair]) -> f64 + Send + Sync>;

/// When the chains stop by themselves.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Limit {
    /// When the checks pass, or after five minutes of sampling.
    #[default]
    Checks,
    /// At whichever comes first; never, if both are absent. Sweeps count per chain, from the start
    /// of this run. A deadline that passes during start-up waits for the first chain.
    Budget {
        sweeps: Option<u64>,
        deadline: Option<Instant>,
    },
}

/// The settings of one run.
#[derive(Clone, Default)]
pub struct Options {
    /// For new chains. Resumed ones keep their own streams.
    pub seed: u64,
    /// At least one runs. A resumed run keeps all its chains, and starts more to reach this number.
    pub chains: usize,
    pub limit: Limit,
    /// How many posterior networks to keep for `Outcome::draws`.
    pub draws: usize,
    pub statistics: Vec<DrawStatistic>,
    /// Whether snapshots carry results. Without it they carry progress only, which costs less.
    pub live: bool,
    pub paused: bool,
}

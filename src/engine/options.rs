//! How a run is carried out, as opposed to what it samples.

use std::time::{Duration, Instant};

use crate::data::Pair;
use crate::posterior::DrawStatistic;

/// How long `Limit::Checks` samples before it gives up.
pub const PATIENCE: Duration = Duration::from_secs(300);

/// When the chains stop by themselves.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Limit {
    /// When the checks pass or the answer is stable, or after five minutes of sampling.
    #[default]
    Checks,
    /// At whichever comes first; never, if both are absent. Sweeps count per chain, from the start
    /// of this run. The first fit is cut short if it takes half of the time, and the run waits for its first sweep.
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
    /// A resumed run keeps all its chains, and starts more to reach this number. Without one, it
    /// has four, or two if it is counted in sweeps.
    pub chains: Option<usize>,
    /// By default, the cores that the process may use.
    pub threads: Option<usize>,
    pub limit: Limit,
    /// How many posterior networks to keep for `Outcome::draws`.
    pub draws: usize,
    pub statistics: Vec<DrawStatistic>,
    /// Pairs to follow, beside the candidates.
    pub asked: Vec<Pair>,
    /// Only so many sets run until [`Engine::candidates`](super::Engine::candidates) come, which leaves
    /// cores for finding those. With 0, no result depends on when they come.
    pub early_sets: Option<usize>,
    /// Whether snapshots carry results. Without it they carry progress only, which costs less.
    pub live: bool,
    pub paused: bool,
}

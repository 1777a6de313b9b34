//! One Markov chain over networks and hierarchies. No threads, clock or files.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::data::{Measurements, ModelSettings, Pair, Verdict, Verdicts};

/// The posterior that a chain samples. The settings and verdicts must suit the data.
#[derive(Clone, Debug)]
pub struct Target {
    pub data: Arc<Measurements>,
    pub model: ModelSettings,
    pub verdicts: Verdicts,
}

/// The law of an error rate, given the current state.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Rate {
    /// Uniform errors: Beta(a, b).
    Beta(f64, f64),
    /// A fixed rate, or the mean rate under heterogeneous errors.
    Point(f64),
}

/// The quantities of the current state that cost O(groups) at most.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Draw {
    pub log_posterior: f64,
    pub edges: u64,
    /// To the observed network.
    pub similarity: f64,
    pub effective_groups: f64,
    /// Absent under extrinsic errors, as is `q`.
    pub p: Option<Rate>,
    pub q: Option<Rate>,
    /// α, β, μ and ν, under heterogeneous errors.
    pub hyperparameters: Option<[f64; 4]>,
}

/// The odds of A_ij = 1 against A_ij = 0 given all else, in two factors. Neither depends on
/// whether the pair is an edge now.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Odds {
    /// From the block model, summed over multiplicities.
    pub prior: f64,
    /// From the pair's measurements and verdict; 0 or infinite where they settle it.
    pub data: f64,
}

impl Odds {
    pub fn probability(self) -> f64 {
        1.0 / (1.0 + 1.0 / (self.prior * self.data))
    }
}

/// A chain at rest, in a form that does not depend on the sampler's memory layout.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ChainState {}

pub struct Chain {}

#[expect(unused_variables)]
impl Chain {
    /// Fits a starting state. Chain `index` of a seed has its own random stream and its own
    /// starting error rates. `progress` gets the share done, and returns false to cancel.
    pub fn start(
        target: &Target,
        seed: u64,
        index: usize,
        progress: &mut dyn FnMut(f64) -> bool,
    ) -> Option<Self> {
        todo!()
    }

    /// Refuses a state that is damaged or belongs to other data, with the reason.
    pub fn restore(target: &Target, state: &ChainState) -> Result<Self, String> {
        todo!()
    }

    pub fn state(&self) -> ChainState {
        todo!()
    }

    /// One round of every kind of move.
    pub fn sweep(&mut self) {
        todo!()
    }

    /// True in the first sweeps, while the error rates are held and the mix of moves is tuned.
    /// Those states are not draws from the posterior.
    pub fn is_settling(&self) -> bool {
        todo!()
    }

    /// Goes on from the current state under other settings. Costs O(edges).
    pub fn set_model(&mut self, model: &ModelSettings) {
        todo!()
    }

    /// Costs O(1).
    pub fn set_verdict(&mut self, pair: Pair, verdict: Option<Verdict>) {
        todo!()
    }

    pub fn draw(&self) -> Draw {
        todo!()
    }

    /// The edges of A, in no set order.
    pub fn edges(&self) -> impl Iterator<Item = Pair> + '_ {
        std::iter::empty()
    }

    /// Costs O(levels) per multiplicity summed, about 100 ns. Leaves the state as it is.
    pub fn odds(&mut self, pair: Pair) -> Odds {
        todo!()
    }

    /// `levels[l][i]` is the group of item i at level l, with groups numbered from 0 without gaps.
    /// The items of a level are the groups of the one below. Ends at the first level with one
    /// group, or at the prior's top level.
    pub fn hierarchy(&self) -> Vec<Vec<u32>> {
        todo!()
    }

    /// The latent multigraph G as (source, target, multiplicity), loops included.
    pub fn multigraph(&self) -> impl Iterator<Item = (u32, u32, u32)> + '_ {
        std::iter::empty()
    }
}

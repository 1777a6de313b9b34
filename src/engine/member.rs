//! A chain in a set, awake or packed away.

use crate::data::Verdicts;
use crate::sampler::{Chain, ChainState, Target};

pub enum Member {
    Awake(Box<Chain>),
    /// Takes far less memory, and can wake under any settings and verdicts.
    Packed(ChainState),
}

impl Member {
    pub fn state(&self) -> ChainState {
        match self {
            Self::Awake(chain) => chain.state(),
            Self::Packed(state) => state.clone(),
        }
    }

    pub fn sweeps(&self) -> u64 {
        match self {
            Self::Awake(chain) => chain.sweeps(),
            Self::Packed(state) => state.sweeps,
        }
    }

    pub fn pack(&mut self) {
        if let Self::Awake(chain) = self {
            *self = Self::Packed(chain.state());
        }
    }

    pub fn wake(&mut self, target: &Target) -> Result<&mut Chain, String> {
        match self {
            Self::Awake(chain) => Ok(chain),
            Self::Packed(state) => {
                *self = Self::Awake(Box::new(Chain::restore(target, state)?));
                self.wake(target)
            }
        }
    }

    /// Costs O(1) for each verdict, and nothing for the size of the network.
    pub fn change_verdicts(&mut self, from: &Verdicts, to: &Verdicts) {
        let Self::Awake(chain) = self else { return };
        for &pair in from.keys().filter(|pair| !to.contains_key(pair)) {
            chain.set_verdict(pair, None);
        }
        for (&pair, &verdict) in to {
            if from.get(&pair) != Some(&verdict) {
                chain.set_verdict(pair, Some(verdict));
            }
        }
    }
}

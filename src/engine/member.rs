//! A chain in a set, awake or packed away.

use std::collections::BTreeMap;

use crate::data::Pair;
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

    /// Costs O(1) for each verdict and test, and nothing for the size of the network.
    pub fn change_marks(&mut self, from: &Target, to: &Target) {
        let Self::Awake(chain) = self else { return };

        for (pair, tests) in changes(&from.tests, &to.tests) {
            chain.set_tests(pair, tests);
        }
        for (pair, verdict) in changes(&from.verdicts, &to.verdicts) {
            chain.set_verdict(pair, verdict);
        }
    }
}

fn changes<T: Copy + PartialEq>(
    from: &BTreeMap<Pair, T>,
    to: &BTreeMap<Pair, T>,
) -> Vec<(Pair, Option<T>)> {
    let gone = from
        .keys()
        .filter(|pair| !to.contains_key(pair))
        .map(|&pair| (pair, None));
    let new = to
        .iter()
        .filter(|&(pair, value)| from.get(pair) != Some(value));
    gone.chain(new.map(|(&pair, &value)| (pair, Some(value))))
        .collect()
}

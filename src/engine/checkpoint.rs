//! Chains at rest, with all that they have accumulated.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::EngineError;
use crate::data::{ModelSettings, Pair, Verdicts};
use crate::posterior::{Pool, Record, Results, Reuse};
use crate::sampler::{ChainState, Target};

/// Enough to show results at once and to resume. Meant for postcard, and part of the session
/// format: its layout, and that of all it holds, must not change.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Checkpoint {
    /// The model as TOML, so that a new setting does not move the bytes that follow.
    model: String,
    verdicts: Verdicts,
    pub(super) chains: Vec<SavedChain>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct SavedChain {
    pub state: ChainState,
    pub record: Record,
}

impl Checkpoint {
    pub(super) fn new(target: &Target, chains: Vec<SavedChain>) -> Self {
        let model = toml::to_string(&target.model).expect("settings are plain values");
        Self {
            model,
            verdicts: target.verdicts.clone(),
            chains,
        }
    }

    pub fn chain_count(&self) -> usize {
        self.chains.len()
    }

    /// Checks the checkpoint, and pools its chains without sampling or fitting. Only the data come
    /// from `target`: the results carry the model and verdicts that the chains were run under.
    pub fn results(&self, target: &Target) -> Result<Results, EngineError> {
        Ok(self.pool(&self.own_target(target)?).results(Reuse::Nothing))
    }

    /// Pools runs of one posterior. Refuses repeated seeds.
    pub fn merge(checkpoints: Vec<Self>) -> Result<Self, EngineError> {
        let mut checkpoints = checkpoints.into_iter();
        let mut merged = checkpoints
            .next()
            .ok_or_else(|| damaged("there are none"))?;
        for next in checkpoints {
            if next.model()? != merged.model()? || next.verdicts != merged.verdicts {
                return Err(EngineError::DifferentPosteriors);
            }
            if let Some(&seed) = next.seeds().intersection(&merged.seeds()).next() {
                return Err(EngineError::RepeatedSeed(seed));
            }
            merged.chains.extend(next.chains);
        }
        Ok(merged)
    }

    pub(super) fn pool<'a>(&'a self, target: &'a Target) -> Pool<'a> {
        Pool::new(target, self.chains.iter().map(|chain| &chain.record))
    }

    fn seeds(&self) -> BTreeSet<u64> {
        self.chains.iter().map(|chain| chain.record.seed).collect()
    }

    fn model(&self) -> Result<ModelSettings, EngineError> {
        toml::from_str(&self.model).map_err(|_| damaged("their settings are damaged"))
    }

    /// The posterior that the chains sampled, once all is found to suit the data of `target`.
    pub(super) fn own_target(&self, target: &Target) -> Result<Target, EngineError> {
        let (data, model) = (target.data.clone(), self.model()?);
        model.check(&data).map_err(damaged)?;
        for (&pair, &verdict) in &self.verdicts {
            let Pair { source, target } = pair;
            if source.max(target) as usize >= data.node_count() || pair != data.pair(source, target)
            {
                return Err(damaged("a verdict names a pair that does not exist"));
            }
            model.check_verdict(&data, pair, verdict).map_err(damaged)?;
        }
        if self.chains.is_empty() {
            return Err(damaged("there are none"));
        }
        for chain in &self.chains {
            chain.state.check(&data).map_err(damaged)?;
        }
        match self
            .chains
            .iter()
            .find_map(|chain| chain.record.fault(&data))
        {
            Some(fault) => Err(damaged(fault)),
            None => Ok(Target {
                data,
                model,
                verdicts: self.verdicts.clone(),
            }),
        }
    }
}

fn damaged(reason: impl ToString) -> EngineError {
    EngineError::BadCheckpoint(reason.to_string())
}

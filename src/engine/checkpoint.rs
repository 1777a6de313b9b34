//! Chains at rest, with all that they have accumulated.

use std::collections::BTreeSet;

use super::EngineError;
use crate::data::{Measurements, Pair, Verdicts};
use crate::model::ModelSettings;
use crate::posterior::{Pool, Record, Results, Reuse};
use crate::sampler::{ChainState, Target};

/// Enough to show results at once and to resume.
#[derive(Clone, Debug, PartialEq)]
pub struct Checkpoint {
    pub model: ModelSettings,
    pub verdicts: Verdicts,
    pub chains: Vec<SavedChain>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SavedChain {
    pub state: ChainState,
    pub record: Record,
}

impl Checkpoint {
    pub(super) fn new(target: &Target, chains: Vec<SavedChain>) -> Self {
        Self {
            model: target.model.clone(),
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
            if next.model != merged.model || next.verdicts != merged.verdicts {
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

    /// The posterior that the chains sampled, once all is found to suit the data of `target`.
    pub(super) fn own_target(&self, target: &Target) -> Result<Target, EngineError> {
        self.check(&target.data).map_err(damaged)?;
        Ok(Target {
            data: target.data.clone(),
            model: self.model.clone(),
            verdicts: self.verdicts.clone(),
        })
    }

    /// Says why these cannot be chains on these data.
    pub fn check(&self, data: &Measurements) -> Result<(), String> {
        self.model.check(data).map_err(|error| error.to_string())?;
        for (&pair, &verdict) in &self.verdicts {
            let Pair { source, target } = pair;
            if source.max(target) as usize >= data.node_count() || pair != data.pair(source, target)
            {
                return Err("a verdict names a pair that does not exist".into());
            }
            (self.model.check_verdict(data, pair, verdict)).map_err(|error| error.to_string())?;
        }
        if self.chains.is_empty() {
            return Err("there are none".into());
        }
        self.chains.iter().try_for_each(|chain| {
            chain.state.check(data)?;
            chain
                .record
                .fault(data)
                .map_or(Ok(()), |fault| Err(fault.into()))
        })
    }
}

fn damaged(reason: impl ToString) -> EngineError {
    EngineError::BadCheckpoint(reason.to_string())
}

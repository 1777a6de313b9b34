//! Chains at rest, with all that they have accumulated.

use std::sync::Arc;

use super::EngineError;
use crate::data::{Measurements, Pair, Tests, Verdicts};
use crate::model::{ModelSettings, OwnRates};
use crate::posterior::{ErrorSums, Pool, Posterior, Record, Reuse};
use crate::sampler::{Chain, ChainState, Target};

/// Enough to show results at once and to resume.
#[derive(Clone, Debug, PartialEq)]
pub struct Checkpoint {
    pub model: ModelSettings,
    pub verdicts: Verdicts,
    pub tests: Tests,

    pub sets: Vec<SavedSet>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SavedSet {
    /// One for each track of the record.
    pub states: Vec<ChainState>,
    pub record: Record,
}

impl Checkpoint {
    pub(super) fn new(target: &Target, sets: Vec<SavedSet>) -> Self {
        Self {
            model: target.model.clone(),
            verdicts: target.verdicts.clone(),
            tests: target.tests.clone(),

            sets,
        }
    }

    pub fn chain_count(&self) -> usize {
        self.sets.iter().map(|set| set.states.len()).sum()
    }

    /// Drops the latest chains to join, and then whole sets, until no more than `chains` are left.
    pub fn keep(&mut self, chains: usize) {
        self.sets.truncate(chains);
        while self.chain_count() > chains {
            let largest = self
                .sets
                .iter_mut()
                .max_by_key(|set| set.states.len())
                .expect("there are chains");
            largest.states.pop();
            largest.record.tracks.pop();
        }
        // The chains that are left may have had no turn since the last change.
        self.sets
            .iter_mut()
            .filter(|set| !set.record.has_draws())
            .for_each(|set| set.record.mark_change());
    }

    /// For data that differ only in who made the measurements.
    pub fn forget_observers(&mut self) {
        for SavedSet { record, .. } in &mut self.sets {
            if self.model.errors.definition().own_rates == OwnRates::Observers {
                record.mark_change();
            }
            record
                .epochs
                .iter_mut()
                .for_each(|epoch| Arc::make_mut(epoch).errors = ErrorSums::default());
        }
    }

    pub fn has_estimates(&self) -> bool {
        self.sets.iter().any(|set| set.record.has_estimates())
    }

    /// Checks the checkpoint, and pools its chains without sampling. The results carry the model and
    /// verdicts that the chains were run under.
    pub fn posterior(
        &self,
        data: &Arc<Measurements>,
        asked: &[Pair],
    ) -> Result<Posterior, EngineError> {
        let target = self.own_target(data)?;
        if !self.has_estimates() {
            return Err(damaged(
                "none has sampled since the last change; resume the session first",
            ));
        }
        // A pair that some set follows has its estimate already. Any other is taken as each set's first chain sees it.
        let is_unknown =
            |&pair: &Pair| !self.sets.iter().any(|set| set.record.has_estimate_of(pair));
        let unknown: Vec<_> = asked.iter().copied().filter(is_unknown).collect();
        let mut records = Vec::new();
        for SavedSet { states, record } in &self.sets {
            let (lacking, mut record) = (record.lacking(data, &unknown), record.clone());
            if !lacking.is_empty() {
                let chain = Chain::restore(&target, &states[0]).map_err(damaged)?;
                record.extend(data, &lacking, &chain);
            }
            records.push(record);
        }
        Ok(Pool::new(&target, &records).posterior(Reuse::Nothing))
    }

    pub(super) fn pool<'a>(&'a self, target: &'a Target) -> Pool<'a> {
        Pool::new(target, self.sets.iter().map(|set| &set.record))
    }

    /// The posterior that the chains sampled, once all is found to suit these data.
    pub(super) fn own_target(&self, data: &Arc<Measurements>) -> Result<Target, EngineError> {
        self.check(data).map_err(damaged)?;
        Ok(self.target_on(data))
    }

    pub(super) fn target_on(&self, data: &Arc<Measurements>) -> Target {
        Target::new(
            data,
            self.model.clone(),
            self.verdicts.clone(),
            self.tests.clone(),
        )
    }

    /// Says why these cannot be chains on these data.
    pub fn check(&self, data: &Measurements) -> Result<(), String> {
        self.model.check(data).map_err(|error| error.to_string())?;
        if !self
            .verdicts
            .keys()
            .chain(self.tests.keys())
            .all(|&pair| data.has_pair(pair))
        {
            return Err("a verdict or a test names a pair that does not exist".into());
        }
        for &pair in self.tests.keys() {
            ModelSettings::check_possible(data, pair, "have a test")
                .map_err(|error| error.to_string())?;
        }
        for (&pair, &verdict) in &self.verdicts {
            (self.model.check_verdict(data, pair, verdict)).map_err(|error| error.to_string())?;
        }
        if self.sets.is_empty() {
            return Err("there are none".into());
        }
        for SavedSet { states, record } in &self.sets {
            if states.is_empty() || states.len() != record.tracks.len() {
                return Err("a chain lacks its state or its trace".into());
            }
            states.iter().try_for_each(|state| state.check(data))?;
            record.fault(data).map_or(Ok(()), Err)?;
        }
        Ok(())
    }
}

fn damaged(reason: impl ToString) -> EngineError {
    EngineError::BadCheckpoint(reason.to_string())
}

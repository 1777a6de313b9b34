//! Chains at rest, with all that they have accumulated.

use std::sync::Arc;

use super::EngineError;
use crate::cores;
use crate::data::{Measurements, Pair, Tests, Verdicts};
use crate::model::{ModelSettings, OwnRates};
use crate::posterior::{Briefing, ErrorSums, Pool, Record, Results, Reuse, follows_all_pairs};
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

impl SavedSet {
    /// Its record, with the pairs that are asked for as its first chains see them.
    fn with_asked(&self, target: &Target, briefing: &Briefing) -> Result<Record, String> {
        const CHAINS_ASKED: usize = 4;
        let mut record = self.record.clone();
        let is_followed = |pair: &Pair| {
            record
                .epochs
                .iter()
                .all(|epoch| epoch.tracked.candidates.binary_search(pair).is_ok())
        };
        let may_be_ruled_out =
            target.data.unlisted.is_probability() && !follows_all_pairs(&target.data);
        let lacks_row = |pair: &Pair| {
            !record.asked.contains_key(pair) && (may_be_ruled_out || !is_followed(pair))
        };
        let pairs: Vec<_> = briefing.asked.iter().copied().filter(lacks_row).collect();
        for state in self
            .states
            .iter()
            .take(CHAINS_ASKED)
            .filter(|_| !pairs.is_empty())
        {
            record.add_asked(pairs.iter().copied(), &Chain::restore(target, state)?);
        }
        Ok(record)
    }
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
    pub fn results(&self, briefing: &Briefing) -> Result<Results, EngineError> {
        let target = self.own_target(briefing.data())?;
        if !self.has_estimates() {
            return Err(damaged(
                "none has sampled since the last change; resume the session first",
            ));
        }
        let learner = &briefing.learner;
        let records = std::thread::scope(|scope| {
            if cores::available() > 1 {
                scope.spawn(|| learner.model());
            }
            let records = self
                .sets
                .iter()
                .map(|set| set.with_asked(&target, briefing))
                .collect::<Result<Vec<_>, _>>();
            records
                .inspect(|_| {
                    learner.wait();
                })
                .map_err(damaged)
        })?;
        Ok(Pool::new(&target, &records).results(Reuse::Nothing, briefing, learner.if_ready()))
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
        Target {
            data: Arc::clone(data),
            model: self.model.clone(),
            verdicts: self.verdicts.clone(),
            tests: self.tests.clone(),
        }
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
        self.sets
            .iter()
            .try_for_each(|SavedSet { states, record }| {
                if states.is_empty() || states.len() != record.tracks.len() {
                    return Err("a chain lacks its state or its trace".into());
                }
                states.iter().try_for_each(|state| state.check(data))?;
                record.fault(data).map_or(Ok(()), |fault| Err(fault.into()))
            })
    }
}

fn damaged(reason: impl ToString) -> EngineError {
    EngineError::BadCheckpoint(reason.to_string())
}

//! A chain with its record. Where a merge has folded several records into one, their chains take turns.
//!
//! A set decides everything from its own record, so its draws do not depend on any thread or on
//! any other set.

use std::sync::Arc;

use super::checkpoint::SavedSet;
use super::member::Member;
use crate::data::Pair;
use crate::posterior::{Record, Recorder, Track};
use crate::sampler::{Chain, Start, Target};

/// What it takes to start a chain and get first draws from it.
pub const SWEEPS_TO_START: u64 = 32;

pub struct Set {
    /// The posterior that its record describes.
    target: Arc<Target>,
    recorder: Recorder,
    members: Vec<Member>,
    turn: usize,
}

impl Set {
    pub fn new(target: Arc<Target>, recorder: Recorder, members: Vec<Member>) -> Self {
        Self {
            target,
            recorder,
            members,
            turn: 0,
        }
    }

    pub fn target(&self) -> &Arc<Target> {
        &self.target
    }

    pub fn record(&self) -> &Record {
        self.recorder.record()
    }

    pub fn chains(&self) -> usize {
        self.members.len()
    }

    /// The sweeps of its oldest chain.
    pub fn age(&self) -> u64 {
        self.members.first().map_or(0, Member::sweeps)
    }

    pub fn saved(&self) -> SavedSet {
        SavedSet {
            states: self.members.iter().map(Member::state).collect(),
            record: self.record().clone(),
        }
    }

    /// Retires, and hands over the networks that it kept.
    pub fn finish(&mut self) -> Vec<Vec<Pair>> {
        self.retire();
        self.recorder.take_networks()
    }

    /// Frees the memory that only sampling needs.
    pub fn retire(&mut self) {
        self.members.iter_mut().for_each(Member::pack);
        self.recorder.retire();
    }

    /// Takes up another posterior. A sweep must follow before the record is read.
    ///
    /// Verdicts and tests are a small change, and all chains go on. Another model can leave a chain stuck
    /// for good, so the chains give a first impression and then start afresh.
    pub fn adopt(&mut self, target: &Arc<Target>) {
        let before = std::mem::replace(&mut self.target, Arc::clone(target));
        if self.members.is_empty() || before.is_same_posterior(target) {
            return;
        }
        self.recorder.mark_change();
        if !before.model.samples_like(&target.model) {
            self.members.iter_mut().for_each(Member::pack);
            self.recorder.record_mut().is_carried |= target.needs_fresh_chains(&before);
        }
        for member in &mut self.members {
            member.change_marks(&before, target);
        }
    }

    pub fn follow(&mut self, pairs: &Arc<[Pair]>) -> Result<(), String> {
        let (member, target) = (self.members.get_mut(self.turn), &*self.target);
        self.recorder.follow(pairs, target, || {
            Ok(member.expect("estimates come from a chain").wake(target)?)
        })
    }

    /// The chain that should be fitted before the next sweep, if any.
    pub fn next_start(&self) -> Option<Start> {
        let record = self.recorder.record();
        (self.members.is_empty() || record.is_carried)
            .then(|| Start::dispersed(&self.target.data, record.seed, record.index, record.starts))
    }

    /// Takes a chain that was fitted under `fitted_under` in place of any others. A sweep must follow before the
    /// record is read.
    pub fn admit(&mut self, chain: Chain, fitted_under: &Target) {
        let mut member = Member::Awake(Box::new(chain));
        member.change_marks(fitted_under, &self.target);
        let record = self.recorder.record_mut();
        record.starts += 1;
        record.is_carried = false;
        record.tracks.resize(1, Track::default());
        (self.members, self.turn) = (vec![member], 0);
        if self.record().has_estimates() {
            self.recorder.mark_change();
        }
    }

    /// One step of one chain. Returns whether it ended a sweep. `seconds` tells the time for the trace.
    pub fn step(&mut self, seconds: impl Fn() -> f64) -> Result<bool, String> {
        let chain = self.members[self.turn].wake(&self.target)?;
        if !chain.step() {
            return Ok(false);
        }
        if self
            .recorder
            .observe(self.turn, chain, &self.target, seconds())
        {
            self.turn = (self.turn + 1) % self.members.len();
        }
        Ok(true)
    }
}

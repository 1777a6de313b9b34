//! A set of independent chains that take turns, and so share one record.
//!
//! A set decides everything from its own record, so its draws do not depend on any thread or on
//! any other set.

use std::sync::Arc;

use super::checkpoint::SavedSet;
use super::member::Member;
use crate::data::Pair;
use crate::posterior::{Record, Recorder, Track};
use crate::sampler::{Chain, Start, Target};

/// A lone chain that has made more sweeps stays alone: newcomers would count for little beside it.
const YOUTH: u64 = 64;
/// What it takes to start a chain and get first draws from it.
pub const SWEEPS_TO_START: u64 = 32;

pub struct Set {
    /// The posterior that its record describes.
    target: Arc<Target>,
    recorder: Recorder,
    members: Vec<Member>,
    /// A chain that settles unobserved, since the others' epochs hold draws from the posterior.
    newcomer: Option<Member>,
    turn: usize,
    /// Whether all have had a turn since the last one joined.
    is_round_over: bool,
    most_chains: usize,
}

impl Set {
    pub fn new(
        target: Arc<Target>,
        recorder: Recorder,
        members: Vec<Member>,
        most_chains: usize,
    ) -> Self {
        Self {
            target,
            recorder,
            members,
            newcomer: None,
            turn: 0,
            is_round_over: false,
            most_chains,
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

    /// How many chains it will have.
    pub fn final_size(&self) -> usize {
        match self.members.len() {
            1 if self.age() > YOUTH && self.newcomer.is_none() => 1,
            // A chain that samples its rates needs a long life to cross the ridge in p.
            present if self.target.samples_rates() => present.max(1),
            present => self.most_chains.max(present),
        }
    }

    pub fn saved(&self) -> SavedSet {
        SavedSet {
            states: self.members.iter().map(Member::state).collect(),
            record: self.record().clone(),
        }
    }

    pub fn take_networks(&mut self) -> Vec<Vec<Pair>> {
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
            self.newcomer = None;
            self.members.iter_mut().for_each(Member::pack);
            self.recorder.record_mut().is_carried = true;
        }
        for member in self.members.iter_mut().chain(&mut self.newcomer) {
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
        let has_room = self.members.len() < self.final_size() && self.newcomer.is_none();
        let is_ready = self.is_round_over && record.is_warm() && record.has_estimates();
        (self.members.is_empty() || record.is_carried || (has_room && is_ready))
            .then(|| Start::dispersed(&self.target.data, record.seed, record.index, record.starts))
    }

    /// Takes in a chain that was fitted under `fitted_under`. A sweep must follow before the record
    /// is read.
    pub fn admit(&mut self, chain: Chain, fitted_under: &Target) {
        let mut member = Member::Awake(Box::new(chain));
        member.change_marks(fitted_under, &self.target);
        let record = self.recorder.record_mut();
        record.starts += 1;
        if std::mem::take(&mut record.is_carried) || self.members.is_empty() {
            record.tracks.resize(1, Track::default());
            (self.members, self.newcomer, self.turn, self.is_round_over) =
                (vec![member], None, 0, false);
            self.recorder.mark_fresh_start();
        } else {
            self.newcomer = Some(member);
        }
    }

    /// One step of one chain. Returns whether it ended a sweep. `seconds` tells the time for the trace.
    pub fn step(&mut self, seconds: impl Fn() -> f64) -> Result<bool, String> {
        if self.record().has_estimates()
            && let Some(newcomer) = &mut self.newcomer
        {
            let newcomer = newcomer.wake(&self.target)?;
            let is_over = newcomer.step();
            if !is_over || newcomer.is_settling() {
                return Ok(is_over);
            }
            self.let_newcomer_join();
        } else if !self.members[self.turn].wake(&self.target)?.step() {
            return Ok(false);
        }
        self.recorder.plan_for(self.final_size());
        let chain = self.members[self.turn].wake(&self.target)?;
        if self
            .recorder
            .observe(self.turn, chain, &self.target, seconds())
        {
            // Backwards, so that a round begins with the newest chain.
            self.is_round_over |= self.turn == 0 && !chain.is_settling();
            self.turn = self.turn.checked_sub(1).unwrap_or(self.members.len() - 1);
        }
        Ok(true)
    }

    fn let_newcomer_join(&mut self) {
        let Some(chain) = self.newcomer.take() else {
            return;
        };
        let record = self.recorder.record_mut();
        record
            .tracks
            .push(Track::after(chain.sweeps() - 1, record.epochs.len()));
        (self.turn, self.is_round_over) = (self.members.len(), false);
        self.members.push(chain);
    }
}

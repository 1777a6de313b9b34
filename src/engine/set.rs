//! A set of chains that take turns, and the life of its members.
//!
//! A set decides everything from its own record, so its draws do not depend on any thread or on
//! any other set.

use std::sync::Arc;

use super::checkpoint::SavedSet;
use super::member::Member;
use crate::data::Pair;
use crate::posterior::{Briefing, Kept, Maturity, Record, Recorder, Region, Track, traps};
use crate::sampler::{Chain, Start, Target};

/// A lone chain that has made more sweeps stays alone: newcomers would count for little beside it.
const YOUTH: u64 = 64;
/// What it takes to start a chain and get first draws from it.
pub const SWEEPS_TO_START: u64 = 32;
/// Carried chains go on for as long as a fresh set needs to start this many.
const CHAINS_TO_TAKE_OVER: u64 = 6;
/// So many of a set's first chains may give way to later ones, if their edges differ by this share.
const MOST_SCOUTS: u8 = 4;
const LEFT_BEHIND: f64 = 0.005;
/// Chains are compared only once each has had this many sweeps in the kept epochs, on average.
const SWEEPS_TO_COMPARE: u64 = 16;

/// Why a set wants a new chain.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Vacancy {
    /// It is the first, or takes the place of all that come from another model.
    Founder,
    Newcomer,
}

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
    planned: usize,
    scouts: u8,
    /// The first sweep of the epoch at whose opening the chains were last compared.
    compared: u64,
}

impl Set {
    pub fn new(
        target: Arc<Target>,
        recorder: Recorder,
        members: Vec<Member>,
        planned: usize,
    ) -> Self {
        Self {
            target,
            compared: recorder
                .record()
                .epochs
                .last()
                .map_or(0, |open| open.first_sweep),
            recorder,
            members,
            newcomer: None,
            turn: 0,
            is_round_over: false,
            planned,
            scouts: 0,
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
            present => self.planned.max(present),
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
    /// Verdicts and tests are a small change: all chains go on. Another model can leave a chain stuck for
    /// good, so all start afresh: every other set at once, and the rest when those can take over.
    pub fn adopt(&mut self, target: &Arc<Target>) {
        let before = std::mem::replace(&mut self.target, Arc::clone(target));
        if self.members.is_empty() || before.is_same_posterior(target) {
            return;
        }
        self.recorder.mark_change();
        if before.model != target.model {
            self.newcomer = None;
            self.members.iter_mut().for_each(Member::pack);
            let (chains, record) = (self.members.len() as u64, self.recorder.record_mut());
            let lacks_groups = target.model.prior.has_groups() && !before.model.prior.has_groups();
            let goes_on = record.index % 2 == 1 && record.settled && !lacks_groups;
            record.carry(if goes_on {
                chains.min(CHAINS_TO_TAKE_OVER) * SWEEPS_TO_START
            } else {
                1
            });
        }
        for member in self.members.iter_mut().chain(&mut self.newcomer) {
            member.change_marks(&before, target);
        }
    }

    pub fn set_asked(&mut self, briefing: &Briefing) {
        self.recorder.set_asked(briefing);
    }

    /// The chain that should be fitted before the next sweep, if any.
    pub fn vacancy(&self, may_grow: bool) -> Option<(Vacancy, Start)> {
        let record = self.recorder.record();
        let start =
            || Start::dispersed(&self.target.data, record.seed, record.index, record.starts);
        if self.members.is_empty() || record.carried_until.is_some_and(|end| record.sweeps >= end) {
            return Some((Vacancy::Founder, start()));
        }
        let has_room = self.members.len() < self.final_size() && self.newcomer.is_none();
        let is_ready =
            self.is_round_over && record.maturity() == Maturity::Settled && record.has_estimates();
        if !(may_grow && has_room && is_ready) {
            return None;
        }
        let (_, latest) = record.tracks.last()?.rows.items.last()?;
        Some((Vacancy::Newcomer, start().joining(latest.draw.rates)))
    }

    /// Takes in a chain that was fitted under `fitted_under`. A sweep must follow before the record
    /// is read.
    pub fn admit(&mut self, vacancy: Vacancy, chain: Chain, fitted_under: &Target) {
        self.recorder.record_mut().starts += 1;
        let mut member = Member::Awake(Box::new(chain));
        member.change_marks(fitted_under, &self.target);
        match vacancy {
            Vacancy::Newcomer => self.newcomer = Some(member),
            Vacancy::Founder => {
                (self.members, self.newcomer) = (vec![member], None);
                (self.turn, self.is_round_over, self.scouts) = (0, false, MOST_SCOUTS);
                let record = self.recorder.record_mut();
                record.tracks.resize(1, Track::default());
                record.carried_until = None;
            }
        }
    }

    /// One sweep of one chain. `seconds` tells the time for its trace.
    pub fn sweep(&mut self, seconds: impl Fn() -> f64) -> Result<(), String> {
        if self.record().has_estimates()
            && let Some(newcomer) = &mut self.newcomer
        {
            let newcomer = newcomer.wake(&self.target)?;
            newcomer.sweep();
            if newcomer.is_settling() {
                return Ok(());
            }
            self.let_newcomer_join();
        } else {
            self.members[self.turn].wake(&self.target)?.sweep();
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
            self.drop_scout();
        }
        self.drop_trapped();
        Ok(())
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

    /// Each chain begins at the rates of the one before, so a growing set travels faster than its
    /// first chain does. That one would keep the mark of its start on the estimates for long.
    fn drop_scout(&mut self) {
        let has_all_in_view = || {
            Kept::of(self.record())
                .chains()
                .all(|chain| !chain.rows().is_empty())
        };
        if self.scouts == 0 || self.members.len() < 3 || !self.is_round_over || !has_all_in_view() {
            return;
        }
        let tracks = &self.record().tracks;
        let edges = |track: &Track| {
            track
                .rows
                .items
                .last()
                .map_or(0.0, |(_, row)| row.draw.edges as f64)
        };
        let (oldest, newest) = (edges(&tracks[0]), edges(&tracks[tracks.len() - 1]));
        if (oldest - newest).abs() > LEFT_BEHIND * newest {
            self.scouts -= 1;
            self.remove(0);
        } else {
            self.scouts = 0;
        }
    }

    fn remove(&mut self, position: usize) {
        self.recorder.record_mut().tracks.remove(position);
        self.members.remove(position);
        self.turn = self.members.len() - 1;
    }

    /// Once an epoch. A set that may grow then replaces them.
    fn drop_trapped(&mut self) {
        let record = self.recorder.record();
        let open = record.epochs.last().map_or(0, |open| open.first_sweep);
        if std::mem::replace(&mut self.compared, open) == open || self.members.len() < 3 {
            return;
        }
        let kept = Kept::of(record);
        if kept.sweeps() < SWEEPS_TO_COMPARE * self.members.len() as u64 {
            return;
        }
        let regions: Vec<_> = kept
            .chains()
            .map(|chain| Region::of([chain].into_iter()))
            .collect();
        for (position, _) in traps(&regions)
            .into_iter()
            .enumerate()
            .rev()
            .filter(|found| found.1)
        {
            self.recorder.record_mut().dropped += 1;
            self.remove(position);
        }
    }
}

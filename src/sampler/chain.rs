//! A chain as the rest of the program sees it.

use super::fit::{fit, split_faint_groups};
use super::kin::Walks;
use super::latent::{Latent, Odds};

use super::random::Random;
use super::saved::ChainState;
use super::schedule::Schedule;
use super::start::{Origin, Start};
use super::target::Target;

use super::tuning::Tuning;
use crate::data::{Pair, TestCounts, Verdict};
use crate::model::{ErrorCounts, ParameterValues, PerRate, RateLaw};

/// After this many sweeps the schedule is tuned, and stays as it is.
const SETTLING_SWEEPS: u64 = 24;
/// Rates that a chain samples are freed before the forced splits, which can then bring a high p down.
const SWEEPS_AT_STARTING_RATES: u64 = 12;
const SPLITTING_SWEEPS: [u64; 2] = [13, 17];

/// The quantities of the current state that cost O(groups) at most.
#[derive(Clone, Debug, PartialEq)]
pub struct Draw {
    pub log_posterior: f64,
    pub edges: u64,
    /// To the observed network.
    pub similarity: f64,
    pub effective_groups: f64,
    /// Absent under an error model without rates.
    pub rates: Option<PerRate<RateLaw>>,
    pub parameters: ParameterValues,
}

impl Draw {
    /// Its edges that were not observed, for p, and the observed pairs that it lacks, for q.
    pub fn errors(&self, observed: f64) -> PerRate<f64> {
        let edges = self.edges as f64;
        let kept = (self.similarity * (edges + observed) / 2.0).round();
        PerRate {
            p: edges - kept,
            q: observed - kept,
        }
    }
}

pub struct Chain {
    latent: Latent,
    schedule: Schedule,
    random: Random,
    sweeps: u64,
    origin: Origin,
    /// Whether it is told its rates.
    is_held: bool,
}

impl Chain {
    /// Fits a starting state to the observed network. `progress` gets the share done, and returns
    /// false to cancel.
    pub fn start(
        target: &Target,
        start: Start,
        progress: &mut dyn FnMut(f64) -> bool,
    ) -> Option<Self> {
        let mut random = start.random;
        let observed = target
            .data
            .observed()
            .map(|pair| (pair.source, pair.target, 1));
        let mut latent = Latent::new(target, observed, &[]);
        let walks = Walks::new(&target.data);
        fit(
            &mut latent.blocks,
            &walks,
            start.is_thorough,
            &start.is_hurried,
            &mut random,
            progress,
        )?;
        Some(Self::assemble(
            target,
            latent,
            walks,
            random,
            0,
            start.origin,
        ))
    }

    /// Goes on from a saved state, which may stem from other settings or verdicts. Refuses one
    /// that is damaged or belongs to other data, with the reason.
    pub fn restore(target: &Target, state: &ChainState) -> Result<Self, String> {
        let latent = state.latent(target)?;
        Ok(Self::assemble(
            target,
            latent,
            Walks::new(&target.data),
            state.random.clone(),
            state.sweeps,
            state.origin,
        ))
    }

    fn assemble(
        target: &Target,
        mut latent: Latent,
        walks: Walks,
        random: Random,
        sweeps: u64,
        origin: Origin,
    ) -> Self {
        // A copy of the stream, so that a state that is restored and saved again stays the same.
        let mut setup = random.clone();
        let mut schedule = Schedule::new(Tuning::USUAL, walks, &mut setup);
        if sweeps >= SETTLING_SWEEPS {
            schedule.tune(&mut latent, &mut setup);
        }
        Self {
            latent,
            schedule,
            random,
            sweeps,
            origin,
            is_held: target.held_rates().is_some(),
        }
    }

    pub fn state(&self) -> ChainState {
        ChainState::new(&self.latent, self.random.clone(), self.sweeps, self.origin)
    }

    #[cfg(test)]
    pub fn sweep(&mut self) {
        while !self.step() {}
    }

    /// For a chain that has yet to sweep.
    #[cfg(test)]
    pub(super) fn in_steps_of(mut self, pairs_in_a_step: usize) -> Self {
        let tuning = Tuning {
            pairs_in_a_step,
            ..Tuning::USUAL
        };
        self.schedule = Schedule::new(tuning, Walks::new(&self.latent.data), &mut self.random);
        self
    }

    /// Goes on with a sweep, which is one round of every kind of move. Returns whether it is over. The chain may
    /// be read, saved and changed between steps.
    pub fn step(&mut self) -> bool {
        let is_pinned = !self.is_held && self.sweeps < SWEEPS_AT_STARTING_RATES;
        let mut splitting_sweeps = SPLITTING_SWEEPS
            .iter()
            .take(self.origin.forced_splits.into());
        let forces_splits = self.has_groups() && splitting_sweeps.any(|&at| at == self.sweeps);

        if is_pinned {
            self.latent.errors.hold_rates(Some(self.origin.rates));
        }
        let is_over = (self.schedule).step(&mut self.latent, forces_splits, &mut self.random);
        if is_pinned {
            self.latent.errors.hold_rates(None);
        }
        self.sweeps += u64::from(is_over);
        if is_over && self.sweeps == SETTLING_SWEEPS {
            if self.has_groups() {
                // Noise can hide from the fit a division that shows once the edges are sifted.
                split_faint_groups(&mut self.latent.blocks, &mut self.random, &mut || true);
            }
            self.schedule.tune(&mut self.latent, &mut self.random);
        }
        is_over
    }

    /// True in the first sweeps, while the chain leaves its start and the mix of moves is tuned.
    /// Those states are not draws from the posterior.
    pub fn is_settling(&self) -> bool {
        self.sweeps < SETTLING_SWEEPS
    }

    pub fn sweeps(&self) -> u64 {
        self.sweeps
    }

    fn has_groups(&self) -> bool {
        self.latent.blocks.form().free_levels > 0
    }

    /// Costs O(1).
    pub fn set_verdict(&mut self, pair: Pair, verdict: Option<Verdict>) {
        self.latent.set_verdict(pair, verdict);
    }

    pub fn set_tests(&mut self, pair: Pair, tests: Option<TestCounts>) {
        self.latent.set_tests(pair, tests);
    }

    pub fn draw(&self) -> Draw {
        let errors = &self.latent.errors;
        Draw {
            log_posterior: self.latent.ln_posterior(),
            edges: errors.edges(),
            similarity: errors.similarity(),
            effective_groups: self.latent.blocks.effective_groups(),
            rates: errors.rates(),
            parameters: errors.parameters(),
        }
    }

    /// Of each observer, and last of the tests. Empty if there are neither.
    pub fn error_counts(&self) -> Vec<PerRate<ErrorCounts>> {
        self.latent.errors.error_counts(self.edges())
    }

    /// The pairs on which A differs from the observed network, in order.
    pub fn departures(&self) -> Vec<Pair> {
        let seen = self
            .latent
            .data
            .listed
            .iter()
            .map(|listed| listed.1.is_observed());
        let links = self.latent.blocks.graph().links().iter();
        let mut pairs: Vec<_> = (links.zip(seen.chain(std::iter::repeat(false))))
            .filter(|&(link, seen)| (link.multiplicity > 0) != seen && link.source != link.target)
            .map(|(link, _)| link.pair())
            .collect();
        pairs.sort_unstable();
        pairs
    }

    /// The edges of A, in no set order.
    pub(super) fn edges(&self) -> impl Iterator<Item = Pair> + '_ {
        let links = self.latent.blocks.graph().links().iter();
        links
            .filter(|link| link.multiplicity > 0 && link.source != link.target)
            .map(|link| link.pair())
    }

    /// Costs O(levels) for each multiplicity that it sums over.
    pub fn odds(&self, pair: Pair) -> Odds {
        self.latent.odds(pair)
    }

    /// `levels[l][i]` is the group of item i at level l, with groups numbered from 0 without gaps.
    /// The items of a level are the groups of the one below. Ends at the first level with one
    /// group, or at the prior's top level.
    pub fn hierarchy(&self) -> Vec<Vec<u32>> {
        self.latent.blocks.hierarchy()
    }
}

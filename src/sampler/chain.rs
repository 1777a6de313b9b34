//! A chain as the rest of the program sees it.

use super::fit::{fit, split_faint_groups};
use super::kin::Walks;
use super::latent::{Latent, Odds, Target};
use super::likely_pairs::likeliest_pairs;
use super::random::Random;
use super::saved::ChainState;
use super::schedule::Schedule;
use super::tuning::Tuning;
use crate::data::{Measurements, Pair, Verdict};
use crate::model::{ModelSettings, ParameterValues, PerRate, RateLaw};

/// For this many sweeps the error rates are held at the chain's starting values.
const HELD_SWEEPS: u64 = 12;
/// After this many the schedule is tuned, and stays as it is.
const SETTLING_SWEEPS: u64 = 24;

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

pub struct Chain {
    latent: Latent,
    schedule: Schedule,
    random: Random,
    sweeps: u64,
    starting_rates: PerRate<f64>,
}

impl Chain {
    /// Fits a starting state. Chain `index` of a seed has its own random stream and its own
    /// starting error rates. `progress` gets the share done, and returns false to cancel.
    pub fn start(
        target: &Target,
        seed: u64,
        index: usize,
        progress: &mut dyn FnMut(f64) -> bool,
    ) -> Option<Self> {
        let mut random = Random::new(seed, index);
        let observed = target
            .data
            .observed()
            .map(|pair| (pair.source, pair.target, 1));
        let mut latent = Latent::new(target, observed, &[]);
        let walks = Walks::new(&target.data);
        fit(&mut latent.blocks, &walks, &mut random, progress)?;
        Some(Self::assemble(
            latent,
            walks,
            random,
            0,
            starting_rates(&target.data, index),
        ))
    }

    /// Goes on from a saved state, which may stem from other settings or verdicts. Refuses one
    /// that is damaged or belongs to other data, with the reason.
    pub fn restore(target: &Target, state: &ChainState) -> Result<Self, String> {
        let latent = state.latent(target)?;
        Ok(Self::assemble(
            latent,
            Walks::new(&target.data),
            state.random.clone(),
            state.sweeps,
            state.starting_rates,
        ))
    }

    fn assemble(
        mut latent: Latent,
        walks: Walks,
        random: Random,
        sweeps: u64,
        starting_rates: PerRate<f64>,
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
            starting_rates,
        }
    }

    pub fn state(&self) -> ChainState {
        ChainState::new(
            &self.latent,
            self.random.clone(),
            self.sweeps,
            self.starting_rates,
        )
    }

    /// One round of every kind of move.
    pub fn sweep(&mut self) {
        let held = self.sweeps < HELD_SWEEPS;
        if held {
            self.latent.errors.hold_rates(Some(self.starting_rates));
        }
        self.schedule.sweep(&mut self.latent, &mut self.random);
        if held {
            self.latent.errors.hold_rates(None);
        }
        self.sweeps += 1;
        if self.sweeps == SETTLING_SWEEPS {
            if self.latent.blocks.form().free_levels > 0 {
                // Noise can hide from the fit a division that shows once the edges are sifted.
                split_faint_groups(&mut self.latent.blocks, &mut self.random, &mut || true);
            }
            self.schedule.tune(&mut self.latent, &mut self.random);
        }
    }

    /// True in the first sweeps, while the error rates are held and the mix of moves is tuned.
    /// Those states are not draws from the posterior.
    pub fn is_settling(&self) -> bool {
        self.sweeps < SETTLING_SWEEPS
    }

    /// Goes on from the current state under other settings. Costs O(edges), or a new fit where a
    /// prior with groups follows one without: moves alone may never find the groups.
    pub fn set_model(&mut self, model: &ModelSettings) {
        let had_groups = self.latent.blocks.form().free_levels > 0;
        self.latent.set_model(model);
        if !had_groups {
            fit(
                &mut self.latent.blocks,
                &Walks::new(&self.latent.data),
                &mut self.random,
                &mut |_| true,
            );
        }
    }

    /// Costs O(1).
    pub fn set_verdict(&mut self, pair: Pair, verdict: Option<Verdict>) {
        self.latent.pin(pair, verdict);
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

    /// The edges of A, in no set order.
    pub fn edges(&self) -> impl Iterator<Item = Pair> + '_ {
        let links = self.latent.blocks.graph().links().iter();
        links
            .filter(|link| link.multiplicity > 0 && link.source != link.target)
            .map(|link| Pair {
                source: link.source,
                target: link.target,
            })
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

    /// About the `count` unlisted pairs that the state favours most.
    pub fn likeliest_pairs(&self, count: usize) -> Vec<Pair> {
        likeliest_pairs(&self.latent.blocks, &self.latent.data, count)
    }
}

/// Spreads the chains along the ridge on which p and the number of edges grow together, so that
/// R-hat can see it. The rate q is the one that would keep the observed density.
fn starting_rates(data: &Measurements, index: usize) -> PerRate<f64> {
    const MISS_RATES: [f64; 8] = [0.002, 0.6, 0.25, 0.05, 0.45, 0.12, 0.35, 0.02];
    let p = MISS_RATES[index % MISS_RATES.len()];
    let observed = data.observed().count().max(1) as f64;
    let non_edges = (data.possible_pairs() as f64 - observed).max(1.0);
    // Staying under 1 − p keeps edges likelier to be seen than non-edges.
    let q = (p * observed / non_edges).min((1.0 - p) / 4.0);
    PerRate { p, q }
}

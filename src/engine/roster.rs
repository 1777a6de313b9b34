//! How many chains a run has. It follows from the options, and never from the machine.

use super::options::{Limit, Options};
use crate::data::Measurements;

/// What a run that is counted in sweeps gets.
pub const FEWEST_CHAINS: usize = 2;
/// What any other gets.
const SETS: usize = 4;

/// Beyond this size times the sets, a run in sweeps finishes some sets before it starts others.
const RESIDENT_SIZE: usize = 4_000_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Roster {
    pub new_sets: usize,
    /// Of each chain.
    pub sweeps: Option<f64>,
    pub priority: Priority,
}

/// Which sets get the threads while some have not started.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Priority {
    /// All start as soon as they can.
    Abreast,
    /// Those that have started first get as far as a usable answer.
    SettleFirst,
    /// Those that have started first finish, and give up their memory.
    FinishFirst,
}

impl Roster {
    /// `saved` has the number of chains in each saved set.
    pub fn new(data: &Measurements, saved: &[usize], options: &Options) -> Self {
        let size = (data.node_count() + data.listed.len()).max(1);
        let saved_chains: usize = saved.iter().sum();
        let (sweeps, has_deadline) = match options.limit {
            Limit::Checks => (None, false),
            Limit::Budget { sweeps, deadline } => {
                (sweeps.map(|sweeps| sweeps as f64), deadline.is_some())
            }
        };
        if options.chains.is_none() && sweeps.is_none() {
            return Self {
                new_sets: SETS.saturating_sub(saved.len()),

                sweeps,
                priority: Priority::SettleFirst,
            };
        }
        let chains = options.chains.unwrap_or(FEWEST_CHAINS).max(1);
        let new_sets = chains.saturating_sub(saved_chains);
        // Chains that the user did not ask for must not make a number of sweeps take longer.
        let share = match options.chains {
            Some(_) => 1.0,
            None => chains as f64 / saved_chains.max(chains) as f64,
        };
        let is_crowded = (saved.len() + new_sets) * size > RESIDENT_SIZE;
        Self {
            new_sets,

            sweeps: sweeps.map(|sweeps| sweeps * share),
            priority: if is_crowded && sweeps.is_some() && !has_deadline {
                Priority::FinishFirst
            } else {
                Priority::Abreast
            },
        }
    }
}

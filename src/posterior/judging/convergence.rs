//! Whether the answer is stable, and whether the chains have converged.

use crate::posterior::pooling::{Agreement, ESS_NEEDED, Mixing, RetainedSet, Summary, chains_of};
use crate::posterior::quantity::Quantity;

/// The quantities that must meet the strict limits for the checks to pass.
const STRICTLY_CHECKED: [Quantity; 3] = [Quantity::Edges, Quantity::P, Quantity::Q];
/// With fewer kept sweeps than this, a lone chain has not shown where its warm-up ends. Chains that
/// join a set have warmed up unobserved.
const FIRST_SWEEPS: u64 = 24;

/// How far the chains have come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    WarmingUp,
    TooFewDraws,
    ChainsDisagree,
    /// Every estimate has a low R-hat, and a Monte Carlo error well under its sd.
    Stable,
    /// Stable, with the strict limits met too, and no dispute on the edge probabilities.
    ChecksPass,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Convergence {
    pub stage: Stage,
    /// The quantity that stands most in the way of the next stage.
    pub worst: Option<(Quantity, Summary)>,
    pub groups: Option<Summary>,
    /// Absent with one set.
    pub probabilities: Option<Agreement>,
    pub chains: usize,
    /// Chains that are still starting up, and do not count yet.
    pub waiting: usize,
}

impl Convergence {
    pub fn new(
        sets: &[RetainedSet],
        summaries: &[(Quantity, Summary)],
        probabilities: Option<Agreement>,
        waiting: usize,
    ) -> Self {
        let badness = |(_, summary): &&(Quantity, Summary)| {
            let figure = match summary.mixing {
                Mixing::Disagree => summary.rhat,
                _ => summary.ess.map(f64::recip),
            };
            (summary.mixing, figure.map_or(0, f64::to_bits))
        };
        let stands_in_the_way = |(quantity, summary): &&(Quantity, Summary)| {
            summary.mixing > Mixing::Stable || STRICTLY_CHECKED.contains(quantity)
        };
        let worst = summaries
            .iter()
            .filter(stands_in_the_way)
            .max_by_key(badness)
            .copied();
        let is_warm = |set: &RetainedSet| {
            set.record.is_warm() && (set.chains().count() > 1 || set.sweeps() >= FIRST_SWEEPS)
        };
        let sweeps: u64 = sets.iter().map(RetainedSet::sweeps).sum();
        let chains = chains_of(sets).count();
        let stage = match worst.map_or(Mixing::Constant, |worst| worst.1.mixing) {
            _ if !sets.iter().any(is_warm) => Stage::WarmingUp,
            Mixing::Disagree => Stage::ChainsDisagree,
            Mixing::TooFewDraws => Stage::TooFewDraws,
            // One chain cannot show that another start would end elsewhere.
            Mixing::Stable if chains == 1 => Stage::TooFewDraws,
            Mixing::Stable => Stage::Stable,
            // A quantity that seldom changes looks constant in a short run.
            _ if (sweeps as f64) < ESS_NEEDED => Stage::TooFewDraws,
            _ if probabilities.is_some_and(|found| !found.is_broad()) => Stage::Stable,
            _ => Stage::ChecksPass,
        };
        let groups = summaries
            .iter()
            .find(|each| each.0 == Quantity::EffectiveGroups);
        Self {
            stage,
            worst,
            groups: groups.map(|each| each.1),
            probabilities,
            chains,
            waiting,
        }
    }

    pub fn passed(&self) -> bool {
        self.stage == Stage::ChecksPass
    }

    /// Whether a much longer run would leave every mean within half of its sd.
    pub fn is_stable(&self) -> bool {
        matches!(self.stage, Stage::Stable | Stage::ChecksPass)
    }

    /// How far the chains have come on the number of groups alone.
    pub fn stage_of_groups(&self) -> Stage {
        match self.groups.map_or(Mixing::Constant, |groups| groups.mixing) {
            _ if self.stage == Stage::WarmingUp => Stage::WarmingUp,
            Mixing::Disagree => Stage::ChainsDisagree,
            Mixing::TooFewDraws => Stage::TooFewDraws,
            Mixing::Stable => Stage::Stable,
            _ => Stage::ChecksPass,
        }
    }

    /// The share of the top missing edges that another seed is expected to give.
    pub fn repeatability(&self) -> Option<f64> {
        self.probabilities.map(|found| found.repeatability)
    }
}

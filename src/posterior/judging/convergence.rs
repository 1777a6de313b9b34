//! Whether the answer is stable, and whether the chains have converged.

use crate::posterior::pooling::{
    Agreement, ESS_NEEDED, Estimate, Mixing, RetainedSet, Summary, chains_of,
};
use crate::posterior::quantity::Quantity;
use crate::sampler::Target;

/// The quantities that must meet the strict limits for the checks to pass.
const STRICTLY_CHECKED: [Quantity; 3] = [Quantity::Edges, Quantity::P, Quantity::Q];
/// Those that tell whether the groups have settled. They are judged apart from the estimates.
const OF_GROUPS: [Quantity; 2] = [Quantity::EffectiveGroups, Quantity::LogPosterior];
/// With fewer kept sweeps than this, a lone chain has not shown where its warm-up ends.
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
    /// The same two for the groups.
    pub stage_of_groups: Stage,
    pub worst_of_groups: Option<(Quantity, Summary)>,
    /// Absent with one set.
    pub probabilities: Option<Agreement>,
    pub chains: usize,
    /// Chains that are still starting up, and do not count yet.
    pub waiting: usize,
}

impl Convergence {
    pub fn new(
        target: &Target,
        sets: &[RetainedSet],
        estimates: &[Estimate],
        probabilities: Option<Agreement>,
        waiting: usize,
    ) -> Self {
        let summaries = estimates.iter().map(|each| (each.quantity, each.posterior));
        let badness = |(_, summary): &(Quantity, Summary)| {
            let figure = match summary.mixing {
                Mixing::Disagree => summary.rhat,
                _ => summary.ess.map(f64::recip),
            };
            (summary.mixing, figure.map_or(0, f64::to_bits))
        };
        let bears_on_estimates = |quantity: Quantity| match quantity {
            Quantity::Rate(_) | Quantity::Parameter(_) => target.samples_rates(),
            Quantity::Edges | Quantity::Similarity => !target.counts_edges_directly(),
            _ => target.is_paper() && !OF_GROUPS.contains(&quantity),
        };
        let stands_in_the_way = |(quantity, summary): &(Quantity, Summary)| {
            bears_on_estimates(*quantity)
                && (summary.mixing > Mixing::Stable || STRICTLY_CHECKED.contains(quantity))
        };
        let worst = summaries
            .clone()
            .filter(stands_in_the_way)
            .max_by_key(badness);
        let of_groups = summaries.filter(|each| OF_GROUPS.contains(&each.0));
        let worst_of_groups = of_groups.max_by_key(badness);
        let is_warm = |set: &RetainedSet| {
            set.record.is_warm() && (set.chains().count() > 1 || set.sweeps() >= FIRST_SWEEPS)
        };
        let sweeps: u64 = sets.iter().map(RetainedSet::sweeps).sum();
        let chains = chains_of(sets).count();
        let judged = |worst: Option<(Quantity, Summary)>| match worst
            .map_or(Mixing::Direct, |worst| worst.1.mixing)
        {
            _ if !sets.iter().any(is_warm) => Stage::WarmingUp,
            Mixing::Disagree => Stage::ChainsDisagree,
            Mixing::TooFewDraws => Stage::TooFewDraws,
            // One chain cannot show that another start would end elsewhere.
            Mixing::Stable if chains == 1 => Stage::TooFewDraws,
            Mixing::Stable => Stage::Stable,
            Mixing::Direct if (sweeps as f64) < ESS_NEEDED => Stage::Stable,
            // A quantity that seldom changes looks constant in a short run.
            _ if (sweeps as f64) < ESS_NEEDED => Stage::TooFewDraws,
            _ => Stage::ChecksPass,
        };
        let stage = match judged(worst) {
            Stage::ChecksPass if probabilities.is_some_and(|found| !found.is_broad()) => {
                Stage::Stable
            }
            stage => stage,
        };
        Self {
            stage,
            worst,
            stage_of_groups: judged(worst_of_groups),
            worst_of_groups,
            probabilities,
            chains,
            waiting,
        }
    }

    pub fn passed(&self) -> bool {
        self.stage == Stage::ChecksPass
    }

    /// Whether a much longer run would leave every mean within half of its sd. The groups may still be unsettled.
    pub fn is_stable(&self) -> bool {
        self.stage.is_stable()
    }

    pub fn leaves_nothing_open(&self) -> bool {
        self.passed() && self.stage_of_groups.is_stable()
    }
}

impl Stage {
    pub fn is_stable(self) -> bool {
        matches!(self, Self::Stable | Self::ChecksPass)
    }
}

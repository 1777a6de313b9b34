//! Whether the chains have converged, and whether their answer is stable.

use super::steadiness::{Unsteady, unsteady};
use crate::posterior::pooling::{
    Agreement, ESS_NEEDED, Kept, Mixing, RHAT_FAR, Summary, chains_of,
};
use crate::posterior::quantity::Quantity;

/// The quantities that must mix for the checks to pass.
const CHECKED: [Quantity; 3] = [Quantity::Edges, Quantity::P, Quantity::Q];
/// The share of the top of the list that must repeat in a stable answer.
pub const REPEATS_ENOUGH: f64 = 0.8;
/// With fewer kept sweeps than this, a set has not shown where its warm-up ends.
const FIRST_SWEEPS: u64 = 24;

/// How far the chains have come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    WarmingUp,
    TooFewDraws,
    ChainsDisagree,
    ChecksPass,
}

/// The checks on edges, p, q and the edge probabilities, and beside them those on the groups.
#[derive(Clone, Debug, PartialEq)]
pub struct Convergence {
    pub stage: Stage,
    pub estimates: Check,
    pub groups: Check,
    /// Absent with one set.
    pub probabilities: Option<Agreement>,
    /// The first of edges, p and q that another run, or a longer one, might not repeat.
    pub unsteady: Option<Unsteady>,
    pub absent: Absent,
}

/// The chains that do not count, or not for good.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Absent {
    /// They might still disagree with the rest.
    pub settling: usize,
    /// They come from the model before, and will start afresh.
    pub carried: usize,
    pub trapped: usize,
}

impl Convergence {
    pub fn new(
        sets: &[Kept],
        summary: impl Fn(Quantity) -> Option<Summary>,
        probabilities: Option<Agreement>,
        absent: Absent,
    ) -> Self {
        let estimates = Check::new(sets, &CHECKED, &summary);
        let is_disputed = probabilities.is_some_and(|found| !found.is_broad());
        let stage = match estimates.stage {
            _ if absent.settling + absent.carried > 0 => Stage::WarmingUp,
            Stage::WarmingUp => Stage::WarmingUp,
            _ if absent.trapped > 0 => Stage::ChainsDisagree,
            Stage::ChecksPass if is_disputed => Stage::ChainsDisagree,
            stage => stage,
        };
        let mut compared = CHECKED.into_iter().filter(|_| sets.len() > 1);
        Self {
            stage,
            estimates,
            groups: Check::new(sets, &[Quantity::EffectiveGroups], &summary),
            probabilities,
            unsteady: compared.find_map(|quantity| unsteady(sets, quantity)),
            absent,
        }
    }

    pub fn passed(&self) -> bool {
        self.stage == Stage::ChecksPass
    }

    /// The share of the top missing edges that another seed is expected to give.
    pub fn repeatability(&self) -> Option<f64> {
        self.probabilities.map(|found| found.repeatability)
    }

    /// Whether the lists and the estimates repeat well enough to act on. That follows from passing,
    /// since a list that then still changes is one of ties.
    pub fn is_stable(&self) -> bool {
        let repeats = self
            .repeatability()
            .is_some_and(|share| share >= REPEATS_ENOUGH);
        self.passed() || (self.stage != Stage::WarmingUp && self.unsteady.is_none() && repeats)
    }
}

/// The checks on some quantities, and the one that fares worst.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Check {
    pub stage: Stage,
    pub worst: Option<(Quantity, Summary)>,
    pub chains: usize,
}

impl Check {
    fn new(
        sets: &[Kept],
        quantities: &[Quantity],
        summary: impl Fn(Quantity) -> Option<Summary>,
    ) -> Self {
        let badness = |summary: &Summary| match summary.mixing {
            Mixing::Constant => (0, 0.0),
            Mixing::Good => (1, -summary.ess.unwrap_or(0.0)),
            Mixing::TooFewDraws => (2, -summary.ess.unwrap_or(0.0)),
            Mixing::Disagree => (3, summary.rhat.unwrap_or(0.0)),
            Mixing::DifferentModes => (4, summary.rhat.unwrap_or(0.0)),
        };
        let summaries = quantities
            .iter()
            .filter_map(|&quantity| Some((quantity, summary(quantity)?)));
        let worst = summaries.max_by(|a, b| {
            let (a, b) = (badness(&a.1), badness(&b.1));
            a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))
        });
        let is_young = sets.iter().any(|set| set.sweeps() < FIRST_SWEEPS);
        let is_drifting = sets.iter().all(|set| set.cut_to_the_limit)
            && worst.is_some_and(|worst| worst.1.rhat > Some(RHAT_FAR));
        let sweeps: u64 = sets.iter().map(Kept::sweeps).sum();
        let stage = match worst.map_or(Mixing::Constant, |worst| worst.1.mixing) {
            _ if is_young => Stage::WarmingUp,
            Mixing::TooFewDraws | Mixing::Disagree if is_drifting => Stage::WarmingUp,
            Mixing::Disagree | Mixing::DifferentModes => Stage::ChainsDisagree,
            // A quantity that seldom changes looks constant in a short run.
            Mixing::Constant if (sweeps as f64) < ESS_NEEDED => Stage::TooFewDraws,
            Mixing::TooFewDraws => Stage::TooFewDraws,
            Mixing::Constant | Mixing::Good => Stage::ChecksPass,
        };
        Self {
            stage,
            worst,
            chains: chains_of(sets).count(),
        }
    }

    pub fn mixing(&self) -> Mixing {
        self.worst.map_or(Mixing::Constant, |worst| worst.1.mixing)
    }
}

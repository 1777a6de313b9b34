//! Whether the chains have converged.

use crate::posterior::pooling::{
    ESS_NEEDED, Estimate, Kept, Mixing, RHAT_FAR, Sample, Summary, summary_of,
};
use crate::posterior::quantity::Quantity;
use crate::posterior::ranking::Ranking;

/// The quantities that must mix for the checks to pass.
const CHECKED: [Quantity; 3] = [Quantity::Edges, Quantity::P, Quantity::Q];
/// With fewer kept sweeps than this, a chain has not shown where its warm-up ends.
const FIRST_SWEEPS: u64 = 24;

/// How far the chains have come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    WarmingUp,
    TooFewDraws,
    ChainsDisagree,
    ChecksPass,
}

/// The checks on edges, p and q, and beside them those on the groups and the edge probabilities.
#[derive(Clone, Debug, PartialEq)]
pub struct Convergence {
    pub stage: Stage,
    pub estimates: Check,
    pub groups: Check,
    /// Absent with one chain.
    pub probabilities: Option<Agreement>,
    /// A chain that has not joined in yet might still disagree with the rest.
    pub awaits_chain: bool,
}

/// How far the chains agree on the edge probabilities.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Agreement {
    pub widest_gap: f64,
    pub disputed: usize,
    pub pairs: usize,
}

impl Convergence {
    pub fn new(
        chains: &[Kept],
        estimates: &[Estimate],
        ranking: &Ranking,
        awaits_chain: bool,
    ) -> Self {
        let summary = |quantity| summary_of(estimates, quantity);
        let check = Check::new(chains, &CHECKED, summary);
        Self {
            stage: if awaits_chain {
                Stage::WarmingUp
            } else {
                check.stage
            },
            estimates: check,
            groups: Check::new(chains, &[Quantity::EffectiveGroups], summary),
            probabilities: ranking.widest_gap.map(|widest_gap| Agreement {
                widest_gap,
                disputed: ranking.disputed,
                pairs: ranking.pairs.len(),
            }),
            awaits_chain,
        }
    }

    pub fn passed(&self) -> bool {
        self.stage == Stage::ChecksPass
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
    /// The checks on edges, p and q, from the traces alone.
    pub fn of_traces(chains: &[Kept]) -> Self {
        Self::new(chains, &CHECKED, |quantity| {
            Sample::new(chains, usize::MAX, |chain| chain.values(quantity))
                .map(|sample| sample.summary())
        })
    }

    fn new(
        chains: &[Kept],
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
        let is_young = chains
            .iter()
            .any(|chain| !chain.record.settled || chain.sweeps() < FIRST_SWEEPS);
        let is_drifting = chains.iter().all(|chain| chain.cut_to_the_limit)
            && worst.is_some_and(|worst| worst.1.rhat > Some(RHAT_FAR));
        let sweeps: u64 = chains.iter().map(Kept::sweeps).sum();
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
            chains: chains.len(),
        }
    }

    pub fn mixing(&self) -> Mixing {
        self.worst.map_or(Mixing::Constant, |worst| worst.1.mixing)
    }
}

//! One verdict on the chains, in plain words.

use super::estimate::{ESS_NEEDED, RHAT_FAR, RHAT_LIMIT, Sample};
use super::ranking::DISPUTE;
use super::record::Kept;
use super::{Mixing, Quantity, Ranking, Summary};

/// The quantities that must mix for the checks to pass.
const CHECKED: [Quantity; 3] = [Quantity::Edges, Quantity::P, Quantity::Q];
/// With fewer kept sweeps than this, a chain has not shown where its warm-up ends.
const FIRST_SWEEPS: u64 = 24;
const KEEP_SAMPLING: &str = "Keep sampling.";

/// How far the chains have come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    WarmingUp,
    TooFewDraws,
    ChainsDisagree,
    ChecksPass,
}

impl Stage {
    pub fn label(self) -> &'static str {
        match self {
            Self::WarmingUp => "warming up",
            Self::TooFewDraws => "too few draws",
            Self::ChainsDisagree => "chains disagree",
            Self::ChecksPass => "checks pass",
        }
    }
}

/// The verdict on edges, p and q, and beside it those on the groups and the edge probabilities.
#[derive(Clone, Debug, PartialEq)]
pub struct Convergence {
    pub stage: Stage,
    /// A sentence that names the worst quantity, with its figures.
    pub reason: String,
    /// A sentence that says what to do.
    pub next_step: String,
    /// The verdict on `effective_groups`.
    pub groups_stage: Stage,
    /// A sentence.
    pub groups: String,
    /// A sentence on whether the chains agree on the edge probabilities.
    pub probabilities: String,
}

impl Convergence {
    pub fn passed(&self) -> bool {
        self.stage == Stage::ChecksPass
    }
}

/// The checks on some quantities, and the one that fares worst.
pub(super) struct Check {
    pub stage: Stage,
    worst: Option<(Quantity, Summary)>,
    chains: usize,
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

    fn mixing(&self) -> Mixing {
        self.worst.map_or(Mixing::Constant, |worst| worst.1.mixing)
    }

    /// As in "p (R-hat 1.032, ESS 96)".
    fn figures(&self) -> String {
        let Some((quantity, summary)) = self.worst else {
            return String::new();
        };
        let name = quantity.name().replace('_', " ");
        match summary.rhat.zip(summary.ess) {
            Some((rhat, ess)) => format!("{name} (R-hat {rhat:.3}, ESS {ess:.0})"),
            None => name,
        }
    }

    fn reason(&self) -> String {
        let figures = self.figures();
        let subject = if self.chains == 1 {
            "The two halves of the chain"
        } else {
            "The chains"
        };
        match (self.stage, self.mixing()) {
            (Stage::WarmingUp, _) => "Warm-up is not over, so the estimates are only a first impression.".into(),
            (Stage::TooFewDraws, Mixing::Constant) => "Edges, p and q have not varied yet, but the run is too short to call them constant.".into(),
            (Stage::TooFewDraws, _) => format!("There are too few independent draws of {figures}; the checks need R-hat under {RHAT_LIMIT} and an ESS of {ESS_NEEDED}."),
            (Stage::ChainsDisagree, Mixing::DifferentModes) => format!("The chains sit in different modes of {figures}."),
            (Stage::ChainsDisagree, _) => format!("{subject} disagree on {figures}."),
            (Stage::ChecksPass, Mixing::Constant) => "Edges, p and q are constant, so there is nothing to check.".into(),
            (Stage::ChecksPass, _) => format!("{subject} agree on edges, p and q; the slowest is {figures}."),
        }
    }

    fn next_step(&self) -> &'static str {
        match (self.stage, self.mixing()) {
            (Stage::WarmingUp | Stage::TooFewDraws, _) => KEEP_SAMPLING,
            (Stage::ChainsDisagree, Mixing::DifferentModes) => {
                "The data allow more than one answer: compare the traces, and put what you know of p and q in their priors."
            }
            (Stage::ChainsDisagree, _) => {
                "Keep sampling; if it lasts, put what you know of p and q in their priors."
            }
            (Stage::ChecksPass, _) if self.chains == 1 => {
                "One chain makes a weak check: run two or more to be sure."
            }
            (Stage::ChecksPass, _) => {
                "The estimates can be used; more sampling only shrinks their errors."
            }
        }
    }

    fn on_groups(&self) -> String {
        let figures = self.figures();
        match (self.stage, self.mixing()) {
            (Stage::WarmingUp, _) => "The groups are still taking shape.".into(),
            (_, Mixing::Constant) => "The number of groups is constant.".into(),
            (Stage::TooFewDraws, _) => format!("There are too few independent draws of {figures}."),
            (Stage::ChainsDisagree, _) => format!(
                "The chains disagree on {figures}: the network has several good partitions, so take the groups as one of them."
            ),
            (Stage::ChecksPass, _) => format!("The checks pass on {figures}."),
        }
    }
}

impl Convergence {
    pub(super) fn new(
        chains: &[Kept],
        summary: impl Fn(Quantity) -> Option<Summary>,
        ranking: &Ranking,
    ) -> Self {
        let check = Check::new(chains, &CHECKED, &summary);
        let groups = Check::new(chains, &[Quantity::EffectiveGroups], &summary);
        Self {
            stage: check.stage,
            reason: check.reason(),
            next_step: check.next_step().into(),
            groups_stage: groups.stage,
            groups: groups.on_groups(),
            probabilities: on_probabilities(ranking),
        }
    }

    /// A chain that has not joined in yet might still disagree with the rest.
    pub(super) fn await_chain(&mut self) {
        self.stage = Stage::WarmingUp;
        self.reason =
            "Not every chain has finished starting up, and the estimates come from the others."
                .into();
        self.next_step = KEEP_SAMPLING.into();
    }
}

fn on_probabilities(ranking: &Ranking) -> String {
    let (disputed, all) = (ranking.disputed, ranking.pairs.len());
    match ranking.widest_gap {
        None => "With one chain, the edge probabilities cannot be compared between chains.".into(),
        Some(gap) if disputed == 0 => format!(
            "The chains agree on every edge probability to within {:.3}.",
            gap.max(0.001)
        ),
        Some(_) if disputed * 100 <= all => format!(
            "The chains agree to within {DISPUTE} on all but {disputed} of {all} edge probabilities."
        ),
        Some(_) => format!(
            "The chains differ by more than {DISPUTE} on {disputed} of {all} edge probabilities."
        ),
    }
}

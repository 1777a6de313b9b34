//! The convergence checks in plain words.

use crate::forecast::{Results, TOP};
use crate::posterior::{
    Agreement, Convergence, DISPUTE, Mixing, Quantity, STABLE_ESS, STABLE_RHAT, Stage, Summary,
};

pub fn stage(stage: Stage) -> &'static str {
    match stage {
        Stage::WarmingUp => "warming up",
        Stage::TooFewDraws => "too few draws",
        Stage::ChainsDisagree => "chains disagree",
        Stage::Stable => "stable",
        Stage::ChecksPass => "checks pass",
    }
}

pub fn mixing(mixing: Mixing) -> &'static str {
    match mixing {
        Mixing::Constant => "constant",
        Mixing::Direct => "direct draws",
        Mixing::Good => "good",
        Mixing::Stable => "stable",
        Mixing::TooFewDraws => "too few draws",
        Mixing::Disagree => "chains disagree",
    }
}

/// As in "p (R-hat 1.032, ESS 96)".
fn figures((quantity, summary): (Quantity, Summary)) -> String {
    let name = quantity.name().replace('_', " ");
    match summary.rhat.zip(summary.ess) {
        Some((rhat, ess)) => format!("{name} (R-hat {rhat:.3}, ESS {ess:.0})"),
        None => name,
    }
}

/// Names the worst quantity, with its figures.
pub fn reason(convergence: &Convergence) -> String {
    let worst = convergence
        .worst
        .filter(|worst| worst.1.mixing > Mixing::Constant)
        .map(figures);
    let subject = if convergence.chains == 1 {
        "The two halves of the chain"
    } else {
        "The chains"
    };
    match (convergence.stage, worst) {
        (Stage::WarmingUp, _) => {
            "Warm-up is not over, so the estimates are only a first impression.".into()
        }
        (Stage::TooFewDraws, None) => {
            "Edges, p and q have not varied yet, but the run is too short to call them constant."
                .into()
        }
        (_, None) if convergence.worst.is_none() => {
            "The estimates are drawn directly, and the chains have warmed up.".into()
        }
        (_, None) => "Edges, p and q are constant, so there is nothing to check.".into(),
        (Stage::TooFewDraws, Some(worst)) if convergence.chains == 1 => format!(
            "One chain must meet the strict checks, and has too few independent draws of {worst}."
        ),
        (Stage::TooFewDraws, Some(worst)) => format!(
            "There are too few independent draws of {worst}; a stable estimate needs R-hat under {STABLE_RHAT} and an ESS of {STABLE_ESS}."
        ),
        (Stage::ChainsDisagree, Some(worst)) => format!("{subject} disagree on {worst}."),
        (Stage::Stable | Stage::ChecksPass, Some(worst)) => {
            format!("{subject} agree on every estimate, among them {worst}.")
        }
    }
}

pub fn next_step(convergence: &Convergence) -> &'static str {
    match convergence.stage {
        Stage::WarmingUp | Stage::TooFewDraws => "Keep sampling.",
        Stage::ChainsDisagree => {
            "Keep sampling; if it lasts, the data allow more than one answer, so compare the traces."
        }
        Stage::Stable => "A longer run would hardly move the estimates.",
        Stage::ChecksPass if convergence.chains == 1 => {
            "One chain makes a weak check: run two or more to be sure."
        }
        Stage::ChecksPass => "The estimates can be used; more sampling only shrinks their errors.",
    }
}

pub fn groups(convergence: &Convergence) -> String {
    let found = convergence
        .worst_of_groups
        .filter(|worst| worst.1.mixing != Mixing::Constant);
    match (convergence.stage_of_groups, found.map(figures)) {
        (Stage::WarmingUp, _) => "The groups are still taking shape.".into(),
        (_, None) => "The number of groups is constant.".into(),
        (Stage::TooFewDraws, Some(figures)) => {
            format!("There are too few independent draws of {figures}.")
        }
        (Stage::ChainsDisagree, Some(figures)) => format!(
            "The chains disagree on {figures}: the network has several good partitions, so take the groups as one of them."
        ),
        (_, Some(figures)) => format!("The chains agree on {figures}."),
    }
}

/// Whether the list repeats, and how sure the groups are.
pub fn outlook(results: &Results) -> Vec<String> {
    let convergence = &results.convergence;
    if convergence.stage == Stage::WarmingUp {
        return Vec::new();
    }
    let top = results.ranking.missing.len().min(TOP);
    let list = results.repeatability().filter(|_| top > 0).map(|share| {
        format!(
            "Another run would give about {:.0} of the top {top}.",
            share * top as f64
        )
    });
    let open = (results.estimate(Quantity::EffectiveGroups))
        .filter(|_| !convergence.stage_of_groups.is_stable());
    let groups = open.map(|groups| {
        let Summary { low, high, .. } = groups.posterior;
        format!("The groups are not settled: so far between {low:.0} and {high:.0}.")
    });
    list.into_iter().chain(groups).collect()
}

pub fn probabilities(convergence: &Convergence) -> String {
    let Some(Agreement {
        widest_gap,
        disputed,
        pairs,
        ..
    }) = convergence.probabilities
    else {
        return "With one chain, the edge probabilities cannot be compared between chains.".into();
    };
    match disputed {
        0 => format!(
            "The chains agree on every edge probability to within {:.3}.",
            widest_gap.max(0.001)
        ),
        _ if disputed * 100 <= pairs => format!(
            "The chains agree to within {DISPUTE} on all but {disputed} of {pairs} edge probabilities."
        ),
        _ => format!(
            "The chains differ by more than {DISPUTE} on {disputed} of {pairs} edge probabilities."
        ),
    }
}

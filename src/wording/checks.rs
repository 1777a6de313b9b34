//! The convergence checks in plain words.

use crate::posterior::{
    Agreement, Check, Convergence, DISPUTE, ESS_NEEDED, Mixing, RHAT_LIMIT, Stage,
};

pub fn stage(stage: Stage) -> &'static str {
    match stage {
        Stage::WarmingUp => "warming up",
        Stage::TooFewDraws => "too few draws",
        Stage::ChainsDisagree => "chains disagree",
        Stage::ChecksPass => "checks pass",
    }
}

/// As in "p (R-hat 1.032, ESS 96)".
fn figures(check: &Check) -> String {
    let Some((quantity, summary)) = check.worst else {
        return String::new();
    };
    let name = quantity.name().replace('_', " ");
    match summary.rhat.zip(summary.ess) {
        Some((rhat, ess)) => format!("{name} (R-hat {rhat:.3}, ESS {ess:.0})"),
        None => name,
    }
}

/// Names the worst quantity, with its figures.
pub fn reason(convergence: &Convergence) -> String {
    let check = &convergence.estimates;
    let figures = figures(check);
    let subject = match check.chains {
        1 => "The two halves of the chain",
        _ => "The chains",
    };
    match (convergence.stage, check.mixing()) {
        _ if convergence.absent.carried > 0 => "Some chains still come from the model before, and will start afresh. Nothing passes until they have.".into(),
_ if convergence.absent.settling > 0 && check.stage != Stage::WarmingUp => "Not every chain has finished starting up, and the estimates come from the others.".into(),
(Stage::ChainsDisagree, _) if convergence.absent.trapped > 0 => "Not every chain has reached the same state, and the estimates come from those that predict better.".into(),
(Stage::ChainsDisagree, _) if check.stage == Stage::ChecksPass => "The chains agree on edges, p and q, but not on every edge probability.".into(),
(Stage::WarmingUp, _) => {
            "Warm-up is not over, so the estimates are only a first impression.".into()
        }
        (Stage::TooFewDraws, Mixing::Constant) => {
            "Edges, p and q have not varied yet, but the run is too short to call them constant."
                .into()
        }
        (Stage::TooFewDraws, _) => format!(
            "There are too few independent draws of {figures}; the checks need R-hat under {RHAT_LIMIT} and an ESS of {ESS_NEEDED}."
        ),
        (Stage::ChainsDisagree, Mixing::DifferentModes) => {
            format!("The chains sit in different modes of {figures}.")
        }
        (Stage::ChainsDisagree, _) => format!("{subject} disagree on {figures}."),
        (Stage::ChecksPass, Mixing::Constant) => {
            "Edges, p and q are constant, so there is nothing to check.".into()
        }
        (Stage::ChecksPass, _) => {
            format!("{subject} agree on edges, p and q; the slowest is {figures}.")
        }
    }
}

pub fn next_step(convergence: &Convergence) -> &'static str {
    let check = &convergence.estimates;
    match (convergence.stage, check.mixing()) {
        _ if convergence.is_stable() && !convergence.passed() => {
            "The lists and the estimates repeat well enough to act on."
        }
        (Stage::WarmingUp | Stage::TooFewDraws, _) => "Keep sampling.",
        (Stage::ChainsDisagree, _) if check.stage == Stage::ChecksPass => {
            "Keep sampling, or run more chains."
        }
        (Stage::ChainsDisagree, Mixing::DifferentModes) => {
            "The data allow more than one answer: compare the traces, and put what you know of p and q in their priors."
        }
        (Stage::ChainsDisagree, _) => {
            "Keep sampling; if it lasts, put what you know of p and q in their priors."
        }
        (Stage::ChecksPass, _) if check.chains == 1 => {
            "One chain makes a weak check: run two or more to be sure."
        }
        (Stage::ChecksPass, _) => {
            "The estimates can be used; more sampling only shrinks their errors."
        }
    }
}

pub fn groups(convergence: &Convergence) -> String {
    let check = &convergence.groups;
    let figures = figures(check);
    match (check.stage, check.mixing()) {
        (Stage::WarmingUp, _) => "The groups are still taking shape.".into(),
        (_, Mixing::Constant) => "The number of groups is constant.".into(),
        (Stage::TooFewDraws, _) => format!("There are too few independent draws of {figures}."),
        (Stage::ChainsDisagree, _) => format!(
            "The chains disagree on {figures}: the network has several good partitions, so take the groups as one of them."
        ),
        (Stage::ChecksPass, _) => format!("The checks pass on {figures}."),
    }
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

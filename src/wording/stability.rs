//! Whether the answer repeats, in plain words.

use super::checks;
use crate::posterior::{Convergence, Quantity, Results, Stage, Unsteady};

/// Groups whose 95% interval is narrower than this are not worth a remark.
const FEW_GROUPS: f64 = 1.5;

/// The state of a run in a word or two.
pub fn state(convergence: &Convergence) -> &'static str {
    if convergence.is_stable() && !convergence.passed() {
        "stable"
    } else {
        checks::stage(convergence.stage)
    }
}

/// What a user can act on, most important first.
pub fn outlook(results: &Results) -> Vec<String> {
    let convergence = &results.convergence;
    if convergence.absent.carried > 0 {
        return vec!["The chains are starting afresh under the new model.".into()];
    }
    if convergence.estimates.stage == Stage::WarmingUp {
        return Vec::new();
    }
    [list(convergence), estimates(convergence), groups(results)]
        .into_iter()
        .flatten()
        .collect()
}

fn list(convergence: &Convergence) -> Option<String> {
    let found = convergence.probabilities.filter(|found| found.top > 0)?;
    let shared = found.repeatability * found.top as f64;
    Some(format!(
        "Another run would give about {shared:.0} of these top {}.",
        found.top
    ))
}

fn estimates(convergence: &Convergence) -> Option<String> {
    Some(
        match convergence.unsteady.filter(|_| !convergence.passed())? {
            Unsteady::Drifts(quantity) => {
                format!("The estimate of {} is still drifting.", quantity.name())
            }
            Unsteady::SetsDiffer(quantity) => format!(
                "The estimate of {} still depends on the start.",
                quantity.name()
            ),
        },
    )
}

fn groups(results: &Results) -> Option<String> {
    let posterior = results.estimate(Quantity::EffectiveGroups)?.posterior;
    let (low, high) = (posterior.low, posterior.high);
    (results.convergence.groups.stage != Stage::ChecksPass && high - low >= FEW_GROUPS)
        .then(|| format!("The groups are not settled: between {low:.0} and {high:.0}."))
}

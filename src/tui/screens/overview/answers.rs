//! What the data are, how much is missing and what to test, a line each.

use crate::data::Evidence;
use crate::forecast::Batch;
use crate::number::{count, whole_percent};
use crate::posterior::Basis;
use crate::text::counted;
use crate::tui::format::capitalised;
use crate::tui::scene::Scene;
use crate::wording;

const FIRST_BATCH: usize = 20;

pub fn best_pairs(scene: &Scene) -> Batch {
    Batch::best(scene.results, scene.marks, FIRST_BATCH)
}

pub fn data(scene: &Scene) -> String {
    if let Some(example) = scene.example() {
        return format!("{}.", example.about);
    }
    let (data, tally) = (scene.data(), scene.tally());
    let how = wording::how_measured(data).unwrap_or_else(|| match data.unlisted {
        Evidence::Probability(_) => "with a probability each".into(),
        _ if data.observers.is_some() => "as observers reported them".into(),
        _ if scene.results.target.count_law().is_some() => "with counts of sightings".into(),
        _ if tally.is_mostly_repeated() => format!("from {} measurements", tally.usual_trials()),
        _ if tally.has_repeats() => "a few of them measured again".into(),
        _ => "from one measurement".into(),
    });
    let edge = if data.is_directed() { "arc" } else { "edge" };
    format!(
        "{} among {}, {how}.",
        counted(tally.observed() as usize, edge),
        counted(data.node_count(), "node")
    )
}

pub fn missing(scene: &Scene) -> String {
    let share = scene.results.posterior.shares.p;
    let basis = match share.basis {
        Basis::Assumed => "by the assumption alone",
        basis => wording::basis_of(basis),
    };
    format!(
        "{}, or {}: {basis}.",
        capitalised(&wording::missing_edges(scene.results)),
        whole_percent(share.mean)
    )
}

pub fn next_tests(scene: &Scene) -> String {
    if !scene.results.ranking.is_learned {
        return "The list is still being learned.".into();
    }
    let sum = best_pairs(scene).expected();
    let advice = match wording::weakness(scene.results) {
        _ if sum.pairs == 0 => return "No pair is left to test.".into(),
        Some(weakness) => return format!("{weakness} In Triage, v says more."),
        None if scene.can_look_up() => "L looks them up",
        None => "p picks a batch",
    };
    format!(
        "The best {} should give {:.0} hits ({} to {}). {advice}.",
        counted(sum.pairs, "pair"),
        sum.hits,
        count(sum.low),
        count(sum.high)
    )
}

//! How good the list of missing edges is, and why a pair is on it.

use super::audience::Audience;
use crate::data::{Marks, Pair, TrackRecord};
use crate::learning::{Clue, Hits};
use crate::number::{count, expected, percent, trimmed};
use crate::posterior::{Batch, Results};
use crate::text::{counted, quoted};

pub const CHANCE_AND_PROBABILITY: &str = "The chance is learned by hiding your own edges: use it to choose what to test. \
     The probability is the posterior of the block model: use it to report a network.";

/// Reasons weaker than this, in log-odds, are not named.
const FAINT: f64 = 0.25;

pub fn self_test(results: &Results) -> String {
    let Some(test) = results.self_test() else {
        return match results.briefing.learner.if_ready() {
            Some(_) => "The network is too small for a self-test.".into(),
            None => "The self-test is still running.".into(),
        };
    };
    let Hits {
        length,
        found,
        by_degrees,
        by_guessing,
    } = test.headline;
    format!(
        "Hiding a tenth of your edges, the top {length} found {found}; degrees alone find {by_degrees}, and guessing {}.{}",
        trimmed(by_guessing, 1),
        if test.beats_degrees() {
            ""
        } else {
            " The list is no better than degrees alone."
        }
    )
}

/// The share of missing edges that the chances assume, and where it comes from.
pub fn missing_share(results: &Results, audience: Audience) -> String {
    let share = percent(results.ranking.missing_share);
    match (results.briefing.missing_share, audience) {
        (Some(_), _) => {
            format!("Chances assume that {share} of the true edges are missing, as you said.")
        }
        (None, Audience::Workbench) => {
            format!("Chances assume the posterior's guess that {share} are missing; m sets it.")
        }
        (None, _) => format!(
            "Chances assume the posterior's guess that {share} of the true edges are missing; {} sets it.",
            audience.setting("missing-share")
        ),
    }
}

/// Absent until a pair from the list has been checked.
pub fn track_record(marks: &Marks) -> Option<String> {
    let TrackRecord {
        checked,
        promised,
        found,
    } = TrackRecord::of(marks);
    (checked > 0).then(|| {
        format!(
            "Of {} checked, {} hits were promised and {} found. The chances learn from that.",
            counted(checked, "pair"),
            expected(promised),
            count(found)
        )
    })
}

pub fn batch(batch: &Batch) -> String {
    let sums = batch.expected();
    format!(
        "Of these {}, expect {} edges and {} positive tests.",
        count(batch.0.len()),
        expected(sums.chance),
        expected(sums.hit_chance)
    )
}

/// As in "common neighbours, class; against: degrees". Absent for an observed pair.
pub fn reasons(results: &Results, pair: Pair) -> Option<String> {
    let name = |&(clue, _): &(Clue, f64)| match clue {
        Clue::CommonNeighbours => "common neighbours",
        Clue::LikePartners => "like partners",
        Clue::Nearness => "short paths",
        Clue::Degrees => "degrees",
        Clue::Direction => "arcs around it",
        Clue::Measurements => "sure edges nearby",
        Clue::Attribute(position) => &results.target.data.node_table.attributes[position].name,
        Clue::Groups => "groups",
    };
    let all = results.reasons(pair);
    let list = |names: Vec<&str>| {
        if names.is_empty() {
            "nothing".into()
        } else {
            names.join(", ")
        }
    };
    let pro = list(
        all.iter()
            .filter(|reason| reason.1 > FAINT)
            .take(4)
            .map(name)
            .collect(),
    );
    match all.last()? {
        worst if worst.1 < -FAINT => Some(format!("{pro}; against: {}", name(worst))),
        _ => Some(pro),
    }
}

/// Absent unless an end of the pair has a near twin.
pub fn twin(results: &Results, pair: Pair) -> Option<String> {
    let ((node, twin, shared), data) = (results.twin_in(pair)?, &results.target.data);
    Some(format!(
        "{} and {} share {shared} neighbours, nearly all",
        data.label(node),
        data.label(twin)
    ))
}

pub(super) fn twins(results: &Results) -> String {
    let (twins, name) = (results.twins(), |node| {
        quoted(results.target.data.label(node))
    });
    let clearest = twins.iter().max_by_key(|(_, twin)| twin.1);
    let example = clearest.map(|(&node, &(twin, shared))| {
        format!(
            ", such as {} and {}, which share {shared}",
            name(twin),
            name(node)
        )
    });
    format!(
        "{} nearly the same neighbours as another{}. If they are one thing under two names, merge them: they inflate each other's pairs.",
        if twins.len() == 1 {
            "1 node has".into()
        } else {
            format!("{} nodes have", count(twins.len()))
        },
        example.unwrap_or_default()
    )
}

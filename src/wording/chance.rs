//! How good the list of missing edges is, and why a pair is on it.

use std::borrow::Cow;

use super::evidence::piece_name;
use crate::data::{Marks, Pair, Test};
use crate::forecast::{Batch, Expectation, Results, Round, Taken, TrackRecord, VERDICTS};
use crate::learning::{Clue, Hits};
use crate::number::{count, expected, trimmed};
use crate::text::{counted, quoted, visible};

pub const CHANCE_AND_PROBABILITY: &str = "The chance joins what was learned by hiding your own edges, the block model, \
    your belief and your tests. The probability is what the block model says alone.";

/// Reasons weaker than this, in log-odds, are not named.
const FAINT: f64 = 0.25;

pub fn self_test(results: &Results) -> String {
    let Some(test) = results.self_test() else {
        return match results.known.learner.if_ready() {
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
        weakness(results).map_or(String::new(), |weakness| format!(" {weakness}"))
    )
}

/// Absent if the self-test shows that the list is of use, or there is none.
pub fn weakness(results: &Results) -> Option<&'static str> {
    let test = results.self_test().filter(|test| !test.beats_degrees())?;
    Some(if test.beats_guessing() {
        "The list is no better than degrees alone."
    } else {
        "The list is no better than guessing."
    })
}

/// As in "14 positives, and between 5 and 27".
pub fn range(sum: Expectation) -> String {
    format!(
        "{} positives, and between {} and {}",
        rounded(sum.hits),
        count(sum.low),
        count(sum.high)
    )
}

fn rounded(hits: f64) -> String {
    if hits < 10.0 {
        expected(hits)
    } else {
        count(hits.round() as u64)
    }
}

fn origin_name(origin: &str) -> Cow<'_, str> {
    match origin {
        Test::TYPED => "By hand".into(),
        VERDICTS => "Verdicts".into(),
        _ => visible(origin),
    }
}

/// One sentence for each origin of results, on whether they teach about other pairs.
pub fn results_taken(results: &Results) -> Vec<String> {
    let sentence = |own: &Taken| {
        let parts = [
            (own.teaching, "for other pairs too"),
            (own.known, "only for its own pair, as known beforehand"),
            (
                own.looking_known,
                "only for its own pair, as it may have been known",
            ),
        ];
        let parts = parts
            .iter()
            .filter(|part| part.0 > 0)
            .map(|&(results, how)| match results {
                1 => format!("1 result counts {how}"),
                _ => format!("each of {} results counts {how}", count(results)),
            });
        format!(
            "{}: {}.",
            origin_name(&own.origin),
            parts.collect::<Vec<_>>().join("; ")
        )
    };
    results.ranking.taken.iter().map(sentence).collect()
}

/// One sentence for each batch that has fair results.
pub fn track_record(results: &Results, marks: &Marks) -> Vec<String> {
    fair_rounds(results, marks).iter().map(outcome).collect()
}

/// As in "batch.csv: 7 of 20 candidates hit, within the promised 3 to 11."
pub fn outcome(round: &Round) -> String {
    let (found, promised) = (round.found, round.promised);
    let place = match found {
        _ if found < promised.low => "below",
        _ if found > promised.high => "above",
        _ => "within",
    };
    format!(
        "{}: {} of {} hit, {place} the promised {} to {}.",
        origin_name(&round.origin),
        count(found),
        counted(promised.pairs, "candidate"),
        count(promised.low),
        count(promised.high)
    )
}

/// The batches whose results teach about other pairs.
pub fn fair_rounds(results: &Results, marks: &Marks) -> Vec<Round> {
    let is_fair = |round: &Round| {
        let is_own = |origin: &str| {
            origin == round.origin || (origin, &*round.origin) == (VERDICTS, Test::TYPED)
        };
        (results.ranking.taken.iter()).any(|own| is_own(&own.origin) && own.teaching > 0)
    };
    TrackRecord::of(&results.target.data, marks)
        .0
        .into_iter()
        .filter(is_fair)
        .collect()
}

pub fn batch(batch: &Batch) -> String {
    let controls = match batch.controls() {
        0 => String::new(),
        controls => format!(" beside {}", counted(controls, "control")),
    };
    format!(
        "Of these {}{controls}, expect {}.",
        count(batch.candidates),
        range(batch.expected())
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

        Clue::Side(origin) => piece_name(&results.known.target.data, origin),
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

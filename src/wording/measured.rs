//! What the data say of one pair, and who was measured.

use std::collections::BTreeSet;

use crate::data::{Evidence, Measurements, Pair};
use crate::number::{count, significant, trimmed};
use crate::text::counted;

pub fn measured(data: &Measurements, pair: Pair) -> String {
    match (
        data.shown_evidence(pair, data.evidence(pair)),
        data.count(pair),
    ) {
        _ if data.design.forbids(pair) => "forbidden".into(),
        (Evidence::Trials { n, x }, _) if data.has_gatherings() => {
            format!("together in {x} of {}", counted(n, "gathering"))
        }
        (Evidence::Probability(q), _) => format!("came with Q = {}", trimmed(q, 3)),
        (Evidence::Trials { n: 0, .. }, _) => "not measured".into(),
        (_, Some(0)) | (Evidence::Trials { n: 1, x: 0 }, _) => "not seen".into(),
        (_, Some(count)) => format!("seen {}", counted(count, "time")),
        (Evidence::Trials { n: 1, .. }, _) => "seen".into(),
        (Evidence::Trials { n, x }, _) => format!("seen {x} of {}", counted(n, "time")),
    }
}

/// Absent unless it says more than the count.
pub fn rate_of_pair(data: &Measurements, pair: Pair) -> Option<String> {
    let has_efforts = data.counts.as_ref()?.has_efforts();
    let own = data
        .sightings(pair)
        .filter(|own| has_efforts && own.count > 0)?;
    let [rate, low, high] = data.rate(own).map(|value| significant(value, 2));
    let name = if data.has_gatherings() {
        "index"
    } else {
        "rate"
    };
    Some(format!("{name} {rate} ({low} to {high})"))
}

/// A few words to follow the numbers of edges and nodes. Absent if all pairs were measured alike.
pub fn how_measured(data: &Measurements) -> Option<String> {
    let (efforts, forbidden) = (
        data.counts.iter().any(|own| own.has_efforts()),
        data.design.forbidden.len(),
    );
    Some(match (data.respondents(), &data.design.cap) {
        (Some(asked), _) if asked < data.node_count() => {
            format!("of which {} were asked or tested", count(asked))
        }
        (_, Some(cap)) => format!("who could each give {}", counted(cap.most, "name")),
        (Some(_), _) if data.design.is_by_sources => "who each named their own ties".into(),
        (Some(_), _) => "reported from both ends".into(),
        _ if data.has_gatherings() => "from who was at each gathering".into(),
        _ if forbidden > 0 => format!("with {} left out", counted(forbidden, "forbidden pair")),
        _ => efforts.then(|| "with counts and the effort for each".to_owned())?,
    })
}

/// Whole sentences on which pairs were measured, and how hard.
pub fn who_was_measured(data: &Measurements) -> String {
    let observers = (data.observers.as_ref()).map(|all| {
        format!(
            "The measurements came from {}.",
            counted(all.members().len(), "observer")
        )
    });
    let cap = data.design.cap.as_ref().map(|cap| {
        let capped = cap.named.iter().filter(|&&names| names >= cap.most).count();
        format!(
            "No one could give more than {}, and the {} who gave that many were allowed further ties.",
            counted(cap.most, "name"),
            count(capped)
        )
    });
    let forbidden = Some(data.design.forbidden.len())
        .filter(|&pairs| pairs > 0)
        .map(|pairs| {
            format!(
                "We left out {} that could not be edges.",
                counted(pairs, "pair")
            )
        });
    let sentences = [
        observers,
        Some(coverage(data)),
        cap,
        effort(data),
        forbidden,
        (!data.side.new_nodes.is_empty()).then(|| {
            format!(
                "The pairs of {} without edges counted as not measured.",
                counted(data.side.new_nodes.len(), "new node")
            )
        }),
    ];
    sentences
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join(" ")
}

fn coverage(data: &Measurements) -> String {
    match (data.respondents(), data.unlisted) {
        (Some(asked), _) => respondents(data, asked),
        _ if data.has_gatherings() => {
            "Two individuals were tied if they were at a gathering together.".into()
        }
        _ if data.unlisted_pairs() == 0 => "The data listed every possible pair.".into(),
        (_, Evidence::Trials { n: 0, .. }) => {
            "Pairs that the data did not list counted as not measured.".into()
        }
        (_, Evidence::Trials { n, .. }) => format!(
            "Pairs that the data did not list counted as measured {} and never seen.",
            if n == 1 {
                "once".into()
            } else {
                counted(n, "time")
            }
        ),
        (_, Evidence::Probability(q)) => {
            format!("Pairs that the data did not list had the probability {q}.")
        }
    }
}

/// Who was asked decides which absences count as evidence.
fn respondents(data: &Measurements, asked: usize) -> String {
    let silent = data.survey().map_or(String::new(), |survey| {
        let reporters = survey
            .reports()
            .iter()
            .filter_map(|report| survey.members()[report.observer as usize].node);
        match asked - reporters.collect::<BTreeSet<_>>().len() {
            0 if asked == data.node_count() => String::new(),
            0 => "; those who reported nothing counted as not asked".into(),
            silent => format!(
                "; {} of them reported nothing, and counted as asked",
                count(silent)
            ),
        }
    });
    let reach = match data.design.is_by_sources {
        true => "that started at it",
        false => "of which it was an end",
    };
    format!(
        "The respondents or baits were {} of the {} nodes{silent}. Each measured the pairs {reach}.",
        count(asked),
        count(data.node_count())
    )
}

fn effort(data: &Measurements) -> Option<String> {
    let counts = data.counts.as_ref().filter(|own| own.has_efforts())?;
    let sentence = match (counts.node_efforts.is_empty(), counts.efforts_multiply) {
        _ if counts.are_gatherings => {
            "The effort on a pair was the product of the gatherings that each was at, and its rate is the simple ratio index."
        }
        (true, _) => "Each pair had an effort of its own.",
        (_, true) => "The effort on a pair was the product of its nodes' efforts.",
        (_, false) => "The effort on a pair was the sum of its nodes' efforts.",
    };
    Some(sentence.into())
}

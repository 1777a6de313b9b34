//! A comparison in sentences, and its lists as text.

use itertools::chain;

use super::classes::p_value;
use crate::compare::{Comparison, Difference, Grounds, NodeChange, Shift};
use crate::data::{Evidence, Measurements, Pair};
use crate::number::{count, probability, resolved, trimmed, whole_percent};
use crate::text::counted;

pub fn title(found: &Comparison) -> String {
    format!("A is {}, and B is {}", found.names[0], found.names[1])
}

pub fn answer(found: &Comparison) -> String {
    let [expected, low, high] = found.expected_range().map(whole_percent);
    let verdict = match found.differs() {
        true => "The two networks differ by more than their errors explain",
        false => "The errors can explain the difference",
    };
    let is_in_rates = found.differs() && found.observed <= found.expected_range()[2];
    format!(
        "{verdict} ({}). Only one of them saw {} of the edges, where two measurements of one network would give {expected} ({low} to {high}).{}",
        p_value(found.p_value),
        whole_percent(found.observed),
        if is_in_rates && found.grounds != Grounds::Belief {
            " The change lies in how often some pairs were seen."
        } else {
            ""
        }
    )
}

/// What the answer rests on.
pub fn assumption(found: &Comparison) -> &'static str {
    let has_records = found
        .data()
        .iter()
        .flat_map(|own| &own.counts)
        .all(|own| own.clumping().is_some());
    match found.grounds {
        Grounds::Counts if has_records => {
            "This rests on the counts, with each record as one independent sighting."
        }
        Grounds::Counts => {
            "This takes each sighting as independent. With one sample on each side, sightings that come in clumps look like change."
        }
        Grounds::Repeats => {
            "This takes the repeats of each side as independent. An error that they share looks like change."
        }
        Grounds::Belief => {
            "Without counts or repeats on both sides, this rests on your belief about the errors. --missing-share and --false-share set it."
        }
    }
}

/// On the nodes and the pairs that were left out, and on what is sure.
pub fn details(found: &Comparison) -> Vec<String> {
    let ([first, second], [differ, both]) = (found.other_nodes(), found.sure());
    let nodes = (first + second > 0).then(|| {
        format!(
            "That is among the {} of both. A has {} more and B {}, and with their edges it is {}.",
            counted(found.nodes.len(), "node"),
            count(first),
            count(second),
            whole_percent(found.with_other_nodes)
        )
    });
    let unmeasured = Some(found.unmeasured.iter().sum::<usize>()).filter(|&edges| edges > 0);
    let unmeasured = unmeasured.map(|edges| {
        format!(
            "Left out {} that only one side measured.",
            counted(edges, "edge")
        )
    });
    let sure = format!(
        "With a chance above 0.9: a change in {}, and {} in both.",
        counted(differ, "pair"),
        counted(both, "edge")
    );
    chain!(nodes, unmeasured, [sure]).collect()
}

/// A count, the sightings among the trials, or a score.
fn seen(data: &Measurements, pair: Pair) -> String {
    match (data.count(pair), data.evidence(pair)) {
        (Some(times), _) => count(times),
        (_, Evidence::Trials { n, x }) => format!("{x}/{n}"),
        (_, Evidence::Probability(q)) => probability(q),
    }
}

/// A table whose first columns are names, and the others figures.
pub struct List {
    pub title: &'static str,
    pub header: &'static [&'static str],
    pub names: usize,
    pub length: fn(&Comparison) -> usize,
    pub row: fn(&Comparison, usize) -> Vec<String>,
}

pub const LISTS: [List; 3] = [
    List {
        title: "Pairs",
        header: &["source", "target", "A saw", "B saw", "differs", "in both"],
        names: 2,
        length: |found| found.differences.len(),
        row: |found, at| {
            let (
                Difference {
                    pairs,
                    chance_differs,
                    chance_both,
                },
                data,
            ) = (&found.differences[at], found.data());
            let names = [pairs[0].source, pairs[0].target].map(|end| data[0].label(end).to_owned());
            chain!(
                names,
                [0, 1].map(|side| seen(data[side], pairs[side])),
                [*chance_differs, *chance_both].map(probability)
            )
            .collect()
        },
    },
    List {
        title: "Nodes",
        header: &["node", "edges in A", "edges in B", "pairs that differ"],
        names: 1,
        length: |found| found.nodes.len(),
        row: |found, at| {
            let NodeChange {
                node,
                degrees,
                changes,
            } = found.nodes[at];
            chain!(
                [found.data()[0].label(node).to_owned()],
                degrees.map(count),
                [format!("{changes:.1}")]
            )
            .collect()
        },
    },
    List {
        title: "Statistics",
        header: &["", "A", "B", "B less A", "95% interval"],
        names: 1,
        length: |found| found.shifts.len(),
        row: |found, at| {
            let Shift {
                quantity,
                sides,
                difference,
            } = &found.shifts[at];
            let [mean, low, high] = difference.map(|value| trimmed(value, 2));
            chain!(
                [quantity.name().into()],
                sides.map(|own| resolved(own.mean, own.sd)),
                [mean, format!("{low} to {high}")]
            )
            .collect()
        },
    },
];

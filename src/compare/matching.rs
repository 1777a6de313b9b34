//! The nodes that two networks share, and the pairs among them that both measured.

use itertools::Itertools;

use crate::data::{Measurements, NodeId, Pair, Sightings};
use crate::sampler::Target;
use crate::text::quoted;

/// Why two networks cannot be compared.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Mismatch(String);

/// What says how far two measurements of one network would differ.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grounds {
    Counts,
    Repeats,
    Belief,
}

/// A pair that either side has seen.
pub struct Row {
    /// Under each side's numbers.
    pub pairs: [Pair; 2],
    pub is_seen: [bool; 2],
}

pub struct Matching {
    /// For each node of the first, its number in the second.
    pub twins: Vec<Option<NodeId>>,
    pub rows: Vec<Row>,
    /// Each side's edges that have an end which the other lacks, and those that the other did not measure.
    pub of_other_nodes: [usize; 2],
    pub unmeasured: [usize; 2],
}

impl Grounds {
    pub fn of(targets: [&Target; 2]) -> Self {
        let sides = targets.map(|own| &*own.data);
        let has_trials =
            |own: &&Measurements| own.counts.is_none() && !own.unlisted.is_probability();
        if sides.iter().all(|own| own.counts.is_some()) {
            Self::Counts
        } else if sides.iter().all(has_trials)
            && targets.iter().any(|own| own.tally().is_mostly_repeated())
        {
            Self::Repeats
        } else {
            Self::Belief
        }
    }
}

/// Independent ones, out of the pair's effort or its trials.
pub fn sightings(data: &Measurements, pair: Pair) -> Sightings {
    let evidence = data.evidence(pair);
    let counted = data.sightings(pair).map(|own| Sightings {
        count: data.independent_count(pair),
        ..own
    });
    counted.unwrap_or(Sightings {
        count: evidence.sightings(),
        out_of: evidence.trials().into(),
    })
}

fn is_measured(data: &Measurements, pair: Pair) -> bool {
    data.is_possible(pair)
        && !data.side.has_new_end(pair)
        && (data.unlisted.is_probability() || sightings(data, pair).out_of > 0.0)
}

/// Refuses what no sampling can make comparable.
pub fn check(sides: [&Measurements; 2]) -> Result<(), Mismatch> {
    Matching::new(sides).map(drop)
}

impl Matching {
    pub fn new(sides @ [first, second]: [&Measurements; 2]) -> Result<Self, Mismatch> {
        let twins = [[first, second], [second, first]].map(|[own, other]| {
            let ids = other.ids();
            Vec::from_iter(own.names.iter().map(|name| ids.get(name.as_str()).copied()))
        });
        check_kinds(sides, &twins[0])?;
        let (mut rows, mut of_other_nodes, mut unmeasured) = (Vec::new(), [0; 2], [0; 2]);
        for (side, twins) in twins.iter().enumerate() {
            let other = sides[1 - side];
            for pair in sides[side].observed() {
                let Some((source, target)) =
                    twins[pair.source as usize].zip(twins[pair.target as usize])
                else {
                    of_other_nodes[side] += 1;
                    continue;
                };
                let twin = other.pair(source, target);
                let is_shared = other.is_possible(twin) && other.evidence(twin).is_observed();
                if !is_shared && !is_measured(other, twin) {
                    unmeasured[side] += 1;
                } else if side == 0 {
                    rows.push(Row {
                        pairs: [pair, twin],
                        is_seen: [true, is_shared],
                    });
                } else if !is_shared {
                    rows.push(Row {
                        pairs: [twin, pair],
                        is_seen: [false, true],
                    });
                }
            }
        }
        if (0..2).any(|side| !rows.iter().any(|row| row.is_seen[side])) {
            return Err(Mismatch("one of the two has no edge among the pairs that both measured, so there is nothing to compare".into()));
        }
        let [twins, _] = twins;
        Ok(Self {
            twins,
            rows,
            of_other_nodes,
            unmeasured,
        })
    }

    pub fn seen_by_both(&self) -> usize {
        self.rows
            .iter()
            .filter(|row| row.is_seen == [true; 2])
            .count()
    }
}

fn check_kinds(
    [first, second]: [&Measurements; 2],
    twins: &[Option<NodeId>],
) -> Result<(), Mismatch> {
    let shared = || {
        (0..)
            .zip(twins)
            .filter_map(|(node, &twin)| Some((node, twin?)))
    };
    let is_alike =
        |(node, twin): (NodeId, NodeId)| first.is_second_kind(node) == second.is_second_kind(twin);
    let which = |is_first: bool| if is_first { "the first" } else { "the second" };
    let fault = if first.directed != second.directed {
        format!(
            "only {} is directed; give --directed or --undirected",
            which(first.directed)
        )
    } else if first.kinds.is_some() != second.kinds.is_some() {
        format!(
            "only {} is two-mode; give --two-mode or --one-mode",
            which(first.kinds.is_some())
        )
    } else if shared().count() < 2 {
        let [a, b] =
            [first, second].map(|own| own.names.iter().take(3).map(|name| quoted(name)).join(", "));
        let count = if shared().count() == 0 {
            "no"
        } else {
            "only one"
        };
        format!(
            "they have {count} node in common: the first has {a}, and the second {b}; use the same names in both"
        )
    } else if !shared().map(is_alike).all_equal() {
        let is_usually_alike = 2 * shared().filter(|&own| is_alike(own)).count() > shared().count();
        let odd = shared()
            .find(|&own| is_alike(own) != is_usually_alike)
            .map_or(0, |own| own.0);
        format!(
            "{} is of one kind in the first, and of the other in the second; correct one of the two",
            quoted(first.label(odd))
        )
    } else {
        return Ok(());
    };
    Err(Mismatch(fault))
}

//! All that is said of two networks, as plain values.

use std::sync::Arc;

use super::matching::{Grounds, Matching, Mismatch};
use super::verdict::dissimilarity;
use super::{believing, dealing};
use crate::data::{Measurements, NodeId, Pair};
use crate::diagnostics::central;
use crate::forecast::Results;
use crate::posterior::{Quantity, Summary};

const LEVEL: f64 = 0.05;
const SURE: f64 = 0.9;

/// A pair that either side has seen, and both have measured.
pub struct Difference {
    /// Under each side's numbers.
    pub pairs: [Pair; 2],
    /// That only one network has the edge, or with counts and repeats that its rate is another in each.
    pub chance_differs: f64,
    /// That both have it.
    pub chance_both: f64,
}

/// A node that both have, under the first side's numbers.
#[derive(Clone, Copy, Default)]
pub struct NodeChange {
    pub node: NodeId,
    /// The edges that each side saw, among the pairs that both measured.
    pub degrees: [usize; 2],
    /// The sum of its pairs' chances of differing.
    pub changes: f64,
}

/// One statistic of each whole network.
pub struct Shift {
    pub quantity: Quantity,
    pub sides: [Summary; 2],
    /// The second less the first, and the ends of the 95% interval.
    pub difference: [f64; 3],
}

pub struct Comparison {
    pub sides: [Arc<Results>; 2],
    /// Of the files.
    pub names: [String; 2],
    pub grounds: Grounds,
    pub p_value: f64,
    /// Among the pairs that both measured: the share of the two sides' edges that only one saw.
    pub observed: f64,
    /// Draws of that, if both measured one network.
    pub expected: Vec<f64>,
    /// The same as `observed`, with the edges of the nodes that only one has.
    pub with_other_nodes: f64,
    /// Each side's edges that have an end which the other lacks, and those that the other did not measure.
    pub of_other_nodes: [usize; 2],
    pub unmeasured: [usize; 2],
    /// These two begin with the likeliest change.
    pub differences: Vec<Difference>,
    pub nodes: Vec<NodeChange>,
    pub shifts: Vec<Shift>,
}

impl Comparison {
    pub fn new(sides: [Arc<Results>; 2], names: [String; 2]) -> Result<Self, Mismatch> {
        let data = sides.each_ref().map(|own| &*own.target.data);
        let matching = Matching::new(data)?;
        let grounds = Grounds::of(sides.each_ref().map(|own| &own.target));
        let verdict = match grounds {
            Grounds::Belief => believing::judge(sides.each_ref().map(|own| &**own), &matching),
            _ => dealing::judge(data, &matching, grounds == Grounds::Repeats),
        };
        let mut nodes =
            Vec::from_iter((0..data[0].node_count() as NodeId).map(|node| NodeChange {
                node,
                ..NodeChange::default()
            }));
        let mut differences = Vec::new();
        for (row, &chance_differs) in matching.rows.iter().zip(&verdict.chances) {
            for end in [row.pairs[0].source, row.pairs[0].target] {
                let own = &mut nodes[end as usize];
                own.degrees = [0, 1].map(|side| own.degrees[side] + usize::from(row.is_seen[side]));
                own.changes += chance_differs;
            }
            let doubt = |side: usize| {
                1.0 - sides[side]
                    .ranking
                    .get(row.pairs[side])
                    .map_or(0.0, |own| own.chance())
            };
            let is_real = 1.0
                - (0..2)
                    .filter(|&side| row.is_seen[side])
                    .map(doubt)
                    .product::<f64>();
            let chance_both = is_real
                * if row.is_seen == [true; 2] {
                    1.0
                } else {
                    1.0 - chance_differs
                };
            differences.push(Difference {
                pairs: row.pairs,
                chance_differs,
                chance_both,
            });
        }
        differences.sort_by(|a, b| b.chance_differs.total_cmp(&a.chance_differs));
        nodes.retain(|own| matching.twins[own.node as usize].is_some());
        nodes.sort_by(|a, b| b.changes.total_cmp(&a.changes));
        let (either, both) = (matching.rows.len(), matching.seen_by_both());
        Ok(Self {
            names,
            grounds,
            p_value: verdict.p_value,
            observed: dissimilarity(either, both),
            expected: verdict.expected,
            with_other_nodes: dissimilarity(
                either + matching.of_other_nodes.iter().sum::<usize>(),
                both,
            ),
            of_other_nodes: matching.of_other_nodes,
            unmeasured: matching.unmeasured,
            differences,
            nodes,
            shifts: shifts(&sides),
            sides,
        })
    }

    pub fn data(&self) -> [&Measurements; 2] {
        self.sides.each_ref().map(|own| &*own.target.data)
    }

    pub fn differs(&self) -> bool {
        self.p_value <= LEVEL
    }

    /// The mean, and the ends of the 95% interval.
    pub fn expected_range(&self) -> [f64; 3] {
        central(self.expected.iter().copied())
    }

    /// The nodes of each side that the other lacks.
    pub fn other_nodes(&self) -> [usize; 2] {
        self.data().map(|own| own.node_count() - self.nodes.len())
    }

    /// How many pairs surely differ, and how many edges both surely have.
    pub fn sure(&self) -> [usize; 2] {
        let count = |chance: fn(&Difference) -> f64| {
            self.differences
                .iter()
                .filter(|own| chance(own) > SURE)
                .count()
        };
        [
            count(|own| own.chance_differs),
            count(|own| own.chance_both),
        ]
    }
}

/// The two laws are independent, so their intervals are joined end by end (Zou and Donner, Stat. Med. 27, 1693).
fn shifts(sides: &[Arc<Results>; 2]) -> Vec<Shift> {
    let shift = |quantity: Quantity| {
        let sides @ [a, b] = [
            sides[0].estimate(quantity)?.posterior,
            sides[1].estimate(quantity)?.posterior,
        ];
        let mean = b.mean - a.mean;
        let [below, above] = [
            (b.mean - b.low).hypot(a.high - a.mean),
            (b.high - b.mean).hypot(a.mean - a.low),
        ];
        Some(Shift {
            quantity,
            sides,
            difference: [mean, mean - below, mean + above],
        })
    };
    [Quantity::Edges]
        .into_iter()
        .chain(Quantity::SHAPES)
        .filter_map(shift)
        .collect()
}

//! What one column of features says of a pair.

use std::sync::Arc;

use super::piece::{Describer, Piece};
use super::ties::{Ends, Ties};
use crate::data::{GAP, Measurements, NodeId, Numbering, Pair, PairColumn};
use crate::diagnostics::evenly;
use crate::graph::Graph;

/// Numbers are graded by so many quantiles of all pairs, and so many of the edges, which lie in the tails.
const QUANTILES: usize = 15;
const SAMPLE: usize = 20_000;
/// Cohen's kappa with the edges, from which a column is an echo: of having any value but 0, as other ties named by the
/// same people do, and of being beyond some value, as the score that the edges were made from does.
const ECHO_KAPPAS: [f64; 2] = [0.25, 0.8];

/// The pairs of one table, under the learner's numbers.
pub struct Index {
    /// Sorted.
    pairs: Vec<Pair>,
    /// Where each node's pairs begin.
    starts: Vec<usize>,
    /// For each pair, its place in the table.
    rows: Vec<u32>,
    /// The places in `pairs` of the edges that are there.
    edge_places: Vec<usize>,
    edges: f64,
    possible: f64,
    directed: bool,
}

impl Index {
    pub fn new(pairs: &[Pair], numbering: &Numbering, data: &Measurements) -> Self {
        let mut all: Vec<_> = pairs
            .iter()
            .map(|&pair| numbering.forth(pair))
            .zip(0..)
            .collect();
        all.sort_unstable();
        let (pairs, rows): (Vec<Pair>, _) = all.into_iter().unzip();
        Self {
            starts: (0..=data.node_count() as NodeId)
                .map(|node| pairs.partition_point(|pair| pair.source < node))
                .collect(),
            edge_places: data
                .observed()
                .filter_map(|edge| pairs.binary_search(&edge).ok())
                .collect(),
            edges: data.observed().count() as f64,
            possible: data.possible_pairs() as f64,
            directed: data.directed,
            pairs,
            rows,
        }
    }

    fn place(&self, [source, target]: Ends) -> Option<usize> {
        let pair = Pair::new(source, target, self.directed);
        let [start, end] = [0, 1].map(|step| self.starts[pair.source as usize + step]);
        Some(start + self.pairs[start..end].binary_search(&pair).ok()?)
    }
}

pub struct Feature {
    index: Arc<Index>,
    /// For each pair of the index: its class or the rank of its value, from 1. A gap has 0.
    grades: Vec<u8>,
    /// For each grade, its pairs and its edges.
    census: Vec<[f64; 2]>,
    /// Absent for classes. The pairs whose value is not 0, and the edges among those.
    marked: Option<[f64; 2]>,
}

impl Feature {
    pub fn new(column: &PairColumn, index: &Arc<Index>) -> Self {
        let values: Vec<_> = index
            .rows
            .iter()
            .map(|&row| column.values[row as usize])
            .collect();
        let of_edges: Vec<_> = index
            .edge_places
            .iter()
            .map(|&place| values[place])
            .collect();
        let mut bounds = vec![GAP];
        for all in [&values, &of_edges] {
            let mut sample: Vec<_> = evenly(all, SAMPLE)
                .copied()
                .filter(|&value| value != GAP)
                .collect();
            sample.sort_unstable_by(f32::total_cmp);
            bounds
                .extend((0..QUANTILES).filter_map(|part| {
                    sample.get((2 * part + 1) * sample.len() / (2 * QUANTILES))
                }));
        }
        if !column.classes.is_empty() {
            bounds.splice(
                1..,
                (0..column.classes.len().min(254)).map(|class| class as f32),
            );
        }
        bounds.sort_unstable_by(f32::total_cmp);
        bounds.dedup();
        let grades: Vec<_> = values
            .iter()
            .map(|&value| bounds.partition_point(|&bound| bound < value) as u8)
            .collect();
        let mut census = vec![[0.0; 2]; bounds.len() + 1];
        census[0] = [
            index.possible - values.len() as f64,
            index.edges - of_edges.len() as f64,
        ];
        grades
            .iter()
            .for_each(|&grade| census[usize::from(grade)][0] += 1.0);
        index
            .edge_places
            .iter()
            .for_each(|&place| census[usize::from(grades[place])][1] += 1.0);
        let marked = |all: &Vec<f32>| {
            all.iter()
                .filter(|&&value| value != GAP && value != 0.0)
                .count() as f64
        };
        Self {
            index: Arc::clone(index),
            grades,
            census,
            marked: column
                .classes
                .is_empty()
                .then(|| [&values, &of_edges].map(marked)),
        }
    }

    fn grade(&self, ends: Ends) -> u8 {
        self.index.place(ends).map_or(0, |place| self.grades[place])
    }

    /// The share of a grade's pairs that are edges, drawn towards that of all.
    fn rate(&self, grade: usize, edges: f64) -> f32 {
        ((edges + 1.0) / (self.census[grade][0] + self.index.possible / self.index.edges.max(1.0)))
            as f32
    }
}

impl Piece for Feature {
    fn width(&self) -> usize {
        1 + 3 * usize::from(self.marked.is_some()) + usize::from(self.index.directed)
    }

    fn plain(&self) -> usize {
        1
    }

    fn is_echo(&self, _: &Graph) -> bool {
        let Index {
            edges, possible, ..
        } = *self.index;
        let kappa = |[pairs, hits]: [f64; 2]| {
            let usual = pairs * edges / possible;
            (hits - usual) / ((pairs + edges) / 2.0 - usual)
        };
        let sum = |grades: &[[f64; 2]]| {
            grades
                .iter()
                .fold([0.0; 2], |sum, own| [sum[0] + own[0], sum[1] + own[1]])
        };
        let valued = &self.census[1..];
        let parts =
            (0..valued.len()).flat_map(|cut| [&valued[..cut], &valued[cut..], &valued[cut..=cut]]);
        kappa(self.marked.unwrap_or(sum(valued))) > ECHO_KAPPAS[0]
            || parts.map(sum).any(|own| kappa(own) > ECHO_KAPPAS[1])
    }

    /// The rate of edges in the pair's grade; for numbers, the grade itself and how far it lies above those of each
    /// end's edges; and with directions, the grade of the reverse.
    fn on(self: Arc<Self>, ties: &Ties) -> Describer {
        let (mut edges, mut sums) = (
            vec![0.0; self.census.len()],
            vec![[[0.0_f32; 2]; 2]; ties.nodes as usize],
        );
        for ends in ties.arcs() {
            let grade = self.grade(ends);
            edges[usize::from(grade)] += if ties.directed { 1.0 } else { 0.5 };
            for end in (0..2).filter(|_| grade > 0) {
                let sum = &mut sums[ends[end] as usize][end];
                *sum = [sum[0] + f32::from(grade), sum[1] + 1.0];
            }
        }
        let rates: Vec<_> = edges
            .iter()
            .enumerate()
            .map(|(grade, &edges)| self.rate(grade, edges))
            .collect();
        let all = sums.iter().fold([0.0, 1e-9], |all, own| {
            [all[0] + own[0][0], all[1] + own[0][1]]
        });
        Box::new(move |ties, ends @ [source, target], places| {
            let grade = self.grade(ends);
            let above = |end: usize| {
                let [sum, count] = sums[ends[end] as usize][end];
                f32::from(grade) - (sum + all[0] / all[1]) / (count + 1.0)
            };
            places[0] = rates[usize::from(grade)];
            if self.marked.is_some() {
                places[1..4].copy_from_slice(&[grade.into(), above(0), above(1)]);
            }
            if ties.directed {
                places[places.len() - 1] = self.grade([target, source]).into();
            }
        })
    }

    fn proposals(&self, _: &Ties, sources: &[NodeId], count: usize) -> Vec<Ends> {
        let usual = (self.index.edges / self.index.possible) as f32;
        let rates: Vec<_> = self
            .census
            .iter()
            .enumerate()
            .map(|(grade, own)| self.rate(grade, own[1]))
            .collect();
        let mut is_source = vec![false; self.index.starts.len()];
        sources
            .iter()
            .for_each(|&node| is_source[node as usize] = true);
        let rated = self
            .grades
            .iter()
            .map(|&grade| rates[usize::from(grade)])
            .zip(&self.index.pairs);
        let mut best: Vec<_> = rated
            .filter(|(rate, pair)| {
                *rate > 2.0 * usual
                    && (is_source[pair.source as usize] || is_source[pair.target as usize])
            })
            .collect();
        best.sort_by(|a, b| b.0.total_cmp(&a.0));
        best.iter()
            .take(count)
            .map(|own| [own.1.source, own.1.target])
            .collect()
    }
}

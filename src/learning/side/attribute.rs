//! What one attribute of two nodes says of their pair.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::piece::{Describer, Piece};
use super::ties::{Ends, Ties};
use crate::data::{Attribute, Measurements, NodeId};
use crate::diagnostics::{mean, sorted, variance};
use crate::graph::{Graph, modularity};

const OF_CLASSES: usize = 4;
const OF_NUMBERS: usize = 5;
/// Classes are clusters of the edges if they reach this share of the modularity that a search finds.
const OF_CLUSTERS: f64 = 0.85;
/// Numbers are a centrality if their ranks and those of the degrees are correlated so far.
const OF_CENTRALITY: f64 = 0.9;
/// The mean difference of two ranks.
const USUALLY_APART: f32 = 1.0 / 3.0;
/// Like nodes are proposed as long as they are edges so many times as often as other pairs.
const PROMISING: f64 = 5.0;
/// Lies below all signals of numbers.
const UNKNOWN: f32 = -1e30;

/// Nodes without a value are one more class.
pub struct Classes {
    class: Vec<u32>,
    sizes: Vec<f32>,
    /// Each node's value and its rank from 0 to 1. Empty unless the values are numbers, and more than two.
    numbers: Vec<Option<[f32; 2]>>,
    /// For the test of an echo: the values themselves as classes, and the modularity that makes them clusters.
    codes: Vec<u32>,
    of_clusters: f64,
}

fn ranks(values: &[f64]) -> Vec<f64> {
    let all = sorted(values.to_vec());
    let rank = |value: &f64| {
        all.partition_point(|own| own < value) + all.partition_point(|own| own <= value)
    };
    values
        .iter()
        .map(|value| rank(value) as f64 / (2 * all.len()) as f64)
        .collect()
}

impl Classes {
    pub fn new(
        attribute: &Attribute,
        data: &Measurements,
        best_modularity: impl Fn() -> f64,
    ) -> Option<Self> {
        data.tells_nodes_apart(attribute).then_some(())?;
        let nodes = 0..data.node_count() as NodeId;
        let class: Vec<_> = nodes
            .map(|node| attribute.class(node).map_or(0, |class| class + 1))
            .collect();
        let mut sizes = vec![0.0; attribute.classes().len() + 1];
        class.iter().for_each(|&own| sizes[own as usize] += 1.0);
        let numbers = attribute
            .numbers()
            .filter(|_| attribute.values().len() > 2)
            .unwrap_or_default();
        let mut ranks = ranks(&Vec::from_iter(numbers.iter().flatten().copied())).into_iter();
        Some(Self {
            class,
            sizes,
            numbers: numbers
                .iter()
                .map(|&own| Some([own?.clamp(-1e29, 1e29) as f32, ranks.next()? as f32]))
                .collect(),
            codes: attribute.codes().to_vec(),
            of_clusters: OF_CLUSTERS * best_modularity(),
        })
    }

    /// For each node at this end, the mean rank of its partners.
    fn niches(&self, ties: &Ties, end: usize) -> Vec<Option<f32>> {
        let niche = |node| {
            let ranks = ties
                .partners(end, node)
                .filter_map(|other| Some(self.numbers[other as usize]?[1]));
            Some(ranks.clone().sum::<f32>() / ranks.count() as f32).filter(|mean| mean.is_finite())
        };
        (0..self.numbers.len() as NodeId).map(niche).collect()
    }
}

impl Piece for Classes {
    fn width(&self) -> usize {
        OF_CLASSES
            + if self.numbers.is_empty() {
                0
            } else {
                OF_NUMBERS
            }
    }

    fn plain(&self) -> usize {
        OF_CLASSES
    }

    fn is_echo(&self, graph: &Graph) -> bool {
        let valued = graph
            .nodes()
            .zip(&self.numbers)
            .filter_map(|(node, &own)| Some((f64::from(own?[1]), f64::from(graph.degree(node)))));
        let (own, degrees): (Vec<_>, Vec<_>) = valued.unzip();
        let degrees = ranks(&degrees);
        let products = Vec::from_iter(own.iter().zip(&degrees).map(|(a, b)| (a - 0.5) * (b - 0.5)));
        modularity(graph, &self.codes) > self.of_clusters.max(0.0)
            || (own.len() > 2
                && mean(&products).abs()
                    > OF_CENTRALITY * (variance(&own) * variance(&degrees)).sqrt())
    }

    /// The density between the two classes; how alike the two values are; the edges from each end to the other's class,
    /// beside what the degrees would give; and for numbers, the two ranks, their difference, and how far each lies from
    /// the other's partners.
    fn on(self: Arc<Self>, ties: &Ties) -> Describer {
        let (mut between, mut around) = (
            FxHashMap::<_, f32>::default(),
            FxHashMap::<_, f32>::default(),
        );
        let mut totals = vec![[0.0_f32; 2]; self.sizes.len()];
        for ends in ties.arcs() {
            let classes = ends.map(|end| self.class[end as usize]);
            *between.entry(classes).or_default() += 1.0;
            for end in 0..2 {
                totals[classes[end] as usize][end] += 1.0;
                *around
                    .entry((end as u8, ends[end], classes[1 - end]))
                    .or_default() += 1.0;
            }
        }
        let arcs = totals.iter().map(|own| own[0]).sum::<f32>().max(1.0);
        let niches = [0, 1].map(|end| self.niches(ties, end));
        Box::new(move |ties, ends, places| {
            let classes = ends.map(|end| self.class[end as usize]);
            let size = |end: usize| self.sizes[classes[end] as usize];
            let found = between.get(&classes).unwrap_or(&0.0);
            places[0] = (found + 0.5)
                / (size(0) * size(1) + 0.5 * (self.class.len() as f32).powi(2) / arcs);
            for end in 0..2 {
                let usual = ties.degree(end, ends[end]) as f32
                    * totals[classes[1 - end] as usize][1 - end]
                    / arcs;
                places[2 + end] = (around
                    .get(&(end as u8, ends[end], classes[1 - end]))
                    .unwrap_or(&0.0)
                    + 1.0)
                    / (usual + 1.0);
            }
            if self.numbers.is_empty() {
                places[1] = f32::from(classes[0] == classes[1] && classes[0] > 0);
                return;
            }
            let numbers = ends.map(|end| self.numbers[end as usize]);
            let apart = numbers[0]
                .zip(numbers[1])
                .map_or(USUALLY_APART, |(a, b)| (a[1] - b[1]).abs());
            places[1] = (apart + 4.0 / ties.nodes as f32).recip();
            let difference = numbers[0].zip(numbers[1]).map(|(a, b)| {
                if ties.has_sides() {
                    a[0] - b[0]
                } else {
                    (a[0] - b[0]).abs()
                }
            });
            let away =
                |end: usize| Some((numbers[1 - end]?[1] - niches[end][ends[end] as usize]?).abs());
            let values = [
                numbers[0].map(|own| own[1]),
                numbers[1].map(|own| own[1]),
                difference,
                away(0),
                away(1),
            ];
            places[OF_CLASSES..].copy_from_slice(&values.map(|value| value.unwrap_or(UNKNOWN)));
        })
    }

    /// Nodes that stand near each other in the order of their values.
    fn proposals(&self, ties: &Ties, sources: &[NodeId], count: usize) -> Vec<Ends> {
        let mut order: Vec<_> = (0..ties.nodes)
            .filter(|&node| self.class[node as usize] > 0)
            .collect();
        let key = |node: &NodeId| {
            self.numbers
                .get(*node as usize)
                .copied()
                .flatten()
                .map_or(self.class[*node as usize] as f32, |own| own[1])
        };
        order.sort_by(|a, b| key(a).total_cmp(&key(b)));
        let (density, mut found) = (
            ties.arcs().count() as f64 / f64::from(ties.nodes).powi(2),
            Vec::new(),
        );
        for step in 1..order.len() {
            let pairs = order
                .iter()
                .zip(&order[step..])
                .filter(|(a, b)| !self.numbers.is_empty() || key(a) == key(b));
            let pairs: Vec<_> = pairs.flat_map(|(&a, &b)| [[a, b], [b, a]]).collect();
            let edges = pairs
                .iter()
                .filter(|ends| ties.has(0, ends[0], ends[1]))
                .count() as f64;
            if found.len() >= count || edges <= PROMISING * density * pairs.len() as f64 {
                break;
            }
            let is_wanted = |ends: &Ends| {
                (ties.directed || ends[0] < ends[1])
                    && ends.iter().any(|end| sources.binary_search(end).is_ok())
            };
            found.extend(pairs.into_iter().filter(is_wanted));
        }
        found
    }
}

//! What the counts around two nodes say of their pair.

use crate::data::{Measurements, NodeId, Pair};
use crate::graph::Graph;

const OF_PAIR: usize = 6;
const OF_END: usize = 4;
pub const WIDTH: usize = OF_PAIR + 4 * OF_END;
/// The share of the sightings that thinning takes away.
const THINNED: f64 = 1.0 / 3.0;

/// How far a seen edge stands for the unseen ones: its chance of vanishing when the sightings are thinned.
/// The mean over these edges is 1.
pub fn rarity(data: &Measurements, edges: &[Pair]) -> Vec<f64> {
    let vanishes = |&pair: &Pair| THINNED.powi(data.count(pair).unwrap_or(0).min(6) as i32);
    let chances: Vec<f64> = edges.iter().map(vanishes).collect();
    let mean = chances.iter().sum::<f64>() / chances.len() as f64;
    chances.iter().map(|chance| chance / mean).collect()
}

/// Sums over some edges of one node.
#[derive(Clone, Copy, Default)]
struct Sums {
    edges: f32,
    count: f32,
    singles: f32,
    ln_count: f32,
}

impl Sums {
    fn describe(self) -> [f32; OF_END] {
        let [single, ln_count] = [self.singles, self.ln_count].map(|sum| sum / (self.edges + 1.0));
        [self.count, self.singles, single, ln_count]
    }
}

pub struct Counted {
    /// For each node, the count towards each of its neighbours in the graph, and that back.
    around: Vec<Vec<[f32; 2]>>,
    /// For each node, over the edges that leave it, those that arrive, and all.
    sums: Vec<[Sums; 3]>,
    directed: bool,
}

impl Counted {
    /// `graph` is that of the `edges`. Absent unless the data hold counts.
    pub fn new(data: &Measurements, edges: &[Pair], graph: &Graph) -> Option<Self> {
        data.counts.as_ref()?;
        let blank = |node| vec![[0.0; 2]; graph.neighbours(node).len()];
        let mut around: Vec<_> = graph.nodes().map(blank).collect();
        let mut sums = vec![[Sums::default(); 3]; graph.node_count()];
        for &pair in edges {
            let count = data.count(pair)? as f32;
            for (side, Pair { source, target }) in [(0, pair), (1, pair.reversed())] {
                around[source as usize][graph.neighbours(source).binary_search(&target).ok()?]
                    [side] = count;
                for side in [side, 2] {
                    let own = &mut sums[source as usize][side];
                    own.edges += 1.0;
                    own.count += count;
                    own.singles += f32::from(count == 1.0);
                    own.ln_count += count.ln();
                }
            }
        }
        Some(Self {
            around,
            sums,
            directed: data.directed,
        })
    }

    pub fn describe(&self, graph: &Graph, pair: Pair) -> impl Iterator<Item = f32> + use<> {
        let sums = |node: NodeId, side: usize| {
            self.sums[node as usize][if self.directed { side } else { 2 }]
        };
        let count = |node: NodeId, other: NodeId| {
            let place = graph.neighbours(node).binary_search(&other);
            place.map_or(0.0, |place| self.around[node as usize][place].iter().sum())
        };
        let [source, target] = [pair.source, pair.target];
        let (mut flow, mut shared, mut strongest) = (0.0, 0.0, 0.0_f32);
        for third in graph.common_neighbours(pair) {
            let [a, b]: [f32; 2] = [source, target].map(|end| count(end, third));
            flow += a * b / sums(third, 2).count;
            shared += (a * b).sqrt();
            strongest = strongest.max(a.min(b));
        }
        let ends = [
            sums(source, 0),
            sums(target, 1),
            sums(source, 2),
            sums(target, 2),
        ];
        let of_pair: [f32; OF_PAIR] = [
            ends[0].count * ends[1].count,
            (ends[0].singles + 0.5) * (ends[1].singles + 0.5),
            flow,
            shared / (ends[2].count * ends[3].count).sqrt().max(1.0),
            strongest,
            count(target, source),
        ];
        of_pair
            .into_iter()
            .chain(ends.into_iter().flat_map(Sums::describe))
    }
}

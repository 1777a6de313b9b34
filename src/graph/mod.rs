//! Simple undirected graphs and their statistics.

mod centrality;
mod modularity;
mod shape;

pub use centrality::Arcs;
pub use modularity::{communities, modularity};
pub use shape::{Shape, toggled};

use crate::data::{NodeId, Pair};

/// A graph without loops, repeats or directions, as sorted lists of neighbours.
#[derive(Clone, Debug, PartialEq)]
pub struct Graph {
    starts: Vec<usize>,
    neighbours: Vec<NodeId>,
}

impl Graph {
    /// Drops directions, so a → b and b → a make one edge.
    pub fn new(nodes: usize, pairs: &[Pair]) -> Self {
        let arcs = pairs
            .iter()
            .flat_map(|pair| [(pair.source, pair.target), (pair.target, pair.source)]);
        let unsorted = Self::from_arcs(nodes, arcs);
        // Transposing a symmetric graph sorts its lists in linear time.
        let mut graph = Self::from_arcs(nodes, unsorted.arcs().map(|(from, to)| (to, from)));
        graph.drop_repeats();
        graph
    }

    fn from_arcs(nodes: usize, arcs: impl Iterator<Item = (NodeId, NodeId)> + Clone) -> Self {
        let mut starts = vec![0; nodes + 1];
        arcs.clone()
            .for_each(|(from, _)| starts[from as usize + 1] += 1);
        for node in 0..nodes {
            starts[node + 1] += starts[node];
        }
        let mut next = starts.clone();
        let mut neighbours = vec![0; starts[nodes]];
        arcs.for_each(|(from, to)| {
            neighbours[next[from as usize]] = to;
            next[from as usize] += 1;
        });
        Self { starts, neighbours }
    }

    fn drop_repeats(&mut self) {
        let mut kept = 0;
        for node in 0..self.node_count() {
            let range = self.starts[node]..self.starts[node + 1];
            self.starts[node] = kept;
            for index in range {
                if kept == self.starts[node] || self.neighbours[kept - 1] != self.neighbours[index]
                {
                    self.neighbours[kept] = self.neighbours[index];
                    kept += 1;
                }
            }
        }
        let nodes = self.node_count();
        self.starts[nodes] = kept;
        self.neighbours.truncate(kept);
    }

    /// Each edge once in each direction.
    pub fn arcs(&self) -> impl Iterator<Item = (NodeId, NodeId)> + Clone + '_ {
        self.nodes()
            .flat_map(|from| self.neighbours(from).iter().map(move |&to| (from, to)))
    }

    pub fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn nodes(&self) -> std::ops::Range<NodeId> {
        0..self.node_count() as NodeId
    }

    pub fn neighbours(&self, node: NodeId) -> &[NodeId] {
        &self.neighbours[self.starts[node as usize]..self.starts[node as usize + 1]]
    }

    pub fn degree(&self, node: NodeId) -> u32 {
        self.neighbours(node).len() as u32
    }

    pub fn edge_count(&self) -> usize {
        self.neighbours.len() / 2
    }

    /// The share of the `arcs` that it was made from whose reverse is among them too.
    pub fn reciprocity(&self, arcs: usize) -> Option<f64> {
        (arcs > 0).then(|| 2.0 * (arcs - self.edge_count()) as f64 / arcs as f64)
    }

    /// Entry k is the number of nodes of degree k.
    pub fn degree_counts(&self) -> Vec<f64> {
        let degrees = self.nodes().map(|node| self.degree(node) as usize);
        let mut counts = vec![0.0; degrees.clone().max().unwrap_or(0) + 1];
        degrees.for_each(|degree| counts[degree] += 1.0);
        counts
    }

    pub fn common_neighbours(&self, pair: Pair) -> impl Iterator<Item = NodeId> + '_ {
        let (a, b) = (self.neighbours(pair.source), self.neighbours(pair.target));
        let (few, many) = if a.len() < b.len() { (a, b) } else { (b, a) };
        few.iter()
            .copied()
            .filter(|node| many.binary_search(node).is_ok())
    }

    /// The cosine of two nodes' neighbourhoods, in which an edge between them counts as a shared neighbour.
    pub fn overlap(&self, pair: Pair) -> f64 {
        let is_edge = self
            .neighbours(pair.source)
            .binary_search(&pair.target)
            .is_ok();
        let product = f64::from(self.degree(pair.source)) * f64::from(self.degree(pair.target));
        (self.common_neighbours(pair).count() + usize::from(is_edge)) as f64
            / product.sqrt().max(1.0)
    }

    /// The correlation of the degrees at the two ends of an edge; undefined if they never vary.
    pub fn assortativity(&self) -> Option<f64> {
        let (mut sum, mut squares, mut products) = (0_u128, 0_u128, 0_u128);
        for node in self.nodes() {
            let degree = u128::from(self.degree(node));
            let around: u64 = self
                .neighbours(node)
                .iter()
                .map(|&other| u64::from(self.degree(other)))
                .sum();
            sum += degree * degree;
            squares += degree * degree * degree;
            products += degree * u128::from(around);
        }
        let ends = self.neighbours.len() as u128;
        let variance = ends * squares - sum * sum;
        let covariance = (ends * products) as i128 - (sum * sum) as i128;
        (variance > 0).then(|| covariance as f64 / variance as f64)
    }

    /// The mean local clustering; and the transitivity, which is the share of the paths of two steps that are closed.
    pub fn clustering(&self) -> (f64, Option<f64>) {
        let (mut local, mut closed, mut all) = (0.0, 0.0, 0.0);
        for [triangles, paths] in self.closures() {
            (local, closed, all) = (
                local + triangles / paths.max(1.0),
                closed + triangles,
                all + paths,
            );
        }
        (
            local / self.node_count().max(1) as f64,
            (all > 0.0).then(|| closed / all),
        )
    }

    /// It is 0 for a node of degree under 2.
    pub fn local_clustering(&self) -> Vec<f64> {
        self.closures()
            .map(|[triangles, paths]| triangles / paths.max(1.0))
            .collect()
    }

    /// For each node, its triangles and the pairs of its neighbours.
    fn closures(&self) -> impl Iterator<Item = [f64; 2]> + '_ {
        self.nodes().zip(self.triangles()).map(|(node, triangles)| {
            let degree = f64::from(self.degree(node));
            [triangles as f64, degree * (degree - 1.0) / 2.0]
        })
    }

    /// About how many steps `clustering` takes.
    pub fn clustering_steps(&self) -> u64 {
        let upward = self.upward();
        upward
            .neighbours
            .iter()
            .map(|&node| u64::from(upward.degree(node)))
            .sum()
    }

    /// Keeps each edge only at its end of lower degree, which leaves hubs with short lists.
    fn upward(&self) -> Self {
        let rank = |node| (self.degree(node), node);
        let mut starts = vec![0];
        let mut neighbours = Vec::with_capacity(self.neighbours.len() / 2);
        for node in self.nodes() {
            neighbours.extend(
                self.neighbours(node)
                    .iter()
                    .filter(|&&other| rank(node) < rank(other)),
            );
            starts.push(neighbours.len());
        }
        Self { starts, neighbours }
    }

    /// Of each node.
    pub fn triangles(&self) -> Vec<u64> {
        let upward = self.upward();
        let mut triangles = vec![0; self.node_count()];
        let mut marked = vec![0_u8; self.node_count()];
        for low in self.nodes() {
            let above = upward.neighbours(low);
            above.iter().for_each(|&node| marked[node as usize] = 1);
            for &middle in above {
                let mut closed = 0;
                for &high in upward.neighbours(middle) {
                    let hit = u64::from(marked[high as usize]);
                    triangles[high as usize] += hit;
                    closed += hit;
                }
                triangles[middle as usize] += closed;
                triangles[low as usize] += closed;
            }
            above.iter().for_each(|&node| marked[node as usize] = 0);
        }
        triangles
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn graph(nodes: usize, arcs: &[(NodeId, NodeId)]) -> Graph {
        let pairs: Vec<_> = arcs
            .iter()
            .map(|&(source, target)| Pair { source, target })
            .collect();
        Graph::new(nodes, &pairs)
    }

    #[test]
    fn directions_and_repeats_are_dropped() {
        let graph = graph(5, &[(2, 0), (0, 2), (0, 1), (2, 1), (3, 2)]);
        assert_eq!(graph.neighbours(2), [0, 1, 3]);
        assert_eq!(graph.degree_counts(), [1.0, 1.0, 2.0, 1.0]);
        assert_eq!(
            graph
                .common_neighbours(Pair::new(0, 3, false))
                .collect::<Vec<_>>(),
            [2]
        );
        assert_eq!(graph.clustering().1, Some(0.6));
        assert!((graph.clustering().0 - (1.0 + 1.0 + 1.0 / 3.0) / 5.0).abs() < 1e-12);
        assert!((graph.assortativity().unwrap() + 5.0 / 7.0).abs() < 1e-12);
    }

    #[test]
    fn equal_degrees_have_no_assortativity() {
        assert_eq!(graph(3, &[(0, 1), (1, 2), (0, 2)]).assortativity(), None);
        assert_eq!(graph(3, &[]).assortativity(), None);
    }
}

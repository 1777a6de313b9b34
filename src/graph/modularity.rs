//! Newman's modularity, and how high a search for communities takes it.

use rustc_hash::FxHashMap;

use super::Graph;

const MOST_PASSES: usize = 10;

/// For each node, its neighbours with the weights of their edges. A loop has both of its ends there.
type Weighted = Vec<Vec<(usize, f64)>>;

/// The share of the edges within the classes, less what the degrees alone would put there.
pub fn modularity(graph: &Graph, classes: &[u32]) -> f64 {
    let (ends, mut degrees) = (
        2.0 * graph.edge_count().max(1) as f64,
        FxHashMap::<u32, f64>::default(),
    );
    for (node, &class) in graph.nodes().zip(classes) {
        *degrees.entry(class).or_default() += f64::from(graph.degree(node)) / ends;
    }
    let within = graph
        .arcs()
        .filter(|&(a, b)| classes[a as usize] == classes[b as usize]);
    within.count() as f64 / ends - degrees.values().map(|share| share * share).sum::<f64>()
}

/// The class of each node, by the Louvain method (Blondel et al., J. Stat. Mech. P10008).
pub fn communities(graph: &Graph) -> Vec<u32> {
    let own = |node| {
        graph
            .neighbours(node)
            .iter()
            .map(|&other| (other as usize, 1.0))
            .collect()
    };
    let (mut level, mut classes): (Weighted, Vec<_>) =
        (graph.nodes().map(own).collect(), graph.nodes().collect());
    loop {
        let (moved, mut numbers) = (settle(&level), FxHashMap::default());
        let number = |class: &usize| {
            let next = numbers.len();
            *numbers.entry(*class).or_insert(next)
        };
        let moved: Vec<_> = moved.iter().map(number).collect();
        if numbers.len() == level.len() {
            return classes;
        }
        classes
            .iter_mut()
            .for_each(|class| *class = moved[*class as usize] as u32);
        let mut above = vec![Vec::new(); numbers.len()];
        for (edges, &class) in level.iter().zip(&moved) {
            above[class].extend(edges.iter().map(|&(other, weight)| (moved[other], weight)));
        }
        level = above;
    }
}

/// Moves each node to the class that gains most, until none does.
fn settle(level: &Weighted) -> Vec<usize> {
    let degrees: Vec<f64> = level
        .iter()
        .map(|edges| edges.iter().map(|edge| edge.1).sum())
        .collect();
    let (ends, mut totals) = (degrees.iter().sum::<f64>().max(1.0), degrees.clone());
    let (mut classes, mut weights) = (Vec::from_iter(0..level.len()), vec![0.0; level.len()]);
    for _ in 0..MOST_PASSES {
        let before = classes.clone();
        for (node, edges) in level.iter().enumerate() {
            let others = || edges.iter().filter(|edge| edge.0 != node);
            others().for_each(|&(other, weight)| weights[classes[other]] += weight);
            totals[classes[node]] -= degrees[node];
            let gain = |class: usize| weights[class] - degrees[node] * totals[class] / ends;
            let better = |best, class| {
                if gain(class) > gain(best) + 1e-12 {
                    class
                } else {
                    best
                }
            };
            let best = others()
                .map(|edge| classes[edge.0])
                .fold(classes[node], better);
            others().for_each(|edge| weights[classes[edge.0]] = 0.0);
            totals[best] += degrees[node];
            classes[node] = best;
        }
        if classes == before {
            break;
        }
    }
    classes
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::Pair;

    #[test]
    fn a_ring_of_cliques_is_cut_into_them() {
        let within = (0..20).flat_map(|a| (a + 1..a / 5 * 5 + 5).map(move |b| (a, b)));
        let pairs = within.chain((0..4).map(|clique| (5 * clique, (5 * clique + 6) % 20)));
        let graph = Graph::new(
            20,
            &Vec::from_iter(pairs.map(|(a, b)| Pair::new(a, b, false))),
        );
        assert!((modularity(&graph, &communities(&graph)) - (40.0 / 44.0 - 0.25)).abs() < 1e-12);
    }
}

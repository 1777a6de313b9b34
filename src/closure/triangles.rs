//! Moves unseen edges so that they close triangles.

use rand::RngExt;
use rand::seq::IndexedRandom;
use rustc_hash::FxHashSet;

use super::moves::Moves;
use crate::data::{NodeId, Pair};
use crate::graph::{Graph, clustering_of};

/// A move costs the degree of its anchor, so anchors above this degree are tried less often.
const BUSY: usize = 32;

pub fn match_clustering(moves: &mut Moves) {
    let edges = moves.edges();
    let (whole, seen) = (moves.graph(&edges), moves.graph(&moves.seen));
    let mut network = Network::of(&whole);
    let growth = moves.growth(
        whole.edge_count() as f64 / seen.edge_count() as f64,
        |edges| {
            let graph = moves.graph(edges);
            graph.clustering() / graph.nodes().filter(|&node| graph.degree(node) > 1).count() as f64
        },
    );
    // Only a node with two seen neighbours tells anything of its clustering.
    let tells = |node: NodeId| seen.degree(node) > 1;
    let lacks = (seen.nodes().zip(seen.local_clustering()))
        .filter(|&(node, _)| tells(node))
        .map(|(node, own)| growth * own - network.clustering(node, 0, 0));
    let (sum, squares) = lacks.fold((0.0, 0.0), |(sum, squares), lack| {
        (sum + lack, squares + lack * lack)
    });
    // The nodes of a triangle err together.
    let mut shortfall = moves.amount_to_make_up(sum, f64::sqrt(2.0 * squares));

    // Moving one of two mutual arcs would undo a return.
    let arcs: FxHashSet<Pair> = edges.into_iter().filter(|_| moves.data.directed).collect();
    let is_returned = |arc: &Pair| arcs.contains(&arc.reversed());
    let (returned, single): (Vec<_>, _) = moves.unseen.iter().copied().partition(is_returned);
    moves.unseen = single;
    let mut changes = Vec::new();
    for _ in 0..moves.tries() {
        if shortfall <= 0.0 {
            break;
        }
        let pivot = moves.pivot();
        let (anchor, from) = (pivot.anchor, pivot.edge.other_end(pivot.anchor));
        if moves.random.random_range(0..network.around(anchor).len()) >= BUSY {
            continue;
        }
        let mut step = |node| {
            *network
                .around(node)
                .choose(&mut moves.random)
                .unwrap_or(&node)
        };
        let middle = step(anchor);
        let to = step(middle);
        if middle == from || to == anchor || network.joins(anchor, to) {
            continue;
        }
        network.list_changes(anchor, [from, to], &mut changes);
        let gains = changes
            .iter()
            .map(|change| (change.node, network.gain(change)));
        let (gain, told) = gains.fold((0.0, 0.0), |(all, told), (node, gain)| {
            (all + gain, told + gain * f64::from(tells(node)))
        });
        if gain > 0.0 && moves.try_move(pivot, moves.turned(pivot, to)) {
            network.apply(anchor, [from, to], &changes);
            shortfall -= told;
        }
    }
    moves.unseen.extend(returned);
}

struct Change {
    node: NodeId,
    triangles: i64,
    degree: i32,
}

/// An undirected network that can be edited, with each node's triangles.
struct Network {
    neighbours: Vec<Vec<NodeId>>,
    triangles: Vec<u64>,
}

impl Network {
    fn of(graph: &Graph) -> Self {
        let neighbours = graph.nodes().map(|node| graph.neighbours(node).to_vec());
        Self {
            neighbours: neighbours.collect(),
            triangles: graph.triangles(),
        }
    }

    fn around(&self, node: NodeId) -> &[NodeId] {
        &self.neighbours[node as usize]
    }

    fn joins(&self, node: NodeId, other: NodeId) -> bool {
        self.around(node).binary_search(&other).is_ok()
    }

    /// With so many more triangles and edges.
    fn clustering(&self, node: NodeId, triangles: i64, degree: i32) -> f64 {
        clustering_of(
            self.triangles[node as usize] as f64 + triangles as f64,
            self.around(node).len() as f64 + f64::from(degree),
        )
    }

    fn gain(&self, change: &Change) -> f64 {
        self.clustering(change.node, change.triangles, change.degree)
            - self.clustering(change.node, 0, 0)
    }

    /// What turning the anchor's edge from one node to another does to each node.
    fn list_changes(&self, anchor: NodeId, [from, to]: [NodeId; 2], changes: &mut Vec<Change>) {
        let change = |node, triangles, degree| Change {
            node,
            triangles,
            degree,
        };
        let (mut lost, mut won) = (0, 0);
        changes.clear();
        for &third in self.around(anchor).iter().filter(|&&third| third != from) {
            let [old, new] = [from, to].map(|end| i64::from(self.joins(end, third)));
            (lost, won) = (lost + old, won + new);
            changes.extend((old != new).then(|| change(third, new - old, 0)));
        }
        changes.extend([
            change(anchor, won - lost, 0),
            change(from, -lost, -1),
            change(to, won, 1),
        ]);
    }

    fn apply(&mut self, anchor: NodeId, [from, to]: [NodeId; 2], changes: &[Change]) {
        for change in changes {
            let count = &mut self.triangles[change.node as usize];
            *count = count.wrapping_add_signed(change.triangles);
        }
        for (node, other) in [(anchor, from), (from, anchor), (anchor, to), (to, anchor)] {
            let list = &mut self.neighbours[node as usize];
            match list.binary_search(&other) {
                Ok(place) => drop(list.remove(place)),
                Err(place) => list.insert(place, other),
            }
        }
    }
}

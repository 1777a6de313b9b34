//! Weighs the walks from one node to all others, at a bounded cost.

use crate::data::NodeId;
use crate::graph::Graph;

const STEPS: usize = 7;
/// From this step on, walks only tell how far apart two nodes are, and get less of the budget.
const LONG: usize = 5;
/// How much each further step counts in `Reach::closeness`.
const FADING: f32 = 0.7;

/// The ways of weighing a walk, which advance together.
type Lanes = [f32; 8];
const PLAIN: usize = 0;
/// By 1/√degree, 1/degree and 1/ln(degree) at each node inside it.
const ROOT: usize = 1;
const RANDOM: usize = 2;
const LOG: usize = 3;
/// In the second step, by the clustering of the middle node.
const CLUSTERED: usize = 4;
/// In the third, by how like the source the last node inside is.
const JACCARD: usize = 4;
const JACCARD_SQUARED: usize = 5;
const COSINE: usize = 6;
const ALLOCATED: usize = 7;

/// The walks from a source to one node, none of which returns to the source on its way.
#[derive(Clone, Copy, Default)]
pub struct Reach {
    pub common: f32,
    pub allocation: f32,
    pub adamic_adar: f32,
    pub clustered: f32,
    pub three: f32,
    /// After Kovács et al., Nature Communications 10, 1240 (2019).
    pub three_by_roots: f32,
    /// Sums over the node's neighbours of how like the source they are, and the largest term.
    pub likeness: [f32; 4],
    pub most_alike: f32,
    /// Random walks of three to five steps, times the source's degree.
    pub random: [f32; 3],
    /// Those of all lengths from two on.
    pub closeness: f32,
    /// The fewest steps, from two on. It is 0 for a node that was not reached.
    pub steps: f32,
}

/// The place of all nodes that were not reached, and that of the source. The others follow.
const NOWHERE: usize = 0;
const SOURCE: usize = 1;

/// Reusable space for one source at a time.
pub struct Walks<'a> {
    graph: &'a Graph,
    clustering: &'a [f32],
    /// The arcs that one step may follow. Beyond that, the lightest walks are dropped.
    budget: usize,
    steps: usize,
    frontier: Vec<(NodeId, Lanes)>,
    /// Where each node stands in the next three. They fill from the start, and so stay in the cache.
    places: Vec<u32>,
    reached: Vec<NodeId>,
    reach: Vec<Reach>,
    next: Vec<Lanes>,
    /// The places that the last step came to.
    arrivals: Vec<u32>,
}

impl<'a> Walks<'a> {
    pub fn new(graph: &'a Graph, clustering: &'a [f32], budget: usize) -> Self {
        let nodes = graph.node_count();
        Self {
            graph,
            clustering,
            budget,
            steps: STEPS,
            frontier: Vec::new(),
            places: vec![NOWHERE as u32; nodes],
            reached: Vec::new(),
            reach: Vec::new(),
            next: vec![[0.0; 8]; nodes + 1],
            arrivals: vec![0; nodes + 1],
        }
    }

    /// They end after three steps, and cost less than half.
    pub fn short(self) -> Self {
        Self { steps: 3, ..self }
    }

    pub fn to(&self, node: NodeId) -> &Reach {
        &self.reach[self.places[node as usize] as usize]
    }

    /// The nodes that were reached and are not the source's neighbours.
    pub fn strangers(&self, source: NodeId) -> impl Iterator<Item = (NodeId, &Reach)> {
        let neighbours = self.graph.neighbours(source);
        let others = self.reached.iter().copied().zip(&self.reach);
        others
            .skip(SOURCE + 1)
            .filter(|(node, _)| neighbours.binary_search(node).is_err())
    }

    pub fn start_from(&mut self, source: NodeId) {
        for node in self.reached.drain(..) {
            self.places[node as usize] = NOWHERE as u32;
        }
        self.places[source as usize] = SOURCE as u32;
        self.reached.resize(SOURCE + 1, source);
        self.reach.clear();
        self.frontier.clear();
        self.frontier.extend(
            self.graph
                .neighbours(source)
                .iter()
                .map(|&node| (node, [1.0; 8])),
        );
        for step in 2..=self.steps {
            self.prune(if step < LONG {
                self.budget
            } else {
                self.budget / 4
            });
            let arrived = self.spread(source, step);
            self.reach.resize(self.reached.len(), Reach::default());
            if step == 3 {
                self.note_most_alike(source);
            }
            self.frontier.clear();
            for place in self.arrivals[..arrived].iter().map(|&place| place as usize) {
                let lanes = std::mem::take(&mut self.next[place]);
                if place != SOURCE {
                    self.reach[place].note(step, lanes);
                    self.frontier.push((self.reached[place], lanes));
                }
            }
        }
    }

    /// Keeps the nodes that pass the most weight along each arc, as far as the budget goes.
    fn prune(&mut self, budget: usize) {
        let degree = |node| self.graph.degree(node) as usize;
        if self
            .frontier
            .iter()
            .map(|entry| degree(entry.0))
            .sum::<usize>()
            <= budget
        {
            return;
        }
        // The leading bits of a positive float are its logarithm, which spares a sort.
        let grade = |(node, lanes): &(NodeId, Lanes)| {
            ((lanes[RANDOM] / degree(*node) as f32).to_bits() >> 22) as usize
        };
        let mut arcs = [0; 512];
        self.frontier
            .iter()
            .for_each(|entry| arcs[grade(entry)] += degree(entry.0));
        let (mut room, mut last) = (budget, arcs.len() - 1);
        while arcs[last] <= room {
            (room, last) = (room - arcs[last], last - 1);
        }
        self.frontier.retain(|entry| match grade(entry) {
            level if level == last => room
                .checked_sub(degree(entry.0))
                .map(|rest| room = rest)
                .is_some(),
            level => level > last,
        });
    }

    /// Returns how many nodes it came to.
    fn spread(&mut self, source: NodeId, step: usize) -> usize {
        let (own, mut arrived) = (self.graph.degree(source) as f32, 0);
        let (places, next, arrivals) = (
            &mut self.places[..],
            &mut self.next[..],
            &mut self.arrivals[..],
        );
        for &(node, mut lanes) in &self.frontier {
            let (neighbours, common) = (self.graph.neighbours(node), lanes[PLAIN]);
            let degree = neighbours.len() as f32;
            if step == 2 {
                (lanes[LOG], lanes[CLUSTERED]) =
                    (degree.ln_1p().recip(), self.clustering[node as usize]);
            } else if step == 3 {
                let jaccard = jaccard(common, own, degree);
                lanes[JACCARD] = jaccard;
                lanes[JACCARD_SQUARED] = jaccard * jaccard;
                lanes[COSINE] = common / (own * degree).sqrt();
                lanes[ALLOCATED] = lanes[RANDOM] * lanes[RANDOM] / degree.sqrt();
            }
            lanes[ROOT] /= degree.sqrt();
            lanes[RANDOM] /= degree;
            for &to in neighbours {
                let place = &mut places[to as usize];
                if *place == NOWHERE as u32 {
                    *place = self.reached.len() as u32;
                    self.reached.push(to);
                }
                let sums = &mut next[*place as usize];
                arrivals[arrived] = *place;
                arrived += usize::from(sums[PLAIN] == 0.0);
                sums.iter_mut()
                    .zip(lanes)
                    .for_each(|(sum, weight)| *sum += weight);
            }
        }
        arrived
    }

    /// For the frontier that has just spread in the third step.
    fn note_most_alike(&mut self, source: NodeId) {
        let own = self.graph.degree(source) as f32;
        for &(node, lanes) in &self.frontier {
            let neighbours = self.graph.neighbours(node);
            let alike = jaccard(lanes[PLAIN], own, neighbours.len() as f32);
            for &to in neighbours.iter().filter(|&&to| to != source) {
                let most = &mut self.reach[self.places[to as usize] as usize].most_alike;
                *most = most.max(alike);
            }
        }
    }
}

fn jaccard(common: f32, own: f32, other: f32) -> f32 {
    common / (own + other - common)
}

impl Reach {
    fn note(&mut self, step: usize, lanes: Lanes) {
        if self.steps == 0.0 {
            self.steps = step as f32;
        }
        self.closeness += lanes[RANDOM] * FADING.powi(step as i32 - 2);
        if step == 2 {
            (self.common, self.allocation) = (lanes[PLAIN], lanes[RANDOM]);
            (self.adamic_adar, self.clustered) = (lanes[LOG], lanes[CLUSTERED]);
        } else if let Some(random) = self.random.get_mut(step - 3) {
            *random = lanes[RANDOM];
        }
        if step == 3 {
            (self.three, self.three_by_roots) = (lanes[PLAIN], lanes[ROOT]);
            self.likeness = [JACCARD, JACCARD_SQUARED, COSINE, ALLOCATED].map(|lane| lanes[lane]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::Pair;

    #[test]
    fn walks_are_counted_and_weighed_until_the_budget_ends() {
        let pairs =
            [(0, 1), (1, 2), (2, 3), (3, 0), (2, 4), (4, 5)].map(|(a, b)| Pair::new(a, b, false));
        let graph = Graph::new(7, &pairs);
        let mut walks = Walks::new(&graph, &[0.0; 7], 100);
        walks.start_from(5);
        walks.start_from(0);
        let (across, tail) = (*walks.to(2), *walks.to(4));
        assert_eq!(
            (across.common, across.allocation, across.steps),
            (2.0, 1.0, 2.0)
        );
        assert_eq!(
            (tail.three, tail.random[0], tail.most_alike),
            (2.0, 1.0 / 3.0, 2.0 / 3.0)
        );
        assert_eq!((walks.to(5).steps, walks.to(6).steps), (4.0, 0.0));
        let mut thrifty = Walks::new(&graph, &[0.0; 7], 3);
        thrifty.start_from(0);
        assert_eq!(thrifty.to(2).common, 1.0);
    }
}

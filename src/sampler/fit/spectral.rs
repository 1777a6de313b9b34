//! Finds divisions that are too faint for a greedy search.
//!
//! Near the detectability threshold no single partition is more probable than one group, though
//! all the partitions near the true one together are. The non-backtracking matrix shows such a
//! division as an eigenvalue outside its bulk (Krzakala et al., PNAS 110, 20935).

use crate::model::{BlockModel, Transfer};
use crate::sampler::random::Random;

/// Smaller groups have no clear bulk, and splits find their divisions.
const SMALLEST_GROUP: usize = 300;
const ITERATIONS: usize = 120;
/// The growth is measured over the last so many iterations.
const MEASURED: usize = 30;
/// A random graph of n nodes has a real eigenvalue near 1 + √t / ∛n times the bulk's radius, where
/// t follows the Tracy–Widom law. This is the t that one graph in a hundred exceeds.
const RARE_OUTLIER: f64 = 2.02;
/// An eigenvector that is spread over a smaller share of the nodes marks a clique or a hub.
const SPREAD: f64 = 0.12;

/// Gives `None` if `proceed` returns false.
pub fn split_faint_groups(
    blocks: &mut BlockModel,
    random: &mut Random,
    proceed: &mut dyn FnMut() -> bool,
) -> Option<()> {
    let mut waiting = blocks.level(0).groups().to_vec();
    let mut places = vec![0; blocks.graph().node_count()];
    let mut transfer = Transfer::default();
    while let Some(group) = waiting.pop() {
        let members = blocks.level(0).members(group).to_vec();
        if members.len() < SMALLEST_GROUP {
            continue;
        }
        proceed().then_some(())?;
        let Some(vector) = Subgraph::new(blocks, &members, &mut places).outlying_vector(random)
        else {
            continue;
        };
        let leaving = members
            .iter()
            .zip(vector)
            .filter(|&(_, value)| value > 0.0)
            .map(|(&node, _)| node);
        let new_group = blocks.vacant_sibling(0, group);
        blocks.gather_exchange(&mut transfer, 0, [group, new_group], leaving);
        blocks.apply_transfer(&mut transfer, new_group);
        waiting.extend([group, new_group]);
    }
    Some(())
}

/// The edges within one group, with directions dropped.
struct Subgraph {
    starts: Vec<usize>,
    neighbours: Vec<u32>,
}

impl Subgraph {
    fn new(blocks: &BlockModel, members: &[u32], places: &mut [u32]) -> Self {
        let (ports, level) = (blocks.ports(), blocks.level(0));
        (0..)
            .zip(members)
            .for_each(|(place, &node)| places[node as usize] = place);
        let mut graph = Self {
            starts: vec![0],
            neighbours: Vec::new(),
        };
        let mut around = Vec::new();
        for &node in members {
            let all = ports
                .sides()
                .flat_map(|side| blocks.graph().neighbours(ports.of(node, side)))
                .map(|next| next.node);
            around.extend(
                all.filter(|&other| other != node && level.group_of(other) == level.group_of(node))
                    .map(|other| places[other as usize]),
            );
            around.sort_unstable();
            around.dedup();
            graph.neighbours.append(&mut around);
            graph.starts.push(graph.neighbours.len());
        }
        graph
    }

    fn rows(&self) -> impl Iterator<Item = &[u32]> {
        self.starts
            .windows(2)
            .map(|range| &self.neighbours[range[0]..range[1]])
    }

    /// Power iteration, by the recurrence that sums non-backtracking walks at each node.
    fn outlying_vector(&self, random: &mut Random) -> Option<Vec<f32>> {
        let (nodes, ends) = (self.starts.len() - 1, self.neighbours.len() as f64);
        let branching = self
            .rows()
            .map(|row| (row.len() as f64).powi(2))
            .sum::<f64>()
            / ends
            - 1.0;
        if ends < 2.0 * nodes as f64 || branching < 1.5 {
            return None;
        }
        let mut now: Vec<f32> = (0..nodes).map(|_| random.unit() as f32 - 0.5).collect();
        let mut before = vec![0.0_f32; nodes];
        let mut ln_growth = 0.0;
        for iteration in 0..ITERATIONS {
            for (row, value) in self.rows().zip(&mut before) {
                *value = row.iter().map(|&other| now[other as usize]).sum::<f32>()
                    - (row.len() as f32 - 1.0) * *value;
            }
            // Taking out the mean removes the leading eigenvector, which only follows the degrees.
            let mean = (before.iter().copied().map(f64::from).sum::<f64>() / ends) as f32;
            self.rows()
                .zip(&mut before)
                .for_each(|(row, value)| *value -= mean * row.len() as f32);
            std::mem::swap(&mut now, &mut before);
            let norm = moment(&now, 2).sqrt();
            now.iter_mut()
                .chain(&mut before)
                .for_each(|value| *value /= norm as f32);
            if iteration >= ITERATIONS - MEASURED {
                ln_growth += norm.ln();
            }
        }
        let margin = 1.0 + RARE_OUTLIER.sqrt() / (nodes as f64).cbrt();
        let is_outside = (ln_growth / MEASURED as f64).exp() > margin * branching.sqrt();
        let positive = now.iter().filter(|&&value| value > 0.0).count();
        (is_outside
            && moment(&now, 4) < 1.0 / SPREAD
            && positive.min(nodes - positive) > nodes / 50)
            .then_some(now)
    }
}

fn moment(values: &[f32], power: i32) -> f64 {
    values
        .iter()
        .map(|&value| f64::from(value).powi(power))
        .sum::<f64>()
        / values.len() as f64
}

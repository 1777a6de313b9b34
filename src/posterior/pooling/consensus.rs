//! Aligns the group labels of many draws, and lets them vote on each node.

use rustc_hash::FxHashMap;

use super::retained::{RetainedSet, epochs_of};
use crate::diagnostics::evenly;
use crate::posterior::recording::Hierarchy;

/// Nodes times draws: bounds the work on a large network.
const MOST_VOTES: usize = 1 << 20;
const ROUNDS: usize = 3;

/// Nested partitions of the nodes, finest first, with groups numbered from 0 without gaps.
pub struct Consensus {
    pub partitions: Vec<Vec<u32>>,
    /// The share of draws that put each node in its finest group.
    pub probability: Vec<f64>,
}

impl Consensus {
    pub fn new(nodes: usize, sets: &[RetainedSet]) -> Self {
        let all = Vec::from_iter(epochs_of(sets).flat_map(|epoch| &epoch.hierarchies));
        let draws: Vec<_> = evenly(&all, (MOST_VOTES / nodes).clamp(8, 1000))
            .copied()
            .collect();
        Self::of_draws(nodes, &draws)
    }

    fn of_draws(nodes: usize, draws: &[&Hierarchy]) -> Self {
        let mut labels = vec![(0..nodes as u32).collect::<Vec<_>>(); draws.len()];
        let climb = |labels: &mut [Vec<u32>], depth: usize| {
            for (labels, draw) in labels.iter_mut().zip(draws) {
                labels.iter_mut().for_each(|label| {
                    *label = draw.get(depth).map_or(0, |level| level[*label as usize])
                });
            }
        };
        climb(&mut labels, 0);
        let (finest, probability) = vote(&labels);
        let mut partitions = vec![finest];
        for depth in 1..draws.iter().map(|draw| draw.len()).max().unwrap_or(0) {
            climb(&mut labels, depth);
            let below = &partitions[partitions.len() - 1];
            // Each draw places a consensus group where it has most of that group's members.
            let members = members(below, 0..nodes as u32);
            let placed: Vec<_> = labels
                .iter()
                .map(|labels| {
                    overlaps(&members, labels)
                        .iter()
                        .map(|best| best.0)
                        .collect()
                })
                .collect();
            let (parents, _) = vote(&placed);
            if (2..parents.len()).contains(&group_count(&parents)) {
                partitions.push(below.iter().map(|&group| parents[group as usize]).collect());
            }
        }
        Self {
            partitions,
            probability,
        }
    }
}

fn group_count(partition: &[u32]) -> usize {
    partition.iter().max().map_or(0, |&last| last as usize + 1)
}

/// Each group has its items in the given order.
pub fn members(partition: &[u32], items: impl Iterator<Item = u32>) -> Vec<Vec<u32>> {
    let mut members = vec![Vec::new(); group_count(partition)];
    items.for_each(|item| members[partition[item as usize] as usize].push(item));
    members
}

/// For each set of items, the group of `reference` that holds most of them, and how many.
fn overlaps(sets: &[Vec<u32>], reference: &[u32]) -> Vec<(u32, u32)> {
    let mut counts = vec![0; group_count(reference)];
    sets.iter()
        .map(|set| {
            commonest(
                set.iter().map(|&item| reference[item as usize]),
                &mut counts,
            )
        })
        .collect()
}

/// The commonest label and its count. `counts` is all zeros, before and after.
fn commonest(labels: impl Iterator<Item = u32> + Clone, counts: &mut [u32]) -> (u32, u32) {
    let mut best = (0, 0);
    for label in labels.clone() {
        counts[label as usize] += 1;
        if counts[label as usize] > best.1 {
            best = (label, counts[label as usize]);
        }
    }
    labels.for_each(|label| counts[label as usize] = 0);
    best
}

/// For each group, the group of `reference` that it overlaps most, and its rank among all that
/// chose that one. Rank 0 is the match; ranks above name the pieces of a split alike in all draws.
pub fn matches(partition: &[u32], reference: &[u32]) -> Vec<(u32, u32)> {
    let mut found = overlaps(&members(partition, 0..partition.len() as u32), reference);
    let mut order: Vec<_> = (0..found.len()).collect();
    order.sort_by_key(|&group| std::cmp::Reverse(found[group].1));
    let mut claims = vec![0; group_count(reference)];
    for group in order {
        let claims = &mut claims[found[group].0 as usize];
        found[group].1 = *claims;
        *claims += 1;
    }
    found
}

/// Numbers labels from 0 in the order in which they appear.
fn number<T: std::hash::Hash + Eq>(numbers: &mut FxHashMap<T, u32>, label: T) -> u32 {
    let next = numbers.len() as u32;
    *numbers.entry(label).or_insert(next)
}

/// Each item's commonest aligned label, and the share of draws that gave it.
fn vote(draws: &[Vec<u32>]) -> (Vec<u32>, Vec<f64>) {
    let mut by_size: Vec<_> = draws.iter().collect();
    by_size.sort_by_cached_key(|draw| group_count(draw));
    let (mut consensus, mut shares) = (by_size[draws.len() / 2].clone(), Vec::new());
    for _ in 0..ROUNDS {
        let (mut labels, mut winners) = (FxHashMap::default(), FxHashMap::default());
        let align = |draw: &Vec<u32>| {
            matches(draw, &consensus)
                .into_iter()
                .map(|label| number(&mut labels, label))
                .collect()
        };
        let aligned: Vec<Vec<u32>> = draws.iter().map(align).collect();
        let mut counts = vec![0; labels.len()];
        let elect = |item: usize| {
            let votes = draws
                .iter()
                .zip(&aligned)
                .map(|(draw, aligned)| aligned[draw[item] as usize]);
            let (label, count) = commonest(votes, &mut counts);
            (
                number(&mut winners, label),
                f64::from(count) / draws.len() as f64,
            )
        };
        (consensus, shares) = (0..consensus.len()).map(elect).unzip();
    }
    (consensus, shares)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn switched_labels_do_not_blur_the_groups() {
        let draws = [
            vec![vec![0, 0, 0, 1, 1, 1, 2, 2], vec![0, 0, 1]],
            vec![vec![2, 2, 2, 0, 0, 0, 1, 1], vec![1, 0, 1]],
            vec![vec![1, 1, 1, 2, 2, 2, 0, 0], vec![0, 1, 1]],
            vec![vec![1, 1, 0, 0, 0, 0, 2, 2], vec![0, 0, 0]],
        ];
        let consensus = Consensus::of_draws(8, &draws.each_ref());
        assert_eq!(
            consensus.partitions,
            [[0, 0, 0, 1, 1, 1, 2, 2], [0, 0, 0, 0, 0, 0, 1, 1]]
        );
        assert_eq!(
            consensus.probability,
            [1.0, 1.0, 0.75, 1.0, 1.0, 1.0, 1.0, 1.0]
        );
    }

    #[test]
    fn the_smaller_piece_of_a_split_gets_a_label_of_its_own() {
        assert_eq!(
            matches(&[0, 1, 1, 2], &[1, 1, 1, 0]),
            [(1, 1), (1, 0), (0, 0)]
        );
    }
}

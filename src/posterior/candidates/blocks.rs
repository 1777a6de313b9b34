//! Finds the likeliest pairs of one state from its blocks and degrees.
//!
//! A pair's rate is close to a factor for its block times a weight for each end. With each group's
//! members sorted by weight, a heap gives out the pairs of all blocks in falling order.

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::is_unlisted;
use crate::data::{NodeId, Pair};
use crate::posterior::consensus::group_count;
use crate::sampler::{Chain, Target};

type Block = (u32, u32);

/// The edges between the groups of one level.
struct Counts {
    edges: FxHashMap<Block, f64>,
    /// The group at this level of each item below, and how many items each group holds.
    group_of: Vec<u32>,
    sizes: Vec<f64>,
}

/// The edge counts at every level, up to a single group.
struct Blocks {
    levels: Vec<Counts>,
    directed: bool,
}

impl Blocks {
    fn new(chain: &Chain, nodes: usize, directed: bool) -> Self {
        let mut partitions = chain.hierarchy();
        let top = partitions.last().map_or(nodes, |level| group_count(level));
        partitions.push(vec![0; top]);
        let mut blocks = Self {
            levels: Vec::new(),
            directed,
        };
        for group_of in partitions {
            let mut edges = FxHashMap::default();
            let mut add =
                |block, count| *edges.entry(blocks.lift(&group_of, block)).or_default() += count;
            match blocks.levels.last() {
                Some(below) => below
                    .edges
                    .iter()
                    .for_each(|(&block, &count)| add(block, count)),
                None => chain
                    .multigraph()
                    .for_each(|(a, b, count)| add((a, b), f64::from(count))),
            }
            let mut sizes = vec![0.0; group_count(&group_of)];
            group_of
                .iter()
                .for_each(|&group| sizes[group as usize] += 1.0);
            blocks.levels.push(Counts {
                edges,
                group_of,
                sizes,
            });
        }
        blocks
    }

    fn lift(&self, group_of: &[u32], (a, b): Block) -> Block {
        let pair = Pair::new(group_of[a as usize], group_of[b as usize], self.directed);
        (pair.source, pair.target)
    }

    /// How strongly the hierarchy draws one more edge into a block of the lowest level.
    fn pull(&self, mut block: Block) -> f64 {
        let edges = |level: &Counts, block| level.edges.get(&block).copied().unwrap_or(0.0);
        let is_folded = |block: Block| block.0 == block.1 && !self.directed;
        let mut pull =
            (edges(&self.levels[0], block) + 1.0) * if is_folded(block) { 2.0 } else { 1.0 };
        for level in &self.levels[1..] {
            block = self.lift(&level.group_of, block);
            let (rows, columns) = (level.sizes[block.0 as usize], level.sizes[block.1 as usize]);
            let slots = if is_folded(block) {
                rows * (rows + 1.0) / 2.0
            } else {
                rows * columns
            };
            let edges = edges(level, block);
            pull *= (edges + 1.0) / (slots + edges);
        }
        pull
    }
}

/// For each group and kind of node, its members with their weights, heaviest first.
type Ends = Vec<[Vec<(f64, NodeId)>; 2]>;

fn ends(target: &Target, group_of: &[u32], degrees: &[f64]) -> Ends {
    let weight = |node: usize| {
        if target.model.prior.is_degree_corrected() {
            degrees[node] + 1.0
        } else {
            1.0
        }
    };
    let mut totals = vec![0.0; group_count(group_of)];
    (0..group_of.len()).for_each(|node| totals[group_of[node] as usize] += weight(node));
    let mut ends: Ends = vec![Default::default(); totals.len()];
    for (node, &group) in group_of.iter().enumerate() {
        let kind = target.data.kinds.as_ref().is_some_and(|kinds| kinds[node]);
        ends[group as usize][usize::from(kind)]
            .push((weight(node) / totals[group as usize], node as NodeId));
    }
    ends.iter_mut()
        .flatten()
        .for_each(|members| members.sort_by(|a, b| b.0.total_cmp(&a.0)));
    ends
}

/// The pairs between two sorted lists of nodes.
struct Grid<'a> {
    pull: f64,
    rows: &'a [(f64, NodeId)],
    columns: &'a [(f64, NodeId)],
    /// Rows and columns are one list, and only the pairs above the diagonal count.
    is_folded: bool,
}

/// The blocks with edges, and the empty ones among the groups with the heaviest members.
fn promising_blocks(blocks: &Blocks, sources: &Ends, targets: &Ends, count: usize) -> Vec<Block> {
    let heaviest = |group: u32| {
        let lists = sources[group as usize]
            .iter()
            .chain(&targets[group as usize]);
        lists
            .filter_map(|members| members.first())
            .map(|member| member.0)
            .fold(0.0, f64::max)
    };
    let mut groups: Vec<_> = (0..sources.len() as u32).collect();
    groups.sort_by(|&a, &b| heaviest(b).total_cmp(&heaviest(a)));
    groups.truncate((2 * count).isqrt());
    let among = groups
        .iter()
        .flat_map(|&a| groups.iter().map(move |&b| (a, b)));
    let mut promising: Vec<_> = among
        .filter(|(a, b)| blocks.directed || a <= b)
        .chain(blocks.levels[0].edges.keys().copied())
        .collect();
    promising.sort_unstable();
    promising.dedup();
    promising
}

/// About the `count` unlisted pairs that the state favours most.
pub fn likeliest(chain: &Chain, target: &Target, count: usize) -> Vec<Pair> {
    let data = &target.data;
    let blocks = Blocks::new(chain, data.node_count(), data.directed);
    let mut degrees = [vec![0.0; data.node_count()], vec![0.0; data.node_count()]];
    let incoming = usize::from(data.directed);
    for (source, target, multiplicity) in chain.multigraph() {
        degrees[0][source as usize] += f64::from(multiplicity);
        degrees[incoming][target as usize] += f64::from(multiplicity);
    }
    let [sources, targets] =
        [0, incoming].map(|end| ends(target, &blocks.levels[0].group_of, &degrees[end]));
    let mut grids = Vec::new();
    for block in promising_blocks(&blocks, &sources, &targets, count) {
        let is_diagonal = block.0 == block.1 && !data.directed;
        let kinds: &[(usize, usize)] = match (&data.kinds, is_diagonal) {
            (None, _) => &[(0, 0)],
            (Some(_), true) => &[(0, 1)],
            (Some(_), false) => &[(0, 1), (1, 0)],
        };
        let pull = blocks.pull(block);
        grids.extend(kinds.iter().map(|&(from, to)| Grid {
            pull,
            rows: &sources[block.0 as usize][from],
            columns: &targets[block.1 as usize][to],
            is_folded: is_diagonal && from == to,
        }));
    }
    in_falling_order(&grids)
        .map(|(source, target)| data.pair(source, target))
        .filter(|&pair| is_unlisted(data, pair))
        .take(count)
        .collect()
}

fn in_falling_order<'a>(grids: &'a [Grid]) -> impl Iterator<Item = (NodeId, NodeId)> + 'a {
    let first_column = |grid: &Grid, row: u32| if grid.is_folded { row + 1 } else { 0 };
    // The bits of positive floats sort as the floats do.
    let entry = |index: u32, row: u32, column: u32| {
        let grid = &grids[index as usize];
        let rate =
            grid.pull * grid.rows.get(row as usize)?.0 * grid.columns.get(column as usize)?.0;
        Some(((rate as f32).to_bits(), index, row, column))
    };
    let mut heap: BinaryHeap<_> = (0..)
        .zip(grids)
        .filter_map(|(index, grid)| entry(index, 0, first_column(grid, 0)))
        .collect();
    std::iter::from_fn(move || {
        let (_, index, row, column) = heap.pop()?;
        let grid = &grids[index as usize];
        heap.extend(entry(index, row, column + 1));
        if column == first_column(grid, row) {
            heap.extend(entry(index, row + 1, first_column(grid, row + 1)));
        }
        Some((grid.rows[row as usize].1, grid.columns[column as usize].1))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn grids_give_each_pair_once_and_the_heaviest_first() {
        let (first, second) = ([(0.5, 0), (0.3, 1), (0.2, 2)], [(0.9, 3), (0.1, 4)]);
        let grids = [
            Grid {
                pull: 2.0,
                rows: &first,
                columns: &first,
                is_folded: true,
            },
            Grid {
                pull: 1.0,
                rows: &first,
                columns: &second,
                is_folded: false,
            },
        ];
        let pairs: Vec<_> = in_falling_order(&grids).collect();
        assert_eq!(
            pairs,
            [
                (0, 3),
                (0, 1),
                (1, 3),
                (0, 2),
                (2, 3),
                (1, 2),
                (0, 4),
                (1, 4),
                (2, 4)
            ]
        );
    }
}

//! Finds the likeliest pairs of one state from its blocks and degrees.
//!
//! A pair's rate is close to a factor for its block times a weight for each end. With each group's
//! members sorted by weight, a heap gives out the pairs of all blocks in falling order.

use std::collections::BinaryHeap;

use crate::data::{Measurements, NodeId, Pair};
use crate::model::BlockModel;

type Block = (u32, u32);

/// For each group and kind of node, its members with their weights, heaviest first.
type Ends = Vec<[Vec<(f64, NodeId)>; 2]>;

fn ends(blocks: &BlockModel, data: &Measurements, port: impl Fn(NodeId) -> usize) -> Ends {
    let level = blocks.level(0);
    let by_degree = u32::from(blocks.form().degree_corrected);
    let weight = |node: NodeId| f64::from(1 + by_degree * blocks.graph().degree(port(node)));
    let nodes = 0..data.node_count() as NodeId;
    let mut totals = vec![0.0; level.capacity()];
    (nodes.clone()).for_each(|node| totals[level.group_of(node) as usize] += weight(node));
    let mut ends: Ends = vec![Default::default(); totals.len()];
    for node in nodes {
        let group = level.group_of(node) as usize;
        let kind = data
            .kinds
            .as_ref()
            .is_some_and(|kinds| kinds[node as usize]);
        ends[group][usize::from(kind)].push((weight(node) / totals[group], node));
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
fn promising_blocks(
    blocks: &BlockModel,
    sources: &Ends,
    targets: &Ends,
    count: usize,
) -> Vec<Block> {
    let heaviest = |group: u32| {
        let lists = sources[group as usize]
            .iter()
            .chain(&targets[group as usize]);
        lists
            .filter_map(|members| members.first())
            .map(|member| member.0)
            .fold(0.0, f64::max)
    };
    let level = blocks.level(0);
    let mut groups = level.groups().to_vec();
    groups.sort_by(|&a, &b| heaviest(b).total_cmp(&heaviest(a)));
    groups.truncate((2 * count).isqrt());
    let among = groups
        .iter()
        .flat_map(|&a| groups.iter().map(move |&b| (a, b)));
    let mut promising: Vec<_> = among
        .filter(|(a, b)| blocks.ports().directed() || a <= b)
        .collect();
    level
        .counts()
        .for_each_cell(|r, s, _| promising.push((r, s)));
    promising.sort_unstable();
    promising.dedup();
    promising
}

pub fn likeliest_pairs(blocks: &BlockModel, data: &Measurements, count: usize) -> Vec<Pair> {
    let sources = ends(blocks, data, |node| blocks.ports().tail(node));
    let targets = ends(blocks, data, |node| blocks.ports().head(node));
    let mut grids = Vec::new();
    for block in promising_blocks(blocks, &sources, &targets, count) {
        let is_diagonal = block.0 == block.1 && !data.directed;
        let kinds: &[(usize, usize)] = match (&data.kinds, is_diagonal) {
            (None, _) => &[(0, 0)],
            (Some(_), true) => &[(0, 1)],
            (Some(_), false) => &[(0, 1), (1, 0)],
        };
        let pull = blocks.cell_growth(block.0, block.1).value();
        grids.extend(kinds.iter().map(|&(from, to)| Grid {
            pull,
            rows: &sources[block.0 as usize][from],
            columns: &targets[block.1 as usize][to],
            is_folded: is_diagonal && from == to,
        }));
    }
    in_falling_order(&grids)
        .map(|(source, target)| data.pair(source, target))
        .filter(|&pair| data.is_unlisted(pair))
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

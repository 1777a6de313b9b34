//! The consensus hierarchy and its block matrices.

use rustc_hash::FxHashMap;

use super::consensus::{Consensus, matches, members};
use super::degrees::Degrees;
use super::makeup::explained_share;
use super::retained::RetainedSet;
use crate::data::{Measurements, NodeId, Pair};

/// Cells with fewer expected edges than this are shown as empty.
const FAINTEST_CELL: f64 = 0.01;

/// The groups that the draws agree on, once their labels are aligned.
#[derive(Clone, Debug, PartialEq)]
pub struct Groups {
    /// Finest first; never empty. A level with a single group is there only if it is the finest.
    pub levels: Vec<Level>,
    /// For each node, its probability of being in its group of `levels[0]`.
    pub probability: Vec<f64>,
    /// The position of each attribute, and the share of it that the finest groups explain. Best first.
    pub matches: Vec<(usize, f64)>,
}

/// One partition of the nodes.
#[derive(Clone, Debug, PartialEq)]
pub struct Level {
    /// In the order for display: groups with one parent stand together.
    pub groups: Vec<Group>,
    /// For each node, a position in `groups`.
    pub group_of: Vec<u32>,
    /// Sorted, without empty cells. An undirected matrix has only `row <= column`.
    pub cells: Vec<Cell>,
    pub directed: bool,
}

/// A set of nodes that connect alike.
#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    /// Unique in its level, and kept from one live snapshot to the next: colour by it. In final
    /// results it is the group's position.
    pub id: u32,
    /// Best connected first, so the first ones name the group. Never empty.
    pub members: Vec<NodeId>,
    /// A position in the next level's groups; absent at the top.
    pub parent: Option<u32>,
    /// How many members are of the second kind in a two-mode network.
    pub second_kind: Option<u32>,
}

/// The expected edges between two groups. Each edge counts once, on the diagonal too.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cell {
    pub row: u32,
    pub column: u32,
    pub edges: f64,
}

impl Level {
    /// Symmetric in an undirected network.
    pub fn edges(&self, row: u32, column: u32) -> f64 {
        let key = Pair::new(row, column, self.directed);
        self.cells
            .binary_search_by_key(&(key.source, key.target), |cell| (cell.row, cell.column))
            .map_or(0.0, |index| self.cells[index].edges)
    }

    /// How many pairs of a cell may share an edge.
    pub fn pairs(&self, row: u32, column: u32) -> f64 {
        let (from, to) = (&self.groups[row as usize], &self.groups[column as usize]);
        let (rows, columns) = (from.members.len() as f64, to.members.len() as f64);
        let ordered = match from.second_kind.zip(to.second_kind) {
            Some((a, b)) => {
                f64::from(a) * (columns - f64::from(b)) + (rows - f64::from(a)) * f64::from(b)
            }
            None if row == column => rows * (rows - 1.0),
            None => rows * columns,
        };
        if row == column && !self.directed {
            ordered / 2.0
        } else {
            ordered
        }
    }

    pub fn density(&self, row: u32, column: u32) -> f64 {
        self.edges(row, column) / self.pairs(row, column).max(1.0)
    }
}

impl Groups {
    /// Groups take their ids, and so their order, from their matches in `previous`.
    pub fn new(
        data: &Measurements,
        sets: &[RetainedSet],
        probabilities: impl Iterator<Item = (Pair, f64)>,
        degrees: &Degrees,
        previous: Option<&Self>,
    ) -> Self {
        let consensus = Consensus::new(data.node_count(), sets);
        let mut by_degree: Vec<NodeId> = (0..data.node_count() as NodeId).collect();
        by_degree.sort_by_key(|&node| std::cmp::Reverse(degrees.nodes[node as usize].observed));
        let mut levels: Vec<Level> = Vec::new();
        for (depth, partition) in consensus.partitions.iter().enumerate().rev() {
            let earlier = previous.and_then(|groups| groups.levels.get(depth));
            levels.push(Level::new(
                data,
                partition,
                &by_degree,
                levels.last(),
                earlier,
            ));
        }
        levels.reverse();
        Self::of(data, levels, consensus.probability).filled(probabilities)
    }

    /// With the block matrices that these chances of edges give.
    pub fn filled(mut self, chances: impl Iterator<Item = (Pair, f64)>) -> Self {
        let (levels, mut cells) = (&mut self.levels, Vec::from_iter(chances));
        let mut lift = levels[0].group_of.clone();
        for level in levels {
            cells = add_up(&cells, &lift, level.directed);
            let visible = cells.iter().filter(|cell| cell.1 >= FAINTEST_CELL);
            level.cells = visible
                .map(|&(block, edges)| Cell {
                    row: block.source,
                    column: block.target,
                    edges,
                })
                .collect();
            lift = level
                .groups
                .iter()
                .filter_map(|group| group.parent)
                .collect();
        }
        self
    }

    pub fn of(data: &Measurements, levels: Vec<Level>, probability: Vec<f64>) -> Self {
        let members = levels[0].groups.iter().map(|group| &group.members[..]);
        let explained = data
            .node_table
            .attributes
            .iter()
            .map(|attribute| explained_share(attribute, members.clone()));
        let mut matches: Vec<_> = explained.enumerate().collect();
        matches.sort_by(|a, b| b.1.total_cmp(&a.1));
        Self {
            levels,
            probability,
            matches,
        }
    }
}

/// Sums weights between items into weights between their groups, sorted.
fn add_up(weights: &[(Pair, f64)], group_of: &[u32], directed: bool) -> Vec<(Pair, f64)> {
    let mut sums = FxHashMap::<Pair, f64>::default();
    for &(pair, weight) in weights {
        let [row, column] = [pair.source, pair.target].map(|end| group_of[end as usize]);
        *sums.entry(Pair::new(row, column, directed)).or_default() += weight;
    }
    let mut sums: Vec<_> = sums.into_iter().collect();
    sums.sort_unstable_by_key(|sum| sum.0);
    sums
}

impl Level {
    /// Without its cells.
    fn new(
        data: &Measurements,
        partition: &[u32],
        by_degree: &[NodeId],
        above: Option<&Self>,
        earlier: Option<&Self>,
    ) -> Self {
        let members = members(partition, by_degree.iter().copied());
        let ids = earlier.map_or_else(
            || vec![0; members.len()],
            |earlier| earlier.pass_on_ids(partition),
        );
        let group = |(members, id): (Vec<NodeId>, u32)| Group {
            id,
            parent: above.map(|above| above.group_of[members[0] as usize]),
            second_kind: data
                .kinds
                .as_ref()
                .map(|kinds| members.iter().filter(|&&node| kinds[node as usize]).count() as u32),
            members,
        };
        let mut groups: Vec<_> = members.into_iter().zip(ids).map(group).collect();
        groups.sort_by_key(|group| {
            (
                group.parent,
                group.id,
                std::cmp::Reverse(group.members.len()),
                group.members[0],
            )
        });
        let mut group_of = vec![0; partition.len()];
        for (group, position) in groups.iter_mut().zip(0..) {
            group
                .members
                .iter()
                .for_each(|&node| group_of[node as usize] = position);
            if earlier.is_none() {
                group.id = position;
            }
        }
        Self {
            groups,
            group_of,
            cells: Vec::new(),
            directed: data.directed,
        }
    }

    /// For each group of a newer partition, the id of its match here or else an unused one.
    fn pass_on_ids(&self, partition: &[u32]) -> Vec<u32> {
        let inherit =
            |(group, rank): (u32, u32)| (rank == 0).then(|| self.groups[group as usize].id);
        let inherited: Vec<_> = matches(partition, &self.group_of)
            .into_iter()
            .map(inherit)
            .collect();
        let mut taken: Vec<_> = inherited.iter().flatten().copied().collect();
        taken.sort_unstable();
        let mut unused = (0..).filter(|id| taken.binary_search(id).is_err());
        inherited
            .into_iter()
            .filter_map(|id| id.or_else(|| unused.next()))
            .collect()
    }
}

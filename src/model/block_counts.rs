//! The matrix m_rs of one level.

use rustc_hash::FxHashMap;

use super::Ports;

/// A dense matrix may hold this many cells per edge, so that memory stays linear in the edges.
const DENSE_CELLS_PER_EDGE: usize = 48;
const ALWAYS_DENSE_CELLS: usize = 1 << 14;

/// One row per port of a group, so each cell is stored from both of its ends.
#[derive(Clone)]
pub struct BlockCounts {
    ports: Ports,
    capacity: usize,
    /// Exactly one of these two is in use.
    dense: Vec<u32>,
    sparse: Vec<FxHashMap<u32, u32>>,
}

impl BlockCounts {
    pub fn new(ports: Ports, capacity: usize, edges: usize) -> Self {
        let rows = ports.count(capacity);
        let mut counts = Self {
            ports,
            capacity,
            dense: Vec::new(),
            sparse: Vec::new(),
        };
        if rows * capacity <= ALWAYS_DENSE_CELLS.max(DENSE_CELLS_PER_EDGE * edges) {
            counts.dense.resize(rows * capacity, 0);
        } else {
            counts.sparse.resize_with(rows, FxHashMap::default);
        }
        counts
    }

    /// Like `clone`, into the memory that `self` already has.
    pub fn copy_from(&mut self, other: &Self) {
        self.capacity = other.capacity;
        self.dense.clone_from(&other.dense);
        self.sparse.clone_from(&other.sparse);
    }

    /// Becomes all zeros, in the shape of `other`.
    pub fn clear_like(&mut self, other: &Self) {
        self.capacity = other.capacity;
        self.dense.clear();
        self.dense.resize(other.dense.len(), 0);
        self.sparse.iter_mut().for_each(FxHashMap::clear);
        self.sparse
            .resize_with(other.sparse.len(), FxHashMap::default);
    }

    /// The edges between a group's port and another group.
    #[inline]
    pub fn at(&self, port: usize, group: u32) -> u32 {
        match self.dense.get(port * self.capacity + group as usize) {
            Some(&count) => count,
            None => self.sparse_at(port, group),
        }
    }

    #[inline(never)]
    fn sparse_at(&self, port: usize, group: u32) -> u32 {
        self.sparse[port].get(&group).copied().unwrap_or(0)
    }

    #[inline]
    pub fn get(&self, r: u32, s: u32) -> u32 {
        self.at(self.ports.tail(r), s)
    }

    #[inline]
    pub fn add(&mut self, r: u32, s: u32, change: i32) {
        self.add_to_row(self.ports.tail(r), s, change);
        if !self.ports.doubles(r, s) {
            self.add_to_row(self.ports.head(s), r, change);
        }
    }

    #[inline]
    fn add_to_row(&mut self, port: usize, group: u32, change: i32) {
        match self.dense.get_mut(port * self.capacity + group as usize) {
            Some(count) => *count = count.wrapping_add_signed(change),
            None => self.add_to_sparse_row(port, group, change),
        }
    }

    #[inline(never)]
    fn add_to_sparse_row(&mut self, port: usize, group: u32, change: i32) {
        let count = self.sparse[port].entry(group).or_insert(0);
        *count = count.wrapping_add_signed(change);
        if *count == 0 {
            self.sparse[port].remove(&group);
        }
    }

    /// Visits the groups that a port has edges with.
    #[inline]
    pub fn for_each_in_row(&self, port: usize, mut visit: impl FnMut(u32, u32)) {
        if let Some(row) = self.sparse.get(port) {
            return row.iter().for_each(|(&group, &count)| visit(group, count));
        }
        // A mask of the nonzero cells, which costs no branch per cell.
        for (chunk, cells) in self.dense[port * self.capacity..][..self.capacity]
            .chunks(32)
            .enumerate()
        {
            let mut filled = cells
                .iter()
                .enumerate()
                .fold(0_u32, |mask, (i, &count)| mask | u32::from(count != 0) << i);
            while filled != 0 {
                let offset = filled.trailing_zeros();
                visit(chunk as u32 * 32 + offset, cells[offset as usize]);
                filled &= filled - 1;
            }
        }
    }

    /// Visits each nonzero cell once.
    pub fn for_each_cell(&self, mut visit: impl FnMut(u32, u32, u32)) {
        for r in 0..self.capacity as u32 {
            self.for_each_in_row(self.ports.tail(r), |s, count| {
                if self.ports.directed() || r <= s {
                    visit(r, s, count);
                }
            });
        }
    }
}

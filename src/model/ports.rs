//! One numbering of edge ends for directed and undirected networks.

use std::ops::Range;

/// A node or group has one port if undirected, and an outgoing (side 0) and an incoming (side 1)
/// port if directed. Every edge joins a tail port to a head port.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ports {
    shift: u32,
}

impl Ports {
    pub fn new(directed: bool) -> Self {
        Self {
            shift: directed.into(),
        }
    }

    #[inline]
    pub fn directed(self) -> bool {
        self.shift == 1
    }

    #[inline]
    pub fn sides(self) -> Range<usize> {
        0..1 + (self.shift as usize & 1)
    }

    /// How many ports `owners` nodes or groups have.
    pub fn count(self, owners: usize) -> usize {
        owners << self.shift
    }

    #[inline]
    pub fn of(self, owner: u32, side: usize) -> usize {
        (owner as usize) << self.shift | side
    }

    #[inline]
    pub fn tail(self, owner: u32) -> usize {
        self.of(owner, 0)
    }

    #[inline]
    pub fn head(self, owner: u32) -> usize {
        self.of(owner, self.shift as usize)
    }

    /// The owner and side of a port.
    #[inline]
    pub fn split(self, port: usize) -> (u32, usize) {
        ((port >> self.shift) as u32, port & self.shift as usize)
    }

    /// Whether both ends of an edge in cell (r, s) lie on one port, so that it counts twice there.
    #[inline]
    pub fn doubles(self, r: u32, s: u32) -> bool {
        r == s && !self.directed()
    }

    /// The pairs of items that a cell between groups of these sizes holds.
    #[inline]
    pub fn slots(self, size_r: u32, size_s: u32, same_group: bool) -> u64 {
        let (size_r, size_s) = (u64::from(size_r), u64::from(size_s));
        if same_group && !self.directed() {
            size_r * (size_r + 1) / 2
        } else {
            size_r * size_s
        }
    }

    /// The ends of an edge in the order in which it is stored.
    #[inline]
    pub fn ordered(self, source: u32, target: u32) -> (u32, u32) {
        if self.directed() || source <= target {
            (source, target)
        } else {
            (target, source)
        }
    }
}

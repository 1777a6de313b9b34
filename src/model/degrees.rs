//! The degree sums e_r and the degree histograms η_rk of the lowest level.

use rustc_hash::FxHashMap;

use super::Ports;

/// The flat part of the histograms may hold this many bins per edge.
const FLAT_BINS_PER_EDGE: usize = 16;

/// One bin of a histogram. A group has a histogram per port, or one under the joint prior.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Bin {
    pub histogram: usize,
    pub key: u64,
}

#[derive(Clone)]
pub struct GroupDegrees {
    /// e_r, per port.
    pub sums: Vec<u32>,
    /// The first `width` bins of each histogram.
    flat: Vec<u32>,
    width: usize,
    rest: FxHashMap<Bin, u32>,
}

impl GroupDegrees {
    pub fn new(ports: Ports, capacity: usize, edges: usize) -> Self {
        let histograms = ports.count(capacity);
        let width = (FLAT_BINS_PER_EDGE * edges / histograms).clamp(16, 2040) | 8;
        Self {
            sums: vec![0; histograms],
            flat: vec![0; histograms * width],
            width,
            rest: FxHashMap::default(),
        }
    }

    pub fn grow(&mut self, histograms: usize) {
        self.sums.resize(histograms, 0);
        self.flat.resize(histograms * self.width, 0);
    }

    /// Szudzik's pairing, so that small pairs of degrees get small keys.
    #[inline]
    pub fn joint_key(out_degree: u32, in_degree: u32) -> u64 {
        let (a, b) = (u64::from(out_degree), u64::from(in_degree));
        if a < b { b * b + a } else { a * a + a + b }
    }

    #[inline]
    pub fn count(&self, bin: Bin) -> u32 {
        if bin.key < self.width as u64 {
            self.flat[bin.histogram * self.width + bin.key as usize]
        } else {
            self.count_in_rest(bin)
        }
    }

    /// What Π η! gains when two entries, or `one_entry`, that were taken out of `old` join `new`.
    #[inline(always)]
    pub fn rejoining_weight(&self, old: [Bin; 2], new: [Bin; 2], one_entry: bool) -> f64 {
        let [first, second] = [self.count(new[0]) + 1, self.count(new[1]) + 1];
        if old[0].histogram != old[1].histogram {
            return f64::from(first - u32::from(new[0].key == old[0].key))
                * f64::from(second - u32::from(new[1].key == old[1].key));
        }
        let same = |a: Bin, b: Bin| u32::from(a.key == b.key);
        if one_entry {
            return f64::from(first - same(new[0], old[0]));
        }
        f64::from(first - same(new[0], old[0]) - same(new[0], old[1]))
            * f64::from(second + same(new[1], new[0]) - same(new[1], old[0]) - same(new[1], old[1]))
    }

    #[inline(never)]
    fn count_in_rest(&self, bin: Bin) -> u32 {
        self.rest.get(&bin).copied().unwrap_or(0)
    }

    /// Moves one entry. Returns the count of the bin that it leaves before, and of the other after.
    #[inline(always)]
    pub fn shift(&mut self, from: Bin, to: Bin) -> (f64, f64) {
        (
            f64::from(self.add(from, -1) + 1),
            f64::from(self.add(to, 1)),
        )
    }

    /// Returns the new count.
    #[inline(always)]
    pub fn add(&mut self, bin: Bin, change: i32) -> u32 {
        if bin.key < self.width as u64 {
            let count = &mut self.flat[bin.histogram * self.width + bin.key as usize];
            *count = count.wrapping_add_signed(change);
            *count
        } else {
            self.add_to_rest(bin, change)
        }
    }

    #[inline(never)]
    fn add_to_rest(&mut self, bin: Bin, change: i32) -> u32 {
        let count = self.count_in_rest(bin).wrapping_add_signed(change);
        if count == 0 {
            self.rest.remove(&bin);
        } else {
            self.rest.insert(bin, count);
        }
        count
    }
}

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

    #[inline(never)]
    fn count_in_rest(&self, bin: Bin) -> u32 {
        self.rest.get(&bin).copied().unwrap_or(0)
    }

    #[inline]
    pub fn add(&mut self, bin: Bin, change: i32) {
        if bin.key < self.width as u64 {
            let count = &mut self.flat[bin.histogram * self.width + bin.key as usize];
            *count = count.wrapping_add_signed(change);
        } else {
            self.add_to_rest(bin, change);
        }
    }

    #[inline(never)]
    fn add_to_rest(&mut self, bin: Bin, change: i32) {
        let count = self.rest.entry(bin).or_insert(0);
        *count = count.wrapping_add_signed(change);
        if *count == 0 {
            self.rest.remove(&bin);
        }
    }

    /// The counts of all bins, empty ones among them.
    pub fn all_counts(&self) -> impl Iterator<Item = u32> + '_ {
        self.flat.iter().chain(self.rest.values()).copied()
    }
}

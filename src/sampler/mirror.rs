//! A reversible step of many multiplicities, each under a law of its own.
//!
//! A law gives g > 0 the weight mean^g / g!, and 0 a weight that the evidence sets. Among the
//! positive values the step mirrors the quantile, which travels further than a fresh draw.

use multiversion::multiversion;

/// Links are taken this many at a time, which stay in the cache from one loop to the next.
pub const BATCH: usize = 256;
/// Under these means, 8 and then 20 values hold all but a trace of the law.
const SMALL_MEAN: f64 = 2.0;
const MIDDLING_MEAN: f64 = 8.0;
/// Above this mean e^mean is near overflow, and the link is left to the single steps.
const LARGEST_MEAN: f64 = 600.0;
const ROUNDING: f64 = 1e-13;

/// One array for each field, and counts as floats, so that vector instructions can do the work.
pub struct Batch {
    pub current: [f64; BATCH],
    pub mean: [f64; BATCH],
    pub absent: [f64; BATCH],
    pub uniform: [f64; BATCH],
    pub proposed: [f64; BATCH],
}

impl Default for Batch {
    fn default() -> Self {
        let zeros = [0.0; BATCH];
        Self {
            current: zeros,
            mean: zeros,
            absent: zeros,
            uniform: zeros,
            proposed: zeros,
        }
    }
}

impl Batch {
    /// Fills in `proposed` for the first `links`.
    pub fn step(&mut self, links: usize, spare: &mut Self) {
        step_all::<8>(self, links);
        let (mut places, mut larger) = ([0; BATCH], 0);
        for (place, &mean) in self.mean[..links].iter().enumerate() {
            places[larger % BATCH] = place;
            larger += usize::from(mean >= SMALL_MEAN);
        }
        for (slot, &place) in places[..larger].iter().enumerate() {
            spare.current[slot] = self.current[place];
            spare.mean[slot] = self.mean[place].min(MIDDLING_MEAN);
            spare.absent[slot] = self.absent[place];
            spare.uniform[slot] = self.uniform[place];
        }
        step_all::<20>(spare, larger);
        for (&place, &proposed) in places[..larger].iter().zip(&spare.proposed) {
            self.proposed[place] = if self.mean[place] < MIDDLING_MEAN {
                proposed
            } else {
                self.step_one(place)
            };
        }
    }

    fn step_one(&self, place: usize) -> f64 {
        let (current, mean, absent) = (self.current[place], self.mean[place], self.absent[place]);
        if mean >= LARGEST_MEAN {
            return current;
        }
        let present = mean.exp() - 1.0;
        let mut point = self.uniform[place] * (absent + present) - absent;
        // An infinite weight of absence gives NaN.
        if point.is_nan() || point < 0.0 {
            return 0.0;
        }
        if current > 0.0 {
            let (mut lower, mut weight) = (0.0, mean);
            for count in 2..=current as u32 {
                lower += weight;
                weight *= mean / f64::from(count);
            }
            // So far out in a tail, rounding would decide. Such a value neither leaves nor is reached.
            if weight <= ROUNDING * present {
                return current;
            }
            point = present - lower - weight * (point / present);
        }
        let (mut count, mut weight) = (1.0, mean);
        while point >= weight && (weight > ROUNDING * present || count < mean) {
            point -= weight;
            count += 1.0;
            weight *= mean / count;
        }
        if weight <= ROUNDING * present {
            current
        } else {
            count
        }
    }
}

/// The step under the law given that g ≤ `MOST`, which needs no branch. A larger g stays.
#[multiversion(targets("x86_64+avx+avx2"))]
fn step_all<const MOST: usize>(batch: &mut Batch, links: usize) {
    for place in 0..links.next_multiple_of(4).min(BATCH) {
        let (current, mean, absent) =
            (batch.current[place], batch.mean[place], batch.absent[place]);
        let mut sums = [0.0; MOST];
        let (mut weight, mut present, mut lower, mut own) = (1.0, 0.0, 0.0, 0.0);
        for (index, sum) in sums.iter_mut().enumerate() {
            let count = (index + 1) as f64;
            weight *= mean * (1.0 / count);
            (lower, own) = if count == current {
                (present, weight)
            } else {
                (lower, own)
            };
            present += weight;
            *sum = present;
        }
        let point = batch.uniform[place] * (absent + present) - absent;
        let mirrored = present - lower - own * (point / present);
        let quantile = if current > 0.0 { mirrored } else { point };
        let mut count = 1.0;
        for &sum in &sums[..MOST - 1] {
            count += if quantile > sum { 1.0 } else { 0.0 };
        }
        // Written so that the NaN from an infinite weight of absence gives 0.
        let count = if point >= 0.0 && present > 0.0 {
            count
        } else {
            0.0
        };
        batch.proposed[place] = if current > MOST as f64 {
            current
        } else {
            count
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_flow_between_any_two_counts_is_the_same_both_ways() {
        const COUNTS: usize = 60;
        const GRID: usize = 64 * BATCH;
        let (mut batch, mut spare) = (Batch::default(), Batch::default());
        for (mean, absent) in [
            (0.01, 0.003),
            (0.7, 1.0),
            (1.99, 0.0),
            (2.0, 4.0),
            (7.9, 900.0),
            (8.0, 50.0),
            (19.0, 1e7),
        ] {
            let mut law = vec![1.0; COUNTS];
            (1..COUNTS).for_each(|count| law[count] = law[count - 1] * mean / count as f64);
            law[0] = absent;
            let total: f64 = law.iter().sum();
            let mut flows = vec![[0.0; COUNTS]; COUNTS];
            for (from, first) in (0..COUNTS)
                .flat_map(|from| (0..GRID).step_by(BATCH).map(move |first| (from, first)))
            {
                (batch.current, batch.mean, batch.absent) =
                    ([from as f64; BATCH], [mean; BATCH], [absent; BATCH]);
                batch.uniform =
                    std::array::from_fn(|place| ((first + place) as f64 + 0.5) / GRID as f64);
                batch.step(BATCH, &mut spare);
                for &to in batch.proposed.iter().filter(|&&to| to < COUNTS as f64) {
                    flows[from][to as usize] += law[from] / total / GRID as f64;
                }
            }
            for (from, to) in (0..COUNTS).flat_map(|from| (0..from).map(move |to| (from, to))) {
                let grid_error = (law[from] + law[to]) / total / GRID as f64;
                assert!(
                    (flows[from][to] - flows[to][from]).abs() <= grid_error + 1e-14,
                    "mean {mean}: {from} and {to}"
                );
            }
            assert!(
                (0..COUNTS).map(|count| flows[count][count]).sum::<f64>() < 0.8,
                "mean {mean}"
            );
        }
    }
}

//! Redraws the multiplicity of every pinned link in one cheap pass.
//!
//! Given [`PoissonMeans`], the multiplicities are independent and Poisson, apart from the prior on degree
//! histograms, which a Metropolis test restores.

use super::latent::Latent;
use super::metropolis::accepts;
use super::poisson_means::PoissonMeans;
use super::random::Random;
use super::tuning::Tuning;
use crate::model::LinkId;

/// Above this mean e^mean is near overflow, and the link is left to the single steps.
const LARGEST_MEAN: f64 = 600.0;
const ROUNDING: f64 = 1e-13;
/// Links are taken this many at a time, which stay in the cache from one loop to the next.
const BATCH: usize = 256;

/// One link's conditional law, which gives g > 0 the weight mean^g / g!, and a draw from it.
#[derive(Clone, Copy, Default)]
struct Proposal {
    id: LinkId,
    current: u32,
    proposed: u32,
    mean: f64,
    /// The weight of g = 0.
    absent: f64,
    uniform: f64,
}

#[derive(Default)]
pub struct Refresh {
    tuning: Tuning,
    means: PoissonMeans,
    batch: Vec<Proposal>,
}

impl Refresh {
    pub fn new(tuning: Tuning) -> Self {
        Self {
            tuning,
            ..Self::default()
        }
    }

    pub fn run(&mut self, latent: &mut Latent, passes: usize, random: &mut Random) {
        self.means.index(&latent.blocks);
        self.batch.resize(BATCH, Proposal::default());
        for pass in 0..passes {
            let mirrored_from = (pass > 0).then_some(self.tuning.mirrored_from);
            self.means.draw(&latent.blocks, mirrored_from, random);
            latent.errors.decouple(random);
            for first in (0..latent.blocks.graph().pinned_count() as usize).step_by(BATCH) {
                let changes = self.propose_changes(latent, first, random);
                self.try_changes(latent, changes, random);
            }
            self.means.settle_cells(&mut latent.blocks);
        }
    }

    /// Fills the start of the batch with the links that would change, and returns their number.
    /// A link's proposal depends on no other link, so a loop without branches can weed them first.
    #[inline(never)]
    fn propose_changes(&mut self, latent: &Latent, first: usize, random: &mut Random) -> usize {
        let (blocks, batch) = (&latent.blocks, &mut self.batch[..BATCH]);
        let pinned = blocks.graph().pinned();
        let links = &pinned[first..pinned.len().min(first + BATCH)];
        let mut absence_weights = [0.0; BATCH];
        latent.errors.absence_weights(links, &mut absence_weights);
        let mut restless = 0;
        for ((id, link), &absent) in (first as LinkId..).zip(links).zip(&absence_weights) {
            let proposal = Proposal {
                id,
                current: link.multiplicity,
                proposed: 0,
                mean: self.means.mean(blocks.ports(), id, link),
                absent,
                uniform: random.unit(),
            };
            batch[restless % BATCH] = proposal;
            restless += usize::from(!proposal.plainly_stays());
        }
        let mut changes = 0;
        for place in 0..restless {
            let proposal = Proposal {
                proposed: batch[place].step(),
                ..batch[place]
            };
            batch[changes % BATCH] = proposal;
            changes += usize::from(proposal.proposed != proposal.current);
        }
        changes
    }

    #[inline(never)]
    fn try_changes(
        &mut self,
        Latent { blocks, errors, .. }: &mut Latent,
        changes: usize,
        random: &mut Random,
    ) {
        for &Proposal {
            id,
            current,
            proposed,
            ..
        } in &self.batch[..changes]
        {
            let (link, change) = (
                blocks.graph().links()[id as usize],
                proposed as i32 - current as i32,
            );
            let (ratio, exponent) = blocks.histogram_prior_ratio(link.source, link.target, change);
            if accepts(random, exponent, ratio.value()) {
                if current == 0 || proposed == 0 {
                    errors.toggle(&link, change.signum().into());
                }
                blocks.change_link_alone(id, change);
                self.means.note_change(id, change);
            }
        }
    }
}

impl Proposal {
    /// A cheap test that implies that [`Proposal::step`] changes nothing.
    #[inline(always)]
    fn plainly_stays(&self) -> bool {
        let Self {
            current,
            mean,
            absent,
            uniform,
            ..
        } = *self;
        let stays_absent = (current == 0) & (uniform * (absent + mean * (1.0 + mean)) < absent);
        let stays_single = (current == 1) & (mean * (uniform - 0.72 * mean) > absent);
        (mean < 1.0) & (stays_absent | stays_single)
    }

    /// A reversible step. Among the positive values it mirrors the quantile, which travels further
    /// than a fresh draw.
    #[inline(always)]
    fn step(&self) -> u32 {
        let Self {
            current,
            mean,
            absent,
            uniform,
            ..
        } = *self;
        // Any upper bound on e^mean − 1 is exact here, since what falls in the excess stays put.
        let present = if mean < 0.75 {
            mean * (1.0 + mean * (0.5 + mean * (1.0 / 6.0 + mean * (1.0 / 24.0 + mean * 0.0096))))
        } else if mean < LARGEST_MEAN {
            mean.exp() - 1.0
        } else {
            return current;
        };
        let mut point = uniform * (absent + present) - absent;
        // An infinite weight of absence gives NaN.
        if point.is_nan() || point < 0.0 {
            return 0;
        }
        if current > 0 {
            let (mut lower, mut weight) = (0.0, mean);
            for count in 2..current + 1 {
                lower += weight;
                weight *= mean / f64::from(count);
            }
            // So far out in a tail, rounding would decide. Such a value neither leaves nor is reached.
            if weight <= ROUNDING * present {
                return current;
            }
            point = present - lower - weight * (point / present);
        }
        let (mut count, mut weight) = (1, mean);
        while point >= weight {
            point -= weight;
            count += 1;
            weight *= mean / f64::from(count);
            if weight <= ROUNDING * present && f64::from(count) > mean {
                return current;
            }
        }
        if weight <= ROUNDING * present {
            current
        } else {
            count
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_test_never_hides_a_change() {
        let mut random = Random::new(1, 0);
        let mut weeded = 0;
        for _ in 0..200_000 {
            let (current, mean, absent) = (
                random.below(3) as u32,
                1.2 * random.unit(),
                3.0 * random.unit().powi(4),
            );
            let proposal = Proposal {
                current,
                mean,
                absent,
                uniform: random.unit(),
                ..Proposal::default()
            };
            weeded += usize::from(proposal.plainly_stays());
            assert!(!proposal.plainly_stays() || proposal.step() == current);
        }
        assert!(weeded > 20_000);
    }
}

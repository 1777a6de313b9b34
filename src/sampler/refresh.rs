//! Redraws the multiplicity of every pinned link in one cheap pass.
//!
//! Given [`PoissonMeans`], the multiplicities are independent and Poisson, apart from the prior on degree
//! histograms, which a Metropolis test restores.

use super::latent::Latent;
use super::metropolis::accepts;
use super::mirror::{BATCH, Batch};
use super::poisson_means::PoissonMeans;
use super::random::Random;
use super::tuning::Tuning;
use crate::model::LinkId;

#[derive(Default)]
pub struct Refresh {
    tuning: Tuning,
    means: PoissonMeans,
    batch: Box<Batch>,
    spare: Box<Batch>,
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
        let pinned = latent.blocks.graph().pinned_count() as usize;
        for pass in 0..passes {
            let mirrored_from = (pass > 0).then_some(self.tuning.mirrored_from);
            self.means.draw(&latent.blocks, mirrored_from, random);
            latent.errors.decouple(random);
            for first in (0..pinned).step_by(BATCH) {
                let links = BATCH.min(pinned - first);
                self.propose_changes(latent, first, links, random);
                self.try_changes(latent, first, links, random);
            }
            self.means.settle_cells(&mut latent.blocks);
        }
    }

    #[inline(never)]
    fn propose_changes(
        &mut self,
        latent: &Latent,
        first: usize,
        links: usize,
        random: &mut Random,
    ) {
        let (blocks, batch) = (&latent.blocks, &mut *self.batch);
        let links = &blocks.graph().pinned()[first..][..links];
        latent.errors.absence_weights(links, &mut batch.absent);
        for (place, link) in (0..BATCH).zip(links) {
            batch.current[place] = link.multiplicity.into();
            batch.mean[place] = self
                .means
                .mean(blocks.ports(), (first + place) as LinkId, link);
            batch.uniform[place] = random.unit();
        }
        batch.step(links.len(), &mut self.spare);
    }

    #[inline(never)]
    fn try_changes(
        &mut self,
        Latent { blocks, errors, .. }: &mut Latent,
        first: usize,
        links: usize,
        random: &mut Random,
    ) {
        // Weeded first, in a loop without branches.
        let (mut changes, mut count) = ([(0, 0); BATCH], 0);
        let steps = self
            .batch
            .current
            .iter()
            .zip(&self.batch.proposed)
            .take(links);
        for (id, (current, proposed)) in (first as LinkId..).zip(steps) {
            changes[count % BATCH] = (id, (proposed - current) as i32);
            count += usize::from(proposed != current);
        }
        for &(id, change) in &changes[..count] {
            let link = blocks.graph().links()[id as usize];
            if blocks.try_link_alone(id, change, |ratio, exponent| {
                accepts(random, exponent, ratio)
            }) {
                if link.multiplicity == 0 || link.multiplicity as i32 == -change {
                    errors.toggle(&link, change.signum().into());
                }
                self.means.note_change(id, change);
            }
        }
    }
}

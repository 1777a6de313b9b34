//! Moves that change one multiplicity by one, in O(1) per live level.

use super::births::Births;
use super::latent::Latent;
use super::metropolis::proposal_ratio;
use super::random::Random;
use crate::data::Pair;
use crate::model::{Link, LinkId};

/// Proposes one edge more or fewer on a link. A loose link keeps at least one.
#[inline]
pub fn step_multiplicity(latent: &mut Latent, random: &mut Random, id: LinkId) {
    let link = latent.blocks.graph().links()[id as usize];
    let lowest = u32::from(id >= latent.blocks.graph().pinned_count());
    // At the lowest multiplicity the only way is up, which doubles the chance of that proposal.
    if link.multiplicity == lowest {
        try_addition(latent, random, link, Some(id), 0.5);
    } else if random.chance(0.5) {
        try_addition(latent, random, link, Some(id), 1.0);
    } else {
        let back_over_forth = if link.multiplicity == lowest + 1 {
            2.0
        } else {
            1.0
        };
        try_removal(latent, random, link, id, back_over_forth);
    }
}

/// A jump process that adds edges on unlisted pairs and takes them from loose links.
///
/// Its rate grows with the number of loose links, so it renews them all in a time that does not.
#[derive(Clone, Copy)]
pub struct BirthsAndDeaths {
    /// Births that land on pinned pairs are wasted, so more are proposed to balance the deaths.
    births_per_death: f64,
}

impl Default for BirthsAndDeaths {
    fn default() -> Self {
        Self {
            births_per_death: 1.5,
        }
    }
}

impl BirthsAndDeaths {
    pub fn tuned(latent: &mut Latent, births: &Births, random: &mut Random) -> Self {
        const DRAWS: usize = 500;
        pin_likely_pairs(latent, births, random);
        let drawn = (0..DRAWS).filter_map(|_| births.draw(&latent.blocks, random));
        let useful = drawn.filter(|&pair| is_open(latent, pair)).count();
        Self {
            births_per_death: (DRAWS as f64 / (useful + 1) as f64).min(6.0),
        }
    }

    /// Proposes about `renewals` deaths for each loose link.
    pub fn run(self, latent: &mut Latent, births: &Births, renewals: f64, random: &mut Random) {
        let pinned = latent.blocks.graph().pinned_count();
        let pace = |loose: usize| (loose + pinned as usize / 256 + 2) as f64;
        let birth_rate = |latent: &Latent, link: Link, loose| {
            self.births_per_death
                * pace(loose)
                * births.chance(&latent.blocks, link.source, link.target)
        };
        let death_rate = |loose: usize| pace(loose) / loose as f64;
        let mut time_left = renewals * (1.0 + self.births_per_death);
        loop {
            let graph = latent.blocks.graph();
            let loose = graph.loose().len();
            time_left -= random.exponential() / pace(loose);
            if time_left < 0.0 {
                return;
            }
            if !random.chance(1.0 / (1.0 + self.births_per_death)) {
                let Some((source, target)) = births.draw(&latent.blocks, random) else {
                    continue;
                };
                let id = graph.find(source, target);
                if id.is_none_or(|id| id >= pinned)
                    && latent.data.is_possible(Pair { source, target })
                {
                    let link = id.map_or_else(
                        || latent.absent_link(source, target),
                        |id| graph.links()[id as usize],
                    );
                    let back_over_forth = death_rate(loose + usize::from(id.is_none()))
                        / birth_rate(latent, link, loose);
                    try_addition(latent, random, link, id, back_over_forth);
                }
            } else if loose > 0 {
                let id = pinned + random.below(loose) as LinkId;
                let link = graph.links()[id as usize];
                let back_over_forth =
                    birth_rate(latent, link, loose - usize::from(link.multiplicity == 1))
                        / death_rate(loose);
                try_removal(latent, random, link, id, back_over_forth);
            }
        }
    }
}

/// Whether a pair is possible and not pinned.
fn is_open(latent: &Latent, (source, target): (u32, u32)) -> bool {
    let graph = latent.blocks.graph();
    latent.data.is_possible(Pair { source, target })
        && graph
            .find(source, target)
            .is_none_or(|id| id >= graph.pinned_count())
}

/// Pins the unlisted pairs that the block model expects to be edges. They tend to hold several at
/// once, which births and deaths would have to add and remove one by one.
fn pin_likely_pairs(latent: &mut Latent, births: &Births, random: &mut Random) {
    const LIKELY_MEAN: f64 = 0.4;
    const GIVE_UP_AFTER: usize = 4000;
    let edges = latent.blocks.graph().total() as usize;
    let mut fruitless = 0;
    // Drawing finds them without a visit to every pair.
    for _ in 0..4 * edges {
        fruitless += 1;
        if fruitless > GIVE_UP_AFTER {
            return;
        }
        let Some((source, target)) = births.draw(&latent.blocks, random) else {
            continue;
        };
        if edges as f64 * births.chance(&latent.blocks, source, target) > LIKELY_MEAN
            && is_open(latent, (source, target))
            && latent.errors.odds(&latent.link(source, target)) > 0.0
        {
            latent.pin(Pair { source, target }, |class| class);
            fruitless = 0;
        }
    }
}

#[inline(always)]
fn try_addition(
    latent: &mut Latent,
    random: &mut Random,
    link: Link,
    id: Option<LinkId>,
    back_over_forth: f64,
) {
    let Latent { blocks, errors, .. } = latent;
    let prior = blocks.growth(link.source, link.target, link.multiplicity, 0);
    let data = if link.multiplicity == 0 {
        errors.odds(&link)
    } else {
        1.0
    };
    if random.unit() * prior.below < prior.above * data * proposal_ratio(back_over_forth) {
        let id = id.unwrap_or_else(|| blocks.insert_link(link.source, link.target, link.class));
        latent.change_link(id, 1);
    }
}

#[inline(always)]
fn try_removal(
    latent: &mut Latent,
    random: &mut Random,
    link: Link,
    id: LinkId,
    back_over_forth: f64,
) {
    let Latent { blocks, errors, .. } = latent;
    let prior = blocks
        .growth(link.source, link.target, link.multiplicity, -1)
        .inverse();
    let data = if link.multiplicity == 1 {
        errors.odds(&link)
    } else {
        1.0
    };
    if random.unit() * prior.below * data < prior.above * proposal_ratio(back_over_forth) {
        latent.change_link(id, -1);
    }
}

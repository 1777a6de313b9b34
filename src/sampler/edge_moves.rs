//! Moves that change one multiplicity by one, in O(1) per live level.

use super::births::Births;
use super::latent::Latent;
use super::metropolis::proposal_ratio;
use super::random::Random;
use crate::data::Pair;
use crate::model::{EvidenceClass, Link, LinkId};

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
        try_removal(
            latent,
            random,
            link,
            id,
            if link.multiplicity == lowest + 1 {
                2.0
            } else {
                1.0
            },
        );
    }
}

/// Proposes an edge on an unlisted pair that the block model favours, or takes one from a loose link.
#[inline]
pub fn birth_or_death(latent: &mut Latent, births: &Births, birth_share: f64, random: &mut Random) {
    let graph = latent.blocks.graph();
    let (pinned, loose) = (graph.pinned_count(), graph.loose().len());
    let birth_chance =
        |link: Link| birth_share * births.chance(&latent.blocks, link.source, link.target);
    let death_chance = |loose: usize| (1.0 - birth_share) / loose as f64;
    if random.chance(birth_share) {
        let Some((source, target)) = births.draw(&latent.blocks, random) else {
            return;
        };
        let id = graph.find(source, target);
        if id.is_some_and(|id| id < pinned) || !latent.data.is_possible(Pair { source, target }) {
            return;
        }
        let link = id.map_or(
            Link::absent(source, target, EvidenceClass::UNLISTED),
            |id| graph.links()[id as usize],
        );
        let back_over_forth = death_chance(loose + usize::from(id.is_none())) / birth_chance(link);
        try_addition(latent, random, link, id, back_over_forth);
    } else if loose > 0 {
        let id = pinned + random.below(loose) as LinkId;
        let link = graph.links()[id as usize];
        let back_over_forth = birth_chance(link) / death_chance(loose);
        try_removal(latent, random, link, id, back_over_forth);
    }
}

/// The share of drawn births that land where [`birth_or_death`] can use them.
pub fn useful_births(latent: &Latent, births: &Births, random: &mut Random) -> f64 {
    const DRAWS: usize = 400;
    let graph = latent.blocks.graph();
    let is_useful = |&(source, target): &(u32, u32)| {
        graph
            .find(source, target)
            .is_none_or(|id| id >= graph.pinned_count())
    };
    (0..DRAWS)
        .filter_map(|_| births.draw(&latent.blocks, random))
        .filter(is_useful)
        .count() as f64
        / DRAWS as f64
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
        errors.odds(link.class, false)
    } else {
        1.0
    };
    if random.unit() * prior.below < prior.above * data * proposal_ratio(back_over_forth) {
        if link.multiplicity == 0 {
            errors.toggle(link.class, 1);
        }
        let id = id.unwrap_or_else(|| blocks.insert_link(link.source, link.target, link.class));
        blocks.step_link(id, 1, prior);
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
        errors.odds(link.class, true)
    } else {
        1.0
    };
    if random.unit() * prior.below * data < prior.above * proposal_ratio(back_over_forth) {
        if link.multiplicity == 1 {
            errors.toggle(link.class, -1);
        }
        blocks.step_link(id, -1, prior);
    }
}

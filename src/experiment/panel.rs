//! Observers of unequal quality, each of which measures a true network once.

use rand::seq::{SliceRandom, index};
use rand::{Rng, RngExt};

use super::noise::{binomial, density_keeping_q, named_by};
use super::pair_space::PairSpace;
use super::{SimulationError, check_size};
use crate::data::limits::MAX_WAVES;
use crate::data::{Measurements, NodeId, Pair};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Panel {
    /// So many, who each measure every pair.
    Of(usize),
    /// Each node measures the pairs that it is an end of.
    Nodes,
}

/// One simulated observer.
pub struct Witness {
    pub name: String,
    /// p and q.
    pub rates: [f64; 2],
    /// A loop stands for a node, or an observer, that would otherwise have no row.
    pub seen: Vec<Pair>,
}

impl Panel {
    /// Each list of rates has one for all, one for each, or the two ends of a range. Without `q`,
    /// each observer keeps the density.
    pub fn measure(
        self,
        truth: &Measurements,
        p: &[f64],
        q: Option<&[f64]>,
        rng: &mut impl Rng,
    ) -> Result<Vec<Witness>, SimulationError> {
        // With the share of the pairs that each measures.
        let (count, reach) = match self {
            Self::Of(count) => (count, 1.0),
            Self::Nodes => (truth.node_count(), 2.0 / truth.node_count() as f64),
        };
        if count > MAX_WAVES {
            return Err(SimulationError::TooManyObservers);
        }
        let edges: Vec<_> = truth.observed().collect();
        let non_edges = truth.possible_pairs() - edges.len() as u64;
        let p = spread(p, count, false, rng)?;
        let q = match q {
            Some(q) => spread(q, count, true, rng)?,
            None => p
                .iter()
                .map(|&p| density_keeping_q(p, edges.len(), non_edges))
                .collect::<Result<_, _>>()?,
        };
        let rows = q.iter().map(|q| edges.len() as f64 + q * non_edges as f64);
        check_size(reach * rows.sum::<f64>())?;

        let mut around = vec![Vec::new(); if self == Self::Nodes { count } else { 0 }];
        for &edge in edges.iter().filter(|_| self == Self::Nodes) {
            [edge.source, edge.target]
                .into_iter()
                .for_each(|end| around[end as usize].push(edge));
        }
        let (space, nodes) = (PairSpace::new(truth), truth.node_count());
        let witness = |(own, (p, q)): (usize, (f64, f64))| {
            let (name, in_reach, slots) = match self {
                Self::Of(_) => (
                    format!("observer-{}", own + 1),
                    &edges,
                    truth.possible_pairs() as usize,
                ),
                Self::Nodes => (
                    truth.names[own].clone(),
                    &around[own],
                    nodes << u8::from(truth.directed),
                ),
            };
            let pair_in = |slot: usize| match self {
                Self::Of(_) => space.pair(slot as u64),
                Self::Nodes if slot < nodes => truth.pair(own as NodeId, slot as NodeId),
                Self::Nodes => truth.pair((slot - nodes) as NodeId, own as NodeId),
            };
            let mut seen: Vec<_> = in_reach
                .iter()
                .copied()
                .filter(|_| !rng.random_bool(p))
                .collect();
            let slips = binomial(slots as u64, q, rng) as usize;
            let slips = index::sample(rng, slots, slips).into_iter().map(pair_in);
            seen.extend(
                slips
                    .filter(|&pair| truth.is_possible(pair) && edges.binary_search(&pair).is_err()),
            );
            if seen.is_empty() {
                let node = if self == Self::Nodes {
                    own as NodeId
                } else {
                    0
                };
                seen.push(truth.pair(node, node));
            }
            seen.sort_unstable();
            Witness {
                name,
                rates: [p, q],
                seen,
            }
        };
        let mut all: Vec<_> = p.into_iter().zip(q).enumerate().map(witness).collect();
        name_every_node(&mut all, truth);
        Ok(all)
    }
}

fn name_every_node(all: &mut [Witness], truth: &Measurements) {
    let seen = all.iter().flat_map(|witness| &witness.seen);
    let is_named = named_by(seen.copied(), truth.node_count());
    let unnamed = (0..).zip(is_named).filter(|node| !node.1);
    all[0]
        .seen
        .extend(unnamed.map(|(node, _)| truth.pair(node, node)));
}

/// A range is covered evenly, or by equal factors, and handed out at random.
fn spread(
    given: &[f64],
    count: usize,
    by_factors: bool,
    rng: &mut impl Rng,
) -> Result<Vec<f64>, SimulationError> {
    match *given {
        _ if given.len() == count => Ok(given.to_vec()),
        [rate] => Ok(vec![rate; count]),
        [low, high] => {
            let rate = |step: usize| match step as f64 / (count - 1).max(1) as f64 {
                share if by_factors && low.min(high) > 0.0 => {
                    (low * (high / low).powf(share)).min(1.0)
                }
                share => (low + share * (high - low)).clamp(0.0, 1.0),
            };
            let mut rates: Vec<_> = (0..count).map(rate).collect();
            rates.shuffle(rng);
            Ok(rates)
        }
        _ => Err(SimulationError::RatesDoNotFit {
            rates: given.len(),
            observers: count,
        }),
    }
}

//! A chain at rest, which does not depend on the memory layout.

use itertools::Itertools;

use super::latent::Latent;
use super::random::Random;
use super::start::Origin;
use super::target::Target;
use crate::data::{Measurements, Pair};
use crate::model::ParameterValues;

/// Keeps every count, doubled, within 31 bits.
const MAX_EDGES: u64 = 1 << 29;

#[derive(Clone, Debug, PartialEq)]
pub struct ChainState {
    /// The multiplicity of each listed pair, in the data's order.
    pub listed: Vec<u32>,
    /// (source, target, multiplicity) for loops and unlisted pairs, in order.
    pub others: Vec<(u32, u32, u32)>,
    pub hierarchy: Vec<Vec<u32>>,
    /// Of the error model.
    pub parameters: ParameterValues,
    pub random: Random,
    pub sweeps: u64,
    pub origin: Origin,
}

impl ChainState {
    pub(super) fn new(latent: &Latent, random: Random, sweeps: u64, origin: Origin) -> Self {
        let (listed, others) = latent
            .blocks
            .graph()
            .links()
            .split_at(latent.data.listed.len());
        let others = others.iter().filter(|link| link.multiplicity > 0);
        let mut others: Vec<_> = others
            .map(|link| (link.source, link.target, link.multiplicity))
            .collect();
        others.sort_unstable();
        Self {
            listed: listed.iter().map(|link| link.multiplicity).collect(),
            others,
            hierarchy: latent.blocks.hierarchy(),
            parameters: latent.errors.parameters(),
            random,
            sweeps,
            origin,
        }
    }

    pub(super) fn latent(&self, target: &Target) -> Result<Latent, String> {
        self.check(&target.data)?;
        let listed = target.data.listed.iter().zip(&self.listed);
        let listed =
            listed.map(|((pair, _), &multiplicity)| (pair.source, pair.target, multiplicity));
        let mut latent = Latent::new(
            target,
            listed.chain(self.others.iter().copied()),
            &self.hierarchy,
        );
        latent.errors.set_parameters(&self.parameters);
        Ok(latent)
    }

    /// Says why this cannot be a state of a chain on these data.
    pub fn check(&self, data: &Measurements) -> Result<(), String> {
        let is_allowed = |&(source, target, _): &(u32, u32, u32)| {
            let pair = Pair { source, target };
            data.has_pair(pair) && (source == target || data.is_possible(pair))
        };
        let multiplicities = self
            .listed
            .iter()
            .copied()
            .chain(self.others.iter().map(|&(.., count)| count));
        let faults = [
            (
                self.listed.len() != data.listed.len() || !self.others.iter().all(is_allowed),
                "edges do not fit the data",
            ),
            (
                multiplicities.map(u64::from).sum::<u64>() > MAX_EDGES,
                "edges are too many",
            ),
            (
                !is_hierarchy(&self.hierarchy, data.node_count()),
                "groups do not form a hierarchy",
            ),
            (
                !self.parameters.iter().all(|(_, value)| value.is_finite()),
                "parameters are not numbers",
            ),
            (
                ![self.origin.rates.p, self.origin.rates.q]
                    .iter()
                    .all(|&rate| rate > 0.0 && rate < 1.0),
                "starting rates are not rates",
            ),
            (self.sweeps > u64::MAX / 2, "counters are damaged"),
        ];
        faults
            .iter()
            .find(|(found, _)| *found)
            .map_or(Ok(()), |(_, fault)| Err(format!("a chain's {fault}")))
    }
}

fn is_hierarchy(levels: &[Vec<u32>], nodes: usize) -> bool {
    let count_groups = |items: usize, level: &Vec<u32>| {
        let groups = level.iter().sorted_unstable().dedup().count();
        (level.len() == items && *level.iter().max()? as usize + 1 == groups).then_some(groups)
    };
    levels.iter().try_fold(nodes, count_groups).is_some()
}

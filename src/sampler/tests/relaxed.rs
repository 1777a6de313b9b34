//! Moves that change the groups and the multiplicities of their rows at once.

use super::edges::multiplicities;
use super::partitions::hierarchies;
use super::{Exact, target};
use crate::model::{BlockModel, DirectedDegrees, ModelSettings, Prior};
use crate::sampler::kin::{Kin, Walks};
use crate::sampler::latent::Latent;
use crate::sampler::random::Random;
use crate::sampler::relaxed::Relaxed;
use crate::sampler::tuning::{Relaxing, Tuning};

const NODES: u32 = 3;
const DRAWS: usize = 25_000;
/// The prior on E leaves under 10⁻³ of the mass beyond this many edges more than the fewest.
const MOST_MORE_EDGES: u32 = 15;

/// Three nodes meet the thinning and each gate from both sides.
const TIGHT_GATES: Relaxing = Relaxing {
    splits_per_group: 3.0,
    merges_per_split: 2.0,
    dense_degree: 0.8,
    hub_degree: 0,
    moves_per_hub: 0.9,
    margin: -1.0,
    split_allowance: 0.1,
    merge_allowance: 0.3,
    hub_allowance: 0.2,
    ..Tuning::USUAL.relaxing
};

/// On a path whose first edge was observed and whose second is loose, with a loop at every node.
fn assert_kept(mut step: impl FnMut(&mut Relaxed, &mut BlockModel, &Walks, &Kin, &mut Random)) {
    for (directed, prior, directed_degrees) in [
        (false, Prior::Nested, DirectedDegrees::Separate),
        (true, Prior::Dcsbm, DirectedDegrees::Separate),
        (true, Prior::Dcsbm, DirectedDegrees::Joint),
        (false, Prior::Sbm, DirectedDegrees::Separate),
    ] {
        let model = ModelSettings {
            prior,
            directed_degrees,
            ..ModelSettings::default()
        };
        let target = target(NODES as usize, directed, &[(0, 1, 1, 1)], model);
        let pairs = [(0, 1), (1, 2), (0, 0), (1, 1), (2, 2)];
        let build = |(hierarchy, more): &(Vec<Vec<u32>>, Vec<u32>)| {
            let edges = pairs
                .iter()
                .zip(more)
                .map(|(&(i, j), more)| (i, j, more + u32::from(i != j)));
            Latent::new(&target, edges, hierarchy).blocks
        };
        let all_counts = multiplicities(pairs.len(), 0, MOST_MORE_EDGES);
        let all_groups = hierarchies(NODES as usize, prior.free_levels(NODES as usize));
        let states = all_groups.iter().flat_map(|groups| {
            all_counts
                .iter()
                .map(move |more| (groups.clone(), more.clone()))
        });
        let walks = Walks::new(&target.data);
        let (kin, mut moves) = (
            Kin::new(&walks, &mut Random::new(0, 0)),
            Relaxed::new(TIGHT_GATES),
        );
        Exact::new(states.collect(), |state| build(state).ln_prior()).assert_kept_by(
            DRAWS,
            |state, random| {
                let mut blocks = build(state);
                step(&mut moves, &mut blocks, &walks, &kin, random);
                let graph = blocks.graph();
                let more = |&(i, j): &(u32, u32)| {
                    graph.links()[graph.find(i, j).unwrap() as usize].multiplicity
                        - u32::from(i != j)
                };
                (blocks.hierarchy(), pairs.iter().map(more).collect())
            },
        );
    }
}

#[test]
fn relaxed_merges_and_splits_keep_the_joint_target() {
    assert_kept(|moves, blocks, walks, _, random| moves.merge_and_split(blocks, walks, random));
}

#[test]
fn relaxed_moves_of_hubs_keep_the_joint_target() {
    assert_kept(|moves, blocks, walks, kin, random| {
        (0..6).for_each(|_| moves.move_hubs(blocks, walks, kin, random))
    });
}

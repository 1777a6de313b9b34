//! Moves of the multigraph.

use super::partitions::hierarchies;
use super::{Exact, paper, target};
use crate::model::{DirectedDegrees, ErrorModel, ModelSettings, Prior};
use crate::sampler::Target;
use crate::sampler::births::Births;
use crate::sampler::clique_split::CliqueSplit;
use crate::sampler::edge_moves::{BirthsAndDeaths, step_multiplicity};
use crate::sampler::kin::Walks;
use crate::sampler::latent::Latent;
use crate::sampler::random::Random;
use crate::sampler::refresh::Refresh;
use crate::sampler::tuning::{CliqueGate, Tuning};

pub const LISTED: [(u32, u32, u32, u32); 4] =
    [(0, 1, 2, 2), (1, 2, 3, 1), (2, 3, 0, 0), (0, 3, 12, 5)];

pub const DRAWS: usize = 20_000;

/// Every way to give so many pairs at least `lowest` edges each, and at most `most` in all.
pub fn multiplicities(pairs: usize, lowest: u32, most: u32) -> Vec<Vec<u32>> {
    let extend = |start: Vec<u32>| {
        (lowest..=most - start.iter().sum::<u32>())
            .map(move |count| [&start[..], &[count]].concat())
    };
    (0..pairs).fold(vec![vec![]], |all, _| {
        all.into_iter().flat_map(extend).collect()
    })
}

/// States in which the multiplicities of `free` pairs vary from `lowest` up, beside `fixed` edges.
struct Space<'a> {
    target: &'a Target,
    fixed: &'a [(u32, u32, u32)],
    free: &'a [(u32, u32)],
    hierarchy: &'a [Vec<u32>],
    lowest: u32,
}

impl Space<'_> {
    fn build(&self, counts: &[u32]) -> Latent {
        let varying = self
            .free
            .iter()
            .zip(counts)
            .map(|(&(i, j), &count)| (i, j, count));
        Latent::new(
            self.target,
            self.fixed.iter().copied().chain(varying),
            self.hierarchy,
        )
    }

    fn exact(&self) -> Exact<Vec<u32>> {
        // The prior on E leaves under 10⁻⁴ of the mass beyond this many edges on the free pairs.
        const MOST_EDGES: u32 = 24;
        let states = multiplicities(self.free.len(), self.lowest, MOST_EDGES);
        Exact::new(states, |counts| self.build(counts).ln_posterior())
    }

    fn apply(&self, counts: &[u32], moves: impl FnOnce(&mut Latent)) -> Vec<u32> {
        let mut latent = self.build(counts);
        moves(&mut latent);
        self.counts(&latent)
    }

    fn counts(&self, latent: &Latent) -> Vec<u32> {
        let graph = latent.blocks.graph();
        self.free
            .iter()
            .map(|&(i, j)| {
                graph
                    .find(i, j)
                    .map_or(0, |id| graph.links()[id as usize].multiplicity)
            })
            .collect()
    }
}

/// On four nodes in three groups.
fn assert_kept(
    target: &Target,
    fixed: &[(u32, u32, u32)],
    free: &[(u32, u32)],
    lowest: u32,
    mut moves: impl FnMut(&mut Latent, &mut Random),
) {
    let space = Space {
        target,
        fixed,
        free,
        hierarchy: &[vec![0, 0, 1, 2], vec![0, 1, 1], vec![0, 0]],
        lowest,
    };
    space.exact().assert_kept_by(DRAWS, |counts, random| {
        space.apply(counts, |latent| moves(latent, random))
    });
}

/// For a Gibbs step on two nodes in two groups.
pub fn assert_refresh_keeps(target: &Target) {
    let space = Space {
        target,
        fixed: &[],
        free: &[(0, 1), (0, 0), (1, 1)],
        hierarchy: &[vec![0, 1]],
        lowest: 0,
    };
    let mut refresh = Refresh::new(Tuning::USUAL);
    space
        .exact()
        .assert_kept_without_ratio_by(DRAWS, |counts, random| {
            space.apply(counts, |latent| refresh.run(latent, 3, random))
        });
}

fn settings() -> impl Iterator<Item = (bool, ModelSettings)> {
    [
        (false, paper(Prior::Nested, ErrorModel::Uniform)),
        (true, paper(Prior::Nested, ErrorModel::Heterogeneous)),
        (false, paper(Prior::Sbm, ErrorModel::Uniform)),
    ]
    .into_iter()
}

fn step_each(latent: &mut Latent, random: &mut Random, pairs: &[(u32, u32)]) {
    for &(i, j) in pairs.iter().cycle().take(4 * pairs.len()) {
        step_multiplicity(latent, random, latent.blocks.graph().find(i, j).unwrap());
    }
}

/// On pinned links. Each round of steps follows a call of `prepare`.
pub fn assert_steps_keep(target: &Target, prepare: fn(&mut Latent, &mut Random)) {
    let (fixed, free) = ([(0, 1, 2), (0, 2, 1)], [(1, 2), (0, 3), (1, 1)]);
    assert_kept(target, &fixed, &free, 0, |latent, random| {
        prepare(latent, random);
        step_each(latent, random, &free);
    });
}

#[test]
fn steps_on_pinned_links_keep_the_target() {
    for (directed, model) in settings() {
        assert_steps_keep(&target(4, directed, &LISTED, model), |_, _| {});
    }
}

#[test]
fn steps_on_loose_links_keep_the_target() {
    let free = [(0, 2), (1, 3)];
    for (directed, model) in settings() {
        assert_kept(
            &target(4, directed, &LISTED, model),
            &[(0, 1, 2)],
            &free,
            1,
            |latent, random| step_each(latent, random, &free),
        );
    }
}

const UNLISTED: [(u32, u32); 3] = [(0, 1), (0, 2), (1, 3)];

pub fn assert_births_keep(target: &Target, prepare: fn(&mut Latent, &mut Random)) {
    let (fixed, mut births) = ([(1, 2, 2), (2, 3, 1), (0, 0, 1)], Births::default());
    assert_kept(target, &fixed, &UNLISTED, 0, |latent, random| {
        prepare(latent, random);
        births.freeze(&latent.blocks);
        BirthsAndDeaths::default().run(latent, &births, 4.0, random);
    });
}

#[test]
fn births_and_deaths_keep_the_target() {
    for (directed, model) in settings() {
        let all = (0..4)
            .flat_map(|i| (0..4).map(move |j| (i, j)))
            .filter(|&(i, j)| if directed { i != j } else { i < j });
        let listed: Vec<_> = all
            .filter(|pair| !UNLISTED.contains(pair))
            .map(|(i, j)| (i, j, 2, u32::from(j == i + 1) * 2))
            .collect();
        assert_births_keep(&target(4, directed, &listed, model), |_, _| {});
    }
}

#[test]
fn refreshing_the_pinned_links_keeps_the_target() {
    // A refresh changes every pinned link, so the networks have two nodes and few enough states.
    let uniform = |prior| paper(prior, ErrorModel::Uniform);
    let heterogeneous = paper(Prior::Nested, ErrorModel::Heterogeneous);
    let joint = ModelSettings {
        directed_degrees: DirectedDegrees::Joint,
        ..uniform(Prior::Nested)
    };
    let kinds = [
        (false, uniform(Prior::Nested), [0, 0]),
        (false, heterogeneous, [0, 1]),
        (true, uniform(Prior::Dcsbm), [0, 0]),
        (true, joint, [0, 0]),
        (true, uniform(Prior::NestedSbm), [0, 0]),
    ];
    for (directed, model, groups) in kinds {
        let target = target(2, directed, &[(0, 1, 2, 1)], model);
        let free = [(0, 1), (0, 0), (1, 1)];
        // Only a histogram of two nodes needs a Metropolis test, and it shows where degrees can tie.
        let has_ratio = target.model.prior.is_degree_corrected() && groups == [0, 0];
        // The reverse pair is loose, and stays as it is.
        let fixed = &[(1, 0, if has_ratio { 1 } else { 7 })][..usize::from(directed)];
        let mut refresh = Refresh::new(Tuning {
            mirrored_from: 2,
            ..Tuning::USUAL
        });
        let space = Space {
            target: &target,
            fixed,
            free: &free,
            hierarchy: &[groups.to_vec()],
            lowest: 0,
        };
        let run = |counts: &Vec<u32>, random: &mut Random| {
            space.apply(counts, |latent| refresh.run(latent, 3, random))
        };
        if has_ratio {
            space.exact().assert_kept_by(DRAWS, run)
        } else {
            space.exact().assert_kept_without_ratio_by(DRAWS, run)
        }
    }
}

#[test]
fn clique_splits_keep_the_joint_target_of_edges_and_groups() {
    let open = Tuning {
        clique: CliqueGate {
            most_nodes: 3,
            fewest_in_half: 1,
            between: 0.0,
            contrast: -1.0,
        },
        clique_attempts_per_group: 12.0,
        ..Tuning::USUAL
    };
    for (nodes, directed, prior, most_edges) in [
        (3, false, Prior::Dcsbm, 12),
        (2, true, Prior::Nested, 16),
        (2, false, Prior::Sbm, 16),
    ] {
        let model = paper(prior, ErrorModel::Uniform);
        let target = target(nodes as usize, directed, &[(0, 1, 2, 2)], model);
        let free: Vec<_> = (0..nodes)
            .flat_map(|i| (if directed { 0 } else { i }..nodes).map(move |j| (i, j)))
            .collect();
        let all_counts = multiplicities(free.len(), 0, most_edges);
        let all_groups = hierarchies(nodes as usize, prior.free_levels(nodes as usize));
        let states = all_groups.iter().flat_map(|groups| {
            all_counts
                .iter()
                .map(move |counts| (groups.clone(), counts.clone()))
        });
        let space = Space {
            target: &target,
            fixed: &[],
            free: &free,
            hierarchy: &[],
            lowest: 0,
        };
        let build = |(hierarchy, counts): &(Vec<Vec<u32>>, Vec<u32>)| {
            Space { hierarchy, ..space }.build(counts)
        };
        let (walks, mut moves) = (Walks::new(&target.data), CliqueSplit::new(open));
        Exact::new(states.collect(), |state| build(state).ln_posterior()).assert_kept_by(
            DRAWS,
            |state, random| {
                let mut latent = build(state);
                moves.run(&mut latent, &walks, random);
                (latent.blocks.hierarchy(), space.counts(&latent))
            },
        );
    }
}

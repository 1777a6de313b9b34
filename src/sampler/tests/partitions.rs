//! Moves of the hierarchy, on a fixed multigraph of five nodes.

use super::{Exact, target};
use crate::model::tests::build;
use crate::model::{BlockModel, ModelSettings, PriorForm, Transfer};
use crate::sampler::kin::{Kin, Walks};
use crate::sampler::merge_split::MergeSplit;
use crate::sampler::node_moves::{move_node, move_subtree};
use crate::sampler::random::Random;
use crate::sampler::tuning::Tuning;

const NODES: usize = 5;
/// Heavy enough that states with several groups and levels are likely.
const EDGES: [(u32, u32, u32); 7] = [
    (0, 1, 6),
    (1, 0, 1),
    (1, 2, 1),
    (2, 3, 5),
    (3, 4, 1),
    (4, 4, 3),
    (0, 3, 1),
];
const DRAWS: usize = 30_000;

/// Gates so low that five nodes meet them from both sides.
const LOW_GATES: Tuning = Tuning {
    large_group: 2,
    affordable_redivision: 3,
    ..Tuning::USUAL
};

fn partitions(items: usize) -> Vec<Vec<u32>> {
    let extend = |start: Vec<u32>| {
        (0..=start.iter().max().unwrap() + 1).map(move |group| [&start[..], &[group]].concat())
    };
    (1..items).fold(vec![vec![0]], |all, _| {
        all.into_iter().flat_map(extend).collect()
    })
}

pub fn hierarchies(items: usize, levels: usize) -> Vec<Vec<Vec<u32>>> {
    let complete = |lowest: Vec<u32>| {
        let groups = *lowest.iter().max().unwrap() as usize + 1;
        let uppers = if groups == 1 || levels == 1 {
            vec![vec![]]
        } else {
            hierarchies(groups, levels - 1)
        };
        uppers
            .into_iter()
            .map(move |upper| [vec![lowest.clone()], upper].concat())
    };
    partitions(items).into_iter().flat_map(complete).collect()
}

struct Tools {
    kin: Kin,
    transfer: Transfer,
    merge_split: MergeSplit,
}

/// Runs `step` six times on each draw, under a prior of each kind with at least `lowest_depth` levels.
fn assert_kept(
    tuning: Tuning,
    lowest_depth: usize,
    mut step: impl FnMut(&mut BlockModel, &mut Tools, &mut Random),
) {
    let forms = [
        (false, true, false, 3),
        (true, true, true, 3),
        (true, false, false, 2),
        (false, false, false, 1),
        (true, true, false, 1),
    ];
    for (directed, degree_corrected, joint_degrees, free_levels) in
        forms.into_iter().filter(|form| form.3 >= lowest_depth)
    {
        let form = PriorForm {
            degree_corrected,
            joint_degrees,
            free_levels,
            mean_edges: 5.0,
        };
        let mut model = build(form, directed, NODES, &EDGES, &[]);
        let exact = Exact::new(hierarchies(NODES, free_levels), |hierarchy| {
            model.reset(form, hierarchy);
            model.ln_prior()
        });
        let observed = target(
            NODES,
            false,
            &[(0, 1, 1, 1), (1, 2, 1, 1), (2, 3, 1, 1), (3, 4, 1, 1)],
            ModelSettings::paper(),
        );
        let kin = Kin::new(&Walks::new(&observed.data), &mut Random::new(0, 0));
        let mut tools = Tools {
            kin,
            transfer: Transfer::default(),
            merge_split: MergeSplit::new(tuning),
        };
        exact.assert_kept_by(DRAWS, |hierarchy, random| {
            model.reset(form, hierarchy);
            (0..6).for_each(|_| step(&mut model, &mut tools, random));
            model.hierarchy()
        });
    }
}

/// Visits the levels above the lowest that have several items.
fn for_each_upper_level(model: &mut BlockModel, mut visit: impl FnMut(&mut BlockModel, usize)) {
    for level in 1..model.form().free_levels {
        if level < model.levels().len() {
            visit(model, level);
        }
    }
}

#[test]
fn node_moves_keep_the_target() {
    assert_kept(Tuning::USUAL, 1, |model, tools, random| {
        (0..NODES as u32)
            .for_each(|node| move_node(model, &tools.kin, &mut tools.transfer, random, node, 2));
    });
}

#[test]
fn subtree_moves_keep_the_target() {
    assert_kept(Tuning::USUAL, 2, |model, tools, random| {
        for_each_upper_level(model, |model, level| {
            (0..5).for_each(|_| move_subtree(model, &mut tools.transfer, random, level))
        });
    });
}

#[test]
fn merges_and_splits_keep_the_target() {
    for tuning in [Tuning::USUAL, LOW_GATES] {
        assert_kept(tuning, 1, |model, tools, random| {
            tools.merge_split.merge_and_split(model, 0, 0.3, random)
        });
    }
}

#[test]
fn merges_and_splits_above_keep_the_target() {
    for tuning in [Tuning::USUAL, LOW_GATES] {
        assert_kept(tuning, 2, |model, tools, random| {
            for_each_upper_level(model, |model, level| {
                tools.merge_split.merge_and_split(model, level, 0.3, random)
            });
        });
    }
}

#[test]
fn redivisions_keep_the_target() {
    for tuning in [Tuning::USUAL, LOW_GATES] {
        assert_kept(tuning, 1, |model, tools, random| {
            let mut redivide = |model: &mut BlockModel, level| {
                tools.merge_split.redivide(model, &tools.kin, level, random)
            };
            redivide(model, 0);
            for_each_upper_level(model, redivide);
        });
    }
}

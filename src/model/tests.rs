//! The prior against independent values, and each change against a full recount.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use serde::Deserialize;

use super::{BlockModel, EvidenceClass, LinkId, Multigraph, Ports, PriorForm, Transfer};

pub fn build(
    form: PriorForm,
    directed: bool,
    nodes: usize,
    edges: &[(u32, u32, u32)],
    hierarchy: &[Vec<u32>],
) -> BlockModel {
    let mut graph = Multigraph::new(Ports::new(directed), nodes, std::iter::empty());
    for &(source, target, multiplicity) in edges {
        let (source, target) = graph.ports().ordered(source, target);
        let id = graph
            .find(source, target)
            .unwrap_or_else(|| graph.insert(source, target, EvidenceClass::at(0)));
        graph.add(id, multiplicity as i32);
    }
    BlockModel::new(form, graph, hierarchy)
}

/// ln P(G, b) of a model built from nothing but this one's edges and hierarchy.
pub fn rebuilt_ln_prior(model: &BlockModel) -> f64 {
    let links = model
        .graph()
        .links()
        .iter()
        .filter(|link| link.multiplicity > 0);
    let edges: Vec<_> = links
        .map(|link| (link.source, link.target, link.multiplicity))
        .collect();
    build(
        model.form(),
        model.ports().directed(),
        model.graph().node_count(),
        &edges,
        &model.hierarchy(),
    )
    .ln_prior()
}

#[test]
fn every_reference_state_matches() {
    #[derive(Deserialize)]
    struct State {
        nodes: usize,
        directed: bool,
        degree_corrected: bool,
        joint_degrees: bool,
        levels: Vec<Vec<u32>>,
        edges: Vec<(u32, u32, u32)>,
        ln: std::collections::BTreeMap<String, f64>,
    }
    let states: Vec<State> =
        serde_json::from_str(include_str!("../../tests/reference/states.json")).unwrap();
    assert_eq!(states.len(), 30);
    for (index, state) in states.iter().enumerate() {
        let State {
            degree_corrected,
            joint_degrees,
            ..
        } = *state;
        let form = PriorForm {
            degree_corrected,
            joint_degrees,
            free_levels: state.levels.len(),
            mean_edges: 1.0,
        };
        let terms = build(
            form,
            state.directed,
            state.nodes,
            &state.edges,
            &state.levels,
        )
        .recount();
        let named = [
            ("graph", terms.graph),
            ("degrees", terms.degrees),
            ("edge_counts", terms.edge_counts),
            ("partitions", terms.partitions),
        ];
        for (name, value) in named {
            assert!(
                (value - state.ln[name]).abs() < 1e-9,
                "state {index}, {name}: {value} against {}",
                state.ln[name]
            );
        }
    }
}

#[derive(Clone, Debug)]
enum Edit {
    AddEdge(Index, Index),
    RemoveEdge(Index),
    /// A level, an item, a destination (or a new group), and the kind of transfer.
    Transfer(Index, Index, Option<Index>, u8, u64),
}

fn edit() -> impl Strategy<Value = Edit> {
    let index = any::<Index>;
    prop_oneof![
        2 => (index(), index()).prop_map(|(i, j)| Edit::AddEdge(i, j)),
        1 => index().prop_map(Edit::RemoveEdge),
        6 => (index(), index(), prop::option::weighted(0.6, index()), 0..5_u8, any::<u64>())
            .prop_map(|(level, item, to, kind, mask)| Edit::Transfer(level, item, to, kind, mask)),
    ]
}

prop_compose! {
    /// Heavy multiplicities reach past the tables, and many groups reach the sparse matrices.
    fn model()(
        nodes in prop_oneof![8 => 2..14_usize, 1 => 150..170_usize],
        directed: bool, degree_corrected: bool, joint: bool, singletons: bool,
        free_levels in 1..6_usize,
        edges in prop::collection::vec((any::<Index>(), any::<Index>(), prop_oneof![9 => 1..4_u32, 1 => 300..900_u32]), 0..40),
    ) -> (PriorForm, bool, usize, Vec<(u32, u32, u32)>, Vec<Vec<u32>>) {
        let form = PriorForm { degree_corrected, joint_degrees: joint && directed, free_levels, mean_edges: 7.0 };
        let edges = edges.iter().map(|(i, j, count)| (i.index(nodes) as u32, j.index(nodes) as u32, *count)).collect();
        (form, directed, nodes, edges, if singletons { vec![(0..nodes as u32).collect()] } else { vec![] })
    }
}

fn step(model: &mut BlockModel, id: LinkId, change: i32) -> f64 {
    let link = model.graph().links()[id as usize];
    let growth = model.growth(link.source, link.target, link.multiplicity, change.min(0));
    model.change_link(id, change);
    f64::from(change) * growth.value().ln()
}

/// Returns the change in ln P(G, b) that the model predicted.
fn apply(model: &mut BlockModel, transfer: &mut Transfer, edit: &Edit) -> f64 {
    let nodes = model.graph().node_count();
    match edit {
        Edit::AddEdge(i, j) => {
            let (source, target) = model
                .ports()
                .ordered(i.index(nodes) as u32, j.index(nodes) as u32);
            let id = model.graph().find(source, target);
            let id = id.unwrap_or_else(|| model.insert_link(source, target, EvidenceClass::at(0)));
            step(model, id, 1)
        }
        Edit::RemoveEdge(link) if model.graph().total() > 0 => {
            step(model, link.index(model.graph().links().len()) as u32, -1)
        }
        Edit::RemoveEdge(_) => 0.0,
        Edit::Transfer(level, item, to, kind, mask) => {
            let level = level.index(model.levels().len().min(model.form().free_levels));
            let item = if level == 0 {
                item.index(nodes) as u32
            } else {
                *item.get(model.level(level - 1).groups())
            };
            let from = model.level(level).group_of(item);
            let to = to
                .map(|to| *to.get(model.level(level).groups()))
                .unwrap_or_else(|| model.vacant_sibling(level, from));
            let members = [from, to].map(|group| model.level(level).members(group).to_vec());
            let chosen = members
                .concat()
                .into_iter()
                .enumerate()
                .filter(|(place, _)| mask >> (place % 64) & 1 == 1);
            match kind {
                _ if from == to => return 0.0,
                0 => model.gather_group(transfer, level, from),
                1 | 2 => model.gather_item(transfer, level, item),
                _ => {
                    model.gather_exchange(transfer, level, [from, to], chosen.map(|(_, item)| item))
                }
            }
            let from_empties = members[0].len() as i32 == transfer.size;
            let to_ends_empty = members[1].len() as i32 == -transfer.size;
            if !to_ends_empty
                && (!from_empties || !members[1].is_empty() && model.are_siblings(level, from, to))
            {
                let ln_change = model.transfer_delta(transfer, to);
                model.apply_transfer(transfer, to);
                return ln_change;
            }
            0.0
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn each_change_equals_a_full_recount((form, directed, nodes, edges, hierarchy) in model(), edits in prop::collection::vec(edit(), 80)) {
        let mut model = build(form, directed, nodes, &edges, &hierarchy);
        let mut transfer = Transfer::default();
        for edit in &edits {
            let predicted = model.ln_prior() + apply(&mut model, &mut transfer, edit);
            let recounted = rebuilt_ln_prior(&model);
            prop_assert!((predicted - recounted).abs() < 1e-8, "{edit:?}: {predicted} against {recounted}");
            prop_assert!((model.ln_prior() - recounted).abs() < 1e-8, "{edit:?} left a count wrong");
        }
    }

    #[test]
    fn the_histogram_prior_ratio_equals_a_recount(
        (form, directed, nodes, edges, hierarchy) in model(), link: Index, change in -3..6_i32,
    ) {
        let mut model = build(PriorForm { degree_corrected: true, ..form }, directed, nodes, &edges, &hierarchy);
        prop_assume!(!edges.is_empty());
        let id = link.index(model.graph().links().len());
        let link = model.graph().links()[id];
        let change = change.max(-(link.multiplicity as i32));
        let over_flat_prior = |model: &BlockModel| {
            let ports = model.level(0).groups().iter().flat_map(|&group| model.ports.sides().map(move |side| (group, side)));
            let sequences = ports.map(|(group, side)| {
                model.factorials.ln_multiset(model.level(0).size(group).into(), model.degrees.sums[model.ports.of(group, side)])
            });
            model.recount().degrees + sequences.sum::<f64>()
        };
        let mut predicted = over_flat_prior(&model);
        model.try_link_alone(id as LinkId, change, |ratio, exponent| {
            predicted += ratio.ln() + exponent;
            false
        });
        model.change_link(id as LinkId, change);
        prop_assert!((predicted - over_flat_prior(&model)).abs() < 1e-8);
    }

    #[test]
    fn prior_odds_sum_the_multiplicities_whatever_the_pair_holds(
        (form, directed, nodes, mut edges, hierarchy) in model(), i: Index, j: Index, held in 0..4_u32,
    ) {
        let (source, target) = Ports::new(directed).ordered(i.index(nodes) as u32, j.index(nodes) as u32);
        edges.retain(|&(a, b, count)| count < 10 && Ports::new(directed).ordered(a, b) != (source, target));
        let with = |count: u32| {
            let added = (count > 0).then_some((source, target, count));
            build(form, directed, nodes, &edges.iter().copied().chain(added).collect::<Vec<_>>(), &hierarchy)
        };
        let without = with(0).ln_prior();
        let exact: f64 = (1..90).map(|count| (with(count).ln_prior() - without).exp()).sum();
        let odds = with(held).prior_odds(source, target, held);
        prop_assert!((odds / exact - 1.0).abs() < 1e-4, "{odds} against {exact}");
    }
}

#[test]
fn prior_odds_sum_the_slow_tail_at_the_hub_of_a_star() {
    const LEAVES: u32 = 30_000;
    let form = PriorForm {
        degree_corrected: true,
        joint_degrees: false,
        free_levels: 3,
        mean_edges: LEAVES.into(),
    };
    let edges: Vec<_> = (1..=LEAVES).map(|leaf| (0, leaf, 1)).collect();
    let model = build(
        form,
        false,
        edges.len() + 1,
        &edges,
        &[(0..=LEAVES).map(|node| node.min(1)).collect()],
    );
    let terms = (-1..20_000).scan(1.0, |term, shift| {
        *term *= model.growth(0, 1, 1, shift).value();
        Some(*term)
    });
    let (odds, exact) = (model.prior_odds(0, 1, 1), terms.sum::<f64>());
    assert!((odds / exact - 1.0).abs() < 1e-4, "{odds} against {exact}");
}

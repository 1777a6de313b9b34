//! Whole networks, drawn from the law.
//!
//! Each takes one scenario, and has its numbers of missing and false edges. Every pair keeps its chance, but pairs
//! are not independent: a node may lack many edges, or all those into one neighbourhood, and then they close
//! triangles with each other. A normal copula gives that.

use std::hash::BuildHasher;

use rand::distr::weighted::WeightedIndex;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_distr::{Distribution, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::cases::Case;
use super::histogram::{KNOTS, log_odds_at, place};
use super::law::Law;
use super::quantiles::normal_score;
use super::scenario::Scenario;
use crate::data::{Measurements, NodeId, Pair};
use crate::diagnostics::variance;
use crate::graph::Graph;
use crate::model::{PerRate, Rate};
use crate::priors::{CORRELATION_OF_RETURNS, CORRELATIONS};

/// Shared factors are looked up among so many normal scores.
const FACTORS: usize = 1 << 14;
/// To find a free pair that is like a stand-in.
const TRIES: usize = 30;

pub struct Drawer<'a> {
    law: &'a Law,
    data: &'a Measurements,
    pub observed: Vec<Pair>,
    pub graph: Graph,
    /// For each draw, its scenario, its missing and false edges, and its seed.
    plans: Vec<(&'a Scenario, PerRate<f64>, u64)>,
    /// The unobserved cases that stand for others too, each with whether its ends share a neighbour.
    stand_ins: Vec<(&'a Case, bool)>,
    /// For each case of a directed network, whether its reverse was observed.
    returns: Vec<bool>,
    /// The others, if there are any stand-ins.
    single: FxHashSet<Pair>,
    /// As a source and as a target, each node's class by kind and degree, and the members of those.
    classes: [Vec<u32>; 2],
    members: FxHashMap<u32, Vec<NodeId>>,
}

impl<'a> Drawer<'a> {
    /// The draws are spread evenly over the law, and come in no order.
    pub fn new(law: &'a Law, data: &'a Measurements, count: usize, seed: u64) -> Self {
        let (observed, mut random) = (Vec::from_iter(data.observed()), Random::seed_from_u64(seed));
        let graph = Graph::new(data.node_count(), &observed);
        let mut order: Vec<_> = law
            .scenarios
            .iter()
            .zip(law.errors.iter().copied())
            .collect();
        // Along the less certain number, which would otherwise leave its luck in the means of a few draws.
        let spread = PerRate::from_fn(|side| {
            variance(&Vec::from_iter(law.errors.iter().map(|each| each[side])))
        });
        let wider = if spread.q > spread.p {
            Rate::Q
        } else {
            Rate::P
        };
        order.sort_by(|a, b| a.1[wider].total_cmp(&b.1[wider]));
        let plan = |number: usize| {
            let first = number * order.len() / count;
            let part = &order[first..((number + 1) * order.len() / count).max(first + 1)];
            let &(scenario, mut errors) = part.choose(&mut random).expect("no part is empty");
            let mean = part.iter().map(|each| each.1[wider]).sum::<f64>() / part.len() as f64;
            errors[wider] = (mean + random.random::<f64>()).floor();
            (scenario, errors, random.random())
        };
        let mut plans: Vec<_> = (0..count).map(plan).collect();
        plans.shuffle(&mut random);

        let unseen = law.cases.iter().filter(|case| case.side == Rate::P);
        let is_near = |case: &'a Case| (case, graph.common_neighbours(case.pair).next().is_some());
        let stand_ins: Vec<_> = unseen
            .clone()
            .filter(|case| case.weight != 1.0)
            .map(is_near)
            .collect();
        let mut degrees = [(); 2].map(|()| vec![0_u32; data.node_count()]);
        for (end, node) in observed
            .iter()
            .flat_map(|pair| [(0, pair.source), (1, pair.target)])
        {
            degrees[end][node as usize] += 1;
        }
        let mut members = FxHashMap::<u32, Vec<NodeId>>::default();
        let classes = [0, 1].map(|end| {
            let class = |node: NodeId| {
                let degree = if data.directed {
                    degrees[end][node as usize]
                } else {
                    graph.degree(node)
                };
                let kind = data
                    .kinds
                    .as_ref()
                    .is_some_and(|kinds| kinds[node as usize]);
                let class =
                    (u64::from(degree) + 1).pow(2).ilog2() << 2 | u32::from(kind) << 1 | end as u32;
                members.entry(class).or_default().push(node);
                class
            };
            graph.nodes().map(class).collect()
        });
        let single = unseen
            .filter(|case| case.weight == 1.0 && !stand_ins.is_empty())
            .map(|case| case.pair)
            .collect();
        let returns = (law.cases.iter().filter(|_| data.directed))
            .map(|case| observed.binary_search(&case.pair.reversed()).is_ok())
            .collect();
        Self {
            returns,
            law,
            data,
            observed,
            graph,
            plans,
            stand_ins,
            single,
            classes,
            members,
        }
    }

    /// The sorted pairs on which one draw differs from the observed network.
    pub fn departures(&self, number: usize) -> Vec<Pair> {
        let (law, (scenario, errors, seed)) = (self.law, self.plans[number]);
        let mut random = Random::seed_from_u64(seed);
        let copula = Copula::new(
            &self.graph,
            self.data.directed.then_some(self.observed.len()),
            &mut random,
        );
        let with_score = |chance: f64| [chance, normal_score(chance).clamp(-40.0, 40.0)];
        let tables = PerRate::from_fn(|side| {
            Vec::from_iter(
                (0..KNOTS).map(|knot| with_score(scenario.chance_of(side, log_odds_at(knot)))),
            )
        });
        let (mut keys, mut listed) = (PerRate::<Vec<(f32, Pair)>>::default(), 0.0);
        let mut checks = law.checks.iter().peekable();
        for (at, case) in law.cases.iter().enumerate() {
            let [chance, score] = match checks.next_if(|check| check.case == at) {
                Some(check) => with_score(check.chance_of_error(case, scenario)),
                None if case.weight != 1.0 || !case.log_odds.is_finite() => continue,
                None => {
                    let (knot, along) = place(case.log_odds);
                    let [below, above] = [knot, knot + 1].map(|knot| tables[case.side][knot]);
                    [0, 1].map(|at| below[at] + along * (above[at] - below[at]))
                }
            };
            let noise = match case.side {
                _ if chance == 0.0 => continue,
                Rate::P => {
                    copula.score(case.pair, self.returns.get(at) == Some(&true), &mut random)
                }
                Rate::Q => StandardNormal.sample(&mut random),
            };
            listed += chance * f64::from(case.side == Rate::P);
            keys[case.side].push(((score + noise) as f32, case.pair));
        }
        let mass = |(case, _): &(&Case, bool)| {
            f64::from(case.weight) * scenario.chance_of(Rate::P, case.log_odds.into())
        };
        let outside: f64 = self.stand_ins.iter().map(mass).sum();
        let certain = |side: Rate| keys[side].iter().filter(|key| key.0 > 20.0).count() as f64;
        let share = outside / (outside + listed - certain(Rate::P)).max(f64::MIN_POSITIVE);
        let others = ((errors.p - certain(Rate::P)).max(0.0) * share.min(1.0)
            + random.random::<f64>())
        .floor();
        let counts = PerRate {
            p: errors.p - others,
            q: errors.q,
        };

        let mut chosen = PerRate::from_fn(|side| {
            likeliest(std::mem::take(&mut keys[side]), counts[side] as usize)
        });
        if let Ok(index) = WeightedIndex::new(self.stand_ins.iter().map(mass)) {
            self.add_others(&mut chosen.p, &index, others as usize, &mut random);
        }

        let mut all = [chosen.p, chosen.q].concat();
        all.sort_unstable();
        all
    }

    /// Adds pairs that no case names, each like a stand-in. They may close triangles with the edges `added` so far.
    fn add_others(
        &self,
        added: &mut Vec<Pair>,
        index: &WeightedIndex<f64>,
        count: usize,
        random: &mut Random,
    ) {
        let (data, mut taken) = (self.data, FxHashSet::default());
        let mut around = vec![Vec::new(); data.node_count()];
        let mut joined = 0;
        for _ in 0..count {
            for pair in &added[std::mem::replace(&mut joined, added.len())..] {
                around[pair.source as usize].push(pair.target);
                around[pair.target as usize].push(pair.source);
            }
            let step = |node: NodeId, random: &mut Random| {
                let (seen, new) = (self.graph.neighbours(node), &around[node as usize]);
                let place = random.random_range(0..(seen.len() + new.len()).max(1));
                seen.get(place)
                    .or_else(|| new.get(place - seen.len()))
                    .copied()
                    .unwrap_or(node)
            };
            let like_one = |_| {
                let (case, is_near) = self.stand_ins[index.sample(random)];
                let model = [case.pair.source, case.pair.target];
                let mut ends = [0, 1].map(|end| {
                    let class = &self.members[&self.classes[end][model[end] as usize]];
                    *class.choose(random).expect("a node is in its class")
                });
                if is_near {
                    let lesser =
                        usize::from(self.graph.degree(model[1]) < self.graph.degree(model[0]));
                    let middle = step(ends[lesser], random);
                    ends[1 - lesser] = step(middle, random);
                }
                let pair = data.pair(ends[0], ends[1]);
                // A search among the neighbours is far faster than one among all edges.
                let are_neighbours = self
                    .graph
                    .neighbours(ends[0])
                    .binary_search(&ends[1])
                    .is_ok();
                let is_seen = are_neighbours
                    && (!data.directed || self.observed.binary_search(&pair).is_ok());
                let is_free = data.is_possible(pair) && !is_seen && !self.single.contains(&pair);
                (is_free
                    && data.evidence_if_unlisted(pair) == data.evidence_if_unlisted(case.pair)
                    && taken.insert(pair))
                .then_some(pair)
            };
            added.extend((0..TRIES).find_map(like_one));
        }
    }
}

fn likeliest(mut keys: Vec<(f32, Pair)>, count: usize) -> Vec<Pair> {
    if count < keys.len() {
        keys.select_nth_unstable_by(count, |a, b| b.0.total_cmp(&a.0));
        keys.truncate(count);
    }
    keys.into_iter().map(|key| key.1).collect()
}

/// Standard normal scores of pairs, which are correlated where pairs share a node.
struct Copula {
    /// Nodes are in one neighbourhood with the chance that a neighbour of either is one of both.
    neighbourhoods: Vec<u32>,
    factors: Vec<f32>,
    /// Of a node's factor, of its factor towards a neighbourhood, and of the pair's own.
    loadings: [f64; 3],
    /// Of the part that an arc shares with its reverse, and of the rest. Absent without directions.
    directions: Option<[f64; 2]>,
}

impl Copula {
    fn new(graph: &Graph, arcs: Option<usize>, random: &mut Random) -> Self {
        let lots: Vec<u32> = graph.nodes().map(|_| random.random()).collect();
        let first = |node| {
            graph
                .neighbours(node)
                .iter()
                .map(|&other| lots[other as usize])
                .fold(lots[node as usize], u32::min)
        };
        let [of_node, towards] = CORRELATIONS.map(|most| most * random.random::<f64>());
        let shared = arcs.map(|arcs| graph.reciprocity(arcs).unwrap_or(0.0));
        Self {
            neighbourhoods: graph.nodes().map(first).collect(),
            factors: StandardNormal.sample_iter(random).take(FACTORS).collect(),
            loadings: [of_node, towards, 1.0 - 2.0 * (of_node + towards)].map(f64::sqrt),
            directions: shared.map(|share| [share, 1.0 - share].map(f64::sqrt)),
        }
    }

    fn score(&self, pair: Pair, is_return: bool, random: &mut Random) -> f64 {
        let factor = |key: (u8, u32, u32)| {
            f64::from(self.factors[FxBuildHasher.hash_one(key) as usize % FACTORS])
        };
        let of_end = |role: u8, node: NodeId, other: NodeId| {
            self.loadings[0] * factor((role, node, u32::MAX))
                + self.loadings[1] * factor((role, node, self.neighbourhoods[other as usize]))
        };
        let of_ends = |[first, second]: [u8; 2]| {
            of_end(first, pair.source, pair.target) + of_end(second, pair.target, pair.source)
        };
        let own = self.loadings[2] * Distribution::<f64>::sample(&StandardNormal, random);
        let Some([shared, apart]) = self.directions else {
            return of_ends([0, 0]) + own;
        };
        let of_both = factor((
            3,
            pair.source.min(pair.target),
            pair.source.max(pair.target),
        ));
        let score = shared * (of_ends([0, 0]) + self.loadings[2] * of_both)
            + apart * (of_ends([1, 2]) + own);
        let common = CORRELATION_OF_RETURNS * f64::from(is_return);
        common.sqrt() * factor((4, 0, 0)) + (1.0 - common).sqrt() * score
    }
}

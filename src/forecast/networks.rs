//! Whole networks, drawn from the law.
//!
//! Each takes one scenario, and has its numbers of missing and false edges. Every pair keeps its chance, but pairs
//! are not independent: a node may lack many edges, or all those into one neighbourhood, and then they close
//! triangles with each other. The `Copula` gives that.

use rand::distr::weighted::WeightedIndex;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_distr::{Distribution, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use rustc_hash::{FxHashMap, FxHashSet};

use super::case::{Case, Lot};
use super::copula::Copula;
use super::dyad_draws::{Reported, silent_mutual_share};
use super::histogram::{KNOTS, log_odds_at, place};
use super::law::Law;
use super::scenario::Scenario;
use crate::data::{Measurements, NodeId, Pair};
use crate::diagnostics::variance;
use crate::graph::Graph;
use crate::model::{PerRate, Rate, ports_of, ports_of_node};
use crate::tempering::normal_score;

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
    reported: Reported,
    /// The others, if there are any stand-ins.
    single: FxHashSet<Pair>,
    /// As a source and as a target, each node's class by kind, look and degree, and the members of those.
    classes: [Vec<u32>; 2],
    members: FxHashMap<u32, Vec<NodeId>>,
}

impl<'a> Drawer<'a> {
    /// The draws are spread evenly over the law, and come in no order.
    pub fn new(law: &'a Law, count: usize, seed: u64) -> Self {
        let (data, exposure) = (&*law.target.data, law.target.exposure());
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
                let port = ports_of_node(data, node)[end];
                let is_thin = exposure.is_some_and(|own| own.ports[port].is_thin);
                let class = (u64::from(degree) + 1).pow(2).ilog2() << 3
                    | u32::from(is_thin) << 2
                    | u32::from(data.is_second_kind(node)) << 1
                    | end as u32;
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
            reported: Reported::new(law, data),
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
        let (law, (scenario, mut errors, seed)) = (self.law, self.plans[number]);
        let mut random = Random::seed_from_u64(seed);
        let forced = self.reported.draw(law, scenario, &mut random);
        let returned = scenario.dyads.as_ref().map_or(0.0, silent_mutual_share);
        let shared =
            (self.graph.reciprocity(self.observed.len())).filter(|_| scenario.dyads.is_none());
        let copula = Copula::new(
            &self.graph,
            self.data.directed.then(|| shared.unwrap_or(0.0)),
            &mut random,
        );
        let with_score = |chance: f64| [chance, normal_score(chance).clamp(-40.0, 40.0)];
        let table = |lot| {
            Vec::from_iter(
                (0..KNOTS).map(|knot| with_score(scenario.chance_of(Lot(lot), log_odds_at(knot)))),
            )
        };
        let tables: Vec<_> = (0..scenario.lines.len() as u8).map(table).collect();
        let (mut keys, mut listed) = (
            PerRate::<Vec<(f32, Pair)>>::default(),
            PerRate::<f64>::default(),
        );
        let mut checks = law.checks.iter().peekable();
        for (at, case) in law.cases.iter().enumerate() {
            let [chance, score] = match checks.next_if(|check| check.case == at) {
                _ if self.reported.holds(at) => continue,
                Some(check) => with_score(check.chance_of_error(case, scenario)),
                None if case.weight != 1.0 || !case.log_odds.is_finite() => continue,
                None => {
                    let (knot, along) = place(case.log_odds);
                    let [below, above] =
                        [knot, knot + 1].map(|knot| tables[case.lot.index()][knot]);
                    [0, 1].map(|at| below[at] + along * (above[at] - below[at]))
                }
            };
            let noise = match case.side {
                _ if chance == 0.0 => continue,
                Rate::P => {
                    let score =
                        copula.score(case.pair, self.returns.get(at) == Some(&true), &mut random);
                    let exposure = (case.lot == Lot::HARDLY_LOOKED_AT)
                        .then(|| law.target.exposure())
                        .flatten();
                    exposure.map_or(score, |own| {
                        copula.with_ports(score, ports_of(self.data, case.pair), own)
                    })
                }
                Rate::Q => StandardNormal.sample(&mut random),
            };
            listed[case.side] += chance;
            keys[case.side].push(((score + noise) as f32, case.pair));
        }
        let mass = |(case, _): &(&Case, bool)| {
            f64::from(case.weight) * scenario.chance_of(case.lot, case.log_odds.into())
        };
        let outside: f64 = self.stand_ins.iter().map(mass).sum();
        let certain = |side: Rate| keys[side].iter().filter(|key| key.0 > 20.0).count() as f64;
        if scenario.dyads.is_some() {
            let open = (errors.p - forced.p.len() as f64 - certain(Rate::P)).max(0.0);
            errors = PerRate {
                p: certain(Rate::P) + (open / (1.0 + returned)).round(),
                q: (listed.q + random.random::<f64>()).floor(),
            };
        }
        let share = outside / (outside + listed.p - certain(Rate::P)).max(f64::MIN_POSITIVE);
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

        self.reported
            .add_returns(&mut chosen.p, returned, self.data, &mut random);

        let mut all = [chosen.p, chosen.q, forced.p, forced.q].concat();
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

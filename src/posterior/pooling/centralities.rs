//! Each node's centralities over the networks that were drawn. They are worked out on demand.

use std::sync::{Arc, OnceLock};

use rand::SeedableRng;
use rand::seq::index;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::classes::{ByAttribute, Network, Shuffler};
use super::completeness::completeness;
use super::retained::{RetainedSet, epochs_of};
use crate::data::{Measurements, NodeId, Pair};
use crate::diagnostics::{central, evenly};
use crate::graph::{Arcs, toggled};

/// How many nodes count as the most central.
pub const LEADERS: usize = 10;
/// Nodes and arcs visited in all, which takes about a second.
const BUDGET: usize = 200_000_000;
/// PageRank costs about as much as so many searches.
const PAGE_RANK_COST: usize = 20;
/// Paths are sampled where all of them would leave fewer draws than this.
const ENOUGH_DRAWS: usize = 40;
const FEWEST_SOURCES: usize = 16;
const FEWEST_DRAWS: usize = 4;
const MOST_DRAWS: usize = 200;

/// A way of being central.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// In a directed network, in and out together.
    Degree,
    /// For a directed network only.
    InDegree,
    /// For a directed network only.
    OutDegree,
    /// The share of shortest paths between other nodes that pass the node.
    Betweenness,
    /// With a damping of 0.85.
    PageRank,
    /// The share of nodes that reach the node, over their mean distance to it.
    Closeness,
}

impl Measure {
    pub(crate) fn all(directed: bool) -> &'static [Self] {
        use Measure::*;
        match directed {
            true => &[
                Degree,
                InDegree,
                OutDegree,
                Betweenness,
                PageRank,
                Closeness,
            ],
            false => &[Degree, Betweenness, PageRank, Closeness],
        }
    }

    /// The name in result files.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Degree => "degree",
            Self::InDegree => "in_degree",
            Self::OutDegree => "out_degree",
            Self::Betweenness => "betweenness",
            Self::PageRank => "pagerank",
            Self::Closeness => "closeness",
        }
    }
}

/// One centrality of one node. All but `observed` are NaN until four networks have been drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Centrality {
    /// In the observed network.
    pub observed: f64,
    /// The posterior mean.
    pub mean: f64,
    /// The lower end of the central 95% interval.
    pub low: f64,
    /// Its upper end.
    pub high: f64,
    /// The share of draws in which the node is among the first ten of its kind. Nodes that tie share the places.
    pub top10: f64,
}

/// One measure for all nodes.
#[derive(Debug)]
pub struct Standings {
    pub measure: Measure,
    pub nodes: Vec<Centrality>,
    /// For each kind of node, the most central first.
    pub orders: Vec<Vec<NodeId>>,
}

#[derive(Debug)]
pub struct Centralities {
    data: Arc<Measurements>,
    /// For each draw, the pairs on which it differs from the observed network.
    departures: Vec<Arc<[Pair]>>,
    /// From how many nodes of each network the paths are followed.
    pub sources: usize,
    standings: OnceLock<(Vec<Standings>, Vec<ByAttribute>)>,
    completeness: OnceLock<Vec<[f64; 3]>>,
}

impl Centralities {
    pub fn new(data: &Arc<Measurements>, sets: &[RetainedSet]) -> Self {
        let all = epochs_of(sets).flat_map(|epoch| epoch.departures.clone());
        Self::of_draws(data, &all.collect::<Vec<_>>())
    }

    pub fn of_draws(data: &Arc<Measurements>, all: &[Arc<[Pair]>]) -> Self {
        let nodes = data.node_count();
        let searches = BUDGET / (nodes + 2 * data.observed().count());
        // On millions of edges even the usual least is too much.
        let is_vast = searches < FEWEST_SOURCES + PAGE_RANK_COST;
        let least = if is_vast {
            [FEWEST_SOURCES / 4, FEWEST_DRAWS]
        } else {
            [FEWEST_SOURCES, 2 * FEWEST_DRAWS]
        };
        let sources = (searches / ENOUGH_DRAWS).max(least[0]).min(nodes);
        let draws = (searches / (sources + PAGE_RANK_COST)).clamp(least[1], MOST_DRAWS);
        Self {
            data: Arc::clone(data),
            departures: evenly(all, draws)
                .filter(|_| all.len() >= FEWEST_DRAWS)
                .cloned()
                .collect(),
            sources,
            standings: OnceLock::new(),
            completeness: OnceLock::new(),
        }
    }

    pub fn draws(&self) -> usize {
        self.departures.len()
    }

    pub fn samples_paths(&self) -> bool {
        self.sources < self.data.node_count()
    }

    /// In the order of [`Measure::all`]. The first call may take seconds.
    pub fn standings(&self) -> &[Standings] {
        self.completeness();
        &self.standings.get_or_init(|| self.work_out()).0
    }

    /// They come with the standings. Empty until four networks have been drawn.
    pub fn by_attributes(&self) -> &[ByAttribute] {
        &self.standings.get_or_init(|| self.work_out()).1
    }

    /// For each node, the share of its edges that were seen, and the ends of the 95% interval.
    pub fn completeness(&self) -> &[[f64; 3]] {
        (self.completeness).get_or_init(|| completeness(&self.data, &self.departures))
    }

    pub fn is_ready(&self) -> bool {
        self.standings.get().is_some()
    }

    fn work_out(&self) -> (Vec<Standings>, Vec<ByAttribute>) {
        let (data, measures) = (&self.data, Measure::all(self.data.directed));
        let (nodes, observed) = (data.node_count(), data.observed().collect::<Vec<_>>());
        let (mut random, mut ranks) = (Xoshiro256PlusPlus::seed_from_u64(0), None);
        let mut shufflers = Shuffler::of_attributes(data, self.draws(), measures.len());
        // Each network gets sources of its own, so the intervals hold that doubt too.
        let mut measure = |edges: &[Pair], sources: usize| -> Vec<Vec<f32>> {
            let arcs = Arcs::new(nodes, edges, data.directed);
            let sources: Vec<_> = index::sample(&mut random, nodes, sources)
                .iter()
                .map(|node| node as NodeId)
                .collect();
            let [betweenness, closeness] = arcs.betweenness_and_closeness(&sources);
            let (ins, outs, page_rank) = (
                arcs.in_degrees(),
                arcs.out_degrees(),
                arcs.page_rank(ranks.as_deref()),
            );
            ranks.get_or_insert_with(|| page_rank.clone());
            let value = |measure, node: usize| match measure {
                Measure::Degree if data.directed => ins[node] + outs[node],
                Measure::Degree | Measure::OutDegree => outs[node],
                Measure::InDegree => ins[node],
                Measure::Betweenness => betweenness[node],
                Measure::PageRank => page_rank[node],
                Measure::Closeness => closeness[node],
            };
            let measures: Vec<_> = measures
                .iter()
                .map(|&each| (0..nodes).map(|node| value(each, node) as f32).collect())
                .collect();
            shufflers.iter_mut().for_each(|own| {
                own.add(&Network {
                    edges,
                    measures: &measures,
                })
            });
            measures
        };
        let on_observed = measure(&observed, nodes.min(FEWEST_DRAWS * self.sources));
        let drawn: Vec<_> = (self.departures.iter())
            .map(|pairs| measure(&toggled(&observed, pairs), self.sources))
            .collect();
        let standings = |(index, &measure): (usize, &Measure)| {
            let draws: Vec<&[f32]> = drawn.iter().map(|draw| &draw[index][..]).collect();
            Standings::new(measure, &on_observed[index], &draws, data)
        };
        (
            measures.iter().enumerate().map(standings).collect(),
            shufflers.into_iter().map(Shuffler::finish).collect(),
        )
    }
}

impl Standings {
    fn new(measure: Measure, observed: &[f32], draws: &[&[f32]], data: &Measurements) -> Self {
        let kind = |node: NodeId| usize::from(data.is_second_kind(node) != data.is_second_kind(0));
        let mut orders = vec![Vec::new(); 1 + usize::from(data.kinds.is_some())];
        (0..observed.len() as NodeId).for_each(|node| orders[kind(node)].push(node));
        let of_kind = |own: &Vec<NodeId>| {
            Vec::from_iter(
                draws
                    .iter()
                    .map(|draw| last_place(own.iter().map(|&node| draw[node as usize]).collect())),
            )
        };
        let bars: Vec<_> = orders.iter().map(of_kind).collect();
        let summarise = |(node, &observed): (usize, &f32)| {
            let [mean, low, high] = central(draws.iter().map(|draw| draw[node].into()));
            let places = draws.iter().zip(&bars[kind(node as NodeId)]).map(
                |(draw, &(bar, share))| match draw[node] {
                    value if value == bar => share,
                    value => f64::from(value > bar),
                },
            );
            Centrality {
                observed: observed.into(),
                mean,
                low,
                high,
                top10: places.sum::<f64>() / draws.len() as f64,
            }
        };
        let nodes: Vec<_> = observed.iter().enumerate().map(summarise).collect();

        let key = |&node: &NodeId| match nodes[node as usize] {
            found if draws.is_empty() => found.observed,
            found => found.mean,
        };
        orders
            .iter_mut()
            .for_each(|order| order.sort_by(|a, b| key(b).total_cmp(&key(a))));
        Self {
            measure,
            nodes,
            orders,
        }
    }
}

/// The lowest value among the leaders, and the share of a place that each node with it gets.
fn last_place(mut values: Vec<f32>) -> (f32, f64) {
    let places = LEADERS.min(values.len());
    let bar = *values
        .select_nth_unstable_by(places - 1, |a, b| b.total_cmp(a))
        .1;
    let [above, level] =
        [f32::gt, f32::eq].map(|test| values.iter().filter(|value| test(value, &bar)).count());
    (bar, (places - above) as f64 / level as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_doubtful_hub_leads_only_in_the_draws_that_keep_its_edges() {
        let spokes: Vec<_> = (1..6).map(|leaf| Pair::new(0, leaf, false)).collect();
        let ring = (1..=20).map(|node| (node, node % 20 + 1));
        let data = Measurements::seen_once(21, false, (1..6).map(|leaf| (0, leaf)).chain(ring));
        let draws: [Arc<[Pair]>; 4] = [
            [].into(),
            spokes[..].into(),
            spokes[..].into(),
            spokes[..].into(),
        ];
        let found = Centralities::of_draws(&Arc::new(data), &draws);
        let degrees = &found.standings()[0].nodes;
        assert_eq!(
            (degrees[0].observed, degrees[0].mean, degrees[0].top10),
            (5.0, 1.25, 0.25)
        );
        assert!((degrees.iter().map(|node| node.top10).sum::<f64>() - 10.0).abs() < 1e-9);
    }
}

//! The pairs that are worth a closer look, found without visiting all of them.

use rustc_hash::FxHashMap;

use super::neighbourhoods::Neighbourhoods;
use super::signals::Signals;
use super::walks::{Reach, Walks};
use crate::data::{Measurements, NodeId, Pair};

/// From more nodes than this, only short walks are made.
const MANY_SOURCES: usize = 10_000;

const SIGNALS: [fn(&Reach) -> f32; 4] = [
    |reach| reach.allocation,
    |reach| reach.three_by_roots,
    |reach| reach.likeness[1],
    |reach| reach.closeness,
];

/// Up to `count` possible partners of one node by each signal, with their values.
fn best_partners(
    walks: &Walks,
    source: NodeId,
    count: usize,
    is_open: impl Fn(NodeId) -> bool,
) -> [Vec<(f32, NodeId)>; 4] {
    let strangers: Vec<_> = walks
        .strangers(source)
        .filter(|stranger| is_open(stranger.0))
        .collect();
    SIGNALS.map(|signal| {
        let valued = strangers.iter().map(|&(node, reach)| (signal(reach), node));
        let mut best: Vec<_> = valued.filter(|partner| partner.0 > 0.0).collect();
        if best.len() > count {
            best.select_nth_unstable_by(count, |a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
            best.truncate(count);
        }
        best
    })
}

/// For each signal, the best pairs of these nodes, best first. A node gets `count` of its degree.
fn lists(
    data: &Measurements,
    view: &Neighbourhoods,
    sources: &[NodeId],
    count: &dyn Fn(u32) -> usize,
) -> [Vec<(f32, Pair)>; 4] {
    let nodes = data.node_count() as NodeId;
    let is_split = view.graph.node_count() > data.node_count();
    let (mut walks, mut lists) = (view.walks(), SIGNALS.map(|_| Vec::new()));
    if sources.len() > MANY_SOURCES {
        walks = walks.short();
    }
    for &source in sources {
        let pair = |other: NodeId| data.pair(source.min(other) % nodes, source.max(other) % nodes);
        let is_open = |other| {
            (!is_split || (source < nodes) != (other < nodes)) && data.is_possible(pair(other))
        };
        walks.start_from(source);
        for (list, best) in lists.iter_mut().zip(best_partners(
            &walks,
            source,
            count(view.graph.degree(source)),
            is_open,
        )) {
            list.extend(best.into_iter().map(|(value, other)| (value, pair(other))));
        }
    }
    lists
        .iter_mut()
        .for_each(|list| list.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1))));
    lists
}

/// About `size` pairs of these nodes that are not among the sorted `edges`, the most promising first.
pub fn shortlist(
    data: &Measurements,
    signals: &Signals,
    edges: &[Pair],
    sources: &[NodeId],
    size: usize,
) -> Vec<Pair> {
    let graph = &signals.plain.graph;
    let ends: usize = sources
        .iter()
        .map(|&node| graph.degree(node) as usize + 1)
        .sum();
    let count = |degree: u32| ((degree as usize + 1) * size).div_ceil(2 * ends.max(1));
    let reverse = |pair: Pair| data.pair(pair.target, pair.source);
    let mut ranks = FxHashMap::<Pair, usize>::default();
    let mut offer = |pair: Pair, rank: usize| {
        if edges.binary_search(&pair).is_err() && !data.side.has_new_end(pair) {
            let best = ranks.entry(pair).or_insert(rank);
            *best = rank.min(*best);
        }
    };
    for (rank, &(_, pair)) in lists(data, &signals.plain, sources, &count)
        .iter()
        .flat_map(|list| list.iter().enumerate())
    {
        offer(pair, rank);
        offer(reverse(pair), rank);
    }
    if let Some(split) = &signals.split {
        let both: Vec<_> = sources
            .iter()
            .flat_map(|&node| [node, node + data.node_count() as NodeId])
            .collect();
        lists(data, split, &both, &count)
            .iter()
            .flat_map(|list| list.iter().enumerate())
            .for_each(|(rank, best)| offer(best.1, rank));
        let is_wanted = |pair: &&Pair| {
            [pair.source, pair.target]
                .iter()
                .any(|end| sources.binary_search(end).is_ok())
        };
        edges
            .iter()
            .filter(is_wanted)
            .enumerate()
            .for_each(|(rank, &pair)| offer(reverse(pair), rank));
    }
    for list in signals
        .side
        .iter()
        .flat_map(|side| side.proposals(sources, size / 4))
    {
        let pairs = list
            .into_iter()
            .map(|[source, target]| data.pair(source, target));
        pairs
            .filter(|&pair| data.is_possible(pair))
            .enumerate()
            .for_each(|(rank, pair)| offer(pair, rank));
    }
    let mut ranked: Vec<_> = ranks.into_iter().map(|(pair, rank)| (rank, pair)).collect();
    ranked.sort_unstable();
    ranked.into_iter().take(size).map(|entry| entry.1).collect()
}

//! Measures a true network with errors, in time proportional to its edges and the rows made.

use rand::seq::{SliceRandom, index};
use rand::{Rng, RngExt};
use rand_distr::{Binomial, Distribution};

use super::pair_space::PairSpace;
use super::{SimulationError, check_size};
use crate::data::{Evidence, Measurements, NodeId, Pair};

const UNMEASURED: Evidence = Evidence::Trials { n: 0, x: 0 };

/// How a simulated measurement errs. Rates and shares lie in 0..=1, and `n` is positive.
#[derive(Clone, Copy, Debug)]
pub struct Noise {
    /// The chance that one measurement misses an edge.
    pub p: f64,
    /// The chance that one measurement sees a non-edge. If unset, the density is kept.
    pub q: Option<f64>,
    /// Measurements per pair.
    pub n: u32,
    /// The share of edges left unmeasured.
    pub hide_edges: f64,
    /// The share of non-edges left unmeasured.
    pub hide_non_edges: f64,
}

/// Noisy measurements, and what the noise did.
pub struct Simulation {
    pub data: Measurements,
    /// The rate of spurious edges that was used.
    pub q: f64,
    pub true_edges: usize,
    /// Edges that were measured and never seen.
    pub missed: usize,
    /// Non-edges that were seen at least once.
    pub spurious: usize,
    pub hidden_edges: usize,
    pub hidden_non_edges: usize,
}

/// Takes the observed network of `truth` as true, and measures every possible pair.
pub fn measure(
    truth: &Measurements,
    noise: &Noise,
    rng: &mut impl Rng,
) -> Result<Simulation, SimulationError> {
    let mut edges: Vec<Pair> = truth.observed().collect();
    let non_edges = NonEdges::new(truth, &edges);
    let q = match noise.q {
        Some(q) => q,
        None => density_keeping_q(noise.p, edges.len(), non_edges.count)?,
    };
    let n = noise.n;
    let hidden_edges = share(noise.hide_edges, edges.len() as u64);
    let hidden_non_edges = share(noise.hide_non_edges, non_edges.count);
    let measured_non_edges = non_edges.count - hidden_non_edges as u64;
    let spurious = binomial(measured_non_edges, chance_of_any(n, q), rng) as usize;
    check_size((edges.len() + hidden_non_edges + spurious) as f64)?;

    edges.shuffle(rng);
    let mut listed: Vec<_> = (edges[..hidden_edges].iter())
        .map(|&pair| (pair, UNMEASURED))
        .collect();
    for &pair in &edges[hidden_edges..] {
        let x = binomial(n.into(), 1.0 - noise.p, rng) as u32;
        listed.extend((x > 0).then_some((pair, Evidence::Trials { n, x })));
    }
    let missed = edges.len() - listed.len();

    // The sample comes in random order, so its head is as random as the rest.
    let ranks = index::sample(rng, non_edges.count as usize, hidden_non_edges + spurious);
    for (position, rank) in ranks.into_iter().enumerate() {
        let evidence = if position < hidden_non_edges {
            UNMEASURED
        } else {
            let x = positive_binomial(n, q, rng);
            Evidence::Trials { n, x }
        };
        listed.push((non_edges.pair(rank as u64), evidence));
    }
    let mut data = Measurements {
        kinds: truth.kinds.clone(),
        ..Measurements::new(
            truth.names.clone(),
            truth.directed,
            listed,
            Evidence::Trials { n, x: 0 },
        )
    };
    list_implied_pairs(&mut data);
    Ok(Simulation {
        data,
        q,
        true_edges: edges.len(),
        missed,
        spurious,
        hidden_edges,
        hidden_non_edges,
    })
}

/// Lists a few pairs that were measured and never seen, so that the rows alone name every node
/// and show the n of unlisted pairs.
fn list_implied_pairs(data: &mut Measurements) {
    let space = PairSpace::new(data);
    let mut named = named_by(data.listed.iter().map(|row| row.0), data.node_count());
    let mut implied = Vec::new();
    if data.possible_pairs() > 0 {
        // Whatever its kind, a node can pair with one end of any possible pair.
        let anchor = space.pair(0);
        for node in 0..named.len() {
            if !named[node] {
                let pairs =
                    [anchor.source, anchor.target].map(|end| data.pair(node as NodeId, end));
                let pair = pairs[usize::from(!data.is_possible(pairs[0]))];
                named[pair.source as usize] = true;
                named[pair.target as usize] = true;
                implied.push(pair);
            }
        }
    }
    if implied.is_empty() && data.listed.iter().all(|&(_, seen)| seen == UNMEASURED) {
        let mut pairs = (0..data.possible_pairs()).map(|index| space.pair(index));
        implied.extend(pairs.find(|&pair| data.evidence(pair) != UNMEASURED));
    }
    let unseen = data.unlisted;
    data.listed
        .extend(implied.iter().map(|&pair| (pair, unseen)));
    data.listed.sort_by_key(|&(pair, _)| pair);
}

/// For each node, whether it is an end of one of the pairs.
pub fn named_by(pairs: impl Iterator<Item = Pair>, nodes: usize) -> Vec<bool> {
    let mut is_named = vec![false; nodes];
    for end in pairs.flat_map(|pair| [pair.source, pair.target]) {
        is_named[end as usize] = true;
    }
    is_named
}

/// The possible pairs that are not edges, by rank.
struct NonEdges {
    space: PairSpace,
    /// For each edge in the order of `space`, how many non-edges come before it.
    before_edge: Vec<u64>,
    count: u64,
}

impl NonEdges {
    fn new(truth: &Measurements, edges: &[Pair]) -> Self {
        let space = PairSpace::new(truth);
        let mut indices: Vec<u64> = edges.iter().map(|&pair| space.index(pair)).collect();
        indices.sort_unstable();
        Self {
            space,
            before_edge: (0..).zip(indices).map(|(rank, at)| at - rank).collect(),
            count: truth.possible_pairs() - edges.len() as u64,
        }
    }

    fn pair(&self, rank: u64) -> Pair {
        let edges_before = self.before_edge.partition_point(|&before| before <= rank);
        self.space.pair(rank + edges_before as u64)
    }
}

pub fn density_keeping_q(p: f64, edges: usize, non_edges: u64) -> Result<f64, SimulationError> {
    let lost = p * edges as f64;
    if lost > non_edges as f64 {
        return Err(SimulationError::TooDense { p, non_edges });
    }
    Ok(lost / non_edges.max(1) as f64)
}

fn share(fraction: f64, total: u64) -> usize {
    (fraction * total as f64).round() as usize
}

/// The chance of at least one success in `trials`.
fn chance_of_any(trials: u32, chance: f64) -> f64 {
    -(f64::from(trials) * (-chance).ln_1p()).exp_m1()
}

pub fn binomial(trials: u64, chance: f64, rng: &mut impl Rng) -> u64 {
    let law = Binomial::new(trials, chance).expect("rates lie between 0 and 1");
    law.sample(rng)
}

/// A binomial count given that it is positive: places the first success, then draws the rest.
fn positive_binomial(trials: u32, chance: f64, rng: &mut impl Rng) -> u32 {
    let quantile = rng.random::<f64>() * chance_of_any(trials, chance);
    let failures = (((-quantile).ln_1p() / (-chance).ln_1p()) as u32).min(trials - 1);
    1 + binomial((trials - 1 - failures).into(), chance, rng) as u32
}

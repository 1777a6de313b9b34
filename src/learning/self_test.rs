//! Hides a tenth of the edges, learns afresh from the rest, and counts how many it finds again.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::examples::FOLDS;
use super::layers::Layers;
use super::path_model::PathModel;
use super::shortlisted::Shortlisted;
use super::side::Pieces;
use super::trust::Trusts;
use crate::data::{Measurements, NodeId, Pair};

const FEWEST_HIDDEN: usize = 5;
/// The list is followed for so many times the hidden edges.
const REACH: usize = 3;
const USUAL_LENGTH: usize = 100;
const LONGEST: usize = 30_000;
const POINTS: usize = 60;
/// So many pairs are put in order again for each piece of side evidence.
const CONTENDERS: usize = 5_000;
/// The prior standard deviation of the trees' error in log-odds, at the top of the list.
const DOUBT: f64 = 0.4;

/// The hidden edges among the first `length` pairs of a list.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Hits {
    pub length: usize,
    pub found: usize,
    /// In the order of the product of the two degrees.
    pub by_degrees: usize,
    pub by_guessing: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SelfTest {
    pub hidden: usize,
    /// For 100 pairs, or fewer on a small network.
    pub headline: Hits,
    /// From short lists to long ones.
    pub curve: Vec<Hits>,
    /// How much of the trees' departure from the plain density came true: about 1, and near 0 for noise.
    pub trust: f64,
    /// For each piece of side evidence, the hits of the headline's list with it and without it.
    pub of_pieces: Vec<[usize; 2]>,
}

impl SelfTest {
    /// Absent for a network with too few edges, or too few other pairs. Also gives the trees that it grew.
    pub fn run(data: &Measurements, pieces: &Pieces) -> Option<(Self, Layers)> {
        let mut edges: Vec<_> = data.observed().collect();
        edges.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(1));
        let count = Some(edges.len() / FOLDS).filter(|&count| count >= FEWEST_HIDDEN)?;
        let hidden: FxHashSet<_> = edges.drain(..count).collect();
        edges.sort_unstable();
        let longest = (REACH * count).min(LONGEST);
        let by_degrees = degree_list(data, &edges, longest);
        let density = count as f64 / (data.possible_pairs() - edges.len() as u64) as f64;
        let mut shortlisted = Shortlisted::new(data, pieces, edges);
        let predictor = shortlisted.train(data)?;

        // No hidden edge lies on a pair that nobody was asked about.
        (shortlisted.pairs).retain(|&pair| data.was_asked_about(pair));
        shortlisted.pairs.truncate(2 * LONGEST);
        let model = shortlisted.ranked(data, Some(predictor), Default::default());
        let list = &model.candidates[..longest.min(model.candidates.len())];
        let hits = |length: usize| Hits {
            length,
            found: list
                .iter()
                .take(length)
                .filter(|entry| hidden.contains(&entry.1))
                .count(),
            by_degrees: by_degrees
                .iter()
                .take(length)
                .filter(|pair| hidden.contains(pair))
                .count(),
            by_guessing: density * length as f64,
        };
        let longest = Some(list.len()).filter(|&length| length > 0)?;
        let mut lengths: Vec<_> = (1..=POINTS)
            .map(|point| (point * longest).div_ceil(POINTS))
            .collect();
        lengths.dedup();
        let length = longest.min(if count < USUAL_LENGTH / 2 {
            count
        } else {
            USUAL_LENGTH
        });
        let test = Self {
            hidden: count,
            headline: hits(length),
            of_pieces: hits_of_pieces(&model, pieces, length, &hidden),
            curve: lengths.into_iter().map(hits).collect(),
            trust: trust(list, model.base, hits(longest).found),
        };
        Some((test, model.predictor?))
    }

    /// One of the counts against the length of the list, from the origin on.
    pub fn points(&self, count: fn(&Hits) -> f64) -> Vec<(f64, f64)> {
        let curve = self
            .curve
            .iter()
            .map(|hits| (hits.length as f64, count(hits)));
        [(0.0, 0.0)].into_iter().chain(curve).collect()
    }

    /// Whether the list finds more than a rival, beyond chance.
    fn beats(&self, rival: fn(&Hits) -> f64) -> bool {
        let lead = |hits: &Hits| (hits.found as f64 - rival(hits)) / rival(hits).max(0.25).sqrt();
        let (first, last) = (lead(&self.headline), self.curve.last().map_or(0.0, lead));
        first >= 0.0 && first.max(last) > 2.0
    }

    /// The share of the list's hits that degrees alone would not have found.
    pub fn gain_over_degrees(&self) -> f64 {
        let Hits {
            found, by_degrees, ..
        } = self.headline;
        found.saturating_sub(by_degrees) as f64 / found.max(1) as f64
    }

    pub fn beats_guessing(&self) -> bool {
        self.beats(|hits| hits.by_guessing)
    }

    pub fn beats_degrees(&self) -> bool {
        self.beats_guessing() && self.beats(|hits| hits.by_degrees as f64)
    }
}

/// With each piece counting as one that is no echo does, and with it not counting.
fn hits_of_pieces(
    model: &PathModel,
    pieces: &Pieces,
    length: usize,
    hidden: &FxHashSet<Pair>,
) -> Vec<[usize; 2]> {
    let looked_at = model
        .candidates
        .iter()
        .take(if pieces.is_empty() { 0 } else { CONTENDERS });
    let (pairs, mut all) = (Vec::from_iter(looked_at.map(|best| best.1)), Vec::new());
    model.judge(&pairs, |index, own| {
        all.push((
            own.paths().log_odds,
            own.parts.to_vec(),
            hidden.contains(&pairs[index]),
        ))
    });
    let of_piece = |piece: usize| {
        let usual = Trusts::usual(
            Trusts {
                honest: pieces.honest,
            }
            .of_piece(piece),
        );
        [Trusts::usual(0), 0.0].map(|trust| {
            let mut list: Vec<_> = all
                .iter()
                .map(|own| (own.0 + (trust - usual) as f32 * own.1[piece], own.2))
                .collect();
            list.sort_by(|a, b| b.0.total_cmp(&a.0));
            list.iter().take(length).filter(|own| own.1).count()
        })
    };
    (0..pieces.origins().len()).map(of_piece).collect()
}

/// The factor on the log-odds above `base` at which the hits that are still not foretold balance its prior.
fn trust(list: &[(f32, Pair)], base: f32, found: usize) -> f64 {
    let rises = || list.iter().map(|entry| f64::from(entry.0 - base));
    let mean_rise = rises().sum::<f64>() / list.len() as f64;
    let pull = |trust: f64| {
        // One edge was hidden for each nine that were seen.
        let chances = rises()
            .map(|rise| ((f64::from(base) + trust * rise).exp() / (FOLDS - 1) as f64).min(1.0));
        found as f64 - chances.sum::<f64>() - (trust - 1.0) * mean_rise.max(1e-3) / DOUBT.powi(2)
    };
    (0..16).fold(0.7, |trust, halvings| {
        trust + (0.33 * 0.5_f64.powi(halvings)).copysign(pull(trust))
    })
}

/// The pairs with the largest product of degrees that are not among the sorted `edges`.
fn degree_list(data: &Measurements, edges: &[Pair], length: usize) -> Vec<Pair> {
    let mut degrees = vec![[0_u64; 2]; data.node_count()];
    for pair in edges {
        degrees[pair.source as usize][0] += 1;
        degrees[pair.target as usize][usize::from(data.directed)] += 1;
    }
    let degree =
        |node: NodeId, end: usize| degrees[node as usize][end * usize::from(data.directed)];
    let mut targets: Vec<_> = (0..data.node_count() as NodeId).collect();
    targets.sort_by_key(|&node| Reverse(degree(node, 1)));
    let entry = |source: NodeId, place: usize| {
        Some((
            degree(source, 0) * degree(*targets.get(place)?, 1),
            source,
            place,
        ))
    };
    let mut heap: BinaryHeap<_> = targets
        .iter()
        .filter_map(|&source| entry(source, 0))
        .collect();
    let falling = std::iter::from_fn(|| {
        let (_, source, place) = heap.pop()?;
        heap.extend(entry(source, place + 1));
        Some(Pair {
            source,
            target: targets[place],
        })
    });
    // In a two-mode network, the hubs of one kind could go on pairing for very long.
    let is_open = |pair: &Pair| {
        data.has_pair(*pair)
            && data.is_possible(*pair)
            && !data.side.has_new_end(*pair)
            && edges.binary_search(pair).is_err()
    };
    falling
        .take(100 * LONGEST)
        .filter(is_open)
        .take(length)
        .collect()
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::data::Evidence;

    fn network(chance: impl Fn(NodeId, NodeId) -> f64) -> Measurements {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(2);
        let pairs = (0..300)
            .flat_map(|a| (0..a).map(move |b| (a, b)))
            .filter(|&(a, b)| random.random_bool(chance(a, b)));
        let seen = pairs.map(|(a, b)| (Pair::new(a, b, false), Evidence::Trials { n: 1, x: 1 }));
        Measurements::new(
            (0..300).map(|node| node.to_string()).collect(),
            false,
            seen.collect(),
            Evidence::Trials { n: 1, x: 0 },
        )
    }

    #[test]
    fn holes_in_cliques_are_found() {
        let test = SelfTest::run(
            &network(|a, b| if a / 10 == b / 10 { 1.0 } else { 0.002 }),
            &Pieces::default(),
        )
        .unwrap()
        .0;
        assert!(
            test.headline.found > 90 && test.beats_degrees(),
            "{:?}",
            test.headline
        );
    }

    #[test]
    fn a_list_is_trusted_as_far_as_it_kept_its_promise() {
        // Each pair has the chance 0.6, where a probability and its odds are far apart.
        let list = vec![((9.0_f32 * 0.6).ln(), Pair::new(0, 1, false)); 1_000];
        let base = list[0].0 - 4.0_f32.ln();
        assert!((trust(&list, base, 600) - 1.0).abs() < 0.01);
        assert!((trust(&list, base, 300) - 0.5).abs() < 0.02);
    }

    /// Any leak of the hidden edges would show here.
    #[test]
    fn a_random_network_gives_no_more_than_guessing() {
        let test = SelfTest::run(&network(|_, _| 0.05), &Pieces::default())
            .unwrap()
            .0;
        assert!(!test.beats_guessing() && !test.beats_degrees());
        let longest = test.curve.last().unwrap();
        assert!(
            longest.found as f64 <= longest.by_guessing + 4.0 * longest.by_guessing.sqrt(),
            "{longest:?}"
        );
    }
}

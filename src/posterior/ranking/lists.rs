//! The probability of each tracked pair, and the lists made from them.

use super::pair_estimate::PairEstimate;
use super::score::{model_log_odds, score};
use crate::data::{Evidence, Measurements, Pair};
use crate::model::Fitted;
use crate::posterior::pooling::{Average, Averager, Kept};
use crate::posterior::recording::follows_all_pairs;
use crate::sampler::Target;

/// Chains that differ by more than this on a pair's probability dispute it.
pub const DISPUTE: f64 = 0.1;

/// Every listed pair, every pair with a verdict, and the candidates.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ranking {
    /// Sorted by pair. The lists below hold positions in it, and include pairs with verdicts.
    pub pairs: Vec<PairEstimate>,
    /// All pairs, likeliest first.
    pub likeliest: Vec<u32>,
    /// Unobserved pairs, likeliest first.
    pub missing: Vec<u32>,
    pub missing_by_score: Vec<u32>,
    /// Observed pairs, least likely first.
    pub spurious: Vec<u32>,
    pub spurious_by_score: Vec<u32>,
    /// All pairs, nearest to ½ first.
    pub uncertain: Vec<u32>,
    /// Expected edges among all unobserved pairs.
    pub expected_missing: f64,
    /// The part of `expected_missing` that falls on pairs outside `pairs`.
    pub expected_outside: f64,
    /// Expected non-edges among the observed pairs.
    pub expected_spurious: f64,
    /// The share of the model's log-loss on known pairs that common neighbours remove, 0 to 1.
    pub neighbour_gain: f64,
    /// The widest difference between two chains on one pair. Absent with one chain.
    pub widest_gap: Option<f64>,
    /// How many pairs two chains differ on by more than 0.1.
    pub disputed: usize,
    /// How many states were averaged.
    pub states: u64,
}

impl Ranking {
    pub fn get(&self, pair: Pair) -> Option<&PairEstimate> {
        let index = self
            .pairs
            .binary_search_by_key(&pair, |row| row.pair)
            .ok()?;
        Some(&self.pairs[index])
    }

    /// The rows of one of the lists, as in `ranking.rows(&ranking.missing)`.
    pub fn rows<'a>(&'a self, list: &'a [u32]) -> impl ExactSizeIterator<Item = &'a PairEstimate> {
        list.iter().map(|&index| &self.pairs[index as usize])
    }

    /// The pairs with probability above ½, sorted by pair.
    pub fn reconstructed(&self) -> impl Iterator<Item = &PairEstimate> {
        self.pairs.iter().filter(|row| row.probability > 0.5)
    }

    /// Whether the order by score is likely to find more than the order by probability.
    pub fn neighbours_add_much(&self) -> bool {
        self.neighbour_gain > 0.1
    }
}

impl Ranking {
    pub fn new(target: &Target, chains: &[Kept], errors: &dyn Fitted) -> Self {
        let data = &target.data;
        let mut averager = Averager::new(data, chains);
        let mut ranking = Self {
            states: averager.states(),
            widest_gap: (chains.len() > 1).then_some(0.0),
            ..Self::default()
        };
        let mut model = ranking.add_pairs(target, &mut averager);
        let mut controls = Vec::new();
        for (index, &pair) in averager.controls().iter().enumerate() {
            if ranking.get(pair).is_none() {
                controls.push(pair);
                model.push(model_log_odds(averager.control(index).prior, false));
            }
        }
        ranking.neighbour_gain = score(target, errors, &mut ranking.pairs, &controls, &model);
        ranking.sort();
        let [on_edge, _] = errors.ln_likelihoods(None, data.unlisted);
        if !follows_all_pairs(data) && on_edge.is_finite() {
            ranking.expected_outside =
                (unobserved_edges(data, chains) - ranking.expected_missing).max(0.0);
            ranking.expected_missing += ranking.expected_outside;
        }
        ranking
    }

    /// Merges the listed pairs and the candidates, and returns the model's log-odds for each.
    fn add_pairs(&mut self, target: &Target, averager: &mut Averager) -> Vec<f64> {
        let data = &target.data;
        let candidates = averager.candidates();
        self.pairs
            .reserve_exact(data.listed.len() + candidates.len());
        let mut listed = data.listed.iter().enumerate().peekable();
        let mut model = Vec::new();
        let keeps_ruled_out = follows_all_pairs(data);
        for candidate in candidates.into_iter().map(Some).chain([None]) {
            while let Some((index, &(pair, evidence))) =
                listed.next_if(|(_, next)| candidate.is_none_or(|candidate| next.0 < candidate))
            {
                model.push(self.add(pair, evidence, averager.listed(index)));
            }
            let Some(pair) = candidate else { break };
            let average = averager.candidate(pair);
            if average.surprise > 0.0 || keeps_ruled_out || target.verdicts.contains_key(&pair) {
                model.push(self.add(pair, data.unlisted, average));
            }
        }
        model
    }

    fn add(&mut self, pair: Pair, evidence: Evidence, average: Average) -> f64 {
        let Average {
            surprise,
            error,
            spread,
            prior,
            gap,
        } = average;
        let probability = if evidence.is_observed() {
            self.expected_spurious += surprise;
            1.0 - surprise
        } else {
            self.expected_missing += surprise;
            surprise
        };
        self.widest_gap = self.widest_gap.map(|widest| widest.max(gap));
        self.disputed += usize::from(gap > DISPUTE);
        self.pairs.push(PairEstimate {
            pair,
            evidence,
            probability,
            error,
            spread,
            score: 0.0,
        });
        model_log_odds(prior, evidence.is_observed())
    }

    fn sort(&mut self) {
        let pairs = &self.pairs;
        let order = |key: fn(&PairEstimate) -> f64| {
            let mut keyed: Vec<(f64, u32)> = pairs.iter().map(key).zip(0..).collect();
            keyed.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            keyed.into_iter().map(|entry| entry.1).collect::<Vec<_>>()
        };
        let split = |falling: &[u32]| {
            let (mut observed, unobserved): (Vec<u32>, _) = falling
                .iter()
                .partition(|&&index| pairs[index as usize].evidence.is_observed());
            observed.reverse();
            (unobserved, observed)
        };
        self.likeliest = order(|row| -row.probability);
        self.uncertain = order(|row| (row.probability - 0.5).abs());
        (self.missing, self.spurious) = split(&self.likeliest);
        (self.missing_by_score, self.spurious_by_score) = split(&order(|row| -row.score));
    }
}

/// The mean number of edges outside the observed network, which follows from the similarity.
fn unobserved_edges(data: &Measurements, chains: &[Kept]) -> f64 {
    let observed = data.observed().count() as f64;
    let (mut sum, mut weight) = (0.0, 0.0);
    for chain in chains {
        let per_row = chain.sweeps() as f64 / chain.rows().len() as f64;
        for (_, row) in chain.rows() {
            let edges = row.draw.edges as f64;
            sum += per_row * (edges - row.draw.similarity * (edges + observed) / 2.0);
            weight += per_row;
        }
    }
    sum / weight
}

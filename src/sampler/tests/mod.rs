//! Each kind of move keeps its target, and its test fails without the proposal ratio.
//!
//! A test draws independent states from the exactly enumerated target, applies the move a few
//! times to each, and compares the outcome with the target by χ².

mod chain;

mod design;
mod edges;
mod held;
mod observers;
mod parameters;
mod partitions;

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::Arc;

use super::Target;
use super::metropolis::OMIT_PROPOSAL_RATIOS;
use super::random::Random;
use crate::data::{Evidence, Measurements, Pair, Tests, Verdicts};
use crate::model::{ErrorModel, ModelSettings, Prior};

/// A correct move exceeds this z-score about three times in a million.
const LIMIT: f64 = 4.5;

/// A network in which the listed pairs have these (n, x), and all others (1, 0).
fn target(
    nodes: usize,
    directed: bool,
    listed: &[(u32, u32, u32, u32)],
    model: ModelSettings,
) -> Target {
    let listed = listed
        .iter()
        .map(|&(i, j, n, x)| (Pair::new(i, j, directed), Evidence::Trials { n, x }));
    Target::unmarked(
        Measurements::numbered(nodes, directed, listed.collect()),
        model,
    )
}

impl Target {
    /// Without verdicts or tests.
    pub fn unmarked(data: Measurements, model: ModelSettings) -> Self {
        Self::new(&Arc::new(data), model, Verdicts::new(), Tests::new())
    }
}

fn paper(prior: Prior, errors: ErrorModel) -> ModelSettings {
    ModelSettings {
        prior,
        errors,
        ..ModelSettings::paper()
    }
}

struct Exact<S> {
    states: Vec<S>,
    cumulative: Vec<f64>,
}

impl<S: Clone + Eq + Hash> Exact<S> {
    fn new(states: Vec<S>, ln_weight: impl FnMut(&S) -> f64) -> Self {
        let mut cumulative: Vec<f64> = states.iter().map(ln_weight).map(f64::exp).collect();
        let (total, mut sum) = (cumulative.iter().sum::<f64>(), 0.0);
        for weight in &mut cumulative {
            sum += *weight / total;
            *weight = sum;
        }
        Self { states, cumulative }
    }

    /// The z-score of χ² for the states that `moves` makes of exact draws. It must change many.
    fn deviation(&self, draws: usize, moves: &mut impl FnMut(&S, &mut Random) -> S) -> f64 {
        let mut random = Random::new(1, 0);
        let (mut counts, mut changed) = (HashMap::<S, f64>::new(), 0);
        for _ in 0..draws {
            let uniform = random.unit();
            let start = &self.states[self.cumulative.partition_point(|&sum| sum < uniform)];
            let end = moves(start, &mut random);
            changed += usize::from(end != *start);
            *counts.entry(end).or_default() += 1.0;
        }
        assert!(
            changed > draws / 20,
            "the move hardly moves: {changed} of {draws}"
        );
        // Rare states are pooled in their order, until each bin expects 20 draws.
        let (mut chi_square, mut bins, mut seen, mut bin_start) = (0.0, -1.0_f64, 0.0, 0.0);
        for (state, &sum) in self.states.iter().zip(&self.cumulative) {
            seen += counts.get(state).unwrap_or(&0.0);
            let expected = (sum - bin_start) * draws as f64;
            if expected >= 20.0 {
                chi_square += (seen - expected).powi(2) / expected;
                (bins, seen, bin_start) = (bins + 1.0, 0.0, sum);
            }
        }
        // Wilson and Hilferty's approximation.
        ((chi_square / bins).cbrt() - 1.0 + 2.0 / (9.0 * bins)) / (2.0 / (9.0 * bins)).sqrt()
    }

    /// For a Gibbs step, which has no ratio to leave out.
    fn assert_kept_without_ratio_by(
        &self,
        draws: usize,
        mut moves: impl FnMut(&S, &mut Random) -> S,
    ) {
        let deviation = self.deviation(draws, &mut moves);
        assert!(
            deviation < LIMIT,
            "the move does not keep the target: z = {deviation}"
        );
    }

    fn assert_kept_by(&self, draws: usize, mut moves: impl FnMut(&S, &mut Random) -> S) {
        self.assert_kept_without_ratio_by(draws, &mut moves);
        OMIT_PROPOSAL_RATIOS.set(true);
        let without_ratio = self.deviation(draws, &mut moves);
        OMIT_PROPOSAL_RATIOS.set(false);
        assert!(
            without_ratio > 2.0 * LIMIT,
            "the test cannot see a missing ratio: z = {without_ratio}"
        );
    }
}

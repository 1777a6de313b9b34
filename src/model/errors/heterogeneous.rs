//! Each pair has its own p_ij ~ Beta(α, β) and q_ij ~ Beta(μ, ν), integrated out.

use std::sync::Arc;

use super::definition::{
    Census, Definition, Dice, Fitted, Likelihood, Means, OwnRates, Parameter, ParameterValues,
    Reads, Unset, bounded_odds, misses_and_hits, step_factor, value_of,
};
use super::rate::{ErrorPriors, Hyperparameter, PerRate, Rate, RateLaw, ln_belief};
use crate::data::{Evidence, Pair};
use crate::model::multigraph::Link;
use crate::model::special::ln_rising;
use crate::priors::LEAST_FALSE_SHAPE;

pub static DEFINITION: Definition = Definition {
    name: "heterogeneous",
    about: "Each pair has its own rates. Needs repeated measurements.",
    explanation: "Each pair has its own chance of being missed, from Beta(α, β), and of being \
                  seen in error, from Beta(μ, ν). p and q are the means of those two laws.",
    method: "Each pair had two error rates of its own.",
    reads: Reads::Trials,
    unset_hyperparameters: Some(Unset::Sampled),
    own_rates: OwnRates::Pairs,
    parameters: &PARAMETERS,
    likelihood: |_, priors, classes| Box::new(Heterogeneous::new(priors, classes)),
    fitted: |_, means| Arc::new(Shapes::at(means)),
};

static PARAMETERS: [Parameter; 4] = [
    traced(Hyperparameter::Alpha),
    traced(Hyperparameter::Beta),
    traced(Hyperparameter::Mu),
    traced(Hyperparameter::Nu),
];

const STEPS_PER_RATE: usize = 6;

const fn traced(hyperparameter: Hyperparameter) -> Parameter {
    Parameter {
        name: hyperparameter.name(),
        symbol: hyperparameter.symbol(),
    }
}

fn parameters_of(rate: Rate) -> [&'static Parameter; 2] {
    (rate.hyperparameters()).map(|hyperparameter| &PARAMETERS[hyperparameter as usize])
}

/// The arguments of the two Beta laws.
#[derive(Clone, Copy, Debug)]
struct Shapes(PerRate<[f64; 2]>);

impl Shapes {
    /// Keeps each law's mean at the reported rate.
    fn at(means: &Means) -> Self {
        Self(PerRate::from_fn(|rate| {
            let value = |parameter| value_of(parameter, &means.parameters).unwrap_or(0.5);
            let ([a, b], mean) = (parameters_of(rate).map(value), means.rates[rate]);
            [mean, 1.0 - mean].map(|share| (share * (a + b)).max(1e-300))
        }))
    }
}

impl Fitted for Shapes {
    fn ln_likelihoods(&self, _: Option<Pair>, evidence: Evidence) -> [f64; 2] {
        Rate::BOTH.map(|rate| ln_chance(evidence, rate, self.0[rate]))
    }

    fn pair_rates(&self, evidence: Evidence, probability: f64) -> Option<PerRate<f64>> {
        let applies = PerRate {
            p: probability,
            q: 1.0 - probability,
        };
        Some(PerRate::from_fn(|rate| {
            let ([a, b], [wrong, right]) = (self.0[rate], wrong_and_right(evidence, rate));
            applies[rate] * (wrong + a) / (wrong + right + a + b)
                + (1.0 - applies[rate]) * a / (a + b)
        }))
    }
}

/// A pair's results, if it is an edge (for p) or is not (for q).
fn wrong_and_right(evidence: Evidence, rate: Rate) -> [f64; 2] {
    let (misses, hits) = misses_and_hits(evidence);
    match rate {
        Rate::P => [misses, hits].map(f64::from),
        Rate::Q => [hits, misses].map(f64::from),
    }
}

fn ln_chance(evidence: Evidence, rate: Rate, [a, b]: [f64; 2]) -> f64 {
    let [wrong, right] = wrong_and_right(evidence, rate);
    ln_rising(a, wrong) + ln_rising(b, right) - ln_rising(a + b, wrong + right)
}

/// The part of the likelihood that depends on one rate's law.
fn ln_likelihood_of_shape(classes: &[Census], rate: Rate, shape: [f64; 2]) -> f64 {
    let term = |census: &Census| {
        let pairs = PerRate {
            p: census.edges,
            q: census.pairs - census.edges,
        };
        match pairs[rate] {
            0 => 0.0,
            pairs => pairs as f64 * ln_chance(census.evidence, rate, shape),
        }
    };
    classes.iter().map(term).sum()
}

struct Heterogeneous {
    shapes: Shapes,
    sampled: PerRate<[bool; 2]>,
    /// Each sampled value is flat on (0, limit].
    limit: f64,
    beliefs: Option<PerRate<[f64; 2]>>,
    /// Per class.
    odds: Vec<f64>,
}

impl Heterogeneous {
    fn new(priors: &ErrorPriors, classes: &[Census]) -> Self {
        let given = |rate| priors.rates[rate].shape;
        let mut model = Self {
            shapes: Shapes(PerRate::from_fn(|rate| {
                given(rate).map(|value| value.unwrap_or(1.0))
            })),
            sampled: PerRate::from_fn(|rate| given(rate).map(|value| value.is_none())),
            limit: priors.hyper_max,
            beliefs: priors.means,
            odds: Vec::new(),
        };
        model.hold_rates(Some(PerRate { p: 0.1, q: 0.01 }), classes);
        model
    }

    fn set(&mut self, shapes: PerRate<[f64; 2]>, classes: &[Census]) {
        for rate in Rate::BOTH {
            for side in (0..2).filter(|&side| self.sampled[rate][side]) {
                self.shapes.0[rate][side] = shapes[rate][side].min(self.limit);
            }
        }
        let odds = |census: &Census| {
            let [edge, non_edge] = self.shapes.ln_likelihoods(None, census.evidence);
            bounded_odds(edge - non_edge)
        };
        self.odds = classes.iter().map(odds).collect();
    }

    /// A wall in the prior on the false rates. It has a slope, so that a chain that starts beyond it finds its way back.
    fn excess_of_width(&self, shape: [f64; 2]) -> f64 {
        const STEEPNESS: f64 = 1e9;
        let [first, second] =
            [0, 1].map(|side| (LEAST_FALSE_SHAPE[side].min(self.limit / 2.0) / shape[side]).ln());
        STEEPNESS * first.min(second).max(0.0)
    }

    /// Steps along the mean, along the strength, and one value at a time.
    fn moved_shape(&self, rate: Rate, classes: &[Census], dice: &mut dyn Dice) -> [f64; 2] {
        let (mut shape, sampled) = (self.shapes.0[rate], self.sampled[rate]);
        if sampled == [false; 2] {
            return shape;
        }
        let mean = |[a, b]: [f64; 2]| a / (a + b);
        let ln_weight = |shape: [f64; 2]| {
            let ln_prior = match self.beliefs {
                None => 0.0,
                Some(_) if mean(shape) + mean(self.shapes.0[rate.other()]) >= 1.0 => {
                    f64::NEG_INFINITY
                }
                // The second term undoes the leaning of a flat prior on (a, b) towards a mean of ½.
                Some(beliefs) => {
                    ln_belief(beliefs[rate], mean(shape))
                        + 2.0 * mean(shape).max(1.0 - mean(shape)).ln()
                        - f64::from(rate == Rate::Q) * self.excess_of_width(shape)
                }
            };
            ln_prior + ln_likelihood_of_shape(classes, rate, shape)
        };
        let mut ln_likelihood = ln_weight(shape);
        for _ in 0..STEPS_PER_RATE {
            let proposed = propose(shape, sampled, dice);
            if (0..2)
                .any(|i| sampled[i] && !(f64::MIN_POSITIVE..=self.limit).contains(&proposed[i]))
            {
                continue;
            }
            let ln_proposed = ln_weight(proposed);
            // Every proposal is symmetric in (ln a, ln b), and the prior is flat in (a, b).
            let jacobian = (proposed[0] / shape[0]) * (proposed[1] / shape[1]);
            if dice.accepts(ln_proposed - ln_likelihood, jacobian) {
                (shape, ln_likelihood) = (proposed, ln_proposed);
            }
        }
        shape
    }
}

fn propose([a, b]: [f64; 2], sampled: [bool; 2], dice: &mut dyn Dice) -> [f64; 2] {
    let factor = step_factor(dice);
    match (sampled, dice.below(6)) {
        ([true, false], _) | ([true, true], 0) => [a * factor, b],
        ([false, _], _) | (_, 1) => [a, b * factor],
        (_, 2 | 3) => [a * factor, b * factor],
        _ => {
            let keep_strength = (a + b) / (a * factor + b);
            [a * factor * keep_strength, b * keep_strength]
        }
    }
}

impl Likelihood for Heterogeneous {
    #[inline]
    fn odds(&self, link: &Link, _: &[Census]) -> f64 {
        self.odds[link.class.index()]
    }

    fn ln_likelihood(&self, classes: &[Census]) -> f64 {
        let part = |rate| ln_likelihood_of_shape(classes, rate, self.shapes.0[rate]);
        part(Rate::P) + part(Rate::Q)
    }

    fn rates(&self) -> Option<PerRate<RateLaw>> {
        let mean = |[a, b]: [f64; 2]| RateLaw::Point(a / (a + b));
        Some(PerRate::from_fn(|rate| mean(self.shapes.0[rate])))
    }

    /// Sets the sampled values so that the mean rates are near those given.
    fn hold_rates(&mut self, rates: Option<PerRate<f64>>, classes: &[Census]) {
        let Some(rates) = rates else { return };
        let shape = |rate| {
            let (mean, [a, b]) = (rates[rate], self.shapes.0[rate]);
            let (odds, strong) = (mean / (1.0 - mean), self.limit.min(20.0));
            match self.sampled[rate] {
                [false, _] => [a, a / odds],
                [true, false] => [b * odds, b],
                [true, true] => [strong * mean, strong * (1.0 - mean)],
            }
        };
        self.set(PerRate::from_fn(shape), classes);
    }

    fn parameters(&self) -> ParameterValues {
        let named = |rate| parameters_of(rate).into_iter().zip(self.shapes.0[rate]);
        Rate::BOTH.into_iter().flat_map(named).collect()
    }

    fn set_parameters(&mut self, values: &ParameterValues, classes: &[Census]) {
        let shape = |rate| {
            let given = parameters_of(rate).map(|parameter| value_of(parameter, values));
            let usable = |side: usize| given[side].filter(|&value| value > 0.0);
            [0, 1].map(|side| usable(side).unwrap_or(self.shapes.0[rate][side]))
        };
        self.set(PerRate::from_fn(shape), classes);
    }

    fn move_parameters(&mut self, classes: &[Census], dice: &mut dyn Dice) {
        for rate in Rate::BOTH {
            self.shapes.0[rate] = self.moved_shape(rate, classes, dice);
        }
        self.set(self.shapes.0, classes);
    }
}

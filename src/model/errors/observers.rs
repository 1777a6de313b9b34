//! Each observer has its own p_k ~ Beta(α, β) and q_k ~ Beta(μ, ν).
//!
//! The edge moves see drawn rates, so that a pair's odds are one number however many observers it
//! has. The two Beta laws move with those rates integrated out.

use std::iter::repeat;
use std::sync::Arc;

use super::definition::{
    Census, Definition, Dice, ErrorCounts, Fitted, Likelihood, Means, OwnRates, Parameter,
    ParameterValues, Reads, Unset, beta_with_moments, bounded_odds, step_factor, value_of,
};
use super::observer_counts::ObserverCounts;
use super::observer_rates::{FittedObservers, ObserverRates};
use super::rate::{ErrorPriors, PerRate, Rate, RateLaw, ln_belief};
use crate::data::{Measurements, Observers};
use crate::model::multigraph::Link;
use crate::model::special::ln_beta_ratio;

pub static DEFINITION: Definition = Definition {
    name: "observers",
    about: "Each observer has its own rates. Needs to know who measured.",
    explanation: "Each observer has its own chance of missing an edge, from Beta(α, β), and of \
                  reporting a non-edge, from Beta(μ, ν), so one with few reports borrows from the \
                  rest. p and q are the averages over all measurements. A spread of 0 means that \
                  the observers are alike.",
    method: "Each observer had two error rates of its own, after Butts (Social Networks 25, 103, 2003).",
    reads: Reads::Trials,
    unset_hyperparameters: Some(Unset::SampledInPairs),
    own_rates: OwnRates::Observers,
    parameters: &PARAMETERS,
    likelihood: |data, priors, classes| Box::new(PerObserver::new(data, priors, classes)),
    fitted,
};

/// α and β themselves have no posterior mean, as their sum has a heavy tail.
static PARAMETERS: [Parameter; 4] = [
    traced("p_mean", "mean p"),
    traced("p_spread", "spread p"),
    traced("q_mean", "mean q"),
    traced("q_spread", "spread q"),
];

const STEPS_PER_RATE: usize = 6;
const STARTING_SPREAD: f64 = 0.3;
/// The prior leaves next to nothing below this, where the arithmetic would lose its digits.
const LEAST_MEAN_OR_SPREAD: f64 = 1e-30;

const fn traced(name: &'static str, symbol: &'static str) -> Parameter {
    Parameter { name, symbol }
}

fn parameters_of(rate: Rate) -> [&'static Parameter; 2] {
    [0, 1].map(|side| &PARAMETERS[2 * rate as usize + side])
}

fn observers_of(data: &Measurements) -> &Observers {
    let known = data.observers.as_ref();
    known.expect("the settings were checked against the data")
}

fn fitted(data: &Arc<Measurements>, means: &Means) -> Arc<dyn Fitted> {
    let rates = means.observers.iter().copied().chain(repeat(means.rates));
    Arc::new(FittedObservers {
        rates: ObserverRates::new(observers_of(data), data.node_count(), rates),
        data: Arc::clone(data),
        typical: means.rates,
    })
}

/// A Beta law of strength 1 / spread². The prior is flat on (0, 1) in both numbers.
#[derive(Clone, Copy)]
struct Population {
    mean: f64,
    spread: f64,
}

impl Population {
    fn shape(self) -> [f64; 2] {
        [self.mean, 1.0 - self.mean].map(|share| share / self.spread.powi(2))
    }

    fn is_under(self, highest_mean: f64) -> bool {
        (LEAST_MEAN_OR_SPREAD..highest_mean).contains(&self.mean)
            && (LEAST_MEAN_OR_SPREAD..1.0).contains(&self.spread)
    }

    /// A step in the log-odds of the mean or in the logarithm of the spread, and its proposal ratio.
    fn stepped(self, dice: &mut dyn Dice) -> (Self, f64) {
        let factor = step_factor(dice);
        if dice.below(2) == 0 {
            return (
                Self {
                    spread: self.spread * factor,
                    ..self
                },
                factor,
            );
        }
        let total = 1.0 + self.mean * (factor - 1.0);
        (
            Self {
                mean: self.mean * factor / total,
                ..self
            },
            factor / total.powi(2),
        )
    }

    fn ln_likelihood(self, counts: impl Iterator<Item = ErrorCounts>) -> f64 {
        let [a, b] = self.shape();
        counts
            .map(|each| ln_beta_ratio(a, b, each.wrong, each.right))
            .sum()
    }
}

struct PerObserver {
    data: Arc<Measurements>,
    counts: ObserverCounts,
    populations: PerRate<Population>,
    sampled: PerRate<bool>,
    beliefs: Option<PerRate<[f64; 2]>>,
    is_held: bool,
    /// Drawn last, or held.
    rates: ObserverRates,
    /// At those rates, for the classes from `first_listed` on.
    listed_odds: Vec<f64>,
    first_listed: usize,
}

impl PerObserver {
    fn new(data: &Arc<Measurements>, priors: &ErrorPriors, classes: &[Census]) -> Self {
        let population = |rate| match priors.rates[rate].shape {
            [Some(a), Some(b)] => Population {
                mean: a / (a + b),
                spread: (a + b).sqrt().recip(),
            },
            _ => Population {
                mean: PerRate { p: 0.1, q: 0.01 }[rate],
                spread: STARTING_SPREAD,
            },
        };
        let mut model = Self {
            counts: ObserverCounts::new(data, observers_of(data)),
            data: Arc::clone(data),
            populations: PerRate::from_fn(population),
            sampled: PerRate::from_fn(|rate| priors.rates[rate].shape.contains(&None)),
            beliefs: priors.means,
            is_held: false,
            rates: ObserverRates::default(),
            listed_odds: Vec::new(),
            first_listed: classes.len() - data.listed.len(),
        };
        model.use_mean_rates();
        model
    }

    fn priors(&self) -> PerRate<[f64; 2]> {
        PerRate::from_fn(|rate| self.populations[rate].shape())
    }

    fn each(&self) -> impl Iterator<Item = PerRate<ErrorCounts>> {
        self.counts.each(observers_of(&self.data), self.priors())
    }

    /// Gives each observer the rates that `choose` makes of its counts.
    fn use_rates(&mut self, mut choose: impl FnMut(Rate, ErrorCounts) -> f64) {
        let observers = observers_of(&self.data);
        let chosen = self.each().map(|counts| {
            let PerRate { p, q } = PerRate::from_fn(|rate| choose(rate, counts[rate]));
            // An observer who does worse than chance tells nothing, so its sightings never count against an edge.
            let highest = if self.beliefs.is_some() { 1.0 - q } else { 1.0 };
            PerRate {
                p: p.min(highest),
                q,
            }
        });
        self.rates = ObserverRates::new(observers, self.data.node_count(), chosen);
        self.listed_odds.clear();
        self.listed_odds.extend(observers.by_pair().map(|reports| {
            let [edge, non_edge] = self
                .rates
                .ln_likelihoods(observers, reports[0].pair, reports);
            bounded_odds(edge - non_edge)
        }));
    }

    /// They stand in until the next draw.
    fn use_mean_rates(&mut self) {
        self.use_rates(|_, counts| counts.moments()[0]);
    }

    fn highest_mean(&self, rate: Rate) -> f64 {
        match (self.sampled.p && self.sampled.q, rate) {
            (false, _) => 1.0,
            (true, Rate::P) => 1.0 - self.populations.q.mean,
            (true, Rate::Q) => 1.0 - self.populations.p.mean,
        }
    }

    /// Takes over the sampled ones, if the prior allows them.
    fn set_populations(&mut self, wanted: PerRate<Population>) {
        let (before, sampled) = (self.populations, self.sampled);
        self.populations = PerRate::from_fn(|rate| {
            if sampled[rate] {
                wanted[rate]
            } else {
                before[rate]
            }
        });
        let is_barred = |rate| sampled[rate] && !wanted[rate].is_under(self.highest_mean(rate));
        if Rate::BOTH.into_iter().any(is_barred) {
            self.populations = before;
        }
    }

    fn move_population(&mut self, rate: Rate, dice: &mut dyn Dice) {
        let counts: Vec<_> = self.each().map(|counts| counts[rate]).collect();
        let belief = self.beliefs.map_or([1.0; 2], |beliefs| beliefs[rate]);
        let ln_likelihood = |population: Population| {
            ln_belief(belief, population.mean) + population.ln_likelihood(counts.iter().copied())
        };
        let mut ln_present = ln_likelihood(self.populations[rate]);
        for _ in 0..STEPS_PER_RATE {
            let (proposed, back_over_forth) = self.populations[rate].stepped(dice);
            if proposed.is_under(self.highest_mean(rate)) {
                let ln_proposed = ln_likelihood(proposed);
                if dice.accepts(ln_proposed - ln_present, back_over_forth) {
                    (self.populations[rate], ln_present) = (proposed, ln_proposed);
                }
            }
        }
    }
}

impl Likelihood for PerObserver {
    #[inline]
    fn odds(&self, link: &Link, _: &[Census]) -> f64 {
        if let Some(listed) = link.class.index().checked_sub(self.first_listed) {
            return self.listed_odds[listed];
        }
        let [edge, non_edge] =
            self.rates
                .ln_likelihoods(observers_of(&self.data), link.pair(), &[]);
        bounded_odds(edge - non_edge)
    }

    fn toggle(&mut self, link: &Link, _: &[Census], change: i64) {
        let (observers, pair) = (observers_of(&self.data), link.pair());
        let is_listed = link.class.index() >= self.first_listed;
        let reports = if is_listed {
            observers.reports_on(pair)
        } else {
            &[]
        };
        self.counts.toggle(observers, pair, reports, change as f64);
    }

    /// With the observers' rates integrated out.
    fn ln_likelihood(&self, _: &[Census]) -> f64 {
        let part =
            |rate| self.populations[rate].ln_likelihood(self.each().map(|counts| counts[rate]));
        part(Rate::P) + part(Rate::Q)
    }

    /// The averages over all measurements, each as the Beta law of the same mean and variance.
    fn rates(&self) -> Option<PerRate<RateLaw>> {
        Some(PerRate::from_fn(|rate| {
            let (mut total, mut mean, mut variance) = (0.0, 0.0, 0.0);
            for counts in self.each().map(|counts| counts[rate]) {
                let (weight, moments) = (counts.wrong + counts.right, counts.moments());
                total += weight;
                mean += weight * moments[0];
                variance += weight * weight * moments[1];
            }
            let [a, b] = match total {
                0.0 => self.populations[rate].shape(),
                _ => beta_with_moments(mean / total, variance / (total * total)),
            };
            RateLaw::Beta(a, b)
        }))
    }

    fn observer_priors(&self) -> Option<PerRate<[f64; 2]>> {
        Some(self.priors())
    }

    fn hold_rates(&mut self, rates: Option<PerRate<f64>>, _: &[Census]) {
        self.is_held = rates.is_some();
        let Some(held) = rates else {
            return self.use_mean_rates();
        };
        self.set_populations(PerRate::from_fn(|rate| Population {
            mean: held[rate],
            spread: self.populations[rate].spread,
        }));
        self.use_rates(|rate, _| held[rate]);
    }

    fn decouple(&mut self, _: &[Census], dice: &mut dyn Dice) {
        if !self.is_held {
            self.use_rates(|_, counts| {
                let [a, b] = counts.law();
                dice.beta(a, b)
            });
        }
    }

    fn parameters(&self) -> ParameterValues {
        let named = |rate| {
            let Population { mean, spread } = self.populations[rate];
            parameters_of(rate).into_iter().zip([mean, spread])
        };
        Rate::BOTH.into_iter().flat_map(named).collect()
    }

    fn set_parameters(&mut self, values: &ParameterValues, _: &[Census]) {
        self.set_populations(PerRate::from_fn(|rate| {
            match parameters_of(rate).map(|parameter| value_of(parameter, values)) {
                [Some(mean), Some(spread)] => Population { mean, spread },
                _ => self.populations[rate],
            }
        }));
        self.use_mean_rates();
    }

    fn move_parameters(&mut self, classes: &[Census], dice: &mut dyn Dice) {
        for rate in Rate::BOTH {
            if self.sampled[rate] {
                self.move_population(rate, dice);
            }
        }
        // The rates were integrated out of those steps, so the old draw no longer suits.
        self.decouple(classes, dice);
    }
}

//! A directed survey of both ends, in which the two arcs between two people are judged together.
//!
//! Each of them reports each arc with the usual two error rates. One who reports just one of the arcs then *echoes*
//! it with some chance, and names the reverse too (after De Bacco et al., J. R. Stat. Soc. A 186, 355). Who agrees
//! with whom tells the rates, the echoes and the true reciprocity apart.

use std::collections::BTreeMap;

use super::errors::{PerRate, Rate, ln_belief};
use crate::data::{Measurements, Pair};
use crate::number::{log_odds, logistic};
use crate::priors::ECHO;
use crate::tempering::posterior_points;

/// How many of an arc's asked ends reported neither arc, only this one, only the reverse, and both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Answers(pub [u8; 4]);

impl Answers {
    pub fn on(data: &Measurements, arc: Pair) -> Self {
        let (survey, mut counts) = (data.survey().expect("it is a survey"), [0; 4]);
        for end in [arc.source, arc.target]
            .into_iter()
            .filter(|&end| survey.own_looks(end) > 0)
        {
            let named = |pair| {
                let mut reports = survey.reports_on(pair).iter();
                usize::from(reports.any(|own| {
                    own.x > 0 && survey.members()[own.observer as usize].node == Some(end)
                }))
            };
            counts[named(arc) + 2 * named(arc.reversed())] += 1;
        }
        Self(counts)
    }

    pub fn is_silent(self) -> bool {
        self.0[1..] == [0; 3]
    }

    /// The error that the arc may be.
    pub fn side(self) -> Rate {
        if self.0[1] + self.0[3] > 0 {
            Rate::Q
        } else {
            Rate::P
        }
    }
}

/// The arcs that someone was asked about, by their answers.
#[derive(Clone, Debug, PartialEq)]
pub struct Dyads(pub Vec<(Answers, f64)>);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DyadLaw {
    pub rates: PerRate<f64>,
    echo: f64,
    /// The share of dyads that have an arc, and of those that have both.
    tied: f64,
    mutual: f64,
}

impl DyadLaw {
    /// The chance of these answers in one order, with neither arc, only this one, only the reverse, and both.
    pub fn states(&self, answers: Answers) -> [f64; 4] {
        let one_way = self.tied * (1.0 - self.mutual) / 2.0;
        let priors = [1.0 - self.tied, one_way, one_way, self.tied * self.mutual];
        std::array::from_fn(|state| {
            let [this, reverse] = [1, 2].map(|arc| {
                if state & arc > 0 {
                    1.0 - self.rates.p
                } else {
                    self.rates.q
                }
            });
            let alone = [this * (1.0 - reverse), reverse * (1.0 - this)];
            let chances = [
                (1.0 - this) * (1.0 - reverse),
                alone[0] * (1.0 - self.echo),
                alone[1] * (1.0 - self.echo),
                this * reverse + self.echo * (alone[0] + alone[1]),
            ];
            let each = chances
                .iter()
                .zip(answers.0)
                .map(|(chance, people)| chance.powi(people.into()));
            (priors[state] * each.product::<f64>()).max(1e-150 * priors[state])
        })
    }

    /// That an arc with these answers is not as observed.
    pub fn chance_of_error(&self, answers: Answers) -> f64 {
        let [none, this, reverse, both] = self.states(answers);
        PerRate {
            p: this + both,
            q: none + reverse,
        }[answers.side()]
            / (none + this + reverse + both)
    }
}

impl Dyads {
    /// Absent unless the data are a directed survey in which each end was asked once at most.
    pub fn of(data: &Measurements) -> Option<Self> {
        let survey = data
            .survey()
            .filter(|_| data.directed && !data.design.is_by_sources)?;
        let is_plain = survey.common_looks() == 0 && survey.most_own_looks() == 1;
        (is_plain && survey.reports().iter().all(|report| report.n == 1)).then_some(())?;
        let silent = |(class, &(_, arcs)): (usize, &(_, u64))| {
            (Answers([class as u8, 0, 0, 0]), arcs as f64)
        };
        let mut counts: BTreeMap<_, _> = data
            .unlisted_census()
            .iter()
            .enumerate()
            .skip(1)
            .map(silent)
            .collect();
        for &(arc, _) in &data.listed {
            *counts.entry(Answers::on(data, arc)).or_default() += 1.0;
            if data.is_unlisted(arc.reversed()) {
                *counts.entry(Answers::on(data, arc.reversed())).or_default() += 1.0;
                *counts
                    .entry(Answers([data.class_of(arc) as u8, 0, 0, 0]))
                    .or_default() -= 1.0;
            }
        }
        Some(Self(counts.into_iter().collect()))
    }

    fn sum(&self, each: impl Fn(Answers) -> f64) -> f64 {
        self.0
            .iter()
            .map(|&(answers, arcs)| arcs * each(answers))
            .sum()
    }

    /// Each dyad is there as two arcs.
    fn ln_likelihood(&self, law: &DyadLaw) -> f64 {
        self.sum(|answers| law.states(answers).iter().sum::<f64>().ln()) / 2.0
    }

    /// Of the true arcs that are missing, and of the observed ones that are false.
    pub fn shares(&self, law: &DyadLaw) -> PerRate<f64> {
        let observed = self.sum(|answers| f64::from(answers.side() == Rate::Q));
        let errors = PerRate::from_fn(|side| {
            self.sum(|answers| f64::from(answers.side() == side) * law.chance_of_error(answers))
        });
        PerRate {
            p: errors.p / (observed - errors.q + errors.p),
            q: errors.q / observed,
        }
    }

    /// Laws of equal weight, by rising p. A rate has a Beta prior, or else a fixed value.
    pub fn posterior(
        &self,
        beliefs: PerRate<Result<[f64; 2], f64>>,
        highest_p: f64,
    ) -> Vec<DyadLaw> {
        let reported =
            self.sum(|answers| f64::from(!answers.is_silent())) / (self.sum(|_| 1.0) + 1.0);
        // The density has a vague prior about the reported one. That of the reciprocity is flat.
        let betas = [beliefs.p.ok(), beliefs.q.ok(), Some(ECHO), Some([1.0; 2])];
        let law_at = |scores: &[f64; 5]| {
            let mut ln_weight = 0.0;
            let [p, q, echo, reciprocity] = std::array::from_fn(|axis| {
                let Some([a, b]) = betas[axis] else {
                    return 0.0;
                };
                // The scores are normal, so the weight turns their law into the Beta.
                let sd = 1.3 * (a.recip() + b.recip()).sqrt().min(20.0);
                let share = logistic((a / b).ln() + sd * scores[axis]).clamp(1e-100, 1.0 - 1e-12);
                ln_weight += ln_belief([a + 1.0, b + 1.0], share) + scores[axis].powi(2) / 2.0;
                share
            });
            let law = DyadLaw {
                rates: PerRate {
                    p: beliefs.p.err().unwrap_or(p.min(highest_p)),
                    q: beliefs.q.err().unwrap_or(q),
                },
                echo,
                tied: logistic(log_odds(reported) + 2.0 * scores[4]),
                mutual: reciprocity / (2.0 - reciprocity),
            };
            (
                law,
                ln_weight - 1e6 * f64::from(law.rates.p + law.rates.q >= 1.0),
            )
        };
        let points = posterior_points(|scores| {
            let (law, ln_weight) = law_at(scores);
            ln_weight + self.ln_likelihood(&law)
        });
        let mut laws: Vec<_> = points.iter().map(|scores| law_at(scores).0).collect();
        laws.sort_by(|a, b| a.rates.p.total_cmp(&b.rates.p));
        laws
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostics::{mean, variance};

    const LAW: DyadLaw = DyadLaw {
        rates: PerRate { p: 0.4, q: 0.002 },
        echo: 0.3,
        tied: 0.1,
        mutual: 0.25,
    };

    /// Goes through all that two people may perceive of a dyad, and whether each of them echoes.
    fn enumerated(law: &DyadLaw) -> BTreeMap<Answers, [f64; 4]> {
        let mut all = BTreeMap::<_, [f64; 4]>::new();
        for (state, story) in
            (0..4_usize).flat_map(|state| (0..64_usize).map(move |story| (state, story)))
        {
            let mut chance = [
                1.0 - law.tied,
                law.tied * (1.0 - law.mutual) / 2.0,
                law.tied * law.mutual,
            ][state.count_ones() as usize];
            let mut answers = Answers::default();
            for own in [story & 7, story >> 3] {
                for arc in [1, 2] {
                    let seen = if state & arc > 0 {
                        1.0 - law.rates.p
                    } else {
                        law.rates.q
                    };
                    chance *= if own & arc > 0 { seen } else { 1.0 - seen };
                }
                chance *= if own & 4 > 0 {
                    law.echo
                } else {
                    1.0 - law.echo
                };
                answers.0[if own > 4 { 3 } else { own & 3 }] += 1;
            }
            all.entry(answers).or_default()[state] += chance;
        }
        all
    }

    #[test]
    fn the_likelihood_is_the_sum_over_all_that_two_people_may_do() {
        for (answers, exact) in enumerated(&LAW) {
            let orders = if answers.0.contains(&2) { 1.0 } else { 2.0 };
            for (found, exact) in LAW.states(answers).into_iter().zip(exact) {
                assert!((orders * found / exact - 1.0).abs() < 1e-12, "{answers:?}");
            }
        }
    }

    #[test]
    fn the_posterior_is_that_of_a_grid() {
        let expected = |(answers, states): (Answers, [f64; 4])| {
            (answers, 4_000.0 * states.iter().sum::<f64>())
        };
        let dyads = Dyads(enumerated(&LAW).into_iter().map(expected).collect());
        let reported = dyads.sum(|answers| f64::from(!answers.is_silent())) / 4_001.0;
        let (mut ln_weights, mut grid) = (Vec::new(), Vec::new());
        for point in 0..24_u32.pow(4) {
            let [p, echo, reciprocity, tied] =
                [0, 1, 2, 3].map(|axis| (f64::from(point / 24_u32.pow(axis) % 24) + 0.5) / 24.0);
            let (p, echo, tied) = (
                0.2 + 0.4 * p,
                0.1 + 0.4 * echo,
                (0.06 + 0.1 * tied).min(1.0),
            );
            let law = DyadLaw {
                rates: PerRate { p, q: 0.002 },
                echo,
                tied,
                mutual: reciprocity / (2.0 - reciprocity),
            };
            let of_density = -((log_odds(tied) - log_odds(reported)) / 2.0).powi(2) / 2.0
                - (tied * (1.0 - tied)).ln();
            ln_weights.push(
                ln_belief([3.0, 6.0], p)
                    + ln_belief(ECHO, echo)
                    + of_density
                    + dyads.ln_likelihood(&law),
            );
            grid.push(law);
        }
        let weights = crate::tempering::normalised(&ln_weights);
        let found = dyads.posterior(
            PerRate {
                p: Ok([3.0, 6.0]),
                q: Err(0.002),
            },
            0.95,
        );
        for value in [
            |law: &DyadLaw| law.rates.p,
            |law: &DyadLaw| law.echo,
            |law: &DyadLaw| law.mutual,
        ] {
            let moment = |power: i32| {
                grid.iter()
                    .zip(&weights)
                    .map(|(law, weight)| weight * value(law).powi(power))
                    .sum::<f64>()
            };
            let (values, exact) = (
                Vec::from_iter(found.iter().map(value)),
                moment(2) - moment(1).powi(2),
            );
            assert!(
                (mean(&values) - moment(1)).abs() < 0.25 * exact.sqrt(),
                "{} for {}",
                mean(&values),
                moment(1)
            );
            assert!(
                (variance(&values) / exact).ln().abs() < 0.3,
                "{} for {exact}",
                variance(&values)
            );
        }
    }
}

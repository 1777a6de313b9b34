//! What the tests and the verdict of a pair say: of that pair, and of the law.

use std::collections::BTreeMap;

use super::case::{Case, Lot};
use super::histogram::place;
use super::scenario::Scenario;
use crate::data::{TestCounts, Verdict};
use crate::model::{PerRate, Rate, ln_likelihoods};

/// Some of the results of one pair.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Outcomes {
    pub tests: TestCounts,
    pub verdict: Option<Verdict>,
}

impl Outcomes {
    /// Their likelihood if the pair is not as observed, and if it is: a logarithm, and two factors beside it.
    pub fn likelihoods(&self, side: Rate, test_rates: PerRate<f64>) -> (f64, [f64; 2]) {
        let mut both = ln_likelihoods(test_rates, self.tests.evidence());
        if let Some(verdict) = self.verdict {
            both[usize::from(verdict == Verdict::Confirmed)] = f64::NEG_INFINITY;
        }
        both.rotate_left(usize::from(side == Rate::Q));
        let top = both[0].max(both[1]);
        (top, both.map(|ln| (ln - top).exp()))
    }
}

/// A pair that has a test or a verdict.
#[derive(Clone, Copy, Debug)]
pub struct Check {
    /// Its position among the cases.
    pub case: usize,
    pub all: Outcomes,
    /// Those that teach about other pairs too.
    pub fair: Outcomes,
}

impl Check {
    pub fn teaches(&self) -> bool {
        self.fair != Outcomes::default()
    }

    /// That the pair is not as observed, after all its results.
    pub fn chance_of_error(&self, case: &Case, scenario: &Scenario) -> f64 {
        let (_, likelihoods) = self.all.likelihoods(case.side, scenario.test_rates);
        let chance = scenario.chance_of(case.lot, case.log_odds.into());
        // A pair that was singled out for its result was at least as likely as not to have it.
        let is_singled_out =
            !self.teaches() && case.log_odds.is_finite() && likelihoods[0] > likelihoods[1];
        match self.all.verdict {
            Some(_) => likelihoods[0].ceil(),
            None => chance_after(
                if is_singled_out {
                    chance.max(0.5)
                } else {
                    chance
                },
                likelihoods,
            ),
        }
    }
}

/// The fair results, with alike ones as one.
pub struct Lessons(Vec<((Rate, Lot), Outcomes, Places)>);

/// Log-odds, each with the number of pairs there.
type Places = Vec<(f64, f64)>;

impl Lessons {
    pub fn new(checks: &[Check], cases: &[Case]) -> Self {
        let mut kinds = BTreeMap::<_, (_, _, BTreeMap<usize, (f64, f64)>)>::new();
        for &Check { case, fair, .. } in checks.iter().filter(|check| check.teaches()) {
            let Case {
                side,
                lot,
                log_odds,
                ..
            } = cases[case];
            let key = (
                lot,
                fair.tests.positive,
                fair.tests.negative,
                fair.verdict.map(|own| own as u8),
            );
            let kind = kinds
                .entry(key)
                .or_insert(((side, lot), fair, BTreeMap::new()));
            let (sum, count) = kind.2.entry(place(log_odds).0).or_default();
            (*sum, *count) = (*sum + f64::from(log_odds), *count + 1.0);
        }
        let means = |sums: BTreeMap<_, (f64, f64)>| {
            sums.into_values()
                .map(|(sum, count)| (sum / count, count))
                .collect()
        };
        Self(
            kinds
                .into_values()
                .map(|(kind, results, sums)| (kind, results, means(sums)))
                .collect(),
        )
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn ln_likelihood(&self, scenario: &Scenario) -> f64 {
        // A test that is worse than chance would explain any result as well as its mirror image does.
        let mut sum = -1e4 * f64::from(scenario.test_rates.p + scenario.test_rates.q >= 1.0);
        for ((side, lot), results, places) in &self.0 {
            let (ln, likelihoods) = results.likelihoods(*side, scenario.test_rates);
            for &(log_odds, count) in places {
                sum += count * (ln + ln_mixed(scenario.chance_of(*lot, log_odds), likelihoods));
            }
        }
        sum
    }
}

pub fn ln_mixed(chance: f64, [if_so, if_not]: [f64; 2]) -> f64 {
    (chance * if_so + (1.0 - chance) * if_not).max(1e-300).ln()
}

pub fn chance_after(chance: f64, [if_so, if_not]: [f64; 2]) -> f64 {
    chance * if_so / (chance * if_so + (1.0 - chance) * if_not).max(f64::MIN_POSITIVE)
}

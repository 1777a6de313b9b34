//! Draws the two arcs of a dyad together, where a survey of both ends says how they depend on each other.

use rand::seq::IndexedRandom;
use rand::{Rng, RngExt};
use rustc_hash::{FxHashMap, FxHashSet};

use super::law::Law;
use super::scenario::Scenario;
use crate::data::{Measurements, Pair};
use crate::model::{Answers, DyadLaw, PerRate, Rate};

#[derive(Default)]
pub struct Reported {
    /// The two cases of each dyad on which someone reported, and the answers on the first.
    dyads: Vec<([usize; 2], Answers)>,
    /// Their arcs, and all that have a test or a verdict.
    settled: FxHashSet<Pair>,
    /// For each case, whether it is in one of those dyads.
    members: Vec<bool>,
}

/// The chance of both of two events with these chances and this odds ratio (Plackett, JASA 60, 516).
fn chance_of_both([a, b]: [f64; 2], ratio: f64) -> f64 {
    let middle = 1.0 + (a + b) * (ratio - 1.0);
    let root = (middle * middle - 4.0 * ratio * (ratio - 1.0) * a * b)
        .max(0.0)
        .sqrt();
    2.0 * ratio * a * b / (middle + root).max(f64::MIN_POSITIVE)
}

impl Reported {
    pub fn new(law: &Law, data: &Measurements) -> Self {
        if law.scenarios[0].dyads.is_none() {
            return Self::default();
        }
        let singles = law
            .cases
            .iter()
            .enumerate()
            .filter(|own| own.1.weight == 1.0);
        let places: FxHashMap<_, _> = singles.map(|(at, case)| (case.pair, at)).collect();
        let is_first =
            |arc: &Pair| arc.source < arc.target || !data.evidence(arc.reversed()).is_observed();
        let dyad = |arc: Pair| {
            Some((
                [*places.get(&arc)?, *places.get(&arc.reversed())?],
                Answers::on(data, arc),
            ))
        };
        let dyads: Vec<_> = data.observed().filter(is_first).filter_map(dyad).collect();
        let (mut members, cases) = (
            vec![false; law.cases.len()],
            dyads.iter().flat_map(|own| own.0),
        );
        cases.clone().for_each(|case| members[case] = true);
        let settled = cases
            .chain(law.checks.iter().map(|check| check.case))
            .map(|case| law.cases[case].pair)
            .collect();
        Self {
            dyads,
            settled,
            members,
        }
    }

    pub fn holds(&self, case: usize) -> bool {
        self.members.get(case) == Some(&true)
    }

    /// The missing and the false arcs among these dyads.
    pub fn draw(
        &self,
        law: &Law,
        scenario: &Scenario,
        random: &mut impl Rng,
    ) -> PerRate<Vec<Pair>> {
        let mut errors = PerRate::<Vec<_>>::default();
        for (&(cases, answers), dyads) in self.dyads.iter().zip(scenario.dyads.iter().cycle()) {
            let [none, this, reverse, both] = dyads.states(answers);
            let [a, b] = cases.map(|at| {
                let error = law.chance_of_error(at, scenario);
                PerRate {
                    p: error,
                    q: 1.0 - error,
                }[law.cases[at].side]
            });
            let together =
                chance_of_both([a, b], (none / this * (both / reverse)).clamp(1e-6, 1e6));
            let lot = random.random::<f64>();
            for (at, is_arc) in cases.into_iter().zip([
                lot < a,
                lot < together || (a..a + b - together).contains(&lot),
            ]) {
                let case = &law.cases[at];
                errors[case.side].extend((is_arc == (case.side == Rate::P)).then_some(case.pair));
            }
        }
        errors
    }

    /// Adds the reverse of this share of the `arcs` on which nobody reported.
    pub fn add_returns(
        &self,
        arcs: &mut Vec<Pair>,
        share: f64,
        data: &Measurements,
        random: &mut impl Rng,
    ) {
        if share > 0.0 {
            let drawn: FxHashSet<_> = arcs.iter().copied().collect();
            let reverses = arcs.iter().map(|arc| arc.reversed()).filter(|arc| {
                !self.settled.contains(&arc.reversed()) && !self.settled.contains(arc)
            });
            let (returned, open): (Vec<_>, Vec<_>) = reverses
                .filter(|&arc| data.is_possible(arc))
                .partition(|arc| drawn.contains(arc));
            // Some have been returned by chance already.
            let wanted = share * (returned.len() + open.len()) as f64 - returned.len() as f64 / 2.0;
            let count = (wanted + random.random::<f64>()) as usize;
            arcs.extend(open.sample(random, count));
        }
    }
}

/// Of the dyads with an arc on which nobody reported, the share that have both.
pub fn silent_mutual_share(dyads: &DyadLaw) -> f64 {
    let [_, this, reverse, both] = dyads.states(Answers([2, 0, 0, 0]));
    both / (this + reverse + both)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_comes_back_from_its_margins_and_its_odds_ratio() {
        for [none, first, second, both] in
            [[0.1, 0.4, 0.45, 0.05], [0.9, 0.01, 0.02, 0.07], [0.25; 4]]
        {
            let found = chance_of_both(
                [first + both, second + both],
                none * both / (first * second),
            );
            assert!((found - both).abs() < 1e-12);
        }
    }
}

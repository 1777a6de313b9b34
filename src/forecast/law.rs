//! The law of the missing and the false edges.
//!
//! In one scenario, a pair is not as observed with the chance logistic(intercept + slope × its log-odds). The
//! intercept makes those chances add up to the scenario's number of such pairs in its lot. Fair results weigh the
//! scenarios, and add effects to the log-odds.

use rand::{RngExt, SeedableRng};
use rand_distr::{Binomial, Distribution};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::case::{Case, Lot};
use super::cases::cases;
use super::checks::{Check, Lessons};
use super::effects::{Effects, Outcome};
use super::fairness::{Taken, checks};
use super::histogram::{Histogram, KNOTS, log_odds_at, place};
use super::knowledge::Knowledge;
use super::scenario::{Prior, Scenario, UNKNOWNS, histograms};
use super::totals::Totals;
use super::trust;
use crate::diagnostics::{mean, quantile, sorted};
use crate::learning::TRUSTS;
use crate::model::{PerRate, Rate};
use crate::number::{log_odds, logistic};
use crate::posterior::{Level, Posterior};
use crate::priors::BATCH_SD;
use crate::sampler::Target;
use crate::tempering::{lattice_score, posterior_points, prior_points};

/// The log-odds of a pair that the data settle.
pub const CERTAIN: f64 = 50.0;
/// The ends of the range of a promise.
const TAILS: [f64; 2] = [0.1, 0.9];

/// What the scenarios together say of one pair.
#[derive(Clone, Copy, Default)]
pub struct Forecast {
    /// That it is not as observed.
    pub log_odds: f64,
    /// That a test is positive, and the range of that.
    pub hits: [f64; 3],
}

pub struct Law {
    pub target: Target,
    pub cases: Vec<Case>,
    /// In the order of their cases.
    pub checks: Vec<Check>,
    pub taken: Vec<Taken>,
    /// How far side evidence counts.
    pub trusts: [f64; TRUSTS],
    /// Of equal weight.
    pub scenarios: Vec<Scenario>,
    /// For each scenario, how many edges turned out to be missing and false.
    pub errors: Vec<PerRate<f64>>,
    /// The same before any test or verdict.
    pub errors_before: Vec<PerRate<f64>>,
    /// For each lot, and each knot of a histogram.
    tables: Vec<Vec<Forecast>>,
    /// For each check, the log-odds that its pair is not as observed.
    after: Vec<f64>,
}

impl Law {
    pub fn new(posterior: &Posterior, known: &Knowledge) -> Self {
        let mut cases = cases(posterior, known);
        let totals = Totals::new(&known.target, posterior, &cases);

        if cases.iter().any(|case| case.lot > Lot::SEEN) {
            let centre = Prior::new(&totals, &known.target, &cases).scenario(&[0.0; UNKNOWNS]);
            put_on_one_scale(&mut cases, &centre);
        }
        let prior = Prior::new(&totals, &known.target, &cases);
        let mut scenarios: Vec<_> = prior_points()
            .iter()
            .map(|point| prior.scenario(point))
            .collect();
        let errors_before = drawn_errors(&scenarios, &cases, &[]).0;
        let (checks, taken) = checks(
            &known.marks,
            &cases,
            posterior.probabilities.pairs.len(),
            &scenarios,
        );

        let trusts = trust::weigh(&mut cases, &checks, &totals, &known.target);
        let lessons = Lessons::new(&checks, &cases);
        if !lessons.is_empty() {
            let prior = Prior::new(&totals, &known.target, &cases);
            let points =
                posterior_points::<UNKNOWNS>(|point| lessons.ln_likelihood(&prior.scenario(point)));
            scenarios = points.iter().map(|point| prior.scenario(point)).collect();
            add_effects(&mut cases, &checks, &scenarios, &posterior.groups.levels[0]);
        }

        let (errors, after) = drawn_errors(&scenarios, &cases, &checks);
        Self {
            target: known.target.clone(),
            tables: tables(cases.iter(), &scenarios),
            cases,
            checks,
            taken,
            trusts,
            scenarios,
            errors,
            errors_before,
            after,
        }
    }

    pub fn check_of(&self, case: usize) -> Option<usize> {
        self.checks
            .binary_search_by_key(&case, |check| check.case)
            .ok()
    }

    /// That a case is not as observed in one scenario, after its own results.
    pub fn chance_of_error(&self, at: usize, scenario: &Scenario) -> f64 {
        let case = &self.cases[at];
        match self.check_of(at) {
            Some(check) => self.checks[check].chance_of_error(case, scenario),
            None => scenario.chance_of(case.lot, case.log_odds.into()),
        }
    }

    /// Its hits are those of a first test.
    pub fn forecast(&self, at: usize) -> Forecast {
        let case = &self.cases[at];
        let (knot, along) = place(case.log_odds);
        let [below, above] = [knot, knot + 1].map(|knot| self.tables[case.lot.index()][knot]);
        let between = |below: f64, above: f64| below + along * (above - below);
        Forecast {
            log_odds: match self.check_of(at) {
                Some(check) => self.after[check],
                None if case.log_odds.is_finite() => between(below.log_odds, above.log_odds),
                None => -CERTAIN,
            },
            hits: std::array::from_fn(|at| between(below.hits[at], above.hits[at])),
        }
    }
}

pub fn chance(log_odds: f64) -> f64 {
    if log_odds <= -CERTAIN {
        0.0
    } else {
        logistic(log_odds)
    }
}

/// Moves the intercepts of a typical scenario into the log-odds, which then order the cases of all lots.
fn put_on_one_scale(cases: &mut [Case], typical: &Scenario) {
    const FURTHEST: f64 = 40.0;
    for case in cases {
        let [intercept, slope] = typical.lines[case.lot.index()];
        case.log_odds += (intercept / slope).clamp(-FURTHEST, FURTHEST) as f32;
    }
}

/// Fits the effects of nodes, groups and profiles to what the scenarios leave unexplained. A checked pair gets those
/// that the other results give it.
fn add_effects(cases: &mut [Case], checks: &[Check], scenarios: &[Scenario], groups: &Level) {
    let mean_of =
        |value: &dyn Fn(&Scenario) -> f64| mean(&Vec::from_iter(scenarios.iter().map(value)));
    let test_rates = PerRate::from_fn(|rate| mean_of(&|each| each.test_rates[rate]));
    let tables = tables(checks.iter().map(|check| &cases[check.case]), scenarios);
    let is_candidate = |case: &Case| case.side == Rate::P && case.log_odds.is_finite();
    let fair: Vec<_> = checks
        .iter()
        .filter(|check| check.teaches() && is_candidate(&cases[check.case]))
        .collect();
    let outcome = |check: &&Check| {
        let Case {
            pair,
            profile,
            log_odds,
            lot,
            ..
        } = cases[check.case];
        let ((knot, along), table) = (place(log_odds), &tables[lot.index()]);
        Outcome {
            pair,
            profile,
            log_odds: (1.0 - along) * table[knot].log_odds + along * table[knot + 1].log_odds,
            likelihoods: check.fair.likelihoods(Rate::P, test_rates).1,
        }
    };
    let (effects, foretold) = Effects::new(&Vec::from_iter(fair.iter().map(outcome)), groups);
    let (slope, mut own) = (
        mean_of(&|each| each.lines[Lot::UNSEEN.index()][1]),
        fair.iter().zip(foretold).peekable(),
    );
    for (at, case) in cases
        .iter_mut()
        .enumerate()
        .filter(|each| is_candidate(each.1))
    {
        let foretold = own.next_if(|next| next.0.case == at).map(|own| own.1);
        case.log_odds += (foretold.unwrap_or_else(|| effects.on(case.pair, case.profile, groups))
            / slope) as f32;
    }
}

fn tables<'a>(
    cases: impl Iterator<Item = &'a Case> + Clone,
    scenarios: &[Scenario],
) -> Vec<Vec<Forecast>> {
    let of_lot = |(lot, (side, histogram))| table(&histogram, side, Lot(lot), scenarios);
    (0..).zip(histograms(cases)).map(of_lot).collect()
}

fn table(histogram: &Histogram, side: Rate, lot: Lot, scenarios: &[Scenario]) -> Vec<Forecast> {
    let shifts: Vec<_> = (0..scenarios.len())
        .map(|number| (BATCH_SD * lattice_score(number, 6)).exp())
        .collect();
    let mut table = vec![Forecast::default(); KNOTS];
    // The first knot also serves the pairs that the data settle.
    for knot in histogram.0.iter().map(|knot| knot.0).chain([0]) {
        let (mut sums, mut hits) = ([0.0; 3], Vec::with_capacity(scenarios.len()));
        for (scenario, shift) in scenarios.iter().zip(&shifts) {
            let odds = scenario
                .log_odds_of(lot, log_odds_at(knot))
                .min(CERTAIN)
                .exp();
            let [error, none] = [odds, 1.0].map(|part| part / (1.0 + odds));
            let hit = scenario.hit_chance(if side == Rate::P { error } else { none });
            sums = [sums[0] + error, sums[1] + none, sums[2] + hit];
            hits.push(hit * shift / (1.0 - hit + hit * shift));
        }
        let hits = sorted(hits);
        let [low, high] = TAILS.map(|share| quantile(&hits, share));
        table[knot] = Forecast {
            log_odds: (sums[0] / sums[1]).ln().clamp(-2.0 * CERTAIN, CERTAIN),
            hits: [sums[2] / hits.len() as f64, low, high],
        };
    }
    table
}

/// Draws each scenario's numbers of missing and of false edges. Also gives each check's log-odds of being one.
fn drawn_errors(
    scenarios: &[Scenario],
    cases: &[Case],
    checks: &[Check],
) -> (Vec<PerRate<f64>>, Vec<f64>) {
    let is_open = |at: &usize| checks.binary_search_by_key(at, |check| check.case).is_err();
    let open = histograms((0..cases.len()).filter(is_open).map(|at| &cases[at]));
    let (mut random, mut sums) = (
        Xoshiro256PlusPlus::seed_from_u64(0),
        vec![0.0; checks.len()],
    );
    let draw = |scenario: &Scenario| {
        let mut errors = PerRate::from_fn(|side| {
            let (mut sum, mut squares) = (0.0, f64::MIN_POSITIVE);
            let lots = (0..).zip(&open).filter(|lot| lot.1.0 == side);
            for (lot, &(knot, weight)) in
                lots.flat_map(|(lot, own)| own.1.0.iter().map(move |knot| (Lot(lot), knot)))
            {
                let chance = scenario.chance_of(lot, log_odds_at(knot));
                (sum, squares) = (sum + weight * chance, squares + weight * chance * chance);
            }
            // The binomial law with the mean and the variance of all those pairs together.
            let trials = (sum * sum / squares)
                .round()
                .max(sum.ceil())
                .clamp(1.0, 1e9);
            Binomial::new(trials as u64, sum / trials)
                .map_or(0.0, |law| law.sample(&mut random) as f64)
        });
        for (check, sum) in checks.iter().zip(&mut sums) {
            let chance = check.chance_of_error(&cases[check.case], scenario);
            *sum += chance;
            errors[cases[check.case].side] += f64::from(random.random::<f64>() < chance);
        }
        errors
    };
    let errors = scenarios.iter().map(draw).collect();
    let after = |sum: f64| log_odds(sum / scenarios.len() as f64).clamp(-CERTAIN, CERTAIN);
    (errors, sums.into_iter().map(after).collect())
}

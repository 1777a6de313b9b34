//! Which results teach about other pairs: those of pairs that were chosen without knowing the result.
//!
//! A batch's keys and roles settle that. Without them, results teach where they cover most of a stretch of the list
//! from its top, and elsewhere only if a blind choice could have given them.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::case::Case;
use super::checks::{Check, Outcomes};
use super::scenario::Scenario;
use crate::data::{Choice, Marks, Verdict};
use crate::model::{PerRate, Rate};
use crate::tempering::lattice_score;

/// The origin of all verdicts.
pub const VERDICTS: &str = "";
/// A stretch has so many results at least, on this share of its pairs.
const STRETCH: (usize, f64) = (5, 2.0 / 3.0);
/// A blind choice could have given results that so many scenarios match or exceed.
const FEWEST_SCENARIOS: usize = 2;

/// How the results of one origin were taken.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Taken {
    pub origin: String,
    pub teaching: usize,
    /// These two count only for their own pairs.
    pub known: usize,
    pub looking_known: usize,
    /// Whether candidates far down the list hit more often than a blind choice could have, and teach all the same.
    pub is_surprising: bool,
}

/// One test, or the verdict on a pair that has none.
#[derive(Clone, Copy)]
struct Finding {
    check: usize,
    case: usize,
    is_positive: bool,
    choice: Option<Choice>,
}

/// The first `followed` cases are in the order of their pairs, and `scenarios` are those before any test.
pub fn checks(
    marks: &Marks,
    cases: &[Case],
    followed: usize,
    scenarios: &[Scenario],
) -> (Vec<Check>, Vec<Taken>) {
    let (mut checks, mut origins) = (Vec::new(), BTreeMap::<&str, PerRate<Vec<Finding>>>::new());
    for (pair, mark) in marks.iter().filter(|each| each.1.is_checked()) {
        let Ok(case) = cases[..followed].binary_search_by_key(pair, |case| case.pair) else {
            continue;
        };
        let tests =
            (mark.tests.iter()).map(|test| (test.origin.as_str(), test.is_positive, test.choice));
        // A verdict that follows a test tells the law nothing more.
        let verdict = mark.verdict().filter(|_| mark.tests.is_empty());
        for (origin, is_positive, choice) in
            tests.chain(verdict.map(|own| (VERDICTS, own == Verdict::Confirmed, None)))
        {
            origins.entry(origin).or_default()[cases[case].side].push(Finding {
                check: checks.len(),
                case,
                is_positive,
                choice,
            });
        }
        let all = Outcomes {
            tests: mark.test_counts().unwrap_or_default(),
            verdict: mark.verdict(),
        };
        checks.push(Check {
            case,
            all,
            fair: Outcomes::default(),
        });
    }
    let stretches = PerRate::from_fn(|side| {
        let all = origins.values().flat_map(|own| &own[side]);
        stretch(
            all.filter(|own| own.choice != Some(Choice::Known))
                .map(|own| own.case)
                .collect(),
            side,
            &cases[..followed],
        )
    });
    let mut taken = Vec::new();
    for (origin, findings) in origins {
        let mut counts = Taken {
            origin: origin.into(),
            ..Taken::default()
        };
        for side in Rate::BOTH {
            let is_settled =
                |own: &Finding| own.choice.is_some() || stretches[side].contains(&own.case);
            let (settled, rest): (Vec<_>, Vec<_>) =
                findings[side].iter().copied().partition(is_settled);
            let is_mixed = findings[side]
                .iter()
                .any(|own| own.is_positive != findings[side][0].is_positive);
            // Controls go with the candidates beside them.
            let may_be_blind = match side {
                Rate::Q if !findings.p.is_empty() => 2 * counts.teaching > findings.p.len(),
                _ => is_mixed || settled.len() > rest.len(),
            };
            let is_blind =
                may_be_blind && is_plausible(&rest, origin == VERDICTS, side, cases, scenarios);
            let is_far = |own: &Finding| {
                own.choice == Some(Choice::Picked) && !stretches[side].contains(&own.case)
            };
            let far: Vec<_> = settled.into_iter().filter(is_far).collect();
            counts.is_surprising |=
                side == Rate::P && !is_plausible(&far, false, side, cases, scenarios);
            for own in &findings[side] {
                let check = &mut checks[own.check];
                match own.choice {
                    Some(Choice::Known) => counts.known += 1,
                    _ if !is_settled(own) && !is_blind => counts.looking_known += 1,
                    _ => {
                        counts.teaching += 1;
                        match origin {
                            VERDICTS => check.fair.verdict = check.all.verdict,
                            _ => check.fair.tests.extend([own.is_positive]),
                        }
                    }
                }
            }
        }
        taken.push(counts);
    }
    (checks, taken)
}

/// Those of the checked cases that lie in the longest stretch from the top that they cover well.
fn stretch(checked: FxHashSet<usize>, side: Rate, cases: &[Case]) -> FxHashSet<usize> {
    if checked.len() < STRETCH.0 {
        return FxHashSet::default();
    }
    let mut list: Vec<_> = (0..cases.len())
        .filter(|&at| cases[at].side == side)
        .collect();
    let order = |&a: &usize, &b: &usize| {
        cases[b]
            .log_odds
            .total_cmp(&cases[a].log_odds)
            .then(a.cmp(&b))
    };
    let longest = (checked.len() as f64 / STRETCH.1) as usize;
    if longest < list.len() {
        list.select_nth_unstable_by(longest, order);
        list.truncate(longest);
    }
    list.sort_unstable_by(order);
    let mut found: Vec<_> = (1..)
        .zip(list)
        .filter(|each| checked.contains(&each.1))
        .collect();
    while found.last().is_some_and(|last| {
        found.len() < STRETCH.0 || (found.len() as f64) < STRETCH.1 * f64::from(last.0)
    }) {
        found.pop();
    }
    found.into_iter().map(|each| each.1).collect()
}

/// Whether so many of these pairs could turn out not to be as observed.
fn is_plausible(
    findings: &[Finding],
    are_verdicts: bool,
    side: Rate,
    cases: &[Case],
    scenarios: &[Scenario],
) -> bool {
    let surprises = findings
        .iter()
        .filter(|own| own.is_positive == (side == Rate::P))
        .count() as f64;
    let reaches = |(number, scenario): &(usize, &Scenario)| {
        let (mut sum, mut variance) = (0.0, 0.0);
        for own in findings {
            let error = scenario.chance_of(cases[own.case].lot, cases[own.case].log_odds.into());
            let chance = match side {
                _ if are_verdicts => error,
                Rate::P => scenario.hit_chance(error),
                Rate::Q => 1.0 - scenario.hit_chance(1.0 - error),
            };
            (sum, variance) = (sum + chance, variance + chance * (1.0 - chance));
        }
        sum + 0.5 + variance.sqrt() * lattice_score(*number, 7) >= surprises
    };
    scenarios
        .iter()
        .enumerate()
        .rev()
        .filter(reaches)
        .nth(FEWEST_SCENARIOS - 1)
        .is_some()
}
